//! Writing a region as a formula, as a process: the stacks over its outermost line become tasks.

use serde::{Deserialize, Serialize};

use super::agenda::{Agenda, Reports};
use super::batch::Batch;
use super::call::Call;
use super::process::{Found, Grant, Process, total};
use super::task::{Finding, Work};
use crate::cad::{Description, Region, Sweep};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Describing {
    describe: Call,
    /// The description waits while there are any.
    liftings: Batch,
    /// The work on its earlier steps.
    spent: u64,
}

impl Describing {
    pub(super) fn new(sweep: Sweep, region: Region) -> Self {
        let work = Work::Describe(sweep, Box::new(Description::new(region)));
        Self { describe: Call::new(work), liftings: Batch::default(), spent: 0 }
    }
}

impl Process for Describing {
    type Outcome = Found;

    fn plan(&mut self, grant: Grant, agenda: &mut Agenda) {
        let grant = grant.less(self.spent);
        if self.liftings.is_empty() {
            self.describe.plan(grant.less(self.liftings.spent()), agenda);
        } else {
            self.liftings.plan(grant, agenda);
        }
    }

    fn absorb(&mut self, reports: &mut Reports) -> Option<Found> {
        let step = self.describe.absorb(reports);
        let Work::Describe(sweep, description) = &mut self.describe.work else { return None };
        for (_, finding) in self.liftings.absorb(reports) {
            if let Finding::Lifted(stacks) = finding {
                description.take(stacks);
            }
        }
        match step? {
            (Finding::Formula(formula), route) => return Some(Found::new(formula, route)),
            (Finding::Outlined(description, liftings), _) => {
                liftings.into_iter().for_each(|(lifting, work)| self.liftings.add(Work::Lift(lifting), work));
                let next = Call::new(Work::Describe(sweep.clone(), description));
                self.spent = self.spent.saturating_add(std::mem::replace(&mut self.describe, next).spent());
            }
            _ => {}
        }
        None
    }

    fn is_near_its_end(&self) -> bool {
        true
    }

    fn spent(&self) -> u64 {
        total([self.spent, self.describe.spent(), self.liftings.spent()])
    }
}
