//! The pieces of work that an elimination hands out, and what comes back.

use serde::{Deserialize, Serialize};
use takebe_algebra::Polynomial;
use takebe_algebra::work::meter;

use super::agenda::{Agenda, Reports, Ticket};
use super::attempt::Lane;
use super::opening::{self, Method};
use super::wave::{Portable, Turn};
use crate::cad::{self, Covered, Division, Library, Region, Request, Stretch, Sweep};
use crate::goal::Goal;
use crate::learning::{Learner, Lesson, Scout};
use crate::methods::{self, Leftovers, Share, Tactic, Trial};
use crate::{Budget, Exhausted, Formula, Trace, budgets, shorten};

/// The variables' names, if the route is to be told.
pub(super) type Names = Option<Vec<String>>;

/// A piece of an elimination.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Task {
    pub(super) work: Work,
    pub(super) ticket: Ticket,
    pub(super) budget: u64,
    /// Whether its success would end the step that the elimination is in.
    pub(super) settles: bool,
    pub(super) names: Names,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) enum Work {
    /// The two halves of a round of the opening, which have budgets of their own.
    Rewrite(Goal, Method, u32),
    AsAsked(Goal, u32),
    Apply(Tactic, Goal),
    Segment(Share),
    /// Cells in these gaps, until this much work is done.
    Cover(Sweep, Vec<Stretch>, u64),
    Project(Request),
    /// One of so many parts of a projection's resultant, and the projection from all of them.
    Image {
        request: Request,
        part: usize,
        parts: usize,
    },
    Combine(Request, Vec<Polynomial>),
    Describe(Sweep, Region),
    Learn(Box<Learner>),
    Scout(Box<Scout>),
    Shorten(Goal),
    Lane(Box<Lane>),
}

/// What a task found.
#[derive(Debug, Serialize, Deserialize)]
pub struct Report {
    pub(super) ticket: Ticket,
    /// None if the budget ran out.
    pub(super) finding: Option<Finding>,
    pub(crate) spent: u64,
    pub(super) route: Vec<String>,
    is_decisive: bool,
}

#[derive(Debug, Serialize, Deserialize)]
pub(super) enum Finding {
    Nothing,
    Formula(Formula),
    Segments(Vec<Share>),
    /// What became of the gaps, if anything; and the projections that were too dear to make on the way.
    Covered(Option<Covered>, Vec<Request>),
    Divided(Division),
    Image(Polynomial),
    Learnt(Box<Learner>, Lesson),
    Seen(Box<Scout>),
    Lane(Box<Lane>),
}

impl Portable for Task {
    type Report = Report;

    fn turn(mut self, reports: Vec<Report>, library: &Library) -> Turn<Self> {
        let (start, mut spent) = (meter(), 0);
        if let Work::Lane(lane) = &mut self.work {
            let mut agenda = Agenda::new(self.names.clone());
            lane.advance(&mut Reports::new(reports), &mut agenda);
            spent = lane.spent();
            if let Some(wave) = agenda.into_wave() {
                return Turn::Waits(self, wave);
            }
        }
        let mut trace = self.names.map_or_else(Trace::silent, Trace::recording);
        let finding = self.work.run(library, Budget::new(self.budget), &mut trace).ok();
        let is_success = match &finding {
            Some(Finding::Formula(formula)) => formula.is_quantifier_free(),
            Some(Finding::Covered(covered, _)) => matches!(covered, Some(Covered::Point(_))),
            Some(Finding::Lane(lane)) => lane.has_won(),
            _ => false,
        };
        let spent = meter().saturating_sub(start).max(spent).max(budgets::LEAST / 8);
        let (route, is_decisive) = (trace.into_lines(), self.settles && is_success);
        Turn::Done(Report { ticket: self.ticket, finding, spent, route, is_decisive })
    }

    fn is_decisive(report: &Report) -> bool {
        report.is_decisive
    }
}

impl Work {
    fn run(self, library: &Library, budget: Budget, trace: &mut Trace) -> Result<Finding, Exhausted> {
        let formula = |found: Option<Formula>| found.map_or(Finding::Nothing, Finding::Formula);
        Ok(match self {
            Self::Apply(tactic, goal) => {
                if tactic == Tactic::Segments
                    && let Some(shares) = methods::shares(&goal, budget, trace)?
                {
                    return Ok(Finding::Segments(shares));
                }
                formula(tactic.apply(&goal, &mut Trial { budget, leftovers: Leftovers::HandedOver, trace })?)
            }
            Self::Rewrite(goal, method, round) => formula(opening::rewritten(&goal, method, round, trace)),
            Self::AsAsked(question, round) => formula(opening::as_asked(&question, round, trace)),
            Self::Segment(share) => Finding::Formula(share.reduce(budget, trace)?),
            Self::Cover(sweep, gaps, enough) => {
                let (covered, deferred) = sweep.cover(&gaps, enough, library, budget);
                Finding::Covered(covered.ok(), deferred)
            }
            Self::Project(request) => {
                library.fulfil(&request, budget)?.map_or(Finding::Nothing, Finding::Divided)
            }
            Self::Image { request, part, parts } => {
                Finding::Image(request.image(part, parts).ok_or(Exhausted)?)
            }
            Self::Combine(request, images) => {
                library.combine(&request, &images, budget).map(|()| Finding::Nothing)?
            }
            Self::Describe(sweep, region) => {
                let answer = cad::describe(&sweep, &region, library, budget)?;
                cad::note(&sweep.goal, sweep.order, &answer, trace);
                Finding::Formula(answer)
            }
            Self::Learn(mut learner) => {
                let lesson = learner.learn(library, budget);
                Finding::Learnt(learner, lesson)
            }
            Self::Scout(scout) => Finding::Seen(Box::new(scout.look(library, budget)?)),
            Self::Shorten(goal) => {
                Finding::Formula(shorten::shorten(&goal.formula, &goal.context, budget).formula)
            }
            Self::Lane(lane) => Finding::Lane(lane),
        })
    }

    pub(super) fn is_lane(&self) -> bool {
        matches!(self, Self::Lane(_))
    }

    /// A word for progress reports.
    pub(super) fn name(&self) -> &'static str {
        match self {
            Self::Rewrite(..) | Self::AsAsked(..) | Self::Apply(..) | Self::Lane(_) => "methods",
            Self::Segment(_) => "segments",
            Self::Cover(..) => "cells",
            Self::Project(_) | Self::Combine(..) => "projections",
            Self::Image { .. } => "primes",
            Self::Describe(..) | Self::Shorten(_) => "shortening",
            Self::Learn(_) | Self::Scout(_) => "conjectures",
        }
    }
}
