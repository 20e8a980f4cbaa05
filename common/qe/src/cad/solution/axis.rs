//! The outermost line of a description, with the cells over each of its slots.
//!
//! Its factors have only simple roots, so a whole sector lies between any two slots with the same signs. A fraction
//! in that sector tells them apart, and needs no new lifting: the cells over its three parts are alike.

use std::collections::BTreeMap;

use itertools::Itertools;
use rug::Rational;
use serde::{Deserialize, Serialize};
use takebe_algebra::Polynomial;

use super::super::region::Region;
use super::super::sample::Coordinate;
use super::super::space::Space;
use super::cells::{Leaf, conflicts};
use super::lifting::{Foot, Level, Levels};
use super::stack::{Stack, simplest_sector};
use crate::cover::{Rows, shortest};
use crate::formula::{Signs, vanishing_at, weight};
use crate::{Exhausted, Formula};

/// With more cells, only the line's lightest factors are offered to the formula, and those that conflicts ask for.
const MANY_CELLS: usize = 10_000;
const LIGHTEST_FACTORS: usize = 6;
/// The dividers that are added at a time. The first often settle the other conflicts too.
const NEW_DIVIDERS: usize = 4;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Axis {
    factors: Vec<Polynomial>,
    pub(super) levels: Levels,
    /// The slots that have not been lifted.
    pub(super) feet: Vec<Foot>,
    slots: Vec<Slot>,
    /// The inner signs and the truths that occur, each with a number. Most occur over many slots.
    rows: BTreeMap<(Vec<Signs>, bool), usize>,
    /// A number in each sector.
    samples: Vec<Rational>,
}

/// The signs of the line's factors on a slot, and the numbers of the rows over it.
#[derive(Clone, Debug, Serialize, Deserialize)]
struct Slot {
    signs: Vec<Signs>,
    rows: Vec<usize>,
}

/// A polynomial that divides the line: a factor, or the one that vanishes at a sector's sample.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Divider {
    Factor(usize),
    Fraction(usize),
}

impl Axis {
    pub(super) fn new(
        space: &mut Space,
        own: Level,
        inner: Vec<Level>,
        region: &Region,
    ) -> Result<Self, Exhausted> {
        let levels = Levels::new(space.ring, &own, inner);
        let factors = own.1.iter().map(|factor| space.number(factor.clone())).collect_vec();
        let stack = Stack::new(space, own.0, &factors)?;
        let mut feet = Vec::new();
        for (slot, band) in stack.bands(space, region).into_iter().enumerate() {
            let number = match slot % 2 {
                0 => Coordinate::Rational(stack.samples[slot / 2].clone()),
                _ => space.coordinate(&stack.roots[slot / 2], Some(stack.sections[slot / 2][0].0))?,
            };
            feet.push(Foot { slot, number, band: band.clone() });
        }
        feet.sort_by_key(|foot| foot.number.degree());
        let slots =
            stack.signs(space, &factors)?.into_iter().map(|signs| Slot { signs, rows: Vec::new() }).collect();
        Ok(Self { factors: own.1, levels, feet, slots, rows: BTreeMap::new(), samples: stack.samples })
    }

    /// Takes the rows over a slot.
    pub(super) fn fill(&mut self, slot: usize, rows: Rows) {
        self.feet.retain(|foot| foot.slot != slot);
        let number = |row| {
            let next = self.rows.len();
            *self.rows.entry(row).or_insert(next)
        };
        let numbers = rows.into_iter().map(number).collect();
        if let Some(slot) = self.slots.get_mut(slot) {
            slot.rows = numbers;
        }
    }

    /// The formula, once every slot is lifted and has no conflict of its own.
    pub(super) fn formula(&self, space: &Space) -> Result<Formula, Exhausted> {
        let polynomial = |divider: &Divider| match *divider {
            Divider::Factor(i) => self.factors[i].clone(),
            Divider::Fraction(sector) => {
                vanishing_at(&self.samples[sector], space.ring, self.levels.outermost)
            }
        };
        let cells = self.slots.iter().map(|slot| slot.rows.len()).sum::<usize>();
        let by_weight =
            (0..self.factors.len()).sorted_by_cached_key(|&i| weight(&self.factors[i])).collect_vec();
        let offered = by_weight.iter().take(if cells > MANY_CELLS { LIGHTEST_FACTORS } else { usize::MAX });
        let mut dividers = offered.copied().map(Divider::Factor).collect_vec();
        loop {
            let leaves = self.leaves(&dividers);
            space.budget.spend(
                4 * cells as u64 + leaves.iter().map(|leaf| 200 + 4 * leaf.signs.len() as u64).sum::<u64>(),
            )?;
            let wanted = conflicts(&leaves).into_iter().map(|[&a, &b]| (a.min(b), a.max(b))).unique();
            let wanted = wanted.flat_map(|(a, b)| self.dividers_between(a, b, &by_weight)).unique();
            let new = wanted.sorted_by_cached_key(|divider| weight(&polynomial(divider))).collect_vec();
            if new.is_empty() {
                let polynomials = dividers.iter().map(polynomial).chain(self.levels.inner_factors().cloned());
                let rows = leaves.into_iter().map(|leaf| (leaf.signs, leaf.truth)).collect();
                return shortest(&polynomials.collect_vec(), &rows, space.budget);
            }
            dividers.extend(new.into_iter().take(NEW_DIVIDERS));
        }
    }

    /// The first of these factors that tells two slots apart, and the simplest fraction that does. One of them exists.
    fn dividers_between(&self, a: usize, b: usize, factors: &[usize]) -> impl Iterator<Item = Divider> {
        let factor = factors.iter().find(|&&i| self.slots[a].signs[i] != self.slots[b].signs[i]);
        let fraction = simplest_sector(&self.samples, [a, b]);
        assert!(factor.is_some() || fraction.is_some(), "a sector parts slots with the same signs");
        factor.copied().map(Divider::Factor).into_iter().chain(fraction.map(Divider::Fraction))
    }

    /// A cell for each of the sign vectors of these dividers and the inner factors, with a slot that it stands on.
    fn leaves(&self, dividers: &[Divider]) -> Vec<Leaf<usize>> {
        let mut classes = BTreeMap::<Vec<Signs>, Vec<usize>>::new();
        for (slot, Slot { signs, .. }) in self.slots.iter().enumerate() {
            let is_divided = slot % 2 == 0 && dividers.contains(&Divider::Fraction(slot / 2));
            for part in if is_divided { 0..3 } else { 1..2 } {
                let sign = |divider: &Divider| match *divider {
                    Divider::Factor(i) => signs[i],
                    Divider::Fraction(sector) => (slot, part).cmp(&(2 * sector, 1)).into(),
                };
                classes.entry(dividers.iter().map(sign).collect()).or_default().push(slot);
            }
        }
        let rows = self.rows.iter().sorted_by_key(|(_, number)| **number).map(|(row, _)| row).collect_vec();
        // The last class in which each row was seen.
        let (mut seen, mut leaves) = (vec![None; rows.len()], Vec::new());
        for (class, (outer, slots)) in classes.iter().enumerate() {
            for (&slot, &row) in
                slots.iter().flat_map(|slot| self.slots[*slot].rows.iter().map(move |row| (slot, row)))
            {
                if seen[row].replace(class) != Some(class) {
                    leaves.push(Leaf {
                        signs: [&outer[..], &rows[row].0].concat(),
                        truth: rows[row].1,
                        place: slot,
                    });
                }
            }
        }
        leaves
    }
}
