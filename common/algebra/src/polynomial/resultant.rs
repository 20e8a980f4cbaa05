//! Resultants, discriminants and subresultants: the choice between their chain and interpolation.
//!
//! The work of interpolation is known beforehand. Subresultants profit from sparseness, which is hard to
//! foresee, so they start, and give way once they are likely to take longer. FLINT's cannot be stopped, so they
//! serve only where there is neither a budget nor an interpolation.

use super::subresultants::{chain, exactly};
use super::{Interpolation, Polynomial};
use crate::work::{Budget, Exhausted};

/// The work of planning an interpolation, and what each term adds to it.
const PLAN_WORK: u64 = 3000;
const PLAN_TERM_WORK: u64 = 60;

/// The subresultants that a chain gives, since most gcds need no more. It is worth as many interpolations.
const AHEAD: u32 = 3;

impl Polynomial {
    /// The determinant of Sylvester's matrix, with this polynomial's rows first.
    pub fn resultant(&self, other: &Self, variable: usize) -> Self {
        let sizes = [self, other].map(|p| Size::of(p, variable));
        let plan = || Interpolation::of_resultant(self, other, variable);
        let eliminate = |budget, rival| match rival {
            None => Ok(self.flint_resultant(other, variable)),
            Some(_) => resultant_by_chain(self, other, variable, budget, rival),
        };
        faster(sizes, plan, eliminate, Budget::UNLIMITED).expect("the budget has no limit")
    }

    /// (−1)^(d(d−1)/2) · Res(p, p′) / lc(p), where d is the degree in `variable`; 0 if d is 0.
    pub fn discriminant(&self, variable: usize) -> Self {
        if self.degree(variable) < 2 {
            return self.ring().constant(self.degree(variable));
        }
        let plan = || Interpolation::of_discriminant(self, variable);
        let eliminate = |budget, rival| match rival {
            None => Ok(self.flint_discriminant(variable)),
            Some(_) => discriminant_by_chain(self, variable, budget, rival),
        };
        let sizes = Size::with_derivative(self, variable);
        faster(sizes, plan, eliminate, Budget::UNLIMITED).expect("the budget has no limit")
    }

    /// [`Self::resultant`], if the budget covers it.
    pub fn resultant_within(&self, other: &Self, variable: usize, budget: Budget) -> Result<Self, Exhausted> {
        let plan = || Interpolation::of_resultant(self, other, variable);
        let eliminate = |budget, rival| resultant_by_chain(self, other, variable, budget, rival);
        faster([self, other].map(|p| Size::of(p, variable)), plan, eliminate, budget)
    }

    /// [`Self::discriminant`] for a degree of 2 or more, if the budget covers it.
    pub fn discriminant_within(&self, variable: usize, budget: Budget) -> Result<Self, Exhausted> {
        if self.degree(variable) == 2
            && let [c, b, a] = &self.coefficients(variable)[..]
        {
            return Ok(b.times_within(b, budget)? - a.times_within(c, budget)?.scaled(&4.into()));
        }
        let plan = || Interpolation::of_discriminant(self, variable);
        let eliminate = |budget, rival| discriminant_by_chain(self, variable, budget, rival);
        faster(Size::with_derivative(self, variable), plan, eliminate, budget)
    }

    /// One or more subresultants in `variable`, up to sign, by rising degree from `least` on. That must be below
    /// the degrees of both operands. One whose leading coefficient is zero may be given as zero.
    pub fn subresultants(
        &self,
        other: &Self,
        variable: usize,
        least: u32,
        budget: Budget,
    ) -> Result<Vec<Self>, Exhausted> {
        let (p, q) =
            if self.degree(variable) < other.degree(variable) { (other, self) } else { (self, other) };
        let plan = || Interpolation::of_subresultant(p, q, variable, least);
        let by_chain = |budget, rival| {
            let chain = chain(p.dense(variable), q.dense(variable), budget, rival)?;
            let of_degree = |degree: u32| match chain.iter().find(|own| own.len() == degree as usize + 1) {
                Some(dense) => Self::horner(dense, &p.ring().variable(variable)),
                None => p.ring().zero(),
            };
            Ok((least..q.degree(variable).min(2 * least + AHEAD)).map(of_degree).collect())
        };
        let rival = Rival { plan, result: |one| vec![one], times: u64::from(least + AHEAD) };
        rival.or(by_chain, [p, q].map(|p| Size::of(p, variable)), budget)
    }
}

