//! The dear steps of a decomposition that do not depend on its sample.

use itertools::Itertools;
use serde::{Deserialize, Serialize};
use takebe_algebra::{Interpolation, Polynomial, Ring};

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
}

/// Irreducible factors with their multiplicities, or else subresultants, each once.
pub(super) type Answer = Vec<(Polynomial, u32)>;

impl Request {
    /// The request for the factors of a resultant, which is the same whichever operand is first.
    pub(super) fn resultant(p: &Polynomial, q: &Polynomial) -> Self {
        Self::Resultant(p.min(q).clone(), p.max(q).clone())
    }

    pub(super) fn operands(&self) -> impl Iterator<Item = &Polynomial> {
        let (p, q) = match self {
            Self::Factors(p) | Self::Discriminant(p) => (p, None),
            Self::Resultant(p, q) | Self::Subresultants(p, q, _) => (p, Some(q)),
        };
        [p].into_iter().chain(q)
    }

    fn variable(&self) -> usize {
        self.operands().find_map(Polynomial::main_variable).unwrap_or_default()
    }

    pub(super) fn ring(&self) -> Ring {
        let (Self::Factors(p) | Self::Discriminant(p) | Self::Resultant(p, _) | Self::Subresultants(p, ..)) =
            self;
        p.ring()
    }

    /// Whether it is answered sooner than it is looked up.
    pub(super) fn is_small(&self) -> bool {
        let terms = self.operands().map(Polynomial::term_count).sum::<usize>();
        match self {
            Self::Factors(p) if p.known_factors().is_some() => true,
            Self::Discriminant(_) => terms <= budgets::FEW_TERMS / 4,
            Self::Resultant(..) => terms <= budgets::FEW_TERMS / 2,
            Self::Factors(_) | Self::Subresultants(..) => terms <= budgets::FEW_TERMS,
        }
    }

    pub(super) fn map<P>(&self, image: impl Fn(&Polynomial) -> P) -> Request<P> {
        match self {
            Self::Factors(p) => Request::Factors(image(p)),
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
        })
    }

    /// The second half.
    pub(super) fn finish(&self, eliminants: Vec<Polynomial>, budget: Budget) -> Result<Answer, Exhausted> {
        match self {
            Self::Subresultants(..) => Ok(eliminants.into_iter().map(|p| (p, 1)).collect()),
            _ => eliminants.iter().map(|p| p.factors_within(budget)).flatten_ok().collect(),
        }
    }

    pub(super) fn interpolation(&self) -> Option<Interpolation> {
        match self {
            Self::Factors(_) => None,
            Self::Discriminant(p) => Interpolation::of_discriminant(p, self.variable()),
            Self::Resultant(p, q) => Interpolation::of_resultant(p, q, self.variable()),
            Self::Subresultants(p, q, least) => Interpolation::of_subresultant(p, q, self.variable(), *least),
        }
    }

    /// The eliminant modulo one of so many groups of primes.
    pub(crate) fn image(&self, part: usize, parts: usize) -> Option<Polynomial> {
        let interpolation = self.interpolation().filter(|plan| part < parts && parts <= plan.most_parts())?;
        Some(interpolation.image(part, parts))
    }
}
