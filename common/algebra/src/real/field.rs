//! Greatest common divisors of polynomials over a number field Q(α), modulo primes.
//!
//! Let Euclid's algorithm modulo a prime and α's minimal polynomial divide only by units, and end at degree d. Then the
//! true gcd has degree d at most. So a polynomial of that degree that divides both is the gcd, however it was found.
//! The method is that of M. Encarnación, Computing GCDs of polynomials over algebraic number fields (1995).

use itertools::Itertools;
use rug::Integer;
use rug::ops::Pow;

use crate::Polynomial;
use crate::modular::batch::{Batch, Residues, draw_prime};
use crate::modular::lift::numerators;
use crate::work::{Budget, Exhausted};

/// The work of drawing a batch of primes.
const DRAWING: u64 = 100_000;

/// The field of a root of an irreducible polynomial in one variable.
pub(super) struct Field<'a> {
    pub(super) minimal: &'a Polynomial,
    pub(super) generator: usize,
    pub(super) budget: Budget,
}

/// A polynomial over the field: its coefficients, each by the powers of α. Both lists start at the constant.
type Table<T> = Vec<Vec<T>>;

impl Field<'_> {
    /// A gcd in `variable` of two polynomials in that and α, whose leading coefficients are not zero at α. Its own is
    /// an integer.
    pub(super) fn gcd(&self, operands: [&Polynomial; 2], variable: usize) -> Result<Polynomial, Exhausted> {
        let [p, q] = operands.map(|operand| self.table(operand, variable));
        let (minimal, ring) = (self.table(self.minimal, variable).concat(), self.minimal.ring());
        let (mut rng, mut images) = (fastrand::Rng::with_seed(0), Vec::<(u64, Vec<u64>)>::new());
        let (size, mut wanted) = (minimal.len() - 1, 1);
        loop {
            self.budget.spend(DRAWING)?;
            let batch = Batch::new(std::array::from_fn(|_| draw_prime(&mut rng)));
            let Some(image) = euclid(&batch, [&p, &q], &minimal) else { continue };
            if image.len() == 1 {
                return Ok(ring.one());
            }
            let padded =
                |c: &Vec<Residues>| (0..size).map(|i| c.get(i).copied().unwrap_or_default()).collect_vec();
            let residues =
                image.iter().rev().flat_map(padded).map(|x| batch.representatives(x)).collect_vec();
            images.extend(
                batch.lucky_lanes().map(|l| (batch.prime(l), residues.iter().map(|x| x[l]).collect())),
            );
            images = images.into_iter().unique_by(|(prime, _)| *prime).min_set_by_key(|(_, all)| all.len());
            if images.len() < wanted {
                continue;
            }
            wanted = images.len() * 3 / 2;
            let lists = images.iter().map(|(prime, all)| (*prime, &all[..])).collect_vec();
            let Some(numbers) = numerators(&lists, self.budget)? else { continue };
            let degree = numbers.len() / size - 1;
            let candidate = ring.polynomial(numbers.into_iter().enumerate().map(|(place, number)| {
                let mut exponents = vec![0; ring.variables()];
                (exponents[variable], exponents[self.generator]) =
                    ((degree - place / size) as u32, (place % size) as u32);
                (exponents, number)
            }));
            if self.divides(&candidate, operands[0], variable)?
                && self.divides(&candidate, operands[1], variable)?
            {
                return Ok(candidate);
            }
        }
    }

    fn table(&self, p: &Polynomial, variable: usize) -> Table<Integer> {
        let row = vec![Integer::new(); p.degree(self.generator) as usize + 1];
        let mut table = vec![row; p.degree(variable) as usize + 1];
        for (exponents, coefficient) in p.terms() {
            table[exponents[variable] as usize][exponents[self.generator] as usize] = coefficient;
        }
        table
    }

    /// Horner's rule modulo the divisor, on a multiple of the remainder. The divisor's leading coefficient is an integer.
    fn divides(&self, divisor: &Polynomial, p: &Polynomial, variable: usize) -> Result<bool, Exhausted> {
        let mut lower = divisor.coefficients(variable);
        let Some(leading) = lower.pop().and_then(|leading| leading.as_constant()) else { return Ok(false) };
        let reduced = |c: &Polynomial| c.pseudo_remainder(self.minimal, self.generator, self.budget);
        let (mut rest, mut scale) = (vec![p.ring().zero(); lower.len()], Integer::from(1));
        for coefficient in p.coefficients(variable).iter().rev() {
            rest.insert(0, coefficient.scaled(&scale));
            let top = rest.remove(lower.len());
            let steps = (top.degree(self.generator) + 1).saturating_sub(self.minimal.degree(self.generator));
            let (top, factor) = (reduced(&top)?, self.minimal.leading_integer().pow(steps) * &leading);
            for (own, below) in rest.iter_mut().zip(&lower) {
                *own = own.scaled(&factor) - top.times_within(below, self.budget)?;
            }
            scale *= factor;
        }
        rest.iter().try_fold(true, |all, c| Ok(all && reduced(c)?.is_zero()))
    }
}

