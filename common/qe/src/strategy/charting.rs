//! The search for nested bounds: a decomposition in the variables' own order, whose region is the answer.

use serde::{Deserialize, Serialize};

use super::agenda::{Agenda, Reports};
use super::process::{Grant, Process};
use super::projecting::Projecting;
use super::sweeping::{Sweeping, Swept};
use crate::Cylinders;
use crate::cad::{Aim, Order, Sweep};
use crate::goal::Goal;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Charting(Projecting<Sweeping>);

impl Charting {
    /// None for a sentence, which has no variable to bound.
    pub(super) fn new(goal: Goal) -> Option<Self> {
        (!goal.is_sentence()).then(|| {
            Self(Projecting::new(Sweeping::new(Sweep { goal, order: Order::Named, aim: Aim::Region })))
        })
    }
}

impl Process for Charting {
    type Outcome = Cylinders;

    fn plan(&mut self, grant: Grant, agenda: &mut Agenda) {
        self.0.plan(grant, agenda);
    }

    fn absorb(&mut self, reports: &mut Reports) -> Option<Cylinders> {
        let Swept::Region(region) = self.0.absorb(reports)? else { return None };
        let Sweep { goal, order, .. } = &self.0.process.sweep;
        Some(Cylinders::new(
            &region,
            goal.formula.ring()?,
            &order.arrange(&goal.formula, &goal.assumption()).originals,
        ))
    }

    fn spent(&self) -> u64 {
        self.0.spent()
    }
}
