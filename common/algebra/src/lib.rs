//! Integers, polynomials, symmetric functions, Gröbner bases, and the solutions of systems.

mod coefficient;
pub mod degree;
mod flint;
pub mod groebner;
pub mod modular;
mod polynomial;
pub mod real;
pub mod solve;
pub mod symmetric;
mod terms;
pub mod work;

pub use coefficient::Coefficient;
pub use polynomial::{Compact, Exponents, Interpolation, Packed, Polynomial, Ring};
pub use terms::Terms;
