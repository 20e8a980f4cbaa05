//! An elimination from its question to its answer, one wave of tasks at a time.

use serde::{Deserialize, Serialize};
use takebe_algebra::work::meter;

use super::agenda::{Agenda, Reports};
use super::attempt::Stage;
use super::call::Call;
use super::charting::Charting;
use super::opening::{self, Method, SecondRound, eliminate_within};
use super::process::{Grant, Process};
use super::race::Race;
use super::shortening::{Means, Shortening};
use super::task::{Report, Task};
use super::wave::Wave;
use crate::cad::Library;
use crate::goal::Goal;
use crate::methods::Lineup;
use crate::{Budget, Cylinders, Formula, Trace, budgets};

/// The shares of the rewritten question, of the question as it was asked, and of the opening's last round.
const REWRITTEN: u64 = 3;
const AS_ASKED: u64 = 1;
const LAST_ROUND: u64 = 1;

/// An elimination between two waves. It can be stored, and go on elsewhere.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Plan {
    question: Goal,
    phase: Phase,
    /// Whether nested bounds are wanted, and the search for them that runs beside the phase.
    is_cylindrical: bool,
    charting: Option<Charting>,
    /// The factor on the work that the search for a short answer gets.
    effort: u32,
    /// The work that the phase may have had. It grows whenever nothing more can be done within it.
    allowance: u64,
    /// The work that the elimination took, once it is over.
    work: u64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
enum Phase {
    Opening(Method),
    SecondRound(SecondRound),
    Eliminating(Race),
    /// With the number of atoms at its start.
    Shortening(Box<Shortening>, usize),
    /// Only the search for nested bounds is left.
    Charting,
}

/// Where a plan stands.
pub enum Step {
    /// It is over, and this is the answer.
    Answer(Formula),
    /// It is over, and these are the nested bounds that were wanted.
    Cylinders(Cylinders),
    /// It waits for the reports of these tasks.
    Wave(Wave<Task>),
}

/// The question with its assumption as a context: without quantifiers, and with its shadow on the
/// question's own variables.
pub(super) fn question(formula: &Formula, assumption: &Formula) -> Goal {
    let mut context = Vec::new();
    if *assumption != Formula::TRUE {
        let assumption =
            Plan::new(assumption, &Formula::TRUE, Method::Auto).answer_here(&mut Trace::silent());
        let others: Vec<_> =
            assumption.free_variables().difference(&formula.free_variables()).copied().collect();
        let shadow = (!others.is_empty())
            .then(|| eliminate_within(&Formula::exists(others, assumption.clone()), budgets::SHADOW));
        context.extend(shadow.flatten().iter().chain([&assumption]).flat_map(Formula::conjuncts).cloned());
    }
    Goal { formula: formula.clone(), context }
}

impl Plan {
    /// The start of [`eliminate`](crate::eliminate), for a caller that runs the tasks itself.
    pub fn new(formula: &Formula, assumption: &Formula, method: Method) -> Self {
        Self::of(question(formula, assumption), method)
    }

    fn of(question: Goal, method: Method) -> Self {
        Self {
            question,
            phase: Phase::Opening(method),
            is_cylindrical: false,
            charting: None,
            effort: 1,
            allowance: 0,
            work: 0,
        }
    }

    /// The plan that ends in nested bounds, unless the answer is true or false.
    pub fn cylindrical(self) -> Self {
        Self { is_cylindrical: true, ..self }
    }

    /// The plan that searches so many times as long for a short answer.
    pub fn with_effort(self, effort: u32) -> Self {
        Self { effort, ..self }
    }

    /// The plan that only shortens a formula without quantifiers.
    pub(super) fn shortening(goal: Goal, budget: Budget) -> Self {
        let mut plan = Self::of(goal, Method::Auto);
        plan.start_shortening(&plan.question.formula.clone(), budget.left().min(u32::MAX.into()), budget);
        plan
    }

