//! The irreducible polynomials of one decomposition, the current sample, and what is known at it.

use std::cmp::Ordering;
use std::rc::Rc;

use itertools::Itertools;
use rug::Rational;
use rustc_hash::FxHashMap;
use takebe_algebra::real::{Point, Root};
use takebe_algebra::{Polynomial, Ring};

use super::desk::Desk;
use super::request::Request;
use crate::formula::weight;
use crate::{Budget, Exhausted};

/// The number of an irreducible polynomial.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Factor(usize);

/// A polynomial that projection makes from factors with one main variable.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Projection {
    Coefficient(Factor, u32),
    Discriminant(Factor),
    Resultant(Factor, Factor),
}

/// A polynomial's roots over the sample, in Lazard's sense.
pub(super) struct Fibre {
    pub(super) roots: Vec<Root>,
    /// The derivative that they belong to, if the polynomial vanishes on the whole line.
    pub(super) residue: Option<Polynomial>,
}

/// Names one assignment of a coordinate, and so of all before it. 0 is the empty point.
pub(super) type Stamp = u64;

struct Entry {
    polynomial: Polynomial,
    /// Its variables, the main one first.
    variables: Vec<usize>,
    sign: Option<(Stamp, Ordering)>,
    fibre: Option<(Stamp, Rc<Fibre>)>,
}

#[derive(Clone)]
struct Assignment {
    value: Root,
    section: Option<Factor>,
    stamp: Stamp,
    /// The stamp of the point below.
    base: Stamp,
    /// Whether the coordinate is the same throughout the cell being built.
    rigid: bool,
}

pub(super) struct Space {
    pub(super) ring: Ring,
    pub(super) point: Point,
    pub(super) budget: Budget,
    entries: Vec<Entry>,
    numbers: FxHashMap<Polynomial, Factor>,
    projections: FxHashMap<Projection, Rc<[Factor]>>,
    assignments: Vec<Option<Assignment>>,
    current: Stamp,
    stamps: Stamp,
    /// A projection that it defers is taken to have no factor. From then on cells may be too large, and only
    /// serve to find the other projections that will be needed.
    pub(super) desk: Desk,
}

impl Space {
    pub(super) fn new(ring: Ring, budget: Budget) -> Self {
        Self::at(Desk::default(), ring, budget)
    }

    pub(super) fn at(desk: Desk, ring: Ring, budget: Budget) -> Self {
        let (entries, numbers, projections, current, stamps) = Default::default();
        let (source, assignments) = (desk.clone(), vec![None; ring.variables()]);
        let point = Point::with_subresultants(ring, budget, move |[p, q], least| {
            let answer = source.ask(Request::Subresultants(p.clone(), q.clone(), least), budget)?;
            Ok(answer.ok_or(Exhausted)?.into_iter().map(|(subresultant, _)| subresultant).collect())
        });
        Self { ring, point, budget, entries, numbers, projections, assignments, current, stamps, desk }
    }

    /// All the irreducible polynomials met so far.
    pub(super) fn polynomials(&self) -> impl Iterator<Item = &Polynomial> {
        self.entries.iter().map(|entry| &entry.polynomial)
    }

    /// The irreducible factors with their multiplicities.
    pub(super) fn factor(&mut self, polynomial: &Polynomial) -> Result<Vec<(Factor, u32)>, Exhausted> {
        if let Some(&known) = self.numbers.get(polynomial) {
            return Ok(vec![(known, 1)]);
        }
        let factors = self.desk.ask(Request::Factors(polynomial.clone()), self.budget)?;
        Ok(factors
            .ok_or(Exhausted)?
            .into_iter()
            .map(|(factor, power)| (self.number(factor), power))
            .collect())
    }

    /// The number of an irreducible polynomial whose leading term is positive.
    pub(super) fn number(&mut self, polynomial: Polynomial) -> Factor {
        *self.numbers.entry(polynomial.clone()).or_insert_with(|| {
            self.entries.push(Entry {
                variables: polynomial.variables(),
                polynomial,
                sign: None,
                fibre: None,
            });
            Factor(self.entries.len() - 1)
        })
    }

    pub(super) fn polynomial(&self, factor: Factor) -> &Polynomial {
        &self.entries[factor.0].polynomial
    }

    /// The main variable.
    pub(super) fn variable(&self, factor: Factor) -> usize {
        self.entries[factor.0].variables[0]
    }

    /// The degree in the main variable.
    pub(super) fn degree(&self, factor: Factor) -> u32 {
        self.polynomial(factor).degree(self.variable(factor))
    }

    /// A key that puts the factors that are cheapest to project first.
    pub(super) fn cost(&self, factor: Factor) -> (u32, u64) {
        (self.degree(factor), weight(self.polynomial(factor)))
    }