/// The monic gcd modulo a batch of primes, unless a leading coefficient is not a unit there.
fn euclid(batch: &Batch, operands: [&Table<Integer>; 2], minimal: &[Integer]) -> Option<Table<Residues>> {
    let modulus = Some(batch.monic(&batch.polynomial(minimal))).filter(|own| own.len() == minimal.len())?;
    let reduced = |c: Vec<Residues>| batch.divide(c, &modulus).1;
    let [mut p, mut q] =
        operands.map(|table| table.iter().map(|c| reduced(batch.polynomial(c))).collect_vec());
    while let Some(leading) = q.pop() {
        let inverse = batch.inverse_modulo(leading, &modulus)?;
        q = q.iter().map(|c| batch.product_modulo(c, &inverse, &modulus)).collect();
        while let Some(shift) = p.len().checked_sub(q.len() + 1) {
            let factor = reduced(p.pop()?).into_iter().map(Residues::negated).collect_vec();
            for (own, below) in p[shift..].iter_mut().zip(&q) {
                *own = batch.plus_product(std::mem::take(own), &factor, below);
            }
        }
        p = p.into_iter().map(|c| reduced(batch.trimmed(c))).collect();
        while p.pop_if(|c| c.is_empty()).is_some() {}
        q.push(vec![Residues::ONE]);
        std::mem::swap(&mut p, &mut q);
    }
    Some(p)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Ring;

    #[test]
    fn a_planted_divisor_is_found_and_its_degree_is_that_of_the_first_subresultant_that_is_not_zero() {
        let (mut rng, ring) = (fastrand::Rng::with_seed(1), Ring::new(2));
        for round in 0..120 {
            let (a, size) = (ring.variable(1), 2 + round % 4);
            // Irreducible by Eisenstein's criterion.
            let minimal =
                a.pow(size).scaled(&[1, 3, 1001][round as usize % 3].into()) + &a + &a - ring.constant(6);
            let mut random = |degree: u32, bits: u32| {
                let terms = (0..=degree).cartesian_product(0..size + 2);
                ring.polynomial(
                    terms.map(|(i, j)| ([i, j], (Integer::from(rng.i32(1..9)) << rng.u32(..bits)) - 5)),
                )
            };
            let (common, field) = (
                random(round % 4, 1 + 3 * round),
                Field { minimal: &minimal, generator: 1, budget: Budget::UNLIMITED },
            );
            let [p, q] = [2, 3].map(|degree| &common * random(degree, 4) + &minimal * random(1, 4));
            let gcd = field.gcd([&p, &q], 0).unwrap();
            let vanishes =
                |c: &Polynomial| c.pseudo_remainder(&minimal, 1, Budget::UNLIMITED).unwrap().is_zero();
            let principal = q.principal_subresultants(&p, 0, Budget::UNLIMITED).unwrap();
            assert_eq!(principal.iter().position(|c| !vanishes(c)), Some(gcd.degree(0) as usize));
            assert!(vanishes(&(&gcd * common.leading_coefficient(0) - &common * gcd.leading_coefficient(0))));
        }
    }
}
