//! The cells over some slots of the outermost line. Each slot is lifted on its own, so anywhere.

use std::collections::BTreeSet;

use itertools::Itertools;
use serde::{Deserialize, Serialize};
use takebe_algebra::{Polynomial, Ring};

use super::super::desk::Desk;
use super::super::region::Region;
use super::super::sample::Coordinate;
use super::super::space::{Factor, Space};
use super::cells::{Leaf, conflicts};
use super::separators::Separator;
use super::stack::Stack;
use crate::cover::Rows;
use crate::{Budget, Exhausted};

/// With no more cells, those of known truth are lifted too. Their signs then show more atoms to be needless.
const FEW_CELLS: u64 = 4000;

/// What lifting a slot takes.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Levels {
    /// The number of the ring's variables, and the outermost one.
    variables: usize,
    pub(super) outermost: usize,
    /// The other free variables, from the outside in, with their factors.
    inner: Vec<Level>,
    is_thorough: bool,
}

/// A free variable, and the factors whose main variable it is.
pub(super) type Level = (usize, Vec<Polynomial>);

/// A slot of the outermost line: a number in it, and the part of the region over it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Foot {
    pub(super) slot: usize,
    pub(super) number: Coordinate,
    pub(super) band: Region,
}

/// What stands on a slot.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Cylinder {
    pub(super) slot: usize,
    /// The signs of the inner levels' factors on each cell, and its truth.
    pub(super) rows: Rows,
    /// What helps where rows conflict.
    pub(super) separators: BTreeSet<Separator>,
}

/// Some slots that are to be lifted elsewhere.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Lifting {
    pub(super) levels: Levels,
    pub(super) feet: Vec<Foot>,
}

impl Lifting {
    /// The cylinders that the budget covers. Fails if that is none.
    pub(crate) fn run(&self, desk: Desk, budget: Budget) -> Result<Vec<Cylinder>, Exhausted> {
        let mut space = Space::at(desk, Ring::new(self.levels.variables), budget);
        let mut lifter = Lifter::new(&mut space, &self.levels);
        let cylinders = self.feet.iter().map_while(|foot| lifter.cylinder(foot).ok()).collect_vec();
        if cylinders.is_empty() { Err(Exhausted) } else { Ok(cylinders) }
    }
}

impl Levels {
    /// The factors must be closed under projection.
    pub(super) fn new(ring: Ring, outermost: &Level, inner: Vec<Level>) -> Self {
        let slots = |(variable, factors): &Level| {
            1 + 2 * factors.iter().map(|factor| u64::from(factor.degree(*variable))).sum::<u64>()
        };
        let is_thorough = inner.iter().map(slots).fold(slots(outermost), u64::saturating_mul) <= FEW_CELLS;
        Self { variables: ring.variables(), outermost: outermost.0, inner, is_thorough }
    }

    pub(super) fn inner_factors(&self) -> impl Iterator<Item = &Polynomial> {
        self.inner.iter().flat_map(|(_, factors)| factors)
    }

    /// Whether cells are built over a band in which so many inner variables have values.
    pub(super) fn goes_on(&self, band: &Region, depth: usize) -> bool {
        match band {
            Region::Uniform(truth) => self.is_thorough && truth.is_some() && depth < self.inner.len(),
            Region::Bands { .. } => true,
        }
    }
}

/// For each level inside the outermost, a stack and a slot of it.
type Path = Vec<(usize, usize)>;

pub(super) struct Lifter<'a> {
    space: &'a mut Space,
    levels: &'a Levels,
    /// The numbers of the inner levels' factors.
    factors: Vec<Vec<Factor>>,
    /// Those of the cylinder that is being built.
    stacks: Vec<Stack>,
    leaves: Vec<Leaf<Path>>,
}

impl<'a> Lifter<'a> {
    pub(super) fn new(space: &'a mut Space, levels: &'a Levels) -> Self {
        let number =
            |(_, factors): &Level| factors.iter().map(|factor| space.number(factor.clone())).collect();
        let factors = levels.inner.iter().map(number).collect();
        Self { space, levels, factors, stacks: Vec::new(), leaves: Vec::new() }
    }

    pub(super) fn cylinder(&mut self, foot: &Foot) -> Result<Cylinder, Exhausted> {
        let (variable, mut leaf) = (self.levels.outermost, Leaf::default());
        if self.levels.goes_on(&foot.band, 0) {
            self.space.assign_coordinate(variable, &foot.number)?;
            self.lift(&foot.band, &mut leaf)?;
            self.space.retract(variable);
        } else {
            self.end(&foot.band, &leaf);
        }
        let (stacks, leaves) = (std::mem::take(&mut self.stacks), std::mem::take(&mut self.leaves));
        let separator = |[a, b]: [&Path; 2]| {
            let level = a.iter().zip(b).take_while(|(a, b)| a == b).count();
            let ((stack, first), (_, last)) = (a[level].min(b[level]), a[level].max(b[level]));
            stacks[stack].separator(self.space, level, [first, last])
        };
        let separators = conflicts(&leaves).into_iter().map(separator).collect();
        let rows = leaves.into_iter().map(|leaf| (leaf.signs, leaf.truth)).collect();
        Ok(Cylinder { slot: foot.slot, rows, separators })
    }

    fn end(&mut self, band: &Region, leaf: &Leaf<Path>) {
        if let Region::Uniform(Some(truth)) = band {
            self.leaves.push(Leaf { truth: *truth, ..leaf.clone() });
        }
    }

    /// Builds the cells over the sample.
    fn lift(&mut self, region: &Region, leaf: &mut Leaf<Path>) -> Result<(), Exhausted> {
        let (level, number, known) = (leaf.place.len(), self.stacks.len(), leaf.signs.len());
        let (variable, factors) = (self.levels.inner[level].0, self.factors[level].clone());
        let stack = Stack::new(self.space, variable, &factors)?;
        let slots = stack.bands(self.space, region).into_iter().zip(stack.signs(self.space, &factors)?);
        self.stacks.push(stack);
        for (slot, (band, signs)) in slots.enumerate() {
            leaf.place.push((number, slot));
            leaf.signs.extend(signs);
            if self.levels.goes_on(band, level + 1) {
                self.stacks[number].assign(self.space, slot)?;
                self.lift(band, leaf)?;
                self.space.retract(variable);
            } else {
                self.end(band, leaf);
            }
            leaf.place.pop();
            leaf.signs.truncate(known);
        }
        Ok(())
    }
}
