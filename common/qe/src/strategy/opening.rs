//! The opening: the rules, with a brief try of each method on the goals that they leave.

use serde::{Deserialize, Serialize};

use super::agenda::{Agenda, Reports, Ticket};
use super::task::{Finding, Work};
use crate::budgets::{self, effort};
use crate::goal::Goal;
use crate::methods::{Leftovers, Lineup, Special, Tactic, Trial, Weight};
use crate::rewrite::{OnFailure, Rewriting, rules};
use crate::{Budget, Formula, Trace};

/// The method that leads an elimination.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Method {
    /// Rewriting, and then a race of all the methods.
    #[default]
    Auto,
    /// Comprehensive Gröbner systems and Hermitian forms, wherever there are equations.
    Cgs,
    /// Virtual substitution, wherever degrees are at most 2.
    Vs,
    /// Cylindrical algebraic decomposition alone.
    Cad,
}

impl Method {
    pub(super) fn lineup(self) -> Lineup {
        match self {
            Self::Auto => Lineup::All,
            Self::Cgs => Lineup::Segments,
            Self::Vs => Lineup::Substitution,
            Self::Cad => Lineup::Decomposition,
        }
    }

    fn rules(self) -> Vec<rules::Rule> {
        match self {
            Self::Auto => rules::usual(),
            Self::Cgs => vec![rules::any_disjunction],
            Self::Vs | Self::Cad => Vec::new(),
        }
    }
}

/// What a method gets in a round. The favourite is two rounds ahead.
pub(super) fn effort_of(weight: Weight, round: u32) -> u64 {
    effort(if weight == Weight::Heavy { round.saturating_add(2) } else { round })
}

/// The answer of the first method in a lineup that finishes with a round's effort.
fn first_to_finish(
    goal: &Goal,
    lineup: Lineup,
    round: u32,
    budget: Budget,
    trace: &mut Trace,
) -> Option<Formula> {
    let is_tried = |&(tactic, weight): &(Tactic, Weight)| {
        weight != Weight::Slight || round > budgets::OPENING_ROUNDS && tactic != Tactic::Rules
    };
    lineup.tactics(goal).into_iter().filter(is_tried).find_map(|(tactic, weight)| {
        tactic.apply(goal, &mut Trial::to_the_end(budget.at_most(effort_of(weight, round)), trace)).ok()?
    })
}

fn rewrite(goal: &Goal, method: Method, round: u32, budget: Budget, trace: &mut Trace) -> Formula {
    let finish =
        |rest: &Goal, trace: &mut Trace| first_to_finish(rest, method.lineup(), round, budget, trace);
    let way = Rewriting { rules: &method.rules(), finish: &finish, on_failure: OnFailure::GoOn };
    way.run(
        goal,
        budget.at_most(budgets::OPENING_ROUND.saturating_add(effort(round).saturating_mul(8))),
        trace,
    )
    .formula
}

/// The question's formula after the special methods that are best wherever they apply.
fn by_special_methods(question: &Goal, trace: &mut Trace) -> Formula {
    let budget = Budget::new(budgets::OPENING_ROUND);
    let mut results = question.parts().into_iter().map(|part| {
        let mut tactics =
            Special::FIRST.iter().map(|&method| Tactic::Special(method)).filter(|tactic| tactic.suits(&part));
        tactics.find_map(|tactic| {
            let (budget, leftovers) = (budget.at_most(budgets::SPECIAL), Leftovers::HandedOver);
            tactic.apply(&part, &mut Trial { budget, leftovers, trace }).ok()?
        })
    });
    question.formula.replace_parts(&mut results)
}

/// The question after the special methods and the first round, which settle most.
pub(super) fn first_round(question: &Goal, method: Method, trace: &mut Trace) -> Goal {
    let mut goal = question.clone();
    if method == Method::Auto {
        goal.formula = by_special_methods(question, trace);
    }
    Goal { formula: play(&goal, question, method, 0, trace), ..goal }
}

