//! A real algebraic point in a form that can be stored.

use rug::Rational;
use serde::{Deserialize, Serialize};
use takebe_algebra::real::Root;
use takebe_algebra::{Polynomial, Ring};

use super::space::{Factor, Space};
use crate::formula::Signs;
use crate::{Budget, Exhausted};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Coordinate {
    Rational(Rational),
    /// The real root with this index from below, in Lazard's sense, of a polynomial in the coordinate's
    /// own variable and those before it.
    Root(Polynomial, usize),
}

impl Coordinate {
    fn map(&self, image: impl FnOnce(&Polynomial) -> Polynomial) -> Self {
        match self {
            Self::Rational(_) => self.clone(),
            Self::Root(polynomial, index) => Self::Root(image(polynomial), *index),
        }
    }

    /// The degree of its polynomial.
    pub(super) fn degree(&self) -> u32 {
        if let Self::Root(polynomial, _) = self { polynomial.total_degree() } else { 1 }
    }
}

/// Variables with their values. Any other variable is zero.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Sample(pub(crate) Vec<(usize, Coordinate)>);

impl Sample {
    /// The same point, with each variable called by its image in another ring.
    pub(super) fn renamed(&self, ring: Ring, image: &[usize]) -> Self {
        let rename = |(variable, coordinate): &(usize, Coordinate)| {
            (image[*variable], coordinate.map(|p| p.rename(ring, |v| image[v])))
        };
        Self(self.0.iter().map(rename).collect())
    }

    /// A variable's value, if that is rational.
    pub(crate) fn rational(&self, variable: usize) -> Option<Rational> {
        match self.0.iter().find(|(own, _)| *own == variable) {
            Some((_, Coordinate::Rational(value))) => Some(value.clone()),
            Some(_) => None,
            None => Some(Rational::new()),
        }
    }

    /// The signs of some polynomials here.
    pub(crate) fn signs(&self, polynomials: &[Polynomial], budget: Budget) -> Result<Vec<Signs>, Exhausted> {
        let Some(ring) = polynomials.first().map(Polynomial::ring) else { return Ok(Vec::new()) };
        let (mut place, mut space) = (vec![None; ring.variables()], Space::new(ring, budget));
        for (own, (variable, _)) in (0..ring.variables()).rev().zip(&self.0) {
            place[*variable] = Some(own);
        }
        let zero = Rational::new();
        let others: Vec<_> = (0..place.len()).filter(|&v| place[v].is_none()).map(|v| (v, &zero)).collect();
        let arrange = |p: &Polynomial| p.specialize(&others).rename(ring, |v| place[v].unwrap_or_default());
        for (own, (_, coordinate)) in (0..ring.variables()).rev().zip(&self.0) {
            space.assign_coordinate(own, &coordinate.map(arrange))?;
        }
        polynomials.iter().map(|p| Ok(space.point.sign(&arrange(p))?.into())).collect()
    }
}

impl Space {
    /// The coordinates that have values, which are on the sections that they were assigned with.
    pub(super) fn sample(&mut self) -> Result<Sample, Exhausted> {
        let mut coordinates = Vec::new();
        for variable in (0..self.ring.variables()).rev() {
            let Some((root, section)) = self.value(variable) else { continue };
            coordinates.push((variable, self.coordinate(&root, section)?));
        }
        Ok(Sample(coordinates))
    }

    /// A number over the sample, in the form that can be stored. Unless it is rational it is a root of the factor.
    pub(super) fn coordinate(
        &mut self,
        root: &Root,
        section: Option<Factor>,
    ) -> Result<Coordinate, Exhausted> {
        Ok(match (root.rational(), section) {
            (None, Some(factor)) => {
                Coordinate::Root(self.polynomial(factor).clone(), self.index(factor, root)?)
            }
            (value, _) => Coordinate::Rational(value.expect("a sector's sample is rational")),
        })
    }

    /// Extends the sample by such a number.
    pub(super) fn assign_coordinate(
        &mut self,
        variable: usize,
        number: &Coordinate,
    ) -> Result<(), Exhausted> {
        match number {
            Coordinate::Rational(value) => self.assign(variable, value.clone().into(), None),
            Coordinate::Root(polynomial, index) => {
                let factor = self.number(polynomial.clone());
                let root = self.root(factor, *index)?;
                self.assign(variable, root, Some(factor))
            }
        }
    }
}
