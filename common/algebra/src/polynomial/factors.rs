//! Factorization, with quick proofs of irreducibility before FLINT's general algorithm.
//!
//! Most polynomials that elimination meets are irreducible once their content is removed. One that is
//! primitive in x is irreducible if it is linear in x, or if it stays irreducible and keeps its degree
//! when the other variables get integer values.

use rug::{Integer, Rational};

use super::subresultants::exactly;
use super::{Polynomial, Ring, cost};
use crate::work::{Budget, Exhausted, charge};

/// From this degree on repeated factors are split off first. The work of factoring grows as the cube of the degree, and
/// most of a discriminant's is in powers.
const HIGH_DEGREE: u32 = 48;

impl Polynomial {
    /// An integer and the irreducible factors with their multiplicities, whose product this is.
    /// The factors are primitive, have positive leading terms, and are sorted.
    pub fn factor(&self) -> (Integer, Vec<(Self, u32)>) {
        let factors = self.factors_within(Budget::UNLIMITED).expect("the budget has no limit");
        (self.content() * self.leading_integer().signum(), factors)
    }

    /// The factors of [`Self::factor`], if the budget is likely to cover finding them.
    pub fn factors_within(&self, budget: Budget) -> Result<Vec<(Self, u32)>, Exhausted> {
        if let Some(known) = self.known_factors() {
            return Ok(known);
        }
        let mut factors = Vec::new();
        split(self, budget, &mut factors)?;
        Ok(self.learn_factors(factors))
    }

    /// Sorts its factors, and remembers them.
    pub(super) fn learn_factors(&self, mut factors: Vec<(Self, u32)>) -> Vec<(Self, u32)> {
        factors.sort();
        factors.iter().for_each(|(factor, _)| factor.remember_factors(&[(factor.clone(), 1)]));
        self.remember_factors(&factors);
        factors
    }

    /// The same polynomial, which the caller has had from [`Self::factor`] before it was stored or renamed.
    /// It will not be factored again.
    pub fn known_to_be_irreducible(self) -> Self {
        self.remember_factors(&[(self.clone(), 1)]);
        self
    }

    /// The primitive associate with a positive leading term.
    pub(super) fn normalized(&self) -> Self {
        if self.leading_integer() < 0 { -self.primitive_part() } else { self.primitive_part() }
    }
}

/// Adds the factors of a polynomial that shares none with those found so far.
fn split(p: &Polynomial, budget: Budget, factors: &mut Vec<(Polynomial, u32)>) -> Result<(), Exhausted> {
    let variables = p.variables();
    let Some(&variable) = variables.iter().min_by_key(|&&variable| p.degree(variable)) else { return Ok(()) };
    let divided = |divisor: &Polynomial| p.exact_quotient(divisor).expect("a content divides");
    let monomial = p.monomial_content();
    if !monomial.is_constant() {
        factors.extend(monomial.variables().into_iter().map(|v| (p.ring().variable(v), monomial.degree(v))));
        return split(&divided(&monomial), budget, factors);
    }
    if let Some(content) = content(p, variable, budget)? {
        split(&content, budget, factors)?;
        return split(&divided(&content), budget, factors);
    }
    if p.degree(variable) == 1 || stays_irreducible(p, variable, budget)? {
        factors.push((p.normalized(), 1));
        return Ok(());
    }
    if variables.len() == 1 && p.degree(variable) > HIGH_DEGREE && !p.is_squarefree_modulo_a_prime(variable) {
        let parts = squarefree_parts(&p.normalized(), variable, budget)?;
        if parts.len() > 1 {
            for (part, multiplicity) in parts.iter().zip(1..) {
                factors.extend(
                    part.factors_within(budget)?.into_iter().map(|(factor, _)| (factor, multiplicity)),
                );
            }
            return Ok(());
        }
    }
    budget.afford(cost::factoring(p))?;
    charge(cost::factoring(p));
    let compact = p.rename(Ring::new(variables.len()), |v| variables.partition_point(|&other| other < v));
    factors.extend(
        compact
            .flint_factors()
            .into_iter()
            .map(|(factor, power)| (factor.rename(p.ring(), |v| variables[v]), power)),
    );
    Ok(())
}

/// The products of the factors of multiplicity 1, 2, … of a primitive polynomial in one variable, by Yun's algorithm.
fn squarefree_parts(p: &Polynomial, variable: usize, budget: Budget) -> Result<Vec<Polynomial>, Exhausted> {
    let (mut rest, mut slope, mut parts) = (p.clone(), p.derivative(variable), Vec::new());
    while !rest.is_constant() {
        budget.afford(cost::gcd(&rest, &slope))?;
        let part = rest.gcd(&slope);
        rest = exactly(&rest, &part, budget)?;
        slope = exactly(&slope, &part, budget)? - rest.derivative(variable);
        parts.push(part);
    }
    Ok(parts.split_off(1))
}

/// The gcd of the coefficients in a variable, unless it is constant. No variable may divide p.
fn content(p: &Polynomial, variable: usize, budget: Budget) -> Result<Option<Polynomial>, Exhausted> {
    let mut coefficients = p.coefficients(variable);
    coefficients.retain(|coefficient| !coefficient.is_zero());
    if !p.variables().into_iter().any(|other| coefficients.iter().all(|c| c.degree(other) > 0)) {
        return Ok(None);
    }
    coefficients.sort_by_key(Polynomial::term_count);
    let mut content = coefficients[0].clone();
    for coefficient in &coefficients[1..] {
        if content.term_count() > 1 {
            budget.afford(cost::gcd(&content, coefficient))?;
            content = content.gcd(coefficient);
        }
    }
    Ok((content.term_count() > 1).then_some(content))
}

fn stays_irreducible(p: &Polynomial, variable: usize, budget: Budget) -> Result<bool, Exhausted> {
    let others: Vec<_> = p.variables().into_iter().filter(|&other| other != variable).collect();
    if others.is_empty() && p.degree(variable) > 2 {
        return Ok(false);
    }
    let mut rng = fastrand::Rng::with_seed(0);
    let values: Vec<_> = others.iter().map(|_| Rational::from(rng.u32(3..200))).collect();
    let image = p.specialize(&others.into_iter().zip(&values).collect::<Vec<_>>());
    if image.degree(variable) < p.degree(variable) {
        return Ok(false);
    }
    if image.degree(variable) == 2 {
        return Ok(!image.discriminant_within(variable, budget)?.leading_integer().is_perfect_square());
    }
    Ok(matches!(image.factors_within(budget)?[..], [(_, 1)]))
}
