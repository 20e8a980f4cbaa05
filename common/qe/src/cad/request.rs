//! The dear steps of a decomposition that do not depend on its sample.

use itertools::Itertools;
use serde::{Deserialize, Serialize};
use takebe_algebra::real::Point;
use takebe_algebra::{Interpolation, Packed, Polynomial, Ring};

use crate::formula::vanishing_at;
use crate::{Budget, Exhausted, budgets};

/// A question about polynomials that have one main variable.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) enum Request<P = Polynomial> {
    /// The factors of a polynomial, of its discriminant, and of a resultant.
    Factors(P),
    Discriminant(P),
    Resultant(P, P),
    /// Some subresultants, from this degree on.
    Subresultants(P, P, u32),
    /// The real roots of an irreducible polynomial in one variable: for each, two linear polynomials whose roots
    /// enclose it.
    Roots(P),
}

/// Irreducible factors with their multiplicities, or else other polynomials, each once.
pub(super) type Answer = Vec<(Polynomial, u32)>;

impl<P> Request<P> {
    pub(super) fn is_for_factors(&self) -> bool {
        !matches!(self, Self::Subresultants(..) | Self::Roots(_))
    }
}

impl Request {
    /// The request for the factors of a resultant, which is the same whichever operand is first.
    pub(super) fn resultant(p: &Polynomial, q: &Polynomial) -> Self {
        Self::Resultant(p.min(q).clone(), p.max(q).clone())
    }

    fn operands(&self) -> impl Iterator<Item = &Polynomial> {
        let (p, q) = match self {
            Self::Factors(p) | Self::Discriminant(p) | Self::Roots(p) => (p, None),
            Self::Resultant(p, q) | Self::Subresultants(p, q, _) => (p, Some(q)),
        };
        [p].into_iter().chain(q)
    }

    fn variable(&self) -> usize {
        self.operands().find_map(Polynomial::main_variable).unwrap_or_default()
    }

    /// Those that occur, in ascending order.
    pub(super) fn variables(&self) -> Vec<usize> {
        self.operands().flat_map(Polynomial::variables).sorted().dedup().collect()
    }

    pub(super) fn ring(&self) -> Ring {
        self.operands().next().map_or_else(|| Ring::new(0), Polynomial::ring)
    }

    /// Whether it is answered sooner than it is looked up.
    pub(super) fn is_small(&self) -> bool {
        let terms = self.operands().map(Polynomial::term_count).sum::<usize>();
        match self {
            Self::Factors(p) if p.known_factors().is_some() => true,
            Self::Discriminant(_) => terms <= budgets::FEW_TERMS / 4,
            Self::Resultant(..) => terms <= budgets::FEW_TERMS / 2,
            Self::Factors(_) | Self::Subresultants(..) | Self::Roots(_) => terms <= budgets::FEW_TERMS,
        }
    }

    pub(super) fn map<P>(&self, image: impl Fn(&Polynomial) -> P) -> Request<P> {
        match self {
            Self::Factors(p) => Request::Factors(image(p)),
            Self::Roots(p) => Request::Roots(image(p)),
            Self::Discriminant(p) => Request::Discriminant(image(p)),
            Self::Resultant(p, q) => Request::Resultant(image(p), image(q)),
            Self::Subresultants(p, q, least) => Request::Subresultants(image(p), image(q), *least),
        }
    }

    pub(super) fn answer(&self, budget: Budget) -> Result<Answer, Exhausted> {
        self.finish(self.eliminants(budget)?, budget)
    }

    /// The first half of the work, which an interpolation can do instead.
    pub(super) fn eliminants(&self, budget: Budget) -> Result<Vec<Polynomial>, Exhausted> {
        Ok(match self {
            Self::Factors(p) => vec![p.clone()],
            Self::Discriminant(p) => vec![p.discriminant_within(self.variable(), budget)?],
            Self::Resultant(p, q) => vec![p.resultant_within(q, self.variable(), budget)?],
            Self::Subresultants(p, q, least) => p.subresultants(q, self.variable(), *least, budget)?,
            Self::Roots(p) => {
                let roots = Point::new(p.ring(), budget).roots(p, self.variable())?.into_iter().flatten();
                let ends = roots.flat_map(|root| <[_; 2]>::from(root.bounds()));
                ends.map(|end| vanishing_at(&end, p.ring(), self.variable())).collect()
            }
        })
    }

    /// The second half.
    pub(super) fn finish(&self, eliminants: Vec<Polynomial>, budget: Budget) -> Result<Answer, Exhausted> {
        if self.is_for_factors() {
            eliminants.iter().map(|p| p.factors_within(budget)).flatten_ok().collect()
        } else {
            Ok(eliminants.into_iter().map(|p| (p, 1)).collect())
        }
    }

    pub(super) fn interpolation(&self) -> Option<Interpolation> {
        match self {
            Self::Factors(_) | Self::Roots(_) => None,
            Self::Discriminant(p) => Interpolation::of_discriminant(p, self.variable()),
            Self::Resultant(p, q) => Interpolation::of_resultant(p, q, self.variable()),
            Self::Subresultants(p, q, least) => Interpolation::of_subresultant(p, q, self.variable(), *least),
        }
    }

    /// The eliminant modulo one of so many groups of primes.
    pub(crate) fn image(&self, part: usize, parts: usize) -> Option<Packed> {
        let interpolation = self.interpolation().filter(|plan| part < parts && parts <= plan.most_parts())?;
        Some(Packed::new(&interpolation.image(part, parts), &self.variables()))
    }
}
