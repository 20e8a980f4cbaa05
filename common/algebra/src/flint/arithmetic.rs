//! The arithmetic that FLINT does for a [`Polynomial`], with the work that it is charged.

use rug::Integer;

use super::polynomial::Polynomial;
use super::shim::*;
use crate::polynomial::cost;
use crate::work::charge;

impl Polynomial {
    pub(crate) fn negated(&self) -> Self {
        charge(cost::pass(self));
        let negative = self.result(shim!(tk_negate(self.raw())));
        self.known_factors().inspect(|factors| negative.remember_factors(factors));
        negative
    }

    pub(crate) fn plus(&self, other: &Self) -> Self {
        charge(cost::pass(self) + cost::pass(other));
        self.result(shim!(tk_add(self.raw(), self.beside(other))))
    }

    pub(crate) fn minus(&self, other: &Self) -> Self {
        charge(cost::pass(self) + cost::pass(other));
        self.result(shim!(tk_subtract(self.raw(), self.beside(other))))
    }

    pub(crate) fn times(&self, other: &Self) -> Self {
        charge(cost::product(self, other));
        self.result(shim!(tk_multiply(self.raw(), self.beside(other))))
    }

    /// The product with an integer.
    pub fn scaled(&self, factor: &Integer) -> Self {
        charge(cost::pass(self));
        self.result(shim!(tk_scale(self.raw(), factor.as_raw())))
    }

    /// A power, with 0⁰ = 1.
    pub fn pow(&self, exponent: u32) -> Self {
        if exponent == 1 {
            return self.clone();
        }
        let power = self.result(shim!(tk_power(self.raw(), exponent.into())));
        charge(cost::product(&power, self));
        power
    }

    /// The quotient, if `divisor` is not zero and divides this polynomial over Z.
    pub fn exact_quotient(&self, divisor: &Self) -> Option<Self> {
        if divisor.is_zero() {
            return None;
        }
        let quotient = self.ring().own(shim!(tk_divide(self.raw(), self.beside(divisor))));
        charge(
            cost::pass(self) + quotient.as_ref().map_or(0, |quotient| 2 * cost::product(quotient, divisor)),
        );
        quotient
    }

    /// The greatest common divisor over Z, with a positive leading term.
    pub fn gcd(&self, other: &Self) -> Self {
        charge(cost::gcd(self, other));
        self.result(shim!(tk_gcd(self.raw(), self.beside(other))))
    }

    /// Whether a polynomial in this variable alone is squarefree modulo a prime that keeps its degree. Then it is
    /// squarefree, and the converse seldom fails. One with few terms for its degree is not tried.
    pub(crate) fn is_squarefree_modulo_a_prime(&self, variable: usize) -> bool {
        const PRIME: u64 = (1 << 31) - 1;
        let degree = u64::from(self.degree(variable));
        if degree > 64 * self.term_count() as u64 {
            return false;
        }
        charge(cost::pass(self) + degree * (150 + 3 * degree.min(1000)));
        shim!(tk_is_squarefree_modulo(self.raw(), self.ring().index(variable), degree as i64, PRIME)) != 0
    }

    /// The partial derivative.
    pub fn derivative(&self, variable: usize) -> Self {
        charge(cost::pass(self));
        self.result(shim!(tk_derivative(self.raw(), self.ring().index(variable))))
    }

    /// The determinant of Sylvester's matrix, with this polynomial's rows first.
    pub(crate) fn flint_resultant(&self, other: &Self, variable: usize) -> Self {
        let variable = self.ring().index(variable);
        let resultant = self.result(shim!(tk_resultant(self.raw(), self.beside(other), variable)));
        charge(cost::product(&resultant, &resultant));
        resultant
    }

    /// (−1)^(d(d−1)/2) · Res(p, p′) / lc(p), where d is the degree in `variable`.
    pub(crate) fn flint_discriminant(&self, variable: usize) -> Self {
        let discriminant = self.result(shim!(tk_discriminant(self.raw(), self.ring().index(variable))));
        charge(cost::product(&discriminant, &discriminant));
        discriminant
    }
}
