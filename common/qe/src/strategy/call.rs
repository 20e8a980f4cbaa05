//! A piece of work that starts over, with a larger budget, until it finishes.

use serde::{Deserialize, Serialize};

use super::agenda::{Agenda, Reports, Ticket};
use super::process::{Grant, Process};
use super::task::{Finding, Work};
use crate::budgets;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Call {
    pub(super) work: Work,
    /// The least budget that is worth a try.
    needs: u64,
    spent: u64,
    running: Option<(Ticket, u64)>,
}

impl Call {
    pub(super) fn new(work: Work) -> Self {
        Self::needing(work, budgets::LEAST)
    }

    pub(super) fn needing(work: Work, needs: u64) -> Self {
        Self { work, needs, spent: 0, running: None }
    }

    pub(super) fn needs(&self) -> u64 {
        self.needs
    }
}

impl Process for Call {
    type Outcome = (Finding, Vec<String>);

    fn plan(&mut self, grant: Grant, agenda: &mut Agenda) {
        let budget = grant.less(self.spent).allowance;
        self.running =
            (budget >= self.needs).then(|| (agenda.push(self.work.clone(), budget, grant.settles), budget));
    }

    fn absorb(&mut self, reports: &mut Reports) -> Option<Self::Outcome> {
        let (ticket, budget) = self.running.take()?;
        let report = reports.take(ticket)?;
        self.spent = self.spent.saturating_add(report.spent);
        if report.deferred.is_empty() {
            self.needs = budget.saturating_mul(budgets::RESTART_GROWTH);
        }
        Some((report.finding?, report.route))
    }

    fn spent(&self) -> u64 {
        self.spent
    }
}
