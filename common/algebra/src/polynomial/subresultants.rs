//! Subresultants, which give resultants and greatest common divisors that commute with specialization.
//!
//! At a point where neither leading coefficient vanishes, the gcd of two polynomials is the subresultant of
//! least degree whose leading coefficient does not vanish there. The recurrence is that of L. Ducos,
//! Optimizations of the subresultant algorithm (2000), with Lazard's division for degree gaps.

use super::division::{Dense, divide, trim};
use super::{Polynomial, cost};
use crate::work::{Budget, Exhausted};

pub(super) fn exactly(
    dividend: &Polynomial,
    divisor: &Polynomial,
    budget: Budget,
) -> Result<Polynomial, Exhausted> {
    budget.check()?;
    Ok(dividend.exact_quotient(divisor).expect("the subresultant theorem makes this division exact"))
}

fn power(base: &Polynomial, exponent: usize, budget: Budget) -> Result<Polynomial, Exhausted> {
    (0..exponent).try_fold(base.ring().one(), |power, _| power.times_within(base, budget))
}

fn leading(p: &Dense) -> &Polynomial {
    &p[p.len() - 1]
}

/// For deg p ≥ deg q ≥ 0: q, and then the regular subresultants by falling degree, with the rows of p first.
/// It also gives up as soon as the steps that are left are likely to take more work than `rival`.
pub(super) fn chain(
    mut p: Dense,
    q: Dense,
    budget: Budget,
    rival: Option<u64>,
) -> Result<Vec<Dense>, Exhausted> {
    let gap = p.len() - q.len();
    let mut principal = power(leading(&q), gap, budget)?;
    divide(&mut p, &q, budget)?;
    let mut next = if gap.is_multiple_of(2) { p.iter().map(|c| -c).collect() } else { p };
    let mut chain = vec![q];
    while let Some(last) = chain.last().filter(|_| !next.is_empty()) {
        if rival.is_some_and(|rival| work_left(&next) > rival) {
            return Err(Exhausted);
        }
        let mut regular = next.clone();
        if last.len() - next.len() > 1 {
            let scaled = |c: &Polynomial, factor: &Polynomial| {
                exactly(&c.times_within(factor, budget)?, &principal, budget)
            };
            let mut factors = 2..last.len() - next.len();
            let factor =
                factors.try_fold(leading(&next).clone(), |factor, _| scaled(&factor, leading(&next)))?;
            for coefficient in regular.iter_mut().filter(|c| !c.is_zero()) {
                *coefficient = scaled(coefficient, &factor)?;
            }
        }
        next = following(last, &next, &regular, &principal, budget)?;
        principal = leading(&regular).clone();
        chain.push(regular);
    }
    Ok(chain)
}

/// A low estimate of the work that follows a subresultant: there is a step for each degree, with several
/// products for each coefficient, and coefficients only grow.
fn work_left(subresultant: &Dense) -> u64 {
    let each = subresultant.iter().filter(|c| !c.is_zero()).map(|c| cost::product(c, c));
    each.fold(0, u64::saturating_add).saturating_mul((4 * subresultant.len() as u64).saturating_sub(6))
}

/// S_(e−1), from a multiple `last` of S_d, from `next` = S_(d−1) of degree e, from `regular` = S_e and from the
/// leading coefficient of S_d.
fn following(
    last: &Dense,
    next: &Dense,
    regular: &Dense,
    principal: &Polynomial,
    budget: Budget,
) -> Result<Dense, Exhausted> {
    let (d, e, zero) = (last.len() - 1, next.len() - 1, principal.ring().zero());
    if e == 0 {
        return Ok(Vec::new());
    }
    let times = |left: &Polynomial, right: &Polynomial| match left.is_zero() || right.is_zero() {
        true => Ok(zero.clone()),
        false => left.times_within(right, budget),
    };
    // For j from e to d − 1, `reduced` is the remainder of −lc(S_e)·x^j by S_e, and `sum` that of lc(S_e)
    // times the terms of `last` up to x^j.
    let mut reduced = regular[..e].to_vec();
    let mut sum: Dense = last[..e].iter().map(|c| times(c, leading(regular))).collect::<Result<_, _>>()?;
    let mut top = zero.clone();
    for (j, coefficient) in last.iter().enumerate().take(d).skip(e) {
        budget.spend(e as u64)?;
        if !coefficient.is_zero() {
            for (own, term) in sum.iter_mut().zip(&reduced).filter(|(_, term)| !term.is_zero()) {
                *own -= times(coefficient, term)?;
            }
        }
        reduced.insert(0, zero.clone());
        top = reduced.remove(e);
        if j < d - 1 && !top.is_zero() {
            for (own, lower) in reduced.iter_mut().zip(next).filter(|(_, lower)| !lower.is_zero()) {
                *own -= exactly(&times(&top, lower)?, leading(next), budget)?;
            }
        }
    }
    let divisor = if (d - e).is_multiple_of(2) { -principal } else { principal.clone() };
    let coefficient = |i: usize| {
        let inner = exactly(&sum[i], leading(last), budget)? - &reduced[i];
        exactly(&(times(leading(next), &inner)? + times(&top, &next[i])?), &divisor, budget)
    };
    let mut result = (0..e).map(coefficient).collect::<Result<_, _>>()?;
    trim(&mut result);
    Ok(result)
}

