//! The exact optimum of an objective under constraints.
//!
//! The values that the objective reaches form a half-line, which elimination finds. Critical points race
//! against that: the best of them is the optimum once a sentence is refuted. A linear program needs
//! only the simplex method. `docs/mathematics/optimization.md` has the arguments.

mod answer;
mod claim;
mod exact;
mod face;
mod linear;
mod piece;
mod program;
mod search;
mod survey;
mod task;

pub use answer::Optimum;
pub use program::{Program, Sense};
pub use search::{Search, Step};
pub use task::{Report, Task};
