//! From a region to a short formula, in the manner of Brown's solution formula construction.
//!
//! The factors that bound the region, with their projections, decompose the free space into cells that lie
//! wholly in or out. If a true and a false cell have the same signs, Thom's lemma names a derivative that
//! tells them apart. A formula then has only to separate the sign vectors that occur.

mod axis;
mod cells;
mod lifting;
mod separators;
mod stack;

use std::collections::BTreeSet;

use itertools::Itertools;
use serde::{Deserialize, Serialize};
use takebe_algebra::Polynomial;
use takebe_algebra::work::meter;

use super::region::Region;
use super::space::{Factor, Projection, Space};
use crate::{Exhausted, Formula, budgets};
use axis::Axis;
pub(crate) use lifting::{Cylinder, Lifting};
use lifting::{Foot, Level, Lifter};
use separators::Separators;

/// A region on its way to a formula. It can be stored, and go on elsewhere.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Description {
    region: Region,
    /// Those that bound the region, and those that have parted its cells.
    factors: BTreeSet<Polynomial>,
    /// Their decomposition, as far as it is built.
    axis: Option<Axis>,
    separators: Separators,
}

/// How far a description has come.
pub(crate) enum Described {
    Formula(Formula),
    /// It waits for these, each of which is expected to take so much work.
    Liftings(Vec<(Lifting, u64)>),
}

impl Description {
    pub(crate) fn new(region: Region) -> Self {
        let mut factors = BTreeSet::new();
        region.collect_factors(&mut factors);
        Self { region, factors, axis: None, separators: Separators::default() }
    }

    /// Takes in cylinders that its liftings have built.
    pub(crate) fn take(&mut self, cylinders: Vec<Cylinder>) {
        let Some(axis) = &mut self.axis else { return };
        for Cylinder { slot, rows, mut separators } in cylinders {
            axis.fill(slot, rows);
            self.separators.wanted.append(&mut separators);
        }
    }

    /// Goes on to the formula, or until it has lifted for `enough` work and what is left is work for several.
    pub(super) fn advance(
        &mut self,
        space: &mut Space,
        free: &[usize],
        enough: u64,
    ) -> Result<Described, Exhausted> {
        if let Region::Uniform(truth) = self.region {
            return Ok(Described::Formula(Formula::Constant(truth.unwrap_or(false))));
        }
        loop {
            for separator in self.separators.choose() {
                let factors = space.factor(&separator)?;
                self.factors.extend(factors.into_iter().map(|(factor, _)| space.polynomial(factor).clone()));
                self.axis = None;
            }
            let axis = match &self.axis {
                Some(axis) => axis,
                None => {
                    let mut levels = close(space, &self.factors, free)?;
                    self.axis.insert(Axis::new(space, levels.remove(0), levels, &self.region)?)
                }
            };
            if axis.feet.is_empty() {
                return axis.formula(space).map(Described::Formula);
            }
            let (cylinders, liftings) = lift_next(space, axis, enough);
            self.take(cylinders);
            if !liftings.is_empty() {
                return Ok(Described::Liftings(liftings));
            }
        }
    }
}

/// Lifts the slots with rational numbers, which show most conflicts cheaply, or else the others. After `enough` work,
/// or at a slot that it cannot finish, it makes liftings of the rest.
fn lift_next(space: &mut Space, axis: &Axis, enough: u64) -> (Vec<Cylinder>, Vec<(Lifting, u64)>) {
    let is_rational = |foot: &Foot| foot.number.degree() == 1;
    let feet = axis.feet.chunk_by(|a, b| is_rational(a) == is_rational(b)).next().unwrap_or_default();
    let (mut lifter, start) = (Lifter::new(space, &axis.levels), meter());
    let here = feet.iter().take_while(|_| meter() - start < enough);
    let cylinders = here.map_while(|foot| lifter.cylinder(foot).ok()).collect_vec();

    // The work is taken to grow with the degree of a slot's number.
    let weight =
        |foot: &Foot| u64::from(axis.levels.goes_on(&foot.band, 0)) * u64::from(foot.number.degree());
    let each = (meter() - start) / feet.iter().take(cylinders.len() + 1).map(weight).sum::<u64>().max(1);
    let liftings = feet[cylinders.len()..].iter().batching(|rest| {
        let mut work = budgets::LEAST;
        let feet = rest.take_while_inclusive(|foot| {
            work = work.saturating_add(each.saturating_mul(weight(foot)));
            work < budgets::ERRAND
        });
        let feet = feet.cloned().collect_vec();
        (!feet.is_empty()).then(|| (Lifting { levels: axis.levels.clone(), feet }, work))
    });
    let liftings = liftings.collect();
    (cylinders, liftings)
}

/// The factors with their Lazard projection.
fn close(space: &mut Space, factors: &BTreeSet<Polynomial>, free: &[usize]) -> Result<Vec<Level>, Exhausted> {
    let mut factors: BTreeSet<Factor> =
        factors.iter().map(|factor| space.number(factor.clone().known_to_be_irreducible())).collect();
    let mut levels = Vec::new();
    for (level, &variable) in free.iter().enumerate().rev() {
        let own = factors.iter().copied().filter(|&factor| space.variable(factor) == variable).collect_vec();
        for (i, &factor) in own.iter().enumerate().filter(|_| level > 0) {
            let coefficients = space.polynomial(factor).coefficients(variable);
            let has_unit = coefficients.iter().any(|c| c.is_constant() && !c.is_zero());
            let projections =
                [Projection::Coefficient(factor, space.degree(factor)), Projection::Discriminant(factor)]
                    .into_iter()
                    .chain((!has_unit).then_some(Projection::Coefficient(factor, 0)))
                    .chain(own[..i].iter().map(|&other| Projection::Resultant(other, factor)));
            for projection in projections {
                factors.extend(space.project(projection)?.iter());
            }
        }
        levels
            .insert(0, (variable, own.into_iter().map(|factor| space.polynomial(factor).clone()).collect()));
    }
    space.desk.check().map(|()| levels)
}
