//! Where a decomposition sends its requests: they are answered, looked up, or left to other tasks.

use std::cell::RefCell;
use std::rc::Rc;

use super::library::Library;
use super::request::{Answer, Request};
use crate::{Budget, Exhausted};

/// Clones share the requests that are deferred.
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

    /// The desk of the same library that defers nothing.
    pub(super) fn patient(self) -> Self {
        Self { library: self.library, ..Self::default() }
    }

    /// The answer, or none if the request is deferred.
    pub(super) fn ask(&self, request: Request, budget: Budget) -> Result<Option<Answer>, Exhausted> {
        let Some(library) = self.library_for(&request) else {
            return request.answer(budget).map(Some);
        };
        match library.answer(&request, budget.at_most(self.patience.unwrap_or(u64::MAX))) {
            Err(Exhausted) if self.patience.is_some() => {
                self.deferred.borrow_mut().push(request);
                Ok(None)
            }
            answer => answer.map(Some),
        }
    }

    /// The library in which a request would be looked up.
    pub(super) fn library_for(&self, request: &Request) -> Option<&Library> {
        self.library.as_ref().filter(|_| !request.is_small())
    }

    pub(crate) fn is_waiting(&self) -> bool {
        !self.deferred.borrow().is_empty()
    }

    /// Fails once a request has been deferred: what was found without its answer may be wrong.
    pub(crate) fn check(&self) -> Result<(), Exhausted> {
        if self.is_waiting() { Err(Exhausted) } else { Ok(()) }
    }

    pub(crate) fn take_deferred(&self) -> Vec<Request> {
        self.deferred.take()
    }
}
