//! Computations that go on from wave to wave, within a growing allowance of work.

use serde::{Deserialize, Serialize};

use super::agenda::{Agenda, Reports};
use crate::Formula;
use crate::cad::Sample;

/// What a process may do in the next wave.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct Grant {
    /// The work that it may have had in all.
    pub(super) allowance: u64,
    /// Whether its success would end the step that the elimination is in.
    pub(super) settles: bool,
}

impl Grant {
    /// The grant without work that went elsewhere.
    pub(super) fn less(self, work: u64) -> Self {
        Self { allowance: self.allowance.saturating_sub(work), ..self }
    }

    /// A fraction of it.
    pub(super) fn share(self, part: u64, whole: u64) -> Self {
        Self { allowance: (self.allowance / whole.max(1)).saturating_mul(part), ..self }
    }

    /// The grant for one of so many processes that must all succeed.
    pub(super) fn among(self, count: usize) -> Self {
        Self { settles: self.settles && count == 1, ..self.share(1, count as u64) }
    }
}

pub(super) trait Process {
    type Outcome;

    /// Adds the tasks that the grant pays for.
    fn plan(&mut self, grant: Grant, agenda: &mut Agenda);

    /// Takes their reports. It has an outcome once it is over.
    fn absorb(&mut self, reports: &mut Reports) -> Option<Self::Outcome>;

    /// The work that it has had.
    fn spent(&self) -> u64;

    /// Whether only last steps are left, which are likely to succeed.
    fn is_near_its_end(&self) -> bool {
        false
    }
}

/// A formula that is equivalent to a goal.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Found {
    pub(super) formula: Formula,
    /// Values for the quantifier of a sentence, which decide it.
    pub(super) point: Option<Sample>,
    pub(super) route: Vec<String>,
}

impl Found {
    pub(super) fn new(formula: Formula, route: Vec<String>) -> Self {
        Self { formula, point: None, route }
    }
}

pub(super) fn total(work: impl IntoIterator<Item = u64>) -> u64 {
    work.into_iter().fold(0, u64::saturating_add)
}