impl Polynomial {
    /// The principal subresultant coefficients in `variable`, for degrees m ≥ n and `other` not zero. Entry
    /// j ≤ n is the minor of Sylvester's matrix with the first n − j rows of this polynomial, the first m − j
    /// of `other`, and the first m + n − 2j columns. So entry 0 is the resultant, and entry n is lc(other)^(m−n).
    pub fn principal_subresultants(
        &self,
        other: &Self,
        variable: usize,
        budget: Budget,
    ) -> Result<Vec<Self>, Exhausted> {
        let (p, q) = (self.dense(variable), other.dense(variable));
        assert!(p.len() >= q.len() && !q.is_empty(), "the degrees are in order");
        let mut all = vec![self.ring().zero(); q.len() - 1];
        all.push(power(leading(&q), p.len() - q.len(), budget)?);
        for regular in &chain(p, q, budget, None)?[1..] {
            all[regular.len() - 1] = leading(regular).clone();
        }
        Ok(all)
    }
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::super::tests::random;
    use super::*;
    use crate::Ring;

    fn determinant(rows: &[Vec<Polynomial>], ring: Ring) -> Polynomial {
        let Some((first, rest)) = rows.split_first() else { return ring.one() };
        first.iter().enumerate().filter(|(_, entry)| !entry.is_zero()).fold(
            ring.zero(),
            |sum, (column, entry)| {
                let minor =
                    rest.iter().map(|row| [&row[..column], &row[column + 1..]].concat()).collect_vec();
                sum + entry * determinant(&minor, ring) * ring.constant(1 - 2 * (column as i32 % 2))
            },
        )
    }

    #[test]
    fn principal_coefficients_are_minors_of_sylvesters_matrix() {
        let (mut rng, ring) = (fastrand::Rng::with_seed(4), Ring::new(1));
        for _ in 0..300 {
            let n = rng.u32(0..5);
            let m = rng.u32(n..6);
            let [p, q] = [m, n].map(|degree| {
                let coefficient = |power| if power == degree { rng.i32(2..4) } else { rng.i32(-4..5) / 3 };
                ring.polynomial((0..=degree).map(coefficient).zip(0..).map(|(c, power)| ([power], c.into())))
            });
            for (principal, j) in p.principal_subresultants(&q, 0, Budget::UNLIMITED).unwrap().iter().zip(0..)
            {
                let row = |f: &Polynomial, shift| {
                    let shifted = f * ring.variable(0).pow(shift);
                    (j..m + n - j).rev().map(|power| shifted.coefficient(0, power)).collect_vec()
                };
                let rows = (0..n - j).rev().map(|s| row(&p, s)).chain((0..m - j).rev().map(|s| row(&q, s)));
                assert_eq!(principal, &determinant(&rows.collect_vec(), ring), "{p:?}, {q:?}, {j}");
            }
        }
    }

    #[test]
    fn the_last_subresultant_and_pseudo_division_agree_with_flint() {
        let mut rng = fastrand::Rng::with_seed(3);
        for round in 0..300 {
            let ring = Ring::new(1 + round % 3);
            let stretch = ring.variable(0).pow(rng.u32(1..3));
            let [p, q] =
                [(); 2].map(|()| random(ring, &mut rng) * random(ring, &mut rng).substitute(0, &stretch));
            if p.degree(0) < q.degree(0) || q.degree(0) == 0 {
                continue;
            }
            assert_eq!(
                p.principal_subresultants(&q, 0, Budget::UNLIMITED).unwrap()[0],
                p.flint_resultant(&q, 0)
            );
            let remainder = p.pseudo_remainder(&q, 0, Budget::UNLIMITED).unwrap();
            let scaled = q.leading_coefficient(0).pow(p.degree(0) - q.degree(0) + 1) * &p;
            assert!(remainder.degree(0) < q.degree(0) && (scaled - remainder).exact_quotient(&q).is_some());
        }
    }
}