    /// The irreducible factors of a projection.
    pub(super) fn project(&mut self, projection: Projection) -> Result<Rc<[Factor]>, Exhausted> {
        if let Projection::Resultant(p, q) = projection
            && p > q
        {
            return self.project(Projection::Resultant(q, p));
        }
        self.budget.spend(60)?;
        if let Some(known) = self.projections.get(&projection) {
            return Ok(known.clone());
        }
        let factors: Rc<[_]> = match projection {
            Projection::Coefficient(p, power) => {
                let coefficient = self.polynomial(p).coefficient(self.variable(p), power);
                self.factor(&coefficient)?.into_iter().map(|(factor, _)| factor).collect()
            }
            Projection::Discriminant(p) if self.degree(p) > 1 => {
                self.eliminant(Request::Discriminant(self.polynomial(p).clone()))?
            }
            Projection::Resultant(p, q) if p != q => {
                self.eliminant(Request::resultant(self.polynomial(p), self.polynomial(q)))?
            }
            _ => Rc::default(),
        };
        self.projections.insert(projection, factors.clone());
        Ok(factors)
    }

    /// The factors of a discriminant, or of a resultant.
    fn eliminant(&mut self, request: Request) -> Result<Rc<[Factor]>, Exhausted> {
        let factors = self.desk.ask(request, self.budget)?.unwrap_or_default();
        Ok(factors.into_iter().map(|(factor, _)| self.number(factor)).collect())
    }

    /// Extends the sample. If the value is a root of `section`, the cell is confined to that section.
    pub(super) fn assign(
        &mut self,
        variable: usize,
        value: Root,
        section: Option<Factor>,
    ) -> Result<(), Exhausted> {
        self.budget.spend(400)?;
        self.stamps += 1;
        if let Some(factor) = section {
            self.point.settle(&value)?;
            self.entries[factor.0].sign = Some((self.stamps, Ordering::Equal));
        }
        let rigid = section.is_some_and(|factor| self.has_rigid_base(factor));
        self.point.set(variable, value.clone());
        self.assignments[variable] =
            Some(Assignment { value, section, stamp: self.stamps, base: self.current, rigid });
        self.current = self.stamps;
        Ok(())
    }

    /// Takes back the sample's last coordinate.
    pub(super) fn retract(&mut self, variable: usize) {
        self.point.clear(variable);
        self.current = self.assignments[variable].take().map_or(self.current, |assignment| assignment.base);
    }

    /// The stamp of a variable's value, if it has one.
    pub(super) fn stamp(&self, variable: usize) -> Option<Stamp> {
        self.assignments[variable].as_ref().map(|assignment| assignment.stamp)
    }

    /// A variable's value if it has one, and the factor on whose section that was taken.
    pub(super) fn value(&self, variable: usize) -> Option<(Root, Option<Factor>)> {
        self.assignments[variable].as_ref().map(|assignment| (assignment.value.clone(), assignment.section))
    }

    /// Whether all of a factor's variables but the main one are constant on the cell being built.
    pub(super) fn has_rigid_base(&self, factor: Factor) -> bool {
        self.entries[factor.0].variables[1..]
            .iter()
            .all(|&variable| self.assignments[variable].as_ref().is_some_and(|a| a.rigid))
    }

    /// The sign at the sample, if the main variable has a value.
    pub(super) fn sign(&mut self, factor: Factor) -> Result<Option<Ordering>, Exhausted> {
        let Some(stamp) = self.stamp(self.variable(factor)) else { return Ok(None) };
        let entry = &mut self.entries[factor.0];
        if entry.sign.is_none_or(|(known, _)| known != stamp) {
            entry.sign = Some((stamp, self.point.sign(&entry.polynomial)?));
        }
        Ok(entry.sign.map(|(_, sign)| sign))
    }

    /// The roots in the main variable, which is the sample's last or next.
    pub(super) fn fibre(&mut self, factor: Factor) -> Result<Rc<Fibre>, Exhausted> {
        let variable = self.variable(factor);
        let base = self.assignments[variable].as_ref().map_or(self.current, |assignment| assignment.base);
        let entry = &self.entries[factor.0];
        if let Some((_, fibre)) = entry.fibre.as_ref().filter(|(known, _)| *known == base) {
            return Ok(fibre.clone());
        }
        let fibre = Rc::new(match self.roots(entry)? {
            Some(roots) => Fibre { roots, residue: None },
            None => {
                let residue = self.point.lazard_residue(&entry.polynomial, variable)?;
                Fibre {
                    roots: self.point.roots(&residue, variable)?.unwrap_or_default(),
                    residue: Some(residue),
                }
            }
        });
        self.entries[factor.0].fibre = Some((base, fibre.clone()));
        Ok(fibre)
    }

    /// The root of a factor with this index from below.
    pub(super) fn root(&mut self, factor: Factor, index: usize) -> Result<Root, Exhausted> {
        self.fibre(factor)?.roots.get(index).cloned().ok_or(Exhausted)
    }

    /// None if the polynomial vanishes on the whole line. Roots that do not depend on the sample are shared.
    fn roots(&self, Entry { polynomial, variables, .. }: &Entry) -> Result<Option<Vec<Root>>, Exhausted> {
        let request = Request::Roots(polynomial.clone());
        if variables.len() > 1 || self.desk.library_for(&request).is_none() {
            return self.point.roots(polynomial, variables[0]);
        }
        let end = |(linear, _): &(Polynomial, u32)| {
            Rational::from((-linear.coefficient(variables[0], 0).leading_integer(), linear.leading_integer()))
        };
        let ends = self.desk.ask(request, self.budget)?.ok_or(Exhausted)?;
        Ok(Some(
            ends.iter().map(end).tuples().map(|bounds| Root::between_bounds(polynomial, bounds)).collect(),
        ))
    }
}
