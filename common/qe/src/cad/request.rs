//! The dear steps of a decomposition that do not depend on its sample.

use std::cell::RefCell;
use std::rc::Rc;

use itertools::Itertools;
use serde::{Deserialize, Serialize};
use takebe_algebra::{Interpolation, Polynomial, Ring};

use super::library::Library;
use crate::{Budget, Exhausted};

/// A question about polynomials that have one main variable.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) enum Request {
    /// The factors of a polynomial, of its discriminant, and of a resultant.
    Factors(Polynomial),
    Discriminant(Polynomial),
    Resultant(Polynomial, Polynomial),
    /// Some subresultants, from this degree on.
    Subresultants(Polynomial, Polynomial, u32),
}

/// Irreducible factors with their multiplicities, or else subresultants, each once.
pub(super) type Answer = Vec<(Polynomial, u32)>;

impl Request {
    fn operands(&self) -> impl Iterator<Item = &Polynomial> {
        let (p, q) = match self {
            Self::Factors(p) | Self::Discriminant(p) => (p, None),
            Self::Resultant(p, q) | Self::Subresultants(p, q, _) => (p, Some(q)),
        };
        [p].into_iter().chain(q)
    }

    fn variable(&self) -> usize {
        self.operands().find_map(Polynomial::main_variable).unwrap_or_default()
    }

    /// Whether it is answered sooner than it is looked up.
    fn is_small(&self) -> bool {
        let terms = self.operands().map(Polynomial::term_count).sum::<usize>();
        match self {
            Self::Discriminant(_) => terms <= 6,
            Self::Resultant(..) => terms <= 12,
            Self::Factors(_) | Self::Subresultants(..) => terms <= 24,
        }
    }

    /// The request as it is filed, and the variables that its own stand for.
    fn filed(&self) -> (Self, Vec<usize>) {
        let variables = self.operands().flat_map(Polynomial::variables).sorted().dedup().collect_vec();
        let ring = Ring::new(variables.len());
        let compact = |p: &Polynomial| p.rename(ring, |v| variables.partition_point(|&other| other < v));
        let request = match self {
            Self::Factors(p) => Self::Factors(compact(p)),
            Self::Discriminant(p) => Self::Discriminant(compact(p)),
            Self::Resultant(p, q) => Self::Resultant(compact(p.min(q)), compact(p.max(q))),
            Self::Subresultants(p, q, least) => Self::Subresultants(compact(p), compact(q), *least),
        };
        (request, variables)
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

/// Where a decomposition sends its requests. Clones share those that are deferred.
#[derive(Clone, Default)]
pub(crate) struct Desk {
    library: Option<Library>,
    /// The most work that a request may take here. One that takes more is left to a task of its own.
    patience: Option<u64>,
    deferred: Rc<RefCell<Vec<Request>>>,
}

impl Desk {
    /// The desk that answers every request, and keeps the answers.
    pub(crate) fn of(library: &Library) -> Self {
        Self { library: Some(library.clone()), ..Self::default() }
    }

    pub(crate) fn with_patience(self, patience: u64) -> Self {
        Self { patience: Some(patience), ..self }
    }

    /// The answer, or none if the request is deferred.
    pub(super) fn ask(
        &self,
        request: Request,
        ring: Ring,
        budget: Budget,
    ) -> Result<Option<Answer>, Exhausted> {
        let Some(library) = self.library.as_ref().filter(|_| !request.is_small()) else {
            return request.answer(budget).map(Some);
        };
        let (filed, variables) = request.filed();
        let own = |(p, power): (Polynomial, u32)| match (p.rename(ring, |v| variables[v]), &request) {
            (p, Request::Subresultants(..)) => (p, power),
            (p, _) => (p.known_to_be_irreducible(), power),
        };
        match library.answer(&filed, budget.at_most(self.patience.unwrap_or(u64::MAX))) {
            Ok(answer) => Ok(Some(answer.into_iter().map(own).collect())),
            Err(Exhausted) if self.patience.is_none() => Err(Exhausted),
            Err(Exhausted) => {
                self.deferred.borrow_mut().push(filed);
                Ok(None)
            }
        }
    }

    pub(crate) fn is_waiting(&self) -> bool {
        !self.deferred.borrow().is_empty()
    }

    pub(crate) fn take_deferred(&self) -> Vec<Request> {
        self.deferred.take()
    }
}
