//! A dear projection as a process. A large resultant is made modulo primes, in parts, and then factored.

use serde::{Deserialize, Serialize};
use takebe_algebra::Polynomial;

use super::agenda::{Agenda, Reports};
use super::call::Call;
use super::process::{Grant, Process, total};
use super::task::{Finding, Work};
use crate::cad::{Division, Request};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Projecting {
    request: Request,
    /// The steps that can run now, each with its number.
    calls: Vec<(usize, Call)>,
    images: Vec<(usize, Polynomial)>,
    /// The work on the steps that are over.
    spent: u64,
}

impl Projecting {
    /// `needs` is the least budget that is worth a try.
    pub(super) fn new(request: Request, needs: u64) -> Self {
        let calls = vec![(0, Call::needing(Work::Project(request.clone()), needs))];
        Self { request, calls, images: Vec::new(), spent: 0 }
    }
}

impl Process for Projecting {
    /// The projection is in the library.
    type Outcome = ();

    fn plan(&mut self, grant: Grant, agenda: &mut Agenda) {
        let each = grant.less(self.spent).among(self.calls.len());
        self.calls.iter_mut().for_each(|(_, call)| call.plan(each, agenda));
    }

    fn absorb(&mut self, reports: &mut Reports) -> Option<()> {
        for (number, mut call) in std::mem::take(&mut self.calls) {
            let Some((finding, _)) = call.absorb(reports) else {
                self.calls.push((number, call));
                continue;
            };
            self.spent = self.spent.saturating_add(call.spent());
            match finding {
                Finding::Divided(Division { parts, work }) => {
                    let image = |part| {
                        Call::needing(Work::Image { request: self.request.clone(), part, parts }, work)
                    };
                    self.calls.extend((0..parts).map(|part| (part, image(part))));
                }
                Finding::Image(image) => self.images.push((number, image)),
                _ => return Some(()),
            }
        }
        if self.calls.is_empty() {
            self.images.sort_by_key(|(number, _)| *number);
            let images = self.images.drain(..).map(|(_, image)| image).collect();
            self.calls.push((0, Call::needing(Work::Combine(self.request.clone(), images), self.spent / 8)));
        }
        None
    }

    fn spent(&self) -> u64 {
        total(self.calls.iter().map(|(_, call)| call.spent()).chain([self.spent]))
    }
}
