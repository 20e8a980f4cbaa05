//! The solutions of a system of equations that has finitely many.
//!
//! A [`Plan`] learns the steps of F4 modulo one prime, and a linear form t that separates the solutions. Each
//! batch of further primes then gives an [`Image`] of the rational univariate [`Representation`], which is
//! lifted to Q once there are enough. The roots of its eliminant are sought region by region, and an
//! [`Examiner`] proves the solution over each. That none is missing rests on chance, until it is proved too.
//! `docs/mathematics/solving.md` has the arguments.

mod decimal;
mod examiner;
mod horner;
mod numeric;
mod plan;
mod proof;
mod quotient;
mod representation;
mod staircase;
mod system;
#[cfg(test)]
mod tests;

use std::cmp::Ordering;
use std::collections::BTreeSet;

pub use decimal::Decimal;
pub use examiner::{Coordinate, Examiner, Request, Solution};
pub use numeric::{Numbers, Region};
pub use plan::{Image, Lifted, Plan};
pub use proof::Remaining;
pub use representation::Representation;
pub use staircase::independent_variables;
pub use system::System;

use crate::work::{Budget, Exhausted};
use crate::{Polynomial, Ring};

/// The most solutions, with multiplicity. The work is cubic in their number, or at best quadratic.
pub const MOST_SOLUTIONS: usize = 1 << 16;

/// Why a system was not solved.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Failure {
    /// The budget ran out.
    #[error(transparent)]
    Exhausted(#[from] Exhausted),
    /// There are more than [`MOST_SOLUTIONS`].
    #[error("the system has more than {MOST_SOLUTIONS} complex solutions, which is the limit")]
    TooMany,
    /// A representation that passed its test modulo fresh primes failed an exact one.
    #[error("a result that was found modulo primes failed its exact check")]
    Refuted,
}

/// The signs of the polynomials at each real solution of the equations, in the variables that occur in
/// either. The list is proved, and complete. None means that the method does not apply: the complex
/// solutions seem to be infinitely many, or more than [`MOST_SOLUTIONS`].
///
/// ```
/// use std::cmp::Ordering::{Equal, Greater, Less};
/// use takebe_algebra::{Ring, solve::real_signs, work::Budget};
///
/// let ring = Ring::new(2);
/// let (x, y) = (ring.variable(0), ring.variable(1));
/// let equations = [&x * &x + &y * &y - ring.one(), &x - &y];
/// let signs = real_signs(&equations, &[x.clone(), &x * &y + &x * &x - ring.one()], Budget::UNLIMITED);
/// assert_eq!(signs, Ok(Some(vec![vec![Less, Equal], vec![Greater, Equal]])));
/// ```
pub fn real_signs(
    equations: &[Polynomial],
    polynomials: &[Polynomial],
    budget: Budget,
) -> Result<Option<Vec<Vec<Ordering>>>, Exhausted> {
    let occurring: BTreeSet<_> =
        equations.iter().chain(polynomials).flat_map(Polynomial::variables).collect();
    let ring = Ring::new(occurring.len());
    let moved = |all: &[Polynomial]| -> Vec<_> {
        all.iter().map(|p| p.rename(ring, |variable| occurring.range(..variable).count())).collect()
    };
    let system = System::new(ring, &moved(equations));
    let request = Request::new(moved(polynomials), None, Vec::new());
    let signs = || -> Result<_, Failure> {
        let Some(representation) = system.solve(budget)? else { return Ok(None) };
        let (mut examiner, mut all) = (Examiner::new(&system, &representation, &request), Vec::new());
        for region in representation.regions(Numbers::Real, budget)? {
            let solutions = examiner.solutions(&region, budget)?;
            all.extend(solutions.into_iter().map(|solution| solution.signs.into_iter().flatten().collect()));
        }
        Ok(Some(all))
    };
    signs()
        .or_else(|failure| if failure == Failure::Exhausted(Exhausted) { Err(Exhausted) } else { Ok(None) })
}

impl System {
    /// The representation of all solutions, proved, in one thread. None if they seem to be infinitely many.
    pub fn solve(&self, budget: Budget) -> Result<Option<Representation>, Failure> {
        self.solve_until(|plan, found| plan.proves(found, budget), budget)
    }

    /// The same for a system that is known to have so many distinct complex solutions, which spares the proof
    /// that none is missing.
    pub fn solve_knowing(&self, count: usize, budget: Budget) -> Result<Option<Representation>, Failure> {
        let solves =
            |found: &Representation| Ok(found.is_verified || found.satisfies(self.equations(), budget)?);
        self.solve_until(|_, found| if found.count() == count { solves(found) } else { Ok(false) }, budget)
    }

    fn solve_until(
        &self,
        is_right: impl Fn(&Plan, &Representation) -> Result<bool, Failure>,
        budget: Budget,
    ) -> Result<Option<Representation>, Failure> {
        for attempt in 0.. {
            let Some(plan) = Plan::new(self, attempt, budget)? else { break };
            let mut images = Vec::new();
            let lifted = loop {
                match plan.lift(&images, budget)? {
                    Lifted::Needs(batches) => {
                        for batch in batches {
                            images.push(plan.image(batch, budget)?);
                        }
                    }
                    Lifted::Found(representation) => break Some(representation),
                    Lifted::Unlucky => break None,
                }
            };
            if let Some(representation) = lifted
                && is_right(&plan, &representation)?
            {
                return Ok(Some(representation));
            }
        }
        Ok(None)
    }
}