/// The second round, whose two halves run side by side.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct SecondRound {
    pub(super) method: Method,
    goal: Goal,
    tickets: Vec<Ticket>,
    /// The work of the opening so far.
    pub(super) spent: u64,
}

impl SecondRound {
    pub(super) fn new(goal: Goal, method: Method, spent: u64) -> Self {
        Self { method, goal, tickets: Vec::new(), spent }
    }

    /// The halves that are worth playing in a round, for a goal that earlier rounds have made of a question.
    pub(super) fn halves(
        goal: &Goal,
        question: &Goal,
        method: Method,
        round: u32,
    ) -> impl Iterator<Item = Work> {
        let is_rewritten = method == Method::Auto && goal.formula != question.formula;
        let as_asked = is_rewritten.then(|| Work::AsAsked(question.clone(), round));
        [Work::Rewrite(goal.clone(), method, round)].into_iter().chain(as_asked)
    }

    /// The halves have budgets of their own, and are expected to take about what the first round did.
    pub(super) fn plan(&mut self, question: &Goal, agenda: &mut Agenda) {
        let halves = Self::halves(&self.goal, question, self.method, 1);
        self.tickets = halves.map(|work| agenda.push(work, self.spent, true)).collect();
    }

    /// The question's formula with as many quantifiers gone as came quickly.
    pub(super) fn absorb(&mut self, reports: &mut Reports, trace: &mut Trace) -> Formula {
        for report in self.tickets.drain(..).filter_map(|ticket| reports.take(ticket)) {
            self.spent = self.spent.saturating_add(report.spent);
            if let Some(Finding::Formula(formula)) = report.finding {
                self.goal.formula = formula;
                trace.extend(report.route);
            }
        }
        self.goal.formula.clone()
    }
}

/// One round of rewriting. The last, which runs beside the race, counts only if it leaves no quantifier. It takes a
/// question's cases one after another, each in the context of the others' answers, which the race does not.
pub(super) fn rewritten(goal: &Goal, method: Method, round: u32, trace: &mut Trace) -> Option<Formula> {
    Some(rewrite(goal, method, round, Budget::UNLIMITED, trace))
        .filter(|formula| round < budgets::OPENING_ROUNDS || formula.is_quantifier_free())
}

/// One round on the question as it was asked.
pub(super) fn as_asked(question: &Goal, round: u32, trace: &mut Trace) -> Option<Formula> {
    let goal = Goal::new(question.formula.clone(), &question.context);
    first_to_finish(&goal, Lineup::AsAsked, round, Budget::UNLIMITED, trace)
}

/// One round on what earlier ones have made of a question, and then on the question as it was asked.
pub(super) fn play(goal: &Goal, question: &Goal, method: Method, round: u32, trace: &mut Trace) -> Formula {
    let formula = rewrite(goal, method, round, Budget::UNLIMITED, trace);
    if formula.is_quantifier_free() || method != Method::Auto || formula == question.formula {
        return formula;
    }
    as_asked(question, round, trace).unwrap_or(formula)
}

/// Some formula without quantifiers that is equivalent to this one, if this much work finds it.
pub(crate) fn eliminate_within(formula: &Formula, work: u64) -> Option<Formula> {
    let (mut goal, budget) = (Goal::new(formula.clone(), &[]), Budget::new(work));
    for round in 0.. {
        if goal.formula.is_quantifier_free() {
            break;
        }
        budget.afford(effort(round)).ok()?;
        goal.formula = rewrite(&goal, Method::Auto, round, budget, &mut Trace::silent());
    }
    Some(goal.formula)
}

/// Whether this much work shows that no values of its free variables satisfy the formula.
pub(crate) fn is_refuted_within(formula: Formula, work: u64) -> bool {
    eliminate_within(&formula.existential_closure(), work) == Some(Formula::FALSE)
}