/// An operand's number of terms, and its degree in the variable that is eliminated.
#[derive(Clone, Copy)]
struct Size {
    terms: u64,
    degree: u64,
}

impl Size {
    fn of(p: &Polynomial, variable: usize) -> Self {
        Self { terms: p.term_count() as u64, degree: p.degree(variable).into() }
    }

    fn with_derivative(p: &Polynomial, variable: usize) -> [Self; 2] {
        let own = Self::of(p, variable);
        [own, Self { degree: own.degree.saturating_sub(1), ..own }]
    }
}

fn plan_work([p, q]: [Size; 2]) -> u64 {
    PLAN_WORK + PLAN_TERM_WORK * (p.terms + q.terms)
}

/// Whether subresultants are likely to be done in a few times the work of a plan.
fn is_small([p, q]: [Size; 2]) -> bool {
    let steps = (p.degree * q.degree).saturating_mul(p.degree.min(q.degree));
    steps.saturating_mul(p.terms * q.terms) <= plan_work([p, q]) / 2
}

/// An interpolation that stands by while a chain is tried.
struct Rival<P, T> {
    plan: P,
    result: fn(Polynomial) -> T,
    /// The chain may take so many times its work.
    times: u64,
}

impl<P: FnOnce() -> Option<Interpolation>, T> Rival<P, T> {
    /// Its result or that of the chain, which is told the work that it has to beat if there is a plan.
    fn or(
        self,
        by_chain: impl FnOnce(Budget, Option<u64>) -> Result<T, Exhausted>,
        sizes: [Size; 2],
        budget: Budget,
    ) -> Result<T, Exhausted> {
        if is_small(sizes) {
            return by_chain(budget, None);
        }
        budget.spend(plan_work(sizes))?;
        let Some(plan) = (self.plan)() else { return by_chain(budget, None) };
        let (work, to_beat) = (plan.work(), plan.work().saturating_mul(self.times));
        // The trial leaves enough of the budget for the interpolation, if there is enough.
        let Some(spare) = budget.left().checked_sub(work) else {
            return by_chain(budget, Some(budget.left()));
        };
        by_chain(budget.at_most(to_beat.min(spare)), Some(to_beat))
            .or_else(|Exhausted| Ok((self.result)(plan.compute())))
    }
}

fn faster(
    sizes: [Size; 2],
    plan: impl FnOnce() -> Option<Interpolation>,
    by_chain: impl FnOnce(Budget, Option<u64>) -> Result<Polynomial, Exhausted>,
    budget: Budget,
) -> Result<Polynomial, Exhausted> {
    Rival { plan, result: |one| one, times: 1 }.or(by_chain, sizes, budget)
}

fn discriminant_by_chain(
    p: &Polynomial,
    variable: usize,
    budget: Budget,
    rival: Option<u64>,
) -> Result<Polynomial, Exhausted> {
    let resultant = resultant_by_chain(p, &p.derivative(variable), variable, budget, rival)?;
    let leading = p.leading_coefficient(variable);
    exactly(&resultant, &if p.degree(variable) % 4 < 2 { leading } else { -leading }, budget)
}

