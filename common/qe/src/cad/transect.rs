//! Lines through the space of the free variables, and a formula's truth at points on them.

use std::collections::BTreeSet;

use rug::Rational;
use takebe_algebra::real::{Point, Root};
use takebe_algebra::{Polynomial, Ring};

use super::cell::Reasons;
use super::covering::Search;
use super::desk::Desk;
use super::order::Arranged;
use super::sample::{Coordinate, Sample};
use super::space::Space;
use crate::formula::Signs;
use crate::{Budget, Exhausted};

/// A line parallel to an axis through a rational point, with stops on it.
pub(crate) struct Transect {
    variable: usize,
    /// The values of the other free variables.
    base: Vec<(usize, Rational)>,
    stops: Vec<(Root, Coordinate)>,
    point: Point,
}

impl Transect {
    /// The line whose stops are the roots of the guides, and then a number in each interval that they leave.
    pub(crate) fn new(
        ring: Ring,
        variable: usize,
        base: Vec<(usize, Rational)>,
        guides: &[Polynomial],
        budget: Budget,
    ) -> Result<Self, Exhausted> {
        let mut line = Self { variable, base, stops: Vec::new(), point: Point::new(ring, budget) };
        let (space, mut roots) = (Space::new(ring, budget), Vec::new());
        for guide in guides.iter().filter(|guide| guide.degree(variable) > 0) {
            let restricted = line.restrict(guide);
            for (index, root) in line.point.roots(&restricted, variable)?.into_iter().flatten().enumerate() {
                if let Err(place) = space.search(&roots, &root)? {
                    roots.insert(place, root.clone());
                    let coordinate = root
                        .rational()
                        .map_or_else(|| Coordinate::Root(restricted.clone(), index), Coordinate::Rational);
                    line.stops.insert(place, (root, coordinate));
                }
            }
        }
        for i in 0..=roots.len() {
            let value = line.point.between(roots[..i].last(), roots.get(i))?;
            line.stops.push((value.clone().into(), Coordinate::Rational(value)));
        }
        Ok(line)
    }

    fn restrict(&self, polynomial: &Polynomial) -> Polynomial {
        polynomial
            .specialize(&self.base.iter().map(|(variable, value)| (*variable, value)).collect::<Vec<_>>())
    }

    pub(crate) fn stops(&self) -> usize {
        self.stops.len()
    }

    /// Keeps so many stops at most, at random.
    pub(crate) fn thin(&mut self, most: usize, rng: &mut fastrand::Rng) {
        rng.shuffle(&mut self.stops);
        self.stops.truncate(most);
    }

    pub(crate) fn sample(&self, stop: usize) -> Sample {
        let base = self.base.iter().map(|(variable, value)| (*variable, Coordinate::Rational(value.clone())));
        Sample(base.chain([(self.variable, self.stops[stop].1.clone())]).collect())
    }

    /// For each of these stops, the signs of the polynomials there.
    pub(crate) fn signs(
        &mut self,
        polynomials: &[Polynomial],
        stops: &[usize],
    ) -> Result<Vec<Vec<Signs>>, Exhausted> {
        let restricted: Vec<_> = polynomials.iter().map(|polynomial| self.restrict(polynomial)).collect();
        let at_stop = |&stop: &usize| {
            self.point.set(self.variable, self.stops[stop].0.clone());
            restricted.iter().map(|polynomial| Ok(self.point.sign(polynomial)?.into())).collect()
        };
        stops.iter().map(at_stop).collect()
    }
}

/// Decides a formula at points, and notes the polynomials across which its truth may change.
pub(crate) struct Oracle {
    search: Search,
    free: Vec<usize>,
    pub(crate) border: BTreeSet<Polynomial>,
}

impl Oracle {
    pub(crate) fn new(arranged: &Arranged, desk: Desk, budget: Budget) -> Result<Self, Exhausted> {
        let search = Search::new(arranged, Space::at(desk, arranged.ring, budget))?;
        Ok(Self { search, free: arranged.free.clone(), border: BTreeSet::new() })
    }

    /// The truth at a stop, unless the context fails there.
    pub(crate) fn truth(&mut self, line: &Transect, stop: usize) -> Result<Option<bool>, Exhausted> {
        let (search, mut reasons) = (&mut self.search, Reasons::new());
        for &variable in &self.free {
            let fixed = line.base.iter().find(|(own, _)| *own == variable);
            let value = fixed.map_or_else(|| line.stops[stop].0.clone(), |(_, value)| value.clone().into());
            search.space.assign(variable, value, None)?;
        }
        let (formula, context) = (search.formula.clone(), search.context.clone());
        let truth = if search.evaluate(&context)? == Some(true) { search.decide(&formula)? } else { None };
        search.space.desk.check()?;
        if let Some(truth) = truth {
            search.explain(&formula, truth, &mut reasons)?;
        }
        self.border.extend(reasons.iter().map(|(factor, _)| search.space.polynomial(*factor).clone()));
        self.free.iter().rev().for_each(|&variable| search.space.retract(variable));
        Ok(truth)
    }

    /// The polynomials met so far that hold exactly one bound variable, which is their main one.
    pub(crate) fn last_fibres(&self) -> impl Iterator<Item = &Polynomial> {
        let bound = |polynomial: &&Polynomial| {
            polynomial.variables().iter().filter(|v| !self.free.contains(v)).count()
        };
        self.search.space.polynomials().filter(move |polynomial| bound(polynomial) == 1)
    }
}
