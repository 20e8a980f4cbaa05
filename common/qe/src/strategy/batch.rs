//! Steps that are independent of one another, and must all be done.

use serde::{Deserialize, Serialize};

use super::agenda::{Agenda, Reports};
use super::call::Call;
use super::process::{Grant, Process, total};
use super::task::{Finding, Work};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Batch {
    calls: Vec<Call>,
    /// The work on the steps that are done.
    spent: u64,
}

impl Batch {
    /// `needs` is the least budget that is worth a try.
    pub(super) fn add(&mut self, work: Work, needs: u64) {
        self.calls.push(Call::needing(work, needs));
    }

    pub(super) fn is_empty(&self) -> bool {
        self.calls.is_empty()
    }

    /// Those that the grant pays for go now, and share what is left of it.
    pub(super) fn plan(&mut self, grant: Grant, agenda: &mut Agenda) {
        let mut left = grant.less(self.spent()).allowance;
        let pay = |call: &&mut Call| left.checked_sub(call.needs()).map(|rest| left = rest).is_some();
        let paid: Vec<_> = self.calls.iter_mut().filter(pay).collect();
        let spare = left / paid.len().max(1) as u64;
        for call in paid {
            call.plan(
                Grant { allowance: total([call.spent(), call.needs(), spare]), settles: false },
                agenda,
            );
        }
    }

    /// The steps that are done now, with what they found.
    pub(super) fn absorb(&mut self, reports: &mut Reports) -> Vec<(Work, Finding)> {
        let mut done = Vec::new();
        for mut call in std::mem::take(&mut self.calls) {
            if let Some((finding, _)) = call.absorb(reports) {
                self.spent = self.spent.saturating_add(call.spent());
                done.push((call.work, finding));
            } else {
                self.calls.push(call);
            }
        }
        done
    }

    pub(super) fn spent(&self) -> u64 {
        total(self.calls.iter().map(Call::spent).chain([self.spent]))
    }
}
