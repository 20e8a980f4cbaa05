//! Projections that are kept from one task to the next.
//!
//! A projection is filed under its operands, with their variables renumbered without gaps. So it serves
//! every decomposition that meets the same polynomials in the same order.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use takebe_algebra::Polynomial;
use takebe_algebra::work::meter;

use super::request::{Answer, Request};
use crate::{Budget, Exhausted, budgets};

/// The projections that one task made.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Projections(Vec<(Request, Answer)>);

/// A shelf of projections, which may stand on those of earlier tasks. Clones share it.
#[derive(Clone, Default)]
pub struct Library {
    own: Rc<RefCell<FxHashMap<Request, Answer>>>,
    below: Option<Rc<Library>>,
}

/// A resultant that is to be made in so many parts, each of this much work.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Division {
    pub(crate) parts: usize,
    pub(crate) work: u64,
}

impl Library {
    /// The same shelf, standing on another library. It reads both, and adds only to its own.
    pub fn on(&self, below: &Self) -> Self {
        Self { own: Rc::clone(&self.own), below: Some(Rc::new(below.clone())) }
    }

    /// Takes in what a task made.
    pub fn add(&self, projections: Projections) {
        self.own.borrow_mut().extend(projections.0);
    }

    /// What is on its own shelf.
    pub fn projections(&self) -> Projections {
        Projections(self.own.borrow().clone().into_iter().collect())
    }

    fn find(&self, request: &Request) -> Option<Answer> {
        self.own.borrow().get(request).cloned().or_else(|| self.below.as_ref()?.find(request))
    }

    /// The answer to a request, from a shelf or else by work.
    pub(super) fn answer(&self, request: &Request, budget: Budget) -> Result<Answer, Exhausted> {
        if let Some(known) = self.find(request) {
            return Ok(known);
        }
        let start = meter();
        let answer = request.answer(budget)?;
        if meter() - start > budgets::WORTH_KEEPING {
            self.keep(request, answer.clone());
        }
        Ok(answer)
    }

    /// Makes a projection for the library, unless it is large enough to be divided.
    pub(crate) fn fulfil(&self, request: &Request, budget: Budget) -> Result<Option<Division>, Exhausted> {
        if self.find(request).is_some() {
            return Ok(None);
        }
        let divided = request.interpolation().map(|plan| (budgets::images(&plan), plan.work()));
        let is_due =
            |&(parts, work): &(usize, u64)| parts > 1 && work / budgets::IMAGES_AHEAD <= budget.left();
        let eliminants = match divided.filter(is_due) {
            None => request.eliminants(budget)?,
            // Sparse operands may be far cheaper by subresultants.
            Some((parts, work)) => match request.eliminants(Budget::new(work / budgets::SPARSE_TRY)) {
                Ok(eliminants) => eliminants,
                Err(Exhausted) => return Ok(Some(Division { parts, work: work / parts as u64 })),
            },
        };
        self.keep(request, request.finish(eliminants, budget)?);
        Ok(None)
    }

    /// Makes a projection for the library from all its images.
    pub(crate) fn combine(
        &self,
        request: &Request,
        images: &[Polynomial],
        budget: Budget,
    ) -> Result<(), Exhausted> {
        let plan = request.interpolation().filter(|plan| (1..=plan.most_parts()).contains(&images.len()));
        self.keep(request, request.finish(vec![plan.ok_or(Exhausted)?.combine(images)], budget)?);
        Ok(())
    }

    fn keep(&self, request: &Request, answer: Answer) {
        self.own.borrow_mut().insert(request.clone(), answer);
    }
}
