//! Gröbner bases modulo primes, by Faugère's F4 (1999) and Traverso's traces (1988).
//!
//! F4 reduces all S-polynomials of the least degree together, as the rows of one matrix. Most come to zero.
//! So one prime *learns* which do not, and later primes *replay* only those, eight primes at a time.
//!
//! A replay checks that it meets the leading monomials of its trace, and drops no term that is not zero. So
//! what it returns lies in the ideal modulo each of its lucky primes, whether or not the learning prime was
//! lucky. Nothing that is proved rests on its being a Gröbner basis.

mod basis;
mod matrix;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::Order;
use super::pairs::Pairs;
use crate::modular::batch::Batch;
use crate::work::{Budget, Exhausted};
use crate::{Polynomial, Ring};
pub(crate) use basis::Basis;
use basis::Source;
pub(crate) use matrix::Row;

/// The rows of a computation that did not reduce to zero.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Trace {
    steps: Vec<Step>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Step {
    sources: Vec<Source>,
    /// The leading monomials of the new members, in descending order.
    leads: Vec<Vec<u32>>,
}

impl Trace {
    /// Computes a basis for the graded order, over a batch that has one prime in every lane.
    pub(crate) fn learn<'a>(
        ring: Ring,
        generators: &[Polynomial],
        batch: &'a Batch,
        budget: Budget,
    ) -> Result<(Self, Basis<'a>), Exhausted> {
        let mut basis = Basis::new(ring, generators, &Order::default(), batch);
        let (mut pairs, mut trace) = (Pairs::default(), Self::default());
        let mut unread: BTreeSet<_> = generators.iter().map(Polynomial::total_degree).zip(0..).collect();
        while let Some(degree) = pairs.next_sugar().into_iter().chain(unread.first().map(|next| next.0)).min()
        {
            let due = unread.extract_if(.., |next| next.0 == degree);
            let mut sources: Vec<_> = due.map(|(_, place)| Source::Generator(place)).collect();
            while let Some(pair) = (pairs.next_sugar() == Some(degree)).then(|| pairs.pop()).flatten() {
                let [a, b] = pair.places;
                sources.extend([
                    Source::Multiple { member: a, partner: b },
                    Source::Multiple { member: b, partner: a },
                ]);
            }
            let sources = basis.distinct(sources);
            let (mut matrix, rows) = basis.matrix(&sources, budget)?;
            let useful = matrix.take_in_across_lanes(&rows, budget)?;
            let leads = basis.extend(matrix, budget)?;
            if let Some(&least) = leads.last() {
                let exponents = leads.iter().map(|&lead| basis.monomials.exponents(lead).to_vec()).collect();
                trace.steps.push(Step {
                    sources: useful.iter().map(|&row| sources[row]).collect(),
                    leads: exponents,
                });
                if basis.monomials.degree(least) == 0 {
                    break;
                }
            }
            for lead in leads {
                pairs.insert(lead, basis.monomials.degree(lead), &mut basis.monomials);
            }
        }
        Ok((trace, basis))
    }

    /// The leading monomials of all members, which generate those of the ideal.
    pub(crate) fn leads(&self) -> impl Iterator<Item = &[u32]> {
        self.steps.iter().flat_map(|step| &step.leads).map(Vec::as_slice)
    }

    /// The same steps modulo other primes. None if they lead elsewhere for all of them.
    pub(crate) fn replay<'a>(
        &self,
        ring: Ring,
        generators: &[Polynomial],
        batch: &'a Batch,
        budget: Budget,
    ) -> Result<Option<Basis<'a>>, Exhausted> {
        let mut basis = Basis::new(ring, generators, &Order::default(), batch);
        for step in &self.steps {
            let (mut matrix, rows) = basis.matrix(&step.sources, budget)?;
            matrix.take_in(&rows, budget)?;
            let leads = basis.extend(matrix, budget)?;
            if !leads.iter().map(|&lead| basis.monomials.exponents(lead)).eq(&step.leads) {
                return Ok(None);
            }
        }
        Ok(Some(basis))
    }
}
