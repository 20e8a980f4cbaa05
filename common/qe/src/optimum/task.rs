//! The pieces of work that a search for an optimum hands out, and what comes back.

use serde::{Deserialize, Serialize};
use takebe_algebra::work::meter;

use super::exact::{Exact, Point};
use super::face::{Face, Values};
use super::piece::Piece;
use super::program::Sense;
use crate::answer::witness::witness;
use crate::sharded::{self, Library, Portable, Turn, Wave};
use crate::{Budget, Formula, budgets};

/// A piece of the search.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Task {
    work: Work,
    /// For each face, or for the point. The task of an elimination has its own.
    budget: u64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) enum Work {
    Elimination(sharded::Task),
    /// The critical values of some faces, each with its place in the survey.
    Values(Piece, Vec<(usize, Face)>, Sense),
    /// A critical point with this value.
    CriticalPoint(Piece, Face, Exact),
    /// Any point that satisfies a formula. There must be one.
    Witness(Formula),
}

/// What a task found.
#[derive(Debug, Serialize, Deserialize)]
pub struct Report {
    pub(super) finding: Finding,
    pub(super) spent: u64,
}

#[derive(Debug, Serialize, Deserialize)]
pub(super) enum Finding {
    Elimination(sharded::Report),
    Values(Vec<(usize, Values)>),
    Point(Option<Point>),
}

impl Portable for Task {
    type Report = Report;

    fn turn(self, reports: Vec<Report>, library: &Library) -> Turn<Self> {
        let (start, budget) = (meter(), || Budget::new(self.budget));
        let finding = match self.work {
            Work::Elimination(task) => {
                let own = |report: Report| match report.finding {
                    Finding::Elimination(report) => Some(report),
                    _ => None,
                };
                return match task.turn(reports.into_iter().filter_map(own).collect(), library) {
                    Turn::Waits(task, wave) => Turn::Waits(task.into(), wave.map(Self::from)),
                    Turn::Done(report) => {
                        Turn::Done(Report { spent: report.spent, finding: Finding::Elimination(report) })
                    }
                };
            }
            Work::Values(piece, faces, sense) => {
                let solved =
                    |(place, face): (_, Face)| Some((place, face.values(&piece, sense, budget()).ok()?));
                Finding::Values(faces.into_iter().filter_map(solved).collect())
            }
            Work::CriticalPoint(piece, face, value) => {
                Finding::Point(face.point(&piece, &value, budget()).ok().flatten())
            }
            Work::Witness(formula) => Finding::Point(any_point(formula, budget())),
        };
        Turn::Done(Report { finding, spent: meter().saturating_sub(start).max(budgets::LEAST / 8) })
    }

    fn is_decisive(report: &Report) -> bool {
        matches!(&report.finding, Finding::Elimination(report) if sharded::Task::is_decisive(report))
    }
}

fn any_point(formula: Formula, budget: Budget) -> Option<Point> {
    let Some(ring) = formula.ring() else { return Some(Point::new()) };
    let values = witness(ring, &Vec::from_iter(formula.free_variables()), formula, budget)?;
    Some(values.iter().map(|(variable, value)| (*variable, Exact::new(value))).collect())
}

/// The wave of this work, if there is any.
pub(super) fn wave(name: &str, work: impl IntoIterator<Item = Work>, budget: u64) -> Option<Wave<Task>> {
    let tasks: Vec<_> = work.into_iter().map(|work| Task { work, budget }).collect();
    let is_light = tasks.len() == 1 && budget <= budgets::first_point(0);
    (!tasks.is_empty()).then(|| Wave { name: name.to_owned(), is_light, tasks })
}

impl From<sharded::Task> for Task {
    fn from(task: sharded::Task) -> Self {
        Self { work: Work::Elimination(task), budget: 0 }
    }
}
