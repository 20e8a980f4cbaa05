//! The critical values of all faces, found in rounds of growing work.

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::exact::Exact;
use super::face::{Candidate, Face, Values};
use super::piece::Piece;
use super::program::Sense;
use super::task::{self, Task, Work};
use crate::sharded::Wave;
use crate::{Budget, budgets};

/// With more faces, even those that are quickly solved would take seconds.
const MOST_FACES: usize = 8000;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Survey {
    pub(super) pieces: Vec<Piece>,
    faces: Vec<(Face, Option<Values>)>,
    /// The places of the faces that this round has not yet tried, and the work that it allows each.
    waiting: Vec<usize>,
    budget: u64,
    spent: u64,
}

impl Survey {
    /// None if the faces are too many.
    pub(super) fn new(pieces: Vec<Piece>) -> Option<Self> {
        let faces = Face::all(&pieces, MOST_FACES, Budget::new(budgets::LISTING_FACES))?;
        let (waiting, faces) =
            ((0..faces.len()).collect(), faces.into_iter().map(|face| (face, None)).collect());
        Some(Self { pieces, faces, waiting, budget: budgets::FIRST_FACE, spent: 0 })
    }

    /// The next tasks, unless every face is solved. They may at most double its work, so that rivals get their turns.
    pub(super) fn wave(&mut self, sense: Sense) -> Option<Wave<Task>> {
        if self.waiting.is_empty() {
            self.waiting = self.faces.iter().positions(|(_, values)| values.is_none()).collect();
            self.budget = self.budget.saturating_mul(budgets::RESTART_GROWTH);
        }
        let paid_by = |work: u64| usize::try_from(work / self.budget).unwrap_or(usize::MAX).max(1);
        let together = paid_by(budgets::FACES_TOGETHER);
        let count = paid_by(self.spent).max(together).min(self.waiting.len());
        let places = self.waiting.drain(..count).collect_vec();
        let by_piece = places.into_iter().into_group_map_by(|&place| self.faces[place].0.piece);
        let tasks = by_piece
            .iter()
            .sorted()
            .flat_map(|(&piece, places)| places.chunks(together).map(move |places| (piece, places)));
        let tasks = tasks.map(|(piece, places)| {
            let faces = places.iter().map(|&place| (place, self.faces[place].0.clone())).collect();
            Work::Values(self.pieces[piece].clone(), faces, sense)
        });
        task::wave("critical points", tasks, self.budget)
    }

    pub(super) fn absorb(&mut self, found: Vec<(usize, Values)>, work: u64) {
        self.spent = self.spent.saturating_add(work);
        found.into_iter().for_each(|(place, values)| self.faces[place].1 = Some(values));
    }

    /// Whether every face has been tried with the present budget.
    pub(super) fn is_between_rounds(&self) -> bool {
        self.waiting.is_empty()
    }

    pub(super) fn is_over(&self) -> bool {
        self.faces.iter().all(|(_, values)| values.is_some())
    }

    /// The best candidate so far, and its face.
    pub(super) fn best(&self, sense: Sense) -> Option<(&Face, &Candidate)> {
        let all =
            self.faces.iter().filter_map(|(face, values)| Some((face, values.as_ref()?.best.as_ref()?)));
        let all = all.map(|(face, candidate)| (candidate.value.number(), face, candidate));
        let best = all.max_by(|a, b| sense.compare(&a.0, &b.0).then(a.2.is_attained.cmp(&b.2.is_attained)));
        best.map(|(_, face, candidate)| (face, candidate))
    }

    /// All the critical values that may be no candidates, if they are known.
    pub(super) fn others(&self) -> Option<Vec<&Exact>> {
        let lists = self.faces.iter().map(|(_, values)| values.as_ref()?.others.as_ref());
        lists.collect::<Option<Vec<_>>>().map(|lists| lists.into_iter().flatten().collect())
    }
}