    /// Takes the reports of the last wave, in order and up to the first that is decisive, and goes on.
    pub fn advance(&mut self, reports: Vec<Report>, trace: &mut Trace) -> Step {
        let mut reports = Reports::new(reports);
        if let Some(cylinders) = self.charting.as_mut().and_then(|charting| charting.absorb(&mut reports)) {
            return Step::Cylinders(cylinders);
        }
        match &mut self.phase {
            &mut Phase::Opening(method) => self.open(method, trace),
            Phase::SecondRound(round) => {
                let (formula, method, spent) = (round.absorb(&mut reports, trace), round.method, round.spent);
                self.start_race(formula, method, spent);
            }
            Phase::Eliminating(race) => {
                if let Some(found) = race.absorb(&mut reports) {
                    let spent = race.spent();
                    trace.extend(found.route);
                    self.start_shortening(&found.formula, spent, Budget::UNLIMITED);
                }
            }
            Phase::Shortening(search, _) => drop(search.absorb(&mut reports)),
            Phase::Charting => {}
        }
        loop {
            let grant = Grant { allowance: self.allowance, settles: true };
            let mut agenda = Agenda::new(trace.names());
            match &mut self.phase {
                Phase::Opening(_) | Phase::Charting => {}
                Phase::SecondRound(round) => round.plan(&self.question, &mut agenda),
                Phase::Eliminating(race) => race.plan(grant, &mut agenda),
                Phase::Shortening(search, atoms) => {
                    search.plan(grant, &mut agenda);
                    if agenda.is_empty() && (search.is_over() || self.allowance >= search.allowance()) {
                        let (before, after) = (*atoms, search.best.size().0);
                        if after < before {
                            trace.note(|_| format!("simplification: from {before} atoms to {after}"));
                        }
                        let answer = Goal::new(search.best.clone(), &self.question.context);
                        if !self.is_cylindrical || answer.is_sentence() {
                            return Step::Answer(answer.formula);
                        }
                        (self.phase, self.charting) = (Phase::Charting, Charting::new(answer));
                    }
                }
            }
            self.charting.iter_mut().for_each(|charting| charting.plan(grant, &mut agenda));
            if let Some(wave) = agenda.into_wave() {
                return Step::Wave(wave);
            }
            self.allowance = budgets::next_allowance(self.allowance);
        }
    }

    fn open(&mut self, method: Method, trace: &mut Trace) {
        let start = meter();
        let goal = opening::first_round(&self.question, method, trace);
        let spent = meter().saturating_sub(start);
        if goal.formula.is_quantifier_free() {
            return self.start_shortening(&goal.formula, spent, Budget::UNLIMITED);
        }
        self.phase = Phase::SecondRound(SecondRound::new(goal, method, spent));
    }

    /// Goes on from what the opening has left with so much work.
    fn start_race(&mut self, formula: Formula, method: Method, spent: u64) {
        if formula.is_quantifier_free() {
            return self.start_shortening(&formula, spent, Budget::UNLIMITED);
        }
        let mut race = Race::empty(self.question.clone(), Lineup::Decomposition);
        if self.is_cylindrical {
            self.charting = Charting::new(Goal::new(formula.clone(), &self.question.context));
        }
        let (is_rewritten, rewritten) =
            (formula != self.question.formula, Goal { formula, ..self.question.clone() });
        if method == Method::Auto && rewritten.parts().len() > 1 {
            for work in SecondRound::halves(&rewritten, &self.question, method, budgets::OPENING_ROUNDS) {
                race.enter(Stage::Call(Call::new(work)), LAST_ROUND);
            }
        }
        race.enter(Stage::parts(rewritten, method.lineup()), REWRITTEN);
        if method == Method::Auto && is_rewritten {
            race.enter(Stage::parts(self.question.clone(), Lineup::AsAsked), AS_ASKED);
        }
        (self.phase, self.allowance) = (Phase::Eliminating(race), budgets::FIRST_ALLOWANCE);
    }

    fn start_shortening(&mut self, answer: &Formula, elimination: u64, budget: Budget) {
        let search =
            Shortening::new(answer, &self.question, Means { elimination, effort: self.effort }, budget);
        self.phase = Phase::Shortening(Box::new(search), answer.size().0);
        (self.allowance, self.work) = (budgets::FIRST_ALLOWANCE, elimination);
    }

    /// The work that a witness of its answer is worth.
    pub fn budget_for_a_witness(&self) -> Budget {
        Budget::new(budgets::witness(self.work))
    }

    /// Runs all the waves in this process.
    pub(super) fn answer_here(mut self, trace: &mut Trace) -> Formula {
        let (mut reports, library) = (Vec::new(), &Library::default());
        loop {
            match self.advance(reports, trace) {
                Step::Answer(answer) => return answer,
                Step::Cylinders(_) => unreachable!("no caller asks for nested bounds"),
                Step::Wave(wave) => reports = wave.run(library),
            }
        }
    }
}
