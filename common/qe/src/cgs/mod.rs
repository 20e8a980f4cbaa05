//! Comprehensive Gröbner systems, and what they give: quantifier elimination and counts of roots.
//!
//! The method is that of Fukasaku, Iwane and Sato, "Real quantifier elimination by computation of
//! comprehensive Gröbner systems" (ISSAC 2015). A [`System`] of equations with parameters falls into
//! [`Case`]s, each a [`Segment`] of the parameter space with one Gröbner basis. Where the solutions are
//! finite, Hermitian forms count the real ones; elsewhere some variables become parameters.

mod case;
mod conditions;
mod counts;
mod main_qe;
mod parametric;
mod saturation;
mod segment;
mod system;
#[cfg(test)]
mod tests;
mod zero_dimensional;

pub use crate::hermite::Forms;
pub use case::Case;
pub use conditions::Conditions;
pub use counts::{Counts, Table};
pub(crate) use main_qe::{Branch, branches};
pub use parametric::collected;
pub(crate) use parametric::{leading_term, monomial_quotient, terms_in};
pub use segment::Segment;
pub use system::System;
pub(crate) use system::Wanted;
