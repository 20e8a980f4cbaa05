//! The tasks that processes put into one wave, and how each finds its report again.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::Range;

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::process::total;
use super::task::{Names, Report, Task, Work};
use super::wave::Wave;
use crate::budgets;
use crate::cad::Request;

/// The number of a task in its wave.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) struct Ticket(usize);

/// A wave in the making.
#[derive(Default)]
pub(super) struct Agenda {
    tasks: Vec<Task>,
    names: Names,
}

impl Agenda {
    pub(super) fn new(names: Names) -> Self {
        Self { tasks: Vec::new(), names }
    }

    pub(super) fn next_ticket(&self) -> Ticket {
        Ticket(self.tasks.len())
    }

    pub(super) fn push(&mut self, work: Work, budget: u64, settles: bool) -> Ticket {
        let ticket = self.next_ticket();
        self.tasks.push(Task { work, ticket, budget, settles, names: self.names.clone() });
        ticket
    }

    /// Adds tasks whose variables have no names.
    pub(super) fn untold(&mut self, add: impl FnOnce(&mut Self)) {
        let names = self.names.take();
        add(self);
        self.names = names;
    }

    pub(super) fn is_empty(&self) -> bool {
        self.tasks.is_empty()
    }

    /// The wave, if there is a task. Long ones that few workers can share go first, or they would end alone.
    pub(super) fn into_wave(mut self) -> Option<Wave<Task>> {
        let all = total(self.tasks.iter().map(|task| task.budget));
        let is_long = |task: &Task| task.work.is_narrow() && task.budget >= budgets::long_step(all);
        self.tasks.sort_by_key(|task| Reverse(is_long(task).then_some(task.budget)));
        let work =
            |name| total(self.tasks.iter().filter(|task| task.work.name() == name).map(|task| task.budget));
        let name = self.tasks.iter().map(|task| task.work.name()).unique().max_by_key(|&name| work(name))?;
        let is_alone = matches!(&self.tasks[..], [only] if !only.work.is_lane());
        let is_light = all < if is_alone { budgets::WORTH_STORING } else { budgets::WORTH_HANDING_OUT };
        Some(Wave { name: name.to_owned(), is_light, tasks: self.tasks })
    }
}

/// The reports of a wave. A task that has none was not run.
pub(super) struct Reports(BTreeMap<Ticket, Report>);

impl Reports {
    pub(super) fn new(reports: Vec<Report>) -> Self {
        Self(reports.into_iter().map(|report| (report.ticket, report)).collect())
    }

    /// The projections that these tasks have asked for.
    pub(super) fn deferred(&self, tickets: Range<Ticket>) -> impl Iterator<Item = &Request> {
        self.0
            .iter()
            .filter(move |(ticket, _)| tickets.contains(ticket))
            .flat_map(|(_, report)| &report.deferred)
    }

    pub(super) fn take(&mut self, ticket: Ticket) -> Option<Report> {
        self.0.remove(&ticket)
    }
}
