//! The greatest common divisor of two polynomials over a point, which is how every zero is proved.

use itertools::Itertools;

use super::Point;
use super::field::Field;
use crate::Polynomial;
use crate::work::Exhausted;

/// The number of chains of subresultants kept.
const CHAINS: usize = 2000;
/// In a field of higher degree a monic gcd has far longer coefficients than a subresultant.
const LOW_DEGREE: u32 = 8;
/// Operands with no more terms have subresultants that are cheaper than a batch of primes, and serve at other points.
const FEW_TERMS: usize = 32;

impl Point {
    /// The greatest common divisor here of two trimmed polynomials that hold `variable`.
    pub(super) fn gcd(
        &self,
        p: &Polynomial,
        q: &Polynomial,
        variable: usize,
    ) -> Result<Polynomial, Exhausted> {
        if p.variables().len() == 1 && q.variables().len() == 1 {
            return Ok(p.gcd(q).primitive_part());
        }
        if let Some(gcd) = self.gcd_in_a_small_field([p, q], variable)? {
            return Ok(gcd);
        }
        let lower = if p.degree(variable) < q.degree(variable) { p } else { q };
        for degree in 0..lower.degree(variable) {
            let candidate = self.subresultant([p, q], degree)?;
            if self.sign(&candidate.coefficient(variable, degree))?.is_ne() {
                return if degree == 0 { Ok(p.ring().one()) } else { self.reduce(&candidate, variable) };
            }
        }
        self.reduce(lower, variable)
    }

    /// None unless the operands are large, and hold one coordinate, which has a low degree.
    fn gcd_in_a_small_field(
        &self,
        pair: [&Polynomial; 2],
        variable: usize,
    ) -> Result<Option<Polynomial>, Exhausted> {
        let others = pair.iter().flat_map(|p| p.variables()).filter(|&other| other != variable).unique();
        let is_large = pair.iter().map(|p| p.term_count()).sum::<usize>() > FEW_TERMS;
        let Some(generator) = others.exactly_one().ok().filter(|_| is_large) else { return Ok(None) };
        let root = self.coordinate(generator);
        self.settle(root)?;
        let is_small =
            |own: &Polynomial| own.variables() == [generator] && own.degree(generator) <= LOW_DEGREE;
        let minimal = root.equation().map(|(own, _)| own).filter(is_small);
        minimal
            .map(|minimal| Field { minimal: &minimal, generator, budget: self.budget }.gcd(pair, variable))
            .transpose()
    }

    fn subresultant(&self, pair: [&Polynomial; 2], degree: u32) -> Result<Polynomial, Exhausted> {
        let mut chains = self.chains.borrow_mut();
        if chains.len() >= CHAINS {
            chains.clear();
        }
        let chain = chains.entry(pair.map(Polynomial::clone)).or_default();
        while chain.len() <= degree as usize {
            chain.extend((self.source)(pair, chain.len() as u32)?);
        }
        Ok(chain[degree as usize].clone())
    }
}
