//! The roots of some factors over a sample, and the slots that they cut its line into: 2i + 1 is section i, and the
//! even slots are sectors.

use std::cmp::Ordering;

use rug::Rational;
use takebe_algebra::Polynomial;
use takebe_algebra::real::Root;

use super::super::region::Region;
use super::super::space::{Factor, Space};
use super::separators::Separator;
use crate::Exhausted;
use crate::formula::{Signs, vanishing_at};

pub(super) struct Stack {
    variable: usize,
    pub(super) roots: Vec<Root>,
    /// The factors that have each root, with the residues of those that vanish on the line.
    pub(super) sections: Vec<Vec<(Factor, Option<Polynomial>)>>,
    /// A number in each sector.
    pub(super) samples: Vec<Rational>,
}

impl Stack {
    pub(super) fn new(space: &mut Space, variable: usize, factors: &[Factor]) -> Result<Self, Exhausted> {
        let (mut roots, mut sections) = (Vec::<Root>::new(), Vec::<Vec<_>>::new());
        for &factor in factors {
            let fibre = space.fibre(factor)?;
            for root in &fibre.roots {
                let place = space.search(&roots, root)?.unwrap_or_else(|place| {
                    roots.insert(place, root.clone());
                    sections.insert(place, Vec::new());
                    place
                });
                sections[place].push((factor, fibre.residue.clone()));
            }
        }
        let samples = (0..=roots.len()).map(|i| space.point.between(roots[..i].last(), roots.get(i)));
        let samples = samples.collect::<Result<_, _>>()?;
        Ok(Self { variable, roots, sections, samples })
    }

    /// Extends the sample by a number in a slot.
    pub(super) fn assign(&self, space: &mut Space, slot: usize) -> Result<(), Exhausted> {
        match slot % 2 {
            0 => space.assign(self.variable, self.samples[slot / 2].clone().into(), None),
            _ => {
                space.assign(self.variable, self.roots[slot / 2].clone(), Some(self.sections[slot / 2][0].0))
            }
        }
    }

    /// The signs of its factors on each slot. A sign can change only where it is zero.
    pub(super) fn signs(&self, space: &mut Space, factors: &[Factor]) -> Result<Vec<Vec<Signs>>, Exhausted> {
        let (mut signs, mut slots) = (vec![Signs::ZERO; factors.len()], Vec::new());
        for sector in 0..self.samples.len() {
            space.budget.spend(400 + 40 * factors.len() as u64)?;
            self.assign(space, 2 * sector)?;
            for (&factor, sign) in factors.iter().zip(&mut signs).filter(|(_, sign)| **sign == Signs::ZERO) {
                *sign = space.sign(factor)?.unwrap_or(Ordering::Equal).into();
            }
            space.retract(self.variable);
            slots.push(signs.clone());
            let Some(section) = self.sections.get(sector) else { break };
            let vanishing =
                factors.iter().zip(&mut signs).filter(|(own, _)| section.iter().any(|(f, _)| f == *own));
            vanishing.for_each(|(_, sign)| *sign = Signs::ZERO);
            slots.push(signs.clone());
        }
        Ok(slots)
    }

    /// The part of a region over each slot.
    pub(super) fn bands<'r>(&self, space: &Space, region: &'r Region) -> Vec<&'r Region> {
        let (mut slots, mut last) = (Vec::new(), region);
        if let Region::Bands { variable, bands, cuts } = region
            && *variable == self.variable
        {
            for (band, cut) in bands.iter().zip(cuts) {
                let is_cut = |(factor, _): &(Factor, _)| *space.polynomial(*factor) == cut.factor;
                let mut places = (0..self.sections.len()).filter(|&i| self.sections[i].iter().any(is_cut));
                let place = places.nth(cut.index).expect("a cut is delineable over its band");
                slots.resize(2 * place + 1 + usize::from(cut.inclusive), band);
            }
            last = &bands[cuts.len()];
        }
        slots.resize(2 * self.sections.len() + 1, last);
        slots
    }

    /// What helps to tell two slots with the same signs apart. By Rolle's theorem, the derivative of a factor with a
    /// root between them has one too.
    pub(super) fn separator(&self, space: &Space, level: usize, [first, last]: [usize; 2]) -> Separator {
        let between = self.sections[first / 2..last.div_ceil(2)].iter().flatten();
        let (factor, residue) = between
            .min_by_key(|(factor, residue)| (residue.is_some(), space.cost(*factor)))
            .expect("a section parts the slots");
        let derivative =
            residue.clone().unwrap_or_else(|| space.polynomial(*factor).derivative(self.variable));
        let line = |sector: usize| vanishing_at(&self.samples[sector], space.ring, self.variable);
        Separator { level, derivative, fraction: simplest_sector(&self.samples, [first, last]).map(line) }
    }
}

/// The sector with the simplest sample, among those strictly between two slots.
pub(super) fn simplest_sector(samples: &[Rational], [first, last]: [usize; 2]) -> Option<usize> {
    let height = |&sector: &usize| (samples[sector].denom(), samples[sector].numer().clone().abs());
    (first / 2 + 1..last.div_ceil(2)).min_by_key(height)
}
