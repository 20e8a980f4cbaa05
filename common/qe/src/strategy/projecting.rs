//! The dear projections that the tasks of a process ask for. Each is a task of its own, so it is made once. A large
//! resultant is made modulo primes, in parts, and then factored.

use std::ops::Range;

use itertools::Itertools;
use serde::{Deserialize, Serialize};
use takebe_algebra::Packed;

use super::agenda::{Agenda, Reports, Ticket};
use super::batch::Batch;
use super::process::{Grant, Process};
use super::task::{Finding, Work};
use crate::budgets;
use crate::cad::{Division, Request};

/// A process that waits while there are projections to make.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Projecting<P> {
    pub(super) process: P,
    /// Its tasks in this wave, unless it waits.
    tickets: Option<Range<Ticket>>,
    steps: Batch,
    divided: Vec<Divided>,
}

/// A resultant whose images are being made.
#[derive(Clone, Debug, Serialize, Deserialize)]
struct Divided {
    request: Request,
    images: Vec<Option<Packed>>,
    work: u64,
}

impl<P> Projecting<P> {
    pub(super) fn new(process: P) -> Self {
        Self { process, tickets: None, steps: Batch::default(), divided: Vec::new() }
    }

    fn divide(&mut self, request: Request, Division { parts, work }: Division) {
        (0..parts)
            .for_each(|part| self.steps.add(Work::Image { request: request.clone(), part, parts }, work));
        self.divided.push(Divided {
            request,
            images: vec![None; parts],
            work: work.saturating_mul(parts as u64),
        });
    }

    fn absorb_steps(&mut self, reports: &mut Reports) {
        for step in self.steps.absorb(reports) {
            match step {
                (Work::Project(request), Finding::Divided(division)) => self.divide(request, division),
                (Work::Image { request, part, .. }, Finding::Image(image)) => {
                    let whole = self.divided.iter_mut().find(|whole| whole.request == request);
                    if let Some(place) = whole.and_then(|whole| whole.images.get_mut(part)) {
                        *place = Some(image);
                    }
                }
                _ => {}
            }
        }
        for whole in self.divided.extract_if(.., |whole| whole.images.iter().all(Option::is_some)) {
            self.steps.add(
                Work::Combine(whole.request, whole.images.into_iter().flatten().collect()),
                whole.work / 8,
            );
        }
    }
}

impl<P: Process> Process for Projecting<P> {
    type Outcome = P::Outcome;

    fn plan(&mut self, grant: Grant, agenda: &mut Agenda) {
        if self.steps.is_empty() {
            let first = agenda.next_ticket();
            self.process.plan(grant.less(self.steps.spent()), agenda);
            self.tickets = Some(first..agenda.next_ticket());
        } else {
            self.steps.plan(grant.less(self.process.spent()), agenda);
        }
    }

    fn absorb(&mut self, reports: &mut Reports) -> Option<P::Outcome> {
        let Some(tickets) = self.tickets.take() else {
            self.absorb_steps(reports);
            return None;
        };
        for request in reports.deferred(tickets).unique() {
            self.steps.add(Work::Project(request.clone()), budgets::FIRST_PROJECTION);
        }
        self.process.absorb(reports)
    }

    fn is_near_its_end(&self) -> bool {
        self.process.is_near_its_end()
    }

    fn spent(&self) -> u64 {
        self.process.spent().saturating_add(self.steps.spent())
    }
}
