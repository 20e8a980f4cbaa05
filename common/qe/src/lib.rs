//! Real quantifier elimination.
//!
//! ```
//! use takebe_qe::{Formula, Method, Trace, eliminate, input, output};
//!
//! let problem = input::read("forall x: x^2 + b*x + c > 0").unwrap();
//! let answer = eliminate(&problem.formula, &Formula::TRUE, Method::Auto, &mut Trace::silent());
//! assert_eq!(output::text(&answer, &problem.names), "b^2 - 4*c < 0");
//! ```

mod answer;
mod budgets;
mod cad;
pub mod cgs;
mod complex;
mod conic;
mod cover;
mod curves;
mod cylinders;
mod formula;
mod goal;
mod grading;
mod hermite;
pub mod input;
mod learning;
mod linear;
mod methods;
mod minors;
pub mod optimum;
pub mod output;
mod permutations;
pub mod plot;
mod positivity;
mod quadrics;
mod radicals;
mod reader;
mod rewrite;
mod search;
mod semidefinite;
mod shorten;
mod simplify;
pub mod smt;
mod solutions;
mod strategy;
mod symmetry;
#[cfg(test)]
mod tests;
mod trace;
mod univariate;
mod vs;

pub use answer::Answer;
pub use answer::point::real_point;
pub use cylinders::Cylinders;
pub use formula::{Atom, Formula, Problem, Relation};
pub use methods::Share;
use simplify::simplify;
pub use strategy::{Attempt, Elimination, Entrants, Method, Progress, Race, eliminate, shorten};
pub use takebe_algebra::work::{Budget, Exhausted};
pub use trace::Trace;

/// An elimination in waves of tasks, for a caller that runs them in many places.
pub mod sharded {
    pub use crate::cad::{Library, Projections};
    pub use crate::strategy::{Plan, Portable, Report, Step, Task, Turn, Wave};
}
