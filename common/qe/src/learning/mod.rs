//! A short formula, conjectured from the truth at many points and then proved.
//!
//! A formula that agrees with the goal on all the sign vectors met so far is a fair conjecture. Either no
//! point tells the two apart, or such a point gives a new vector and a better conjecture. Only that last step
//! needs to be right, and it falls into [doubts](doubts) that can be settled apart.

mod candidates;
mod doubts;
mod examples;
mod study;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};
use takebe_algebra::Polynomial;

use crate::cad::{Arranged, Desk, Order, Sample};
use crate::goal::Goal;
use crate::{Budget, Exhausted, Formula};
use examples::Examples;
use study::Study;

/// The examples that a scout takes along, as points to start from.
const STARTING_POINTS: usize = 8;

/// The polynomials that a conjecture may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Vocabulary {
    /// Those across which the truth may change.
    Border,
    /// Also their coefficients, discriminants and the like.
    Wide,
}

/// How far a learner has come.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) enum Lesson {
    /// Its budget ran out, and it can go on.
    Unfinished,
    /// Its next steps are work enough for several scouts. Each comes with the work that it is expected to take.
    Scouting(Vec<(Scout, u64)>),
    /// The conjecture is right unless a point satisfies one of these formulas.
    Doubts(Vec<Formula>),
    /// Its conjectures have grown too long.
    GivenUp,
}

/// Which lines' points become examples.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
enum Keep {
    All,
    Mistaken,
}

/// A step of a learner that does not depend on the others of its kind.
#[derive(Clone, Debug, Serialize, Deserialize)]
enum Errand {
    /// Drawing the next line of a walk.
    Line(Keep),
    /// Making examples of a point at which the conjecture is wrong, and of its neighbours.
    Visit(Sample),
    /// A quick search for a point that satisfies a doubt.
    Probe(Formula),
}

/// A copy of a learner that only runs some errands.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Scout {
    learner: Learner,
    errands: Vec<Errand>,
}

/// The search for a short form of a goal. It works in variables of its own.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Learner {
    goal: Goal,
    vocabulary: Vocabulary,
    /// The length that a conjecture must stay below.
    limit: u64,
    examples: Examples,
    border: BTreeSet<Polynomial>,
    conjecture: Formula,
    /// Points at which the conjecture is wrong, and that are not examples yet.
    counterexamples: Vec<Sample>,
    /// The doubts that no point satisfies, and those that a quick search did not settle.
    dispelled: BTreeSet<Formula>,
    stubborn: BTreeSet<Formula>,
    /// The lines drawn so far, and the work on them.
    lines: usize,
    work_on_lines: u64,
    /// The lines that the conjecture has been tested on, and those on which it erred.
    tested: usize,
    mistakes: usize,
    /// Whether a new conjecture is due.
    is_stale: bool,
    /// For the next task's random choices.
    seed: u64,
}

impl Learner {
    pub(crate) fn new(goal: Goal, vocabulary: Vocabulary, limit: u64) -> Self {
        Self {
            goal,
            vocabulary,
            limit,
            examples: Examples::default(),
            border: BTreeSet::new(),
            conjecture: Formula::FALSE,
            counterexamples: Vec::new(),
            dispelled: BTreeSet::new(),
            stubborn: BTreeSet::new(),
            lines: 0,
            work_on_lines: 0,
            tested: 0,
            mistakes: 0,
            is_stale: true,
            seed: 0,
        }
    }

    fn arranged(&self) -> Arranged {
        Order::Sparse.arrange(&self.goal.formula, &self.goal.assumption())
    }

    /// The conjecture, in the goal's variables.
    pub(crate) fn conjecture(&self) -> Formula {
        let restore = |ring| self.arranged().restore(&self.conjecture, ring);
        self.goal.formula.ring().map_or_else(|| self.conjecture.clone(), restore)
    }

    /// Takes note of a point that satisfies a doubt.
    pub(crate) fn refute(&mut self, point: Sample) {
        self.counterexamples.push(point);
        self.is_stale = true;
    }

    /// Takes note that no point satisfies a doubt.
    pub(crate) fn dispel(&mut self, doubt: Formula) {
        self.dispelled.insert(doubt);
    }

    /// Improves the conjecture until it withstands a quick search for counterexamples.
    pub(crate) fn learn(&mut self, desk: Desk, budget: Budget) -> Lesson {
        Study::new(self, desk, budget).and_then(|mut study| study.run()).unwrap_or(Lesson::Unfinished)
    }

    fn scout(&mut self, errands: Vec<Errand>) -> Scout {
        self.seed += 1;
        let learner = Self {
            examples: self.examples.some(STARTING_POINTS, &mut fastrand::Rng::with_seed(self.seed)),
            border: self.border.clone(),
            conjecture: self.conjecture.clone(),
            seed: self.seed - 1,
            ..Self::new(self.goal.clone(), self.vocabulary, self.limit)
        };
        Scout { learner, errands }
    }

    /// Takes in what a scout has seen.
    pub(crate) fn hear(&mut self, Scout { learner: mut scout, errands }: Scout) {
        self.examples.merge(scout.examples);
        self.border.append(&mut scout.border);
        scout.counterexamples.into_iter().for_each(|point| self.refute(point));
        self.dispelled.append(&mut scout.dispelled);
        self.stubborn.append(&mut scout.stubborn);
        self.lines += scout.lines;
        self.work_on_lines += scout.work_on_lines;
        self.tested += scout.tested;
        self.mistakes += scout.mistakes;
        self.take_back(errands);
    }

    /// Keeps the points of errands that were not run. The other errands will come up again.
    fn take_back(&mut self, errands: Vec<Errand>) {
        for errand in errands {
            if let Errand::Visit(point) = errand {
                self.refute(point);
            }
        }
    }
}

impl Scout {
    /// Runs its errands, or as many as the budget allows. Fails if that is none.
    pub(crate) fn look(mut self, desk: Desk, budget: Budget) -> Result<Self, Exhausted> {
        let mut study = Study::new(&mut self.learner, desk, budget)?;
        study.start_afresh();
        let done = self.errands.iter().take_while(|errand| study.run_errand(errand).is_ok()).count();
        self.errands.drain(..done);
        if done == 0 { Err(Exhausted) } else { Ok(self) }
    }
}
