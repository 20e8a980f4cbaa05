//! Putting numbers, polynomials or other variables in the place of variables.

use itertools::Itertools;
use rug::Integer;
use rug::ops::Pow;

use super::{Polynomial, Ring};
use crate::degree;

impl Polynomial {
    /// The value at a point with one coordinate for each variable.
    pub fn evaluate(&self, point: &[Integer]) -> Integer {
        assert_eq!(point.len(), self.ring().variables(), "one coordinate for each variable");
        let values = self.terms().map(|(exponents, coefficient)| {
            let powers = point.iter().zip(exponents).filter(|(_, exponent)| *exponent > 0);
            powers.fold(coefficient, |term, (x, exponent)| term * Integer::from(x.pow(exponent)))
        });
        values.sum()
    }

    /// The polynomial with `value` in the place of `variable`, by Horner's rule.
    pub fn substitute(&self, variable: usize, value: &Self) -> Self {
        Self::horner(&self.coefficients(variable), value)
    }

    /// The polynomial in `ring` with variable `image(v)` in the place of each `v` that occurs. Factors that
    /// are known stay known, unless two variables get one name.
    pub fn rename(&self, ring: Ring, image: impl Fn(usize) -> usize) -> Self {
        let renamed = self.rename_terms(ring, &image);
        let is_faithful = |_: &_| self.variables().into_iter().map(&image).all_unique();
        if let Some(factors) = self.known_factors().filter(is_faithful) {
            let rename = |(factor, power): (Self, u32)| {
                let factor =
                    if factor == *self { renamed.clone() } else { factor.rename_terms(ring, &image) };
                (factor.normalized(), power)
            };
            renamed.learn_factors(factors.into_iter().map(rename).collect());
        }
        renamed
    }

    fn rename_terms(&self, ring: Ring, image: &impl Fn(usize) -> usize) -> Self {
        ring.polynomial(self.terms().map(|(exponents, coefficient)| {
            let mut renamed = vec![0; ring.variables()];
            for (variable, &exponent) in exponents.iter().enumerate().filter(|(_, e)| **e > 0) {
                let sum = &mut renamed[image(variable)];
                *sum = degree::sum(*sum, exponent);
            }
            (renamed, coefficient)
        }))
    }
}
