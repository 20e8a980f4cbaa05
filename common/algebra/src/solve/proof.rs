//! That a representation has all the solutions: the proofs, and the chance of error without one.
//!
//! If the quotient has dimension at most D modulo a prime, the solutions that are integral at that prime number
//! at most D with multiplicity. So with more solutions, each such prime is in the denominator of one, and the
//! arithmetic Bézout theorem bounds the product of those primes.

use std::ops::Range;

use itertools::Itertools;
use rug::Integer;

use super::representation::derivative;
use super::staircase::{leads, standard_monomials};
use super::system::Purpose;
use super::{Failure, Plan, Representation};
use crate::Polynomial;
use crate::groebner::{self, Divisors, Order};
use crate::modular::batch::{POOL_BITS, PRIME_BITS, WIDTH};
use crate::work::{Budget, Exhausted};

/// A basis over Q is tried first, for this part of the work that the primes would take.
const BASIS_SHARE: u64 = 16;

/// With more batches than this, a basis over Q is the only hope.
const MOST_BATCHES: u64 = 1 << 22;

/// All choices follow from a hash of this many bits, so no smaller chance can be claimed.
const SEED_BITS: u32 = 64;

/// What is left of the proof that no solution is missing.
#[derive(Debug, PartialEq, Eq)]
pub enum Remaining {
    /// Nothing.
    Nothing,
    /// The witnesses of these batches have to be found, and must suffice.
    Witnesses(Range<u64>),
    /// The representation is wrong.
    Refuted,
}

impl Plan {
    /// Starts the proof that a representation has all solutions, given that its points are solutions.
    pub fn start_proof(&self, found: &Representation, budget: Budget) -> Result<Remaining, Failure> {
        let (count, height) = self.system.bezout_bounds();
        if count == found.count() {
            return Ok(Remaining::Nothing);
        }
        // One batch is to spare, for primes that are unlucky or are drawn twice.
        let batches = (height / (PRIME_BITS * WIDTH as u64) + 2_u32).to_u64();
        let batches = batches.filter(|&batches| found.is_radical() && batches <= MOST_BATCHES);
        let work = batches.map(|batches| batches.saturating_mul(found.replay_work));
        let share = work.map_or(budget, |work| budget.at_most(work / BASIS_SHARE));
        match (self.is_confirmed_over_rationals(found, share), batches.zip(work)) {
            (Err(Failure::Exhausted(_)), Some((batches, work))) => {
                budget.afford(work)?;
                Ok(Remaining::Witnesses(0..batches))
            }
            (outcome, _) => Ok(if outcome? { Remaining::Nothing } else { Remaining::Refuted }),
        }
    }

    /// The primes of a batch modulo which the quotient is no larger than the plan says.
    pub fn witnesses(&self, batch: u64, budget: Budget) -> Result<Vec<u64>, Exhausted> {
        let batch = self.system.batch(Purpose::Bound, [self.attempt, batch]);
        let follows = self.replay(&batch, budget)?.is_some();
        Ok(batch.lucky_lanes().filter(|_| follows).map(|lane| batch.prime(lane)).collect())
    }

    /// Whether so many primes cannot all be in the denominators of solutions.
    pub fn are_enough(&self, witnesses: &[u64]) -> bool {
        witnesses.iter().unique().count() as u64 * PRIME_BITS > self.system.bezout_bounds().1
    }

    /// The whole proof, in one thread: whether the points are exactly the solutions.
    pub fn proves(&self, found: &Representation, budget: Budget) -> Result<bool, Failure> {
        if !found.is_verified && !found.satisfies(self.system.equations(), budget)? {
            return Ok(false);
        }
        match self.start_proof(found, budget)? {
            Remaining::Witnesses(batches) => {
                let witnesses: Vec<_> = batches.map(|batch| self.witnesses(batch, budget)).try_collect()?;
                Ok(self.are_enough(&witnesses.concat()))
            }
            remaining => Ok(remaining == Remaining::Nothing),
        }
    }

