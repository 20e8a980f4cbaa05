//! The strategy, which runs one way: rewrite, eliminate by a race of methods, shorten.
//!
//! Work is counted, not timed, and comes in waves of tasks whose results are read in order. So the answer does
//! not depend on where the tasks run, or on how many run at once.

mod agenda;
mod attempt;
mod batch;
mod call;
mod charting;
mod conjecturing;
mod describing;
mod opening;
mod parts;
mod plan;
mod process;
mod projecting;
mod race;
mod rounds;
mod shortening;
mod squares;
mod sweeping;
mod task;
#[cfg(test)]
mod tests;
mod wave;

use crate::goal::Goal;
use crate::{Budget, Formula, Trace};
pub use opening::Method;
pub(crate) use opening::{eliminate_within, is_refuted_within};
pub use plan::{Plan, Step};
pub use rounds::{Attempt, Elimination, Entrants, Progress, Race};
pub use task::{Report, Task};
pub use wave::{Portable, Turn, Wave};

/// A short formula without quantifiers that is equivalent to this one wherever the assumption holds.
/// No quantifier may bind a variable that is free in either, or bound around it.
pub fn eliminate(formula: &Formula, assumption: &Formula, method: Method, trace: &mut Trace) -> Formula {
    Plan::new(formula, assumption, method).answer_here(trace)
}

/// An equivalent formula with as few atoms as the budget finds. It must have no quantifier.
pub fn shorten(formula: &Formula, budget: Budget) -> Formula {
    let goal = Goal { formula: formula.clone(), context: Vec::new() };
    Plan::shortening(goal, budget).answer_here(&mut Trace::silent())
}
