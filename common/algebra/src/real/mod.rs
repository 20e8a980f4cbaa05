//! Real algebraic numbers, and exact signs of polynomials at points made of them.
//!
//! A number is a polynomial and an interval that isolates one of its roots. In a [`Point`], that
//! polynomial may hold the earlier coordinates, so no primitive element is ever computed. Integer
//! interval arithmetic finds signs that are not zero, and subresultants prove zeros.

mod absolute;
mod algebraic;
mod ball;
pub(crate) mod descartes;
mod field;
mod gcd;
mod lifting;
mod newton;
mod order;
mod point;
mod refinement;
mod root;
#[cfg(test)]
mod tests;

pub use algebraic::{Algebraic, real_roots};
pub use point::Point;
pub use root::Root;