    /// Whether a basis over Q has the same number of solutions with multiplicity, and, if that leaves room for
    /// further points, makes the equations of the representation nilpotent.
    fn is_confirmed_over_rationals(&self, found: &Representation, budget: Budget) -> Result<bool, Failure> {
        let (ring, order) = (self.system.ring(), Order::default());
        let basis = groebner::basis(self.system.equations(), &order, budget)?;
        let standard = standard_monomials(
            ring.variables(),
            &leads(&basis).iter().map(Vec::as_slice).collect_vec(),
            budget,
        )?;
        if standard.map(|standard| standard.len()) != Some(found.count_with_multiplicity()) {
            return Ok(false);
        } else if found.is_radical() {
            return Ok(true);
        }

        // The normal forms of the powers of t, each with its denominator.
        let (mut divisors, t) = (Divisors::new(&basis, &order), found.form());
        let mut powers = vec![(ring.one(), Integer::from(1))];
        for last in 0..found.count() {
            let (power, scale) = divisors.scaled_remainder(&(&powers[last].0 * &t), budget)?;
            let denominator = scale * &powers[last].1;
            let common = power.content().gcd(&denominator);
            let power = power.exact_quotient(&ring.constant(&common)).expect("the content divides");
            powers.push((power, denominator / common));
        }
        let common = powers.iter().fold(Integer::from(1), |lcm, (_, denominator)| lcm.lcm(denominator));
        let at_t = |p: &[Integer]| -> Polynomial {
            let terms = p
                .iter()
                .zip(&powers)
                .map(|(c, (power, denominator))| power.scaled(&(Integer::from(&common / denominator) * c)));
            terms.fold(ring.zero(), |sum, term| sum + term)
        };
        let denominator = at_t(&derivative(&found.eliminant));
        let coordinates =
            found.numerators.iter().enumerate().map(|(v, g)| ring.variable(v) * &denominator - at_t(g));
        let largest_multiplicity = found.count_with_multiplicity() - found.count() + 1;
        for equation in coordinates.chain([at_t(&found.eliminant)]) {
            let (mut power, mut exponent) = (divisors.remainder(&equation, budget)?, 1);
            while !power.is_zero() {
                if exponent >= largest_multiplicity {
                    return Ok(false);
                }
                (power, exponent) =
                    (divisors.remainder(&power.times_within(&power, budget)?, budget)?, 2 * exponent);
            }
        }
        Ok(true)
    }

    /// A number e such that, if the primes and the general form are as good as random, a representation that
    /// was lifted from this many batches is wrong or lacks a solution with a chance of at most 2^−e.
    pub fn confidence(&self, found: &Representation, batches: u64) -> u32 {
        let (count, height) = self.system.bezout_bounds();
        let degree =
            self.system.equations().iter().map(|p| u64::from(p.total_degree())).max().unwrap_or(0) + 1;
        let size =
            self.system.equations().iter().map(Polynomial::bits).max().unwrap_or(0) + found.bits() + 256;
        // The bits of the integers that a misleading prime divides: a coefficient of the remainder of an
        // equation that fails, the denominators, and the discriminant that keeps multiple solutions apart.
        let mut bits = Integer::from(size) * degree * (found.count() + 2) + &height;
        if !found.is_radical() {
            bits += (height + Integer::from(&count * 128)) * count * 2;
        }
        // Eight primes of a batch all mislead, or the general form takes one value at two solutions.
        let of_prime = POOL_BITS.saturating_sub((bits / PRIME_BITS + 1_u32).significant_bits());
        let tries = Integer::from(batches + 2) * (self.attempt + 1) * 4_u32;
        let of_primes = (WIDTH as u32 * of_prime).saturating_sub(tries.significant_bits());
        let of_form = PRIME_BITS as u32 - 2 * (found.count_with_multiplicity() + 1).ilog2() - 4;
        of_primes.min(if found.is_radical() { SEED_BITS } else { of_form })
    }
}
