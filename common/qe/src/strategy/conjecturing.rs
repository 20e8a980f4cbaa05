//! Conjecture and proof as a process: a learner, its scouts, and a race for each of its doubts.

use serde::{Deserialize, Serialize};

use super::agenda::{Agenda, Reports};
use super::batch::Batch;
use super::call::Call;
use super::process::{Found, Grant, Process, total};
use super::task::{Finding, Work};
use crate::learning::{Learner, Lesson};
use crate::{Formula, budgets};

/// A process that finds a point that satisfies a formula, or else finds the formula false.
pub(super) trait Inquiry: Process<Outcome = Found> {
    fn of(doubt: &Formula) -> Self;
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Conjecturing<P> {
    learning: Call,
    /// The learner waits while there are any.
    scouts: Batch,
    /// Whether the conjecture stands, and waits for the inquiries. They outlive it, since the next may
    /// have the same doubts.
    is_proving: bool,
    inquiries: Vec<(Formula, P)>,
    /// The work on the steps that are over.
    spent: u64,
}

impl<P: Inquiry> Conjecturing<P> {
    pub(super) fn new(learner: Learner) -> Self {
        Self {
            learning: Self::call(Box::new(learner), 0),
            scouts: Batch::default(),
            is_proving: false,
            inquiries: Vec::new(),
            spent: 0,
        }
    }

    /// A learner goes on where it stopped, but each of its steps must fit into one budget.
    fn call(learner: Box<Learner>, last: u64) -> Call {
        Call::needing(Work::Learn(learner), (2 * budgets::QUICK_REFUTATION).max(last))
    }

    fn learner(&mut self) -> Option<&mut Learner> {
        if let Work::Learn(learner) = &mut self.learning.work { Some(learner) } else { None }
    }

    /// Says whether the learner has given up.
    fn absorb_lesson(&mut self, reports: &mut Reports) -> bool {
        let Some((Finding::Learnt(learner, lesson), _)) = self.learning.absorb(reports) else {
            return false;
        };
        let last = self.learning.spent();
        self.spent = self.spent.saturating_add(last);
        let is_unfinished = matches!(lesson, Lesson::Unfinished);
        self.learning = Self::call(learner, if is_unfinished { last.saturating_add(last / 2) } else { 0 });
        match lesson {
            Lesson::Unfinished => {}
            Lesson::Scouting(scouts) => {
                scouts
                    .into_iter()
                    .for_each(|(scout, work)| self.scouts.add(Work::Scout(Box::new(scout)), work));
            }
            Lesson::Doubts(doubts) => self.inquire(doubts),
            Lesson::GivenUp => return true,
        }
        false
    }

    fn inquire(&mut self, doubts: Vec<Formula>) {
        let stale = self.inquiries.extract_if(.., |(doubt, _)| !doubts.contains(doubt));
        self.spent = self.spent.saturating_add(total(stale.map(|(_, inquiry)| inquiry.spent())));
        for doubt in doubts {
            if self.inquiries.iter().all(|(known, _)| *known != doubt) {
                self.inquiries.push((doubt.clone(), P::of(&doubt)));
            }
        }
        self.is_proving = true;
    }

    fn absorb_sightings(&mut self, reports: &mut Reports) {
        for (_, finding) in self.scouts.absorb(reports) {
            if let (Some(learner), Finding::Seen(scout)) = (self.learner(), finding) {
                learner.hear(*scout);
            }
        }
    }

    fn absorb_verdicts(&mut self, reports: &mut Reports) {
        for (doubt, mut inquiry) in std::mem::take(&mut self.inquiries) {
            let Some(found) = inquiry.absorb(reports) else {
                self.inquiries.push((doubt, inquiry));
                continue;
            };
            self.spent = self.spent.saturating_add(inquiry.spent());
            let is_dispelled = found.formula == Formula::FALSE;
            self.is_proving &= is_dispelled;
            match (self.learner(), found.point) {
                (Some(learner), _) if is_dispelled => learner.dispel(doubt),
                (Some(learner), Some(point)) => learner.refute(point),
                _ => {}
            }
        }
    }
}

impl<P: Inquiry> Process for Conjecturing<P> {
    /// The proved conjecture, if there is one.
    type Outcome = Option<Formula>;

    fn plan(&mut self, grant: Grant, agenda: &mut Agenda) {
        let grant = Grant { settles: false, ..grant };
        if self.is_proving {
            let each = grant.less(self.spent).less(self.scouts.spent()).among(self.inquiries.len());
            agenda.untold(|agenda| {
                self.inquiries.iter_mut().for_each(|(_, inquiry)| inquiry.plan(each, agenda))
            });
        } else if !self.scouts.is_empty() {
            self.scouts.plan(grant.less(self.spent() - self.scouts.spent()), agenda);
        } else {
            self.learning.plan(grant.less(self.spent() - self.learning.spent()), agenda);
        }
    }

    fn absorb(&mut self, reports: &mut Reports) -> Option<Option<Formula>> {
        if self.is_proving {
            self.absorb_verdicts(reports);
        } else if !self.scouts.is_empty() {
            self.absorb_sightings(reports);
        } else if self.absorb_lesson(reports) {
            return Some(None);
        }
        (self.is_proving && self.inquiries.is_empty())
            .then(|| self.learner().map(|learner| learner.conjecture()))
    }

    /// A conjecture that has withstood its tests is likely to be right.
    fn is_near_its_end(&self) -> bool {
        self.is_proving
    }

    fn spent(&self) -> u64 {
        total(self.inquiries.iter().map(|(_, inquiry)| inquiry.spent()).chain([
            self.spent,
            self.scouts.spent(),
            self.learning.spent(),
        ]))
    }
}
