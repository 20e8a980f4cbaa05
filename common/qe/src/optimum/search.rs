//! The race for an optimum. The next wave always goes to the entrant that has had the least of its share.

use serde::{Deserialize, Serialize};
use takebe_algebra::work::meter;

use super::answer::{Optimum, Outcome};
use super::exact::Exact;
use super::face::Candidate;
use super::piece::Piece;
use super::program::{Program, Sense};
use super::survey::Survey;
use super::task::{self, Finding, Report, Task, Work};
use super::{claim, linear};
use crate::answer::intervals::intervals;
use crate::sharded::{self, Plan, Wave};
use crate::strategy::eliminate_within;
use crate::{Cylinders, Formula, Method, Trace, budgets};

/// A search between two waves. It can be stored, and go on elsewhere.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Search {
    entrants: Vec<Entrant>,
    /// The entrant whose wave is out.
    running: Option<Entrant>,
    survey: Option<Survey>,
    /// The best candidate that has been put to the test, and whether all critical values were known then.
    claim: Option<(Candidate, bool)>,
    /// The best value that is attained or approached, once that is proved.
    bound: Option<Exact>,
    /// The work after which the search ends without a point, once the bound is known to be attained.
    deadline: Option<u64>,
    spent: u64,
}

/// Where a search stands.
pub enum Step {
    /// It is over.
    Optimum(Optimum),
    /// It waits for the reports of these tasks.
    Wave(Wave<Task>),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Entrant {
    way: Way,
    /// Its work so far over its share, and its handicap.
    lead: u64,
    next: Option<Wave<Task>>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
enum Way {
    Elimination(Aim, Box<Plan>),
    Survey,
    Simplex(Vec<Piece>),
    /// The search for a point, with the budget of its next try.
    Point(Box<Work>, u64),
}

/// What an elimination is to tell.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
enum Aim {
    /// The values that are reached, over each value of the parameters.
    Cases,
    /// The values that are taken, or those that are reached.
    Range,
    /// The values that are exceeded, which leave open whether the last is attained.
    Exceeded,
    /// A sentence that is true only if the objective is unbounded.
    Ray,
    /// A sentence that is false only if this is the optimum.
    Doubt(Candidate),
    /// Whether the bound is attained.
    Attainment,
}

impl Way {
    /// The survey is certain to use its work well, and a doubt is the last step.
    fn share(&self) -> u64 {
        match self {
            Self::Survey | Self::Simplex(_) => 4,
            Self::Elimination(Aim::Doubt(_) | Aim::Attainment, _) | Self::Point(..) => 2,
            Self::Elimination(..) => 1,
        }
    }
}

impl Search {
    /// The start of the search for a program's optimum.
    pub fn new(program: &Program) -> Self {
        let (mut search, objective) = (Self::default(), &program.objective);
        let reached = program.somewhere(&objective.reaches);
        if !program.parameters.is_empty() {
            search.eliminate(Aim::Cases, &reached, 0);
            return search;
        }
        let pieces = Piece::all(program);
        if let Some(pieces) = pieces.clone().filter(|pieces| pieces.iter().all(Piece::is_linear)) {
            search.enter(Way::Simplex(pieces), 0);
            return search;
        }
        let taken = program.somewhere(&objective.equals);
        let ray = Formula::or(pieces.iter().flatten().map(|piece| piece.has_ray(program.sense)));
        search.enter(Way::Survey, 0);
        if let Some(range) = eliminate_within(&taken, budgets::EASY_RANGE) {
            search.eliminate(Aim::Range, &range, 0);
            return search;
        }
        search.eliminate(Aim::Ray, &ray, budgets::HANDICAP / 4);
        search.eliminate(Aim::Range, &taken, budgets::HANDICAP);
        search.eliminate(Aim::Range, &reached, 2 * budgets::HANDICAP);
        search.eliminate(Aim::Exceeded, &program.somewhere(&objective.exceeds), 3 * budgets::HANDICAP);
        search
    }

    /// Lets an entrant start so far ahead of the hindmost. Of two that are level, the later goes first.
    fn enter(&mut self, way: Way, handicap: u64) {
        let least = self.entrants.iter().map(|entrant| entrant.lead).min().unwrap_or(0);
        self.entrants.insert(0, Entrant { way, lead: least.saturating_add(handicap), next: None });
    }

    fn eliminate(&mut self, aim: Aim, formula: &Formula, handicap: u64) {
        let plan = Plan::new(formula, &Formula::TRUE, Method::Auto);
        let plan = if aim == Aim::Cases { plan.cylindrical() } else { plan };
        self.enter(Way::Elimination(aim, Box::new(plan)), handicap);
    }

    /// Keeps only the eliminations with some aims.
    fn keep(&mut self, is_kept: impl Fn(&Aim) -> bool) {
        self.entrants.retain(|entrant| !matches!(&entrant.way, Way::Elimination(aim, _) if !is_kept(aim)));
    }

    /// Takes the reports of the last wave, in order and up to the first that is decisive, and goes on.
    pub fn advance(&mut self, program: &Program, reports: Vec<Report>) -> Step {
        let mut outcome = self.running.take().and_then(|entrant| self.resume(program, entrant, reports));
        loop {
            let is_late = self.deadline.is_some_and(|deadline| self.spent >= deadline);
            let pointless =
                self.bound.clone().filter(|_| is_late).map(|value| Outcome::Attained(value, None));
            if let Some(outcome) = outcome.or(pointless) {
                return Step::Optimum(Optimum(outcome));
            }
            let hindmost = (0..self.entrants.len()).min_by_key(|&place| self.entrants[place].lead);
            let mut entrant = self.entrants.remove(hindmost.expect("some entrant goes on until the end"));
            if let Some(wave) = entrant.next.take() {
                self.running = Some(entrant);
                return Step::Wave(wave);
            }
            outcome = self.resume(program, entrant, Vec::new());
        }
    }

    /// Gives an entrant its reports, or starts it. It stays in the race if it has another wave.
    fn resume(&mut self, program: &Program, mut entrant: Entrant, reports: Vec<Report>) -> Option<Outcome> {
        let (start, mut work, mut results) = (meter(), 0u64, Vec::new());
        for report in reports {
            work = work.saturating_add(report.spent);
            match (report.finding, &mut self.survey, &self.bound) {
                (Finding::Elimination(report), ..) => results.push(report),
                (Finding::Values(values), Some(survey), _) => survey.absorb(values, report.spent),
                (Finding::Point(Some(point)), _, Some(value)) => {
                    return Some(Outcome::Attained(value.clone(), Some(point)));
                }
                _ => {}
            }
        }
        let (mut answer, mut has_news) = (None, false);
        match &mut entrant.way {
            Way::Elimination(aim, plan) => match plan.advance(results, &mut Trace::silent()) {
                sharded::Step::Wave(wave) => entrant.next = Some(wave.map(Task::from)),
                sharded::Step::Answer(formula) => answer = Some((aim.clone(), formula)),
                sharded::Step::Cylinders(cylinders) => return Some(Outcome::Cases(cylinders)),
            },
            Way::Simplex(pieces) => return Some(linear::optimum(pieces, program.sense)),
            Way::Survey => {
                self.survey = self.survey.take().or_else(|| Survey::new(Piece::all(program)?));
                has_news = self.survey.as_ref().is_some_and(Survey::is_between_rounds);
                entrant.next = self.survey.as_mut().and_then(|survey| survey.wave(program.sense));
            }
            Way::Point(search, budget) => {
                entrant.next = task::wave("point", [(**search).clone()], *budget);
                *budget = budget.saturating_mul(budgets::RESTART_GROWTH);
            }
        }
        work = work.saturating_add(meter().saturating_sub(start));
        self.spent = self.spent.saturating_add(work);
        entrant.lead = entrant.lead.saturating_add(work / entrant.way.share());
        self.entrants.extend(entrant.next.is_some().then_some(entrant));
        if has_news {
            self.review(program);
        }
        answer.and_then(|(aim, formula)| self.learn(program, aim, formula))
    }

    /// Acts on the survey's best candidate, if there is news of it.
    fn review(&mut self, program: &Program) {
        let Some((survey, (_, best))) =
            self.survey.as_ref().and_then(|it| Some((it, it.best(program.sense)?)))
        else {
            return;
        };
        if self.bound.is_some() {
            self.seek_critical_point(program.sense);
            return;
        }
        let (best, is_complete) = (best.clone(), survey.others().is_some());
        let is_new = self.claim.as_ref().is_none_or(|(earlier, _)| *earlier != best);
        if self.claim.replace((best.clone(), is_complete)) == Some((best.clone(), is_complete)) {
            return;
        }
        let missed = claim::is_missed(survey, &best, program.sense);
        let handicap = if missed.is_none() && survey.is_over() { 0 } else { budgets::HANDICAP };
        self.keep(|aim| !matches!(aim, Aim::Doubt(earlier) if *earlier != best));
        if is_new {
            self.eliminate(Aim::Doubt(best.clone()), &claim::is_beaten(program, &best), handicap);
        }
        if let Some(missed) = missed {
            self.eliminate(Aim::Doubt(best), &missed, 0);
        }
    }

    /// If the survey has a point at which the bound is attained, leaves nothing in the race but to fetch it.
    fn seek_critical_point(&mut self, sense: Sense) -> bool {
        let work = self.survey.as_ref().and_then(|survey| {
            let (face, best) = survey.best(sense)?;
            let work =
                Work::CriticalPoint(survey.pieces[face.piece].clone(), face.clone(), best.value.clone());
            (best.is_attained && self.bound.as_ref() == Some(&best.value)).then_some(work)
        });
        let Some(work) = work else { return false };
        (self.entrants, self.deadline) = (Vec::new(), None);
        self.enter(Way::Point(Box::new(work), budgets::first_point(self.spent)), 0);
        true
    }

    /// Takes the answer of an elimination.
    fn learn(&mut self, program: &Program, aim: Aim, answer: Formula) -> Option<Outcome> {
        let holds = answer == Formula::TRUE;
        match aim {
            Aim::Cases => Some(Outcome::Cases(Cylinders::uniform(holds))),
            Aim::Ray => holds.then_some(Outcome::Unbounded),
            Aim::Doubt(_) if holds => None,
            Aim::Doubt(Candidate { value, is_attained }) => self.settle(program, value, Some(is_attained)),
            Aim::Attainment => self.settle(program, self.bound.clone()?, Some(holds)),
            Aim::Range | Aim::Exceeded => {
                let mut all = intervals(&answer).into_iter();
                let end = match program.sense {
                    Sense::Maximize => all.next_back().map(|last| last.upper),
                    Sense::Minimize => all.next().map(|first| first.lower),
                };
                let Some(end) = end else { return Some(Outcome::Infeasible) };
                let Some((value, is_closed)) = end else { return Some(Outcome::Unbounded) };
                self.settle(program, Exact::new(&value), (aim == Aim::Range).then_some(is_closed))
            }
        }
    }

    /// Turns from the bound, which is proved, to what is still unknown: whether it is attained, and where.
    fn settle(&mut self, program: &Program, value: Exact, is_attained: Option<bool>) -> Option<Outcome> {
        if is_attained == Some(false) {
            return Some(Outcome::NotAttained(value));
        }
        let optimal = program.at(&program.graph(), &value.number());
        // A witness over a number of high degree is slow, and a critical point is not.
        let handicap = if value.polynomial.degree(0) > 2 { budgets::HANDICAP } else { 0 };
        self.bound = Some(value);
        if self.seek_critical_point(program.sense) {
            return None;
        }
        if is_attained.is_some() {
            self.keep(|_| false);
            self.deadline = Some(self.spent.saturating_add(budgets::optimal_point(self.spent)));
            self.enter(Way::Point(Box::new(Work::Witness(optimal)), budgets::FIRST_WITNESS), handicap);
        } else {
            self.keep(|aim| matches!(aim, Aim::Range | Aim::Doubt(_)));
            self.eliminate(Aim::Attainment, &optimal.existential_closure(), 0);
        }
        None
    }
}
