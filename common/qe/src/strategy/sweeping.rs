//! A decomposition as a process: its gaps become tasks.

use std::collections::BTreeMap;

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::agenda::{Agenda, Reports, Ticket};
use super::process::{Grant, Process};
use super::task::{Finding, Work};
use crate::budgets::{self, RESTART_GROWTH};
use crate::cad::{Aim, Covered, Region, Sample, Stretch, Sweep};

/// A task may take this many times its slice of work to finish the cell that it is on.
const OVERRUN: u64 = 4;
/// A search for a point leaves the single points of the line until last, unless so many are waiting.
const WAITING_POINTS: usize = 256;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Sweeping {
    pub(super) sweep: Sweep,
    line: Vec<Stretch>,
    /// The tasks of this wave, each with its budget and the places of its gaps.
    running: Vec<(Ticket, u64, Vec<usize>)>,
    spent: u64,
}

pub(super) enum Swept {
    Region(Region),
    Point(Sample),
}

impl Sweeping {
    pub(super) fn new(sweep: Sweep) -> Self {
        Self { sweep, line: vec![Stretch::line()], running: Vec::new(), spent: 0 }
    }

    /// The places of the gaps that are next, the cheapest first.
    fn gaps(&self) -> Vec<usize> {
        let mut gaps = self.line.iter().positions(Stretch::is_gap).collect_vec();
        let points = gaps.iter().filter(|&&place| self.line[place].is_point()).count();
        if self.sweep.aim == Aim::Point && points < gaps.len() && points < WAITING_POINTS {
            gaps.retain(|&place| !self.line[place].is_point());
        }
        gaps.sort_by_key(|&place| self.line[place].tried);
        gaps
    }
}

impl Process for Sweeping {
    type Outcome = Swept;

    fn plan(&mut self, grant: Grant, agenda: &mut Agenda) {
        let (slice, available) = (budgets::slice(self.spent), grant.less(self.spent).allowance);
        let needs = |place: usize| self.line[place].tried.saturating_mul(RESTART_GROWTH);
        let (light, heavy): (Vec<_>, Vec<_>) =
            self.gaps().into_iter().partition(|&place| needs(place) <= OVERRUN * slice);
        // Light gaps are dealt out like cards, and each of the others is a task of its own.
        let hands = light.len().min(((available / slice).saturating_sub(OVERRUN / 2) / 2) as usize);
        let deal = |hand| (OVERRUN * slice, light.iter().copied().skip(hand).step_by(hands).collect_vec());
        let mut tasks = (0..hands).map(deal).collect_vec();
        let mut left = available - 2 * slice * hands as u64;
        for place in heavy {
            let Some(rest) = left.checked_sub(needs(place)) else { break };
            left = rest;
            tasks.insert(0, (needs(place), vec![place]));
        }
        let spare = left / tasks.len().max(1) as u64;
        for (budget, places) in tasks {
            let gaps = places.iter().map(|&place| self.line[place].clone()).collect();
            let work = Work::Cover {
                sweep: self.sweep.clone(),
                gaps,
                enough: slice,
                patience: slice.max(budget / 8),
            };
            let budget = budget.saturating_add(spare);
            self.running.push((agenda.push(work, budget, grant.settles), budget, places));
        }
    }

    fn absorb(&mut self, reports: &mut Reports) -> Option<Swept> {
        let mut replacements = BTreeMap::new();
        for (ticket, budget, places) in std::mem::take(&mut self.running) {
            let Some(report) = reports.take(ticket) else { continue };
            self.spent = self.spent.saturating_add(report.spent);
            match report.finding {
                Some(Finding::Covered(Covered::Point(sample))) => return Some(Swept::Point(sample)),
                Some(Finding::Covered(Covered::Stretches(lines))) => {
                    replacements.extend(places.into_iter().zip(lines))
                }
                _ if report.deferred.is_empty() => {
                    places.into_iter().for_each(|place| self.line[place].tried = budget)
                }
                _ => {}
            }
        }
        let line = std::mem::take(&mut self.line).into_iter().enumerate();
        self.line =
            line.flat_map(|(place, old)| replacements.remove(&place).unwrap_or_else(|| vec![old])).collect();
        Stretch::merge(&mut self.line);
        (!self.line.iter().any(Stretch::is_gap)).then(|| Stretch::region(&self.line).map(Swept::Region))?
    }

    /// Once only points are left, the number of cells is known.
    fn is_near_its_end(&self) -> bool {
        self.line.iter().all(|stretch| !stretch.is_gap() || stretch.is_point())
    }

    fn spent(&self) -> u64 {
        self.spent
    }
}
