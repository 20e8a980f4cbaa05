//! An elimination in rounds of independent attempts, for callers that pass only formulas between them. Each
//! round starts over with more work. [`Plan`] keeps what it has found, and divides its work far more finely.

use serde::{Deserialize, Serialize};

use super::opening::{self, Method, effort_of};
use super::plan::{self, Plan};
use crate::goal::Goal;
use crate::methods::{self, Lineup, Share, Tactic, Trial};
use crate::{Budget, Formula, Trace, budgets};

/// An elimination between two rounds.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Elimination {
    goal: Goal,
    method: Method,
    round: u32,
}

/// Where an elimination stands.
pub enum Progress {
    /// It is over, and this is the answer.
    Answer(Formula),
    /// It waits for the results of these races, which are independent.
    Races(Vec<Race>),
}

/// The race for one quantified part of a formula.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Race {
    goal: Goal,
    lineup: Lineup,
    round: u32,
}

/// What a race consists of.
pub enum Entrants {
    /// The result is that of the first attempt in this list that gives one.
    Attempts(Vec<Attempt>),
    /// The result is the disjunction of the shares' results, negated unless the flag is set.
    Shares(Vec<Share>, bool),
}

/// One method on one part, within a budget.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Attempt {
    goal: Goal,
    tactic: Tactic,
    effort: u64,
}

impl Elimination {
    /// The start of an elimination, for a caller that runs the races itself.
    pub fn new(formula: &Formula, assumption: &Formula, method: Method) -> Self {
        Self { goal: plan::question(formula, assumption), method, round: budgets::OPENING_ROUNDS }
    }

    /// Goes on until there is an answer, or work that is worth handing out.
    pub fn advance(&mut self, trace: &mut Trace) -> Progress {
        let goal = opening::first_round(&self.goal, self.method, trace);
        self.goal.formula = opening::play(&goal, &self.goal, self.method, 1, trace);
        if self.goal.formula.is_quantifier_free() {
            let plan = Plan::shortening(self.goal.clone(), Budget::UNLIMITED);
            return Progress::Answer(plan.answer_here(trace));
        }
        let race = |goal| Race { goal, lineup: self.method.lineup(), round: self.round };
        Progress::Races(self.goal.parts().into_iter().map(race).collect())
    }

    /// Takes the results of the races, in their order.
    pub fn absorb(&mut self, results: Vec<Option<Formula>>) {
        self.goal.formula = self.goal.formula.replace_parts(&mut results.into_iter());
        self.round += 1;
    }
}

impl Race {
    /// Divides the race. With [`Method::Cgs`] this computes the comprehensive Gröbner system.
    pub fn entrants(&self, trace: &mut Trace) -> Entrants {
        if self.lineup == Lineup::Segments
            && let Ok(Some(shares)) = methods::shares(&self.goal, Budget::UNLIMITED, trace)
        {
            return Entrants::Shares(shares, matches!(self.goal.formula, Formula::Exists(..)));
        }
        let attempt = |(tactic, weight)| Attempt {
            goal: self.goal.clone(),
            tactic,
            effort: effort_of(weight, self.round),
        };
        Entrants::Attempts(self.lineup.tactics(&self.goal).into_iter().map(attempt).collect())
    }
}

impl Attempt {
    /// The part without its quantifiers, if the budget is enough.
    pub fn run(&self, trace: &mut Trace) -> Option<Formula> {
        self.tactic.apply(&self.goal, &mut Trial::to_the_end(Budget::new(self.effort), trace)).ok()?
    }
}
