//! Polynomials over Z in numbered variables, on FLINT's arithmetic.

pub(crate) mod cost;
mod division;
mod encoding;
mod factors;
mod interpolation;
mod operators;
mod packing;
mod resultant;
mod subresultants;
mod substitution;

use std::fmt;

use rug::Integer;

pub use crate::flint::polynomial::{Exponents, Polynomial, Ring};
use crate::work::{Budget, Exhausted};
pub use encoding::Compact;
pub use interpolation::Interpolation;
pub use packing::Packed;

impl Ring {
    /// A constant polynomial.
    pub fn constant(self, value: impl Into<Integer>) -> Polynomial {
        self.polynomial([(vec![0; self.variables()], value.into())])
    }

    /// The constant 1.
    pub fn one(self) -> Polynomial {
        self.constant(1)
    }

    /// The variable with this number.
    pub fn variable(self, variable: usize) -> Polynomial {
        let mut exponents = vec![0; self.variables()];
        exponents[variable] = 1;
        self.polynomial([(exponents, Integer::from(1))])
    }
}

impl Polynomial {
    /// Whether it has no term.
    pub fn is_zero(&self) -> bool {
        self.term_count() == 0
    }

    /// Its value, if no variable occurs.
    pub fn as_constant(&self) -> Option<Integer> {
        self.is_constant().then(|| self.leading_integer())
    }

    /// The coefficient of the largest term; 0 for the zero polynomial.
    pub fn leading_integer(&self) -> Integer {
        self.terms().next().map(|(_, coefficient)| coefficient).unwrap_or_default()
    }

    /// The variables that occur, in ascending order.
    pub fn variables(&self) -> Vec<usize> {
        self.known_degrees().iter().enumerate().filter(|(_, degree)| **degree > 0).map(|(v, _)| v).collect()
    }

    /// The coefficient of the highest power of `variable`.
    pub fn leading_coefficient(&self, variable: usize) -> Self {
        self.coefficient(variable, self.degree(variable))
    }

    /// The first variable that occurs, which is the largest in the order of terms.
    pub fn main_variable(&self) -> Option<usize> {
        self.known_degrees().iter().position(|&degree| degree > 0)
    }

    /// The product, if the budget covers it.
    pub fn times_within(&self, other: &Self, budget: Budget) -> Result<Self, Exhausted> {
        budget.afford(cost::product(self, other))?;
        Ok(self * other)
    }
}

/// Shows the variables as `x0`, `x1`, ….
impl fmt::Debug for Polynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_zero() {
            return f.write_str("0");
        }
        for (exponents, coefficient) in self.terms() {
            write!(f, "{coefficient:+}")?;
            for (variable, exponent) in exponents.iter().enumerate() {
                match exponent {
                    0 => {}
                    1 => write!(f, "*x{variable}")?,
                    _ => write!(f, "*x{variable}^{exponent}")?,
                }
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    pub(super) fn random(ring: Ring, rng: &mut fastrand::Rng) -> Polynomial {
        let terms = (0..rng.usize(0..5)).map(|_| {
            let exponents: Vec<u32> = (0..ring.variables()).map(|_| rng.u32(0..3)).collect();
            (exponents, Integer::from(rng.i32(-9..10)) << (63 * rng.u32(0..3)))
        });
        ring.polynomial(terms)
    }

    #[test]
    fn ring_laws_hold_and_factors_multiply_back() {
        let mut rng = fastrand::Rng::with_seed(1);
        for round in 0..200 {
            let ring = Ring::new(round % 4);
            let [p, q, r] = [(); 3].map(|()| random(ring, &mut rng));
            assert_eq!(&p * (&q + &r), &p * &q + &p * &r);
            assert_eq!((&p * &q).exact_quotient(&q), (!q.is_zero()).then(|| p.clone()));
            let (unit, factors) = (&p * &q).factor();
            assert_eq!(factors, (&p * &q).flint_factors());
            assert_eq!(factors.iter().fold(ring.constant(unit), |all, (f, m)| all * f.pow(*m)), &p * &q);
            assert_eq!(postcard::from_bytes(&postcard::to_stdvec(&p).unwrap()), Ok(p));
        }
    }

    #[test]
    fn high_powers_in_one_variable_are_factored_as_flint_does() {
        let (mut rng, ring) = (fastrand::Rng::with_seed(8), Ring::new(1));
        for _ in 0..40 {
            let mut factor = || ring.polynomial((0..8).map(|power| ([power], rng.i32(-9..10).into())));
            let product = factor() * factor().pow(2) * factor().pow(5) * factor().pow(5);
            assert_eq!(product.factor().1, product.flint_factors());
        }
    }

    #[test]
    fn known_factors_follow_a_renaming_and_a_change_of_sign() {
        let (mut rng, ring) = (fastrand::Rng::with_seed(7), Ring::new(3));
        for _ in 0..200 {
            let product = random(ring, &mut rng) * random(ring, &mut rng);
            let images = [(); 3].map(|()| rng.usize(..3));
            for p in product.factor().1.into_iter().map(|(factor, _)| factor).chain([product]) {
                let renamed = -p.rename(ring, |variable| images[variable]);
                assert_eq!(renamed.factor().1, renamed.flint_factors());
            }
        }
    }

    #[test]
    fn resultant_and_discriminant_have_the_stated_signs() {
        let ring = Ring::new(3);
        let [x, a, b] = [0, 1, 2].map(|v| ring.variable(v));
        assert_eq!((&x - &a).resultant(&(&x - &b), 0), &a - &b);
        assert_eq!((&x * &x + &a * &x + &b).discriminant(0), &a * &a - ring.constant(4) * &b);
    }

    #[test]
    fn substitution_commutes_with_evaluation() {
        let (mut rng, ring) = (fastrand::Rng::with_seed(2), Ring::new(2));
        for _ in 0..50 {
            let [p, q] = [(); 2].map(|()| random(ring, &mut rng));
            let point = [rng.i32(-5..6), rng.i32(-5..6)].map(Integer::from);
            let moved = [q.evaluate(&point), point[1].clone()];
            assert_eq!(p.substitute(0, &q).evaluate(&point), p.evaluate(&moved));
        }
    }
}
