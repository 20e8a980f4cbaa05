//! The race for one goal. Each attempt has its share of the allowance, and keeps what it has found.
//!
//! A method that only simplifies its goal goes on as the races for the simpler goals, so races nest.

use serde::{Deserialize, Serialize};

use super::agenda::{Agenda, Reports};
use super::attempt::{Attempt, Setting, Stage};
use super::call::Call;
use super::conjecturing::Inquiry;
use super::parts::{Parts, Whole};
use super::process::{Found, Grant, Process, total};
use super::squares::Squares;
use super::task::Work;
use crate::cad::Order;
use crate::goal::Goal;
use crate::learning::Vocabulary;
use crate::methods::{Lineup, Share, Tactic, Weight};
use crate::shorten::has_heavy_border;
use crate::{Formula, budgets};

/// A conjecture for an elimination is given up at this length, which is that of 200 plain atoms.
const LONGEST_CONJECTURE: u64 = 40_000;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Race {
    goal: Goal,
    squares: Squares,
    setting: Setting,
    attempts: Vec<Attempt>,
    /// The work on the attempts that are over.
    spent: u64,
    /// An answer that is too long to read, and the work until which the race goes on for a better one.
    reserve: Option<(Found, u64)>,
}

impl Race {
    /// The race of a lineup for a quantified goal.
    pub(super) fn new(goal: &Goal, lineup: Lineup) -> Self {
        let mut race = Self::in_squares(goal, lineup);
        let goal = race.goal.clone();
        for (tactic, weight) in lineup.tactics(&goal) {
            race.enter(Stage::of(tactic, &goal), weight as u64);
        }
        let inner = goal.inner_parts();
        if !inner.is_empty() && matches!(lineup, Lineup::All | Lineup::Segments | Lineup::Substitution) {
            let races = inner.iter().map(|part| Self::new(part, lineup));
            race.enter(
                Stage::Parts(Parts::new(Whole::InnerParts(goal.formula.clone()), races)),
                Weight::Heavy as u64,
            );
        }
        if lineup == Lineup::All && goal.formula.free_variables().len() > 1 {
            race.enter(
                Stage::conjecture(&goal, Vocabulary::Border, LONGEST_CONJECTURE),
                Weight::Usual as u64,
            );
        }
        race
    }

    /// A race that nothing has entered yet.
    pub(super) fn empty(goal: Goal, lineup: Lineup) -> Self {
        let setting = Setting::new(&goal, lineup);
        Self { goal, squares: Squares::default(), setting, attempts: Vec::new(), spent: 0, reserve: None }
    }

    /// The same, for the goal in the squares of its even variables.
    pub(super) fn in_squares(goal: &Goal, lineup: Lineup) -> Self {
        let (squares, goal) = Squares::of(goal);
        Self { squares, ..Self::empty(goal, lineup) }
    }

    pub(super) fn of_segment(share: Share) -> Self {
        let mut race = Self::empty(
            Goal { formula: Formula::TRUE, context: share.context.clone() },
            Lineup::AfterSegments,
        );
        race.enter(Stage::Call(Call::new(Work::Segment(share))), 1);
        race
    }

    pub(super) fn goal(&self) -> &Goal {
        &self.goal
    }

    pub(super) fn enter(&mut self, stage: Stage, weight: u64) {
        self.attempts.push(Attempt::new(stage, weight));
    }

    pub(super) fn is_empty(&self) -> bool {
        self.attempts.is_empty()
    }

    /// The shortest answer so far, unless it is worth waiting for a better one.
    fn choose(&mut self, finished: Vec<Found>) -> Option<Found> {
        let (earlier, deadline) = self.reserve.take().unzip();
        let best = earlier.into_iter().chain(finished).min_by_key(|found| found.formula.length())?;
        let is_first = deadline.is_none();
        let deadline = deadline.unwrap_or_else(|| budgets::for_a_better_answer(self.spent()));
        let waits = matches!(self.setting.lineup, Lineup::All | Lineup::AsAsked)
            && !self.is_empty()
            && self.spent() < deadline;
        if waits
            && budgets::is_unreadable(&best.formula)
            && !(is_first && has_heavy_border(&best.formula, &self.goal.context))
        {
            self.reserve = Some((best, deadline));
            return None;
        }
        Some(best)
    }
}

impl Process for Race {
    /// The answer of the first attempt that has finished. The others can go on.
    type Outcome = Found;

    fn plan(&mut self, grant: Grant, agenda: &mut Agenda) {
        let whole = total(self.attempts.iter().map(Attempt::weight));
        for attempt in &mut self.attempts {
            let share = grant.less(self.spent).share(attempt.weight(), whole);
            attempt.plan(&self.setting, share, agenda);
        }
    }

    fn absorb(&mut self, reports: &mut Reports) -> Option<Found> {
        let mut finished = Vec::new();
        for mut attempt in std::mem::take(&mut self.attempts) {
            match attempt.absorb(&self.setting, reports) {
                None => self.attempts.push(attempt),
                Some(outcome) => {
                    self.spent = self.spent.saturating_add(attempt.spent());
                    finished.extend(outcome);
                }
            }
        }
        if self.setting.lineup == Lineup::Doubt {
            finished.retain(|found| found.formula == Formula::FALSE || found.point.is_some());
        }
        // The other lineups have a decomposition, which is never lost.
        if finished.is_empty() && self.is_empty() && self.setting.lineup == Lineup::Segments {
            self.enter(Stage::of(Tactic::Cad(Order::Sparse), &self.goal), 1);
        }
        let mut found = self.choose(finished)?;
        if !self.squares.variables().is_empty() {
            found.route.insert(0, "variables in even powers stand for their squares below".to_owned());
        }
        Some(Found { formula: self.squares.restore(found.formula), ..found })
    }

    fn is_near_its_end(&self) -> bool {
        self.attempts.iter().any(Attempt::is_near_its_end)
    }

    fn spent(&self) -> u64 {
        total(self.attempts.iter().map(Attempt::spent).chain([self.spent]))
    }
}

impl Inquiry for Race {
    fn of(doubt: &Formula) -> Self {
        Self::new(&Goal::new(doubt.clone().existential_closure(), &[]), Lineup::Doubt)
    }
}
