//! The pieces of work that an elimination hands out, and what comes back.

use serde::{Deserialize, Serialize};
use takebe_algebra::Packed;
use takebe_algebra::work::meter;

use super::agenda::{Agenda, Reports, Ticket};
use super::attempt::Lane;
use super::opening::{self, Method};
use super::wave::{Portable, Turn};
use crate::cad::{
    self, Covered, Cylinder, Described, Description, Desk, Division, Library, Lifting, Request, Stretch,
    Sweep,
};
use crate::goal::Goal;
use crate::learning::{Learner, Lesson, Scout};
use crate::methods::{self, Leftovers, Share, Tactic, Trial};
use crate::shorten::Shortened;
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
    /// Cells in some gaps, until enough work is done. A projection may take up its patience.
    Cover {
        sweep: Sweep,
        gaps: Vec<Stretch>,
        enough: u64,
        patience: u64,
    },
    Project(Request),
    /// One of so many parts of a projection's resultant, and the projection from all of them.
    Image {
        request: Request,
        part: usize,
        parts: usize,
    },
    Combine(Request, Vec<Packed>),
    Describe(Sweep, Box<Description>),
    Lift(Lifting),
    Learn(Box<Learner>),
    Scout(Box<Scout>),
    Shorten(Goal),
    FirstPass(Goal),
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
    /// The projections that were too dear to make on the way. Other tasks are likely to want them too.
    pub(super) deferred: Vec<Request>,
    is_decisive: bool,
}

#[derive(Debug, Serialize, Deserialize)]
pub(super) enum Finding {
    Nothing,
    Formula(Formula),
    Segments(Vec<Share>),
    Covered(Covered),
    Divided(Division),
    Image(Packed),
    /// A description that waits for liftings, each with the work that it is expected to take.
    Outlined(Box<Description>, Vec<(Lifting, u64)>),
    Lifted(Vec<Cylinder>),
    Shortened(Shortened),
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
        let patience =
            if let Work::Cover { patience, .. } = self.work { patience } else { budgets::PATIENCE };
        let desk = Desk::of(library).with_patience(patience);
        let finding = self.work.run(library, desk.clone(), Budget::new(self.budget), &mut trace).ok();
        let is_success = match &finding {
            Some(Finding::Formula(formula)) => formula.is_quantifier_free(),
            Some(Finding::Covered(covered)) => matches!(covered, Covered::Point(_)),
            Some(Finding::Shortened(short)) => short.is_decomposed || short.has_heavy_border,
            Some(Finding::Lane(lane)) => lane.has_won(),
            _ => false,
        };
        let spent = meter().saturating_sub(start).max(spent).max(budgets::LEAST / 8);
        let (route, is_decisive) = (trace.into_lines(), self.settles && is_success);
        Turn::Done(Report {
            ticket: self.ticket,
            finding,
            spent,
            route,
            deferred: desk.take_deferred(),
            is_decisive,
        })
    }

    fn is_decisive(report: &Report) -> bool {
        report.is_decisive
    }
}

impl Work {
    fn run(
        self,
        library: &Library,
        desk: Desk,
        budget: Budget,
        trace: &mut Trace,
    ) -> Result<Finding, Exhausted> {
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
            Self::Cover { sweep, gaps, enough, .. } => {
                Finding::Covered(sweep.cover(&gaps, enough, desk, budget)?)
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
            Self::Describe(sweep, mut description) => {
                match cad::describe(&sweep, &mut description, desk, budget)? {
                    Described::Formula(answer) => {
                        cad::note(&sweep.goal, sweep.order, &answer, trace);
                        Finding::Formula(answer)
                    }
                    Described::Liftings(liftings) => Finding::Outlined(description, liftings),
                }
            }
            Self::Lift(lifting) => Finding::Lifted(lifting.run(desk, budget)?),
            Self::Learn(mut learner) => {
                let lesson = learner.learn(desk, budget);
                Finding::Learnt(learner, lesson)
            }
            Self::Scout(scout) => Finding::Seen(Box::new(scout.look(desk, budget)?)),
            Self::FirstPass(goal) => Finding::Shortened(shorten::first_pass(&goal, budget)),
            Self::Shorten(goal) => Finding::Formula(shorten::shorten(&goal, budget).formula),
            Self::Lane(lane) => Finding::Lane(lane),
        })
    }

    /// Whether much of it is one step after another.
    pub(super) fn is_narrow(&self) -> bool {
        if let Self::Lane(lane) = self { lane.is_learning() } else { true }
    }

    pub(super) fn is_lane(&self) -> bool {
        matches!(self, Self::Lane(_))
    }

    /// A word for progress reports.
    pub(super) fn name(&self) -> &'static str {
        match self {
            Self::Rewrite(..) | Self::AsAsked(..) | Self::Apply(..) | Self::Lane(_) => "methods",
            Self::Segment(_) => "segments",
            Self::Cover { .. } => "cells",
            Self::Project(_) | Self::Combine(..) => "projections",
            Self::Image { .. } => "primes",
            Self::Describe(..) | Self::Lift(_) | Self::Shorten(_) | Self::FirstPass(_) => "shortening",
            Self::Learn(_) | Self::Scout(_) => "conjectures",
        }
    }
}
