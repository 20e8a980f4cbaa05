//! Projections that are kept from one task to the next.
//!
//! A projection is filed under its operands, with their variables renumbered without gaps. So it serves
//! every decomposition that meets the same polynomials in the same order. Entries stay packed until one is asked
//! for. So a worker pays only for those that it uses, and pays the same wherever they were made.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use takebe_algebra::work::meter;
use takebe_algebra::{Packed, Ring};

use super::request::{Answer, Request};
use crate::{Budget, Exhausted, budgets};

type Entry = Vec<(Packed, u32)>;

/// The projections that one task made.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Projections(Vec<(Request<Packed>, Entry)>);

/// A shelf of projections, which may stand on those of earlier tasks. Clones share it.
#[derive(Clone, Default)]
pub struct Library {
    own: Rc<RefCell<FxHashMap<Request<Packed>, Entry>>>,
    below: Option<Rc<Library>>,
}

/// A resultant that is to be made in so many parts, each of this much work.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Division {
    pub(crate) parts: usize,
    pub(crate) work: u64,
}

/// A request as it is filed, and the variables that the filed ones stand for.
struct Card {
    key: Request<Packed>,
    ring: Ring,
    variables: Vec<usize>,
}

impl Card {
    fn of(request: &Request) -> Self {
        let variables = request.variables();
        Self { key: request.map(|p| Packed::new(p, &variables)), ring: request.ring(), variables }
    }

    fn read(&self, entry: &Entry) -> Option<Answer> {
        let are_factors = self.key.is_for_factors();
        let read = |(packed, power): &(Packed, u32)| {
            let polynomial = packed.unpack(self.ring, &self.variables)?;
            Some((if are_factors { polynomial.known_to_be_irreducible() } else { polynomial }, *power))
        };
        entry.iter().map(read).collect()
    }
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

    fn find(&self, card: &Card) -> Option<Answer> {
        let own = self.own.borrow().get(&card.key).and_then(|entry| card.read(entry));
        own.or_else(|| self.below.as_ref()?.find(card))
    }

    /// The answer to a request, from a shelf or else by work.
    pub(super) fn answer(&self, request: &Request, budget: Budget) -> Result<Answer, Exhausted> {
        let card = Card::of(request);
        if let Some(known) = self.find(&card) {
            return Ok(known);
        }
        let start = meter();
        let answer = request.answer(budget)?;
        if meter() - start > budgets::WORTH_KEEPING {
            self.keep(card, &answer);
        }
        Ok(answer)
    }

    /// Makes a projection for the library, unless it is large enough to be divided.
    pub(crate) fn fulfil(&self, request: &Request, budget: Budget) -> Result<Option<Division>, Exhausted> {
        let card = Card::of(request);
        if self.find(&card).is_some() {
            return Ok(None);
        }
        let divided = request.interpolation().map(|plan| (budgets::images(&plan), plan.work()));
        let is_due = |&(parts, work): &(usize, u64)| parts > 1 && work / budgets::SPARSE_TRY <= budget.left();
        let eliminants = match divided.filter(is_due) {
            None => request.eliminants(budget)?,
            // Sparse operands may be far cheaper by subresultants.
            Some((parts, work)) => match request.eliminants(Budget::new(work / budgets::SPARSE_TRY)) {
                Ok(eliminants) => eliminants,
                Err(Exhausted) => return Ok(Some(Division { parts, work: work / parts as u64 })),
            },
        };
        self.keep(card, &request.finish(eliminants, budget)?);
        Ok(None)
    }

    /// Makes a projection for the library from all its images.
    pub(crate) fn combine(
        &self,
        request: &Request,
        images: &[Packed],
        budget: Budget,
    ) -> Result<(), Exhausted> {
        let (card, plan) = (Card::of(request), request.interpolation());
        let plan = plan.filter(|plan| (1..=plan.most_parts()).contains(&images.len())).ok_or(Exhausted)?;
        let images: Option<Vec<_>> =
            images.iter().map(|image| image.unpack(card.ring, &card.variables)).collect();
        self.keep(card, &request.finish(vec![plan.combine(&images.ok_or(Exhausted)?)], budget)?);
        Ok(())
    }

    fn keep(&self, card: Card, answer: &Answer) {
        let entry = answer.iter().map(|(p, power)| (Packed::new(p, &card.variables), *power)).collect();
        self.own.borrow_mut().insert(card.key, entry);
    }
}