fn resultant_by_chain(
    p: &Polynomial,
    q: &Polynomial,
    variable: usize,
    budget: Budget,
    rival: Option<u64>,
) -> Result<Polynomial, Exhausted> {
    let (m, n) = (p.degree(variable), q.degree(variable));
    if m < n {
        let swapped = resultant_by_chain(q, p, variable, budget, rival)?;
        return Ok(if m % 2 == 1 && n % 2 == 1 { -swapped } else { swapped });
    } else if p.is_zero() || q.is_zero() {
        return Ok(p.ring().zero());
    } else if n == 0 {
        return Ok(q.pow(m));
    }
    let mut chain = chain(p.dense(variable), q.dense(variable), budget, rival)?;
    Ok(chain.pop_if(|last| last.len() == 1).map_or_else(|| p.ring().zero(), |mut last| last.remove(0)))
}

#[cfg(test)]
mod tests {
    use super::super::tests::random;
    use super::*;
    use crate::{Ring, work};

    #[test]
    fn every_choice_agrees_with_flint_and_charges_the_same_work_each_time() {
        let mut rng = fastrand::Rng::with_seed(5);
        for round in 0..200 {
            let ring = Ring::new(1 + round % 3);
            let [p, q] =
                [(); 2].map(|()| random(ring, &mut rng) * random(ring, &mut rng) + random(ring, &mut rng));
            let [first, second] = [(); 2].map(|()| {
                let start = work::meter();
                (p.resultant_within(&q, 0, Budget::UNLIMITED).unwrap(), work::meter() - start)
            });
            assert_eq!(first, second);
            assert_eq!(first.0, p.flint_resultant(&q, 0));
            assert_eq!(p.resultant(&q, 0), first.0);
            let expected = if p.degree(0) == 0 { ring.zero() } else { p.flint_discriminant(0) };
            assert_eq!(p.discriminant(0), expected);
        }
    }

    #[test]
    fn the_subresultants_of_a_dense_pair_are_interpolated_and_are_those_of_the_chain() {
        let ring = Ring::new(2);
        let (x, y) = (ring.variable(0), ring.variable(1));
        let (p, q) = ((&x + &y + ring.one()).pow(14) + &y, (&x - &y - &y + ring.one()).pow(13) + &x);
        let chain = chain(p.dense(0), q.dense(0), Budget::UNLIMITED, None).unwrap();
        for (dense, degree) in chain.iter().rev().zip(0..3) {
            let found = p.subresultants(&q, 0, degree, Budget::UNLIMITED).unwrap();
            let expected = Polynomial::horner(dense, &x);
            assert!(found[0] == expected || found[0] == -expected, "{degree}");
            assert!(degree > 0 || found.len() == 1);
        }
    }

    #[test]
    fn few_terms_of_high_degree_take_little_work() {
        let ring = Ring::new(2);
        let (x, y, start) = (ring.variable(0), ring.variable(1), work::meter());
        // At the roots of x² + 1 the first operand is y + 1, and at those of x^500 − 1 it is y + 1 too.
        let p = x.pow(4000) + &y;
        assert_eq!(p.resultant(&(x.pow(2) + ring.one()), 0), (&y + ring.one()).pow(2));
        assert_eq!(p.resultant(&(x.pow(500) - ring.one()), 0), (&y + ring.one()).pow(500));
        assert!(work::meter() - start < 100_000_000);
    }

    #[test]
    fn a_dense_resultant_takes_little_more_than_its_interpolation_and_respects_a_budget() {
        let ring = Ring::new(2);
        let (x, y) = (ring.variable(0), ring.variable(1));
        let (p, q) = ((&x + &y + ring.one()).pow(20) + &y, (&x - &y - &y + ring.one()).pow(20) + &x);
        let (planned, start) = (Interpolation::of_resultant(&p, &q, 0).unwrap().work(), work::meter());
        assert_eq!(p.resultant(&q, 0).degree(1), 400);
        assert!((planned..2 * planned).contains(&(work::meter() - start)));
        assert_eq!(p.resultant_within(&q, 0, Budget::new(planned / 2)), Err(Exhausted));
    }
}
