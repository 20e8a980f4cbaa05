//! The critical points of the objective on one face of a piece, where some inequalities are equations.
//!
//! They are the points at which the gradients of the objective and of the face's equations are dependent
//! (Fritz John's condition). That takes in the singular points, so every local optimum is on some face's list.

use std::cmp::Ordering;

use itertools::{Itertools, izip};
use serde::{Deserialize, Serialize};
use takebe_algebra::real::{Algebraic, real_roots};
use takebe_algebra::solve::{Failure, Solution, System};
use takebe_algebra::{Polynomial, Ring, groebner};

use super::exact::{Exact, Point};
use super::piece::Piece;
use super::program::Sense;
use crate::linear::are_independent;
use crate::minors::leading_minors;
use crate::solutions::{RealSolutions, unless_exhausted, with_last};
use crate::{Budget, Exhausted, Relation};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Face {
    pub(super) piece: usize,
    /// The places of the inequalities that are equations on it.
    active: Vec<usize>,
}

/// A value that the objective has in its piece, or else comes as near to as one likes.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Candidate {
    pub(super) value: Exact,
    pub(super) is_attained: bool,
}

/// The values at a face's critical points in the relaxed piece.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Values {
    pub(super) best: Option<Candidate>,
    /// It holds all that are not known to be candidates. None if they may be infinitely many.
    pub(super) others: Option<Vec<Exact>>,
}

/// The equations and these inequalities of a piece, but for linear ones whose gradients depend on earlier ones.
fn rows<'a>(piece: &'a Piece, active: &[usize]) -> Vec<&'a Polynomial> {
    let mut normals = Vec::new();
    let is_needed = |p: &&Polynomial| {
        if p.total_degree() > 1 {
            return true;
        }
        normals.push(piece.variables.iter().map(|&x| p.derivative(x).leading_integer()).collect());
        let is_independent = are_independent(normals.clone());
        normals.truncate(normals.len() - usize::from(!is_independent));
        is_independent
    };
    piece.equations.iter().chain(active.iter().map(|&i| &piece.inequalities[i].0)).filter(is_needed).collect()
}

impl Face {
    /// The faces of all the pieces, unless they are more than the limit. None has more rows than variables, if
    /// the equations alone do not.
    pub(super) fn all(pieces: &[Piece], limit: usize, budget: Budget) -> Option<Vec<Self>> {
        let mut all = (0..pieces.len()).map(|piece| Self { piece, active: Vec::new() }).collect_vec();
        let mut done = 0;
        while let Some(face) = all.get(done).cloned() {
            let piece = &pieces[face.piece];
            let count = rows(piece, &face.active).len();
            for next in face.active.last().map_or(0, |last| last + 1)..piece.inequalities.len() {
                let (active, side) = ([&face.active[..], &[next]].concat(), &piece.inequalities[next].0);
                let is_pole = piece.poles.iter().any(|pole| *pole == *side || *pole == -side);
                if count < piece.variables.len() && !is_pole && rows(piece, &active).len() > count {
                    all.push(Self { active, ..face });
                }
            }
            done += 1;
            if all.len() > limit || budget.check().is_err() {
                return None;
            }
        }
        Some(all)
    }

    pub(super) fn values(&self, piece: &Piece, sense: Sense, budget: Budget) -> Result<Values, Exhausted> {
        let critical = Critical::new(piece, &self.active, budget)?;
        let values = || match critical.solve()? {
            Some(solved) => solved.values(sense),
            None => Ok(Values { best: None, others: critical.values_on_components()? }),
        };
        values().or_else(unless_exhausted)
    }

    /// A critical point in the piece at which the objective has this value.
    pub(super) fn point(
        &self,
        piece: &Piece,
        value: &Exact,
        budget: Budget,
    ) -> Result<Option<Point>, Exhausted> {
        let critical = Critical::new(piece, &self.active, budget)?;
        let point = || critical.solve()?.map_or(Ok(None), |solved| solved.point(&value.number()));
        let named = |values: Vec<Exact>| piece.variables.iter().copied().zip(values).collect();
        Ok(point().or_else(unless_exhausted)?.map(named))
    }
}

/// The minors of the largest size that the rows allow. There are none if they outnumber the columns.
fn maximal_minors(
    rows: &[Vec<Polynomial>],
    columns: usize,
    budget: Budget,
) -> Result<Vec<Polynomial>, Exhausted> {
    let minor = |chosen: Vec<usize>| {
        let square = rows.iter().map(|row| chosen.iter().map(|&j| row[j].clone()).collect()).collect_vec();
        Ok(leading_minors(&square, budget)?.pop())
    };
    (0..columns).combinations(rows.len()).map(minor).flatten_ok().collect()
}

/// A face's critical points, in a ring of the piece's variables and then the objective's value.
struct Critical {
    system: System,
    /// For a polynomial objective: the same with zero for the value, which is far cheaper to solve with proof.
    flat: Option<System>,
    value: usize,
    poles: Option<Polynomial>,
    /// The inequalities that are not active, and then the poles.
    conditions: Vec<(Polynomial, Relation)>,
    /// If a strict inequality is active: a polynomial that vanishes only where the face is singular.
    regularity: Option<Polynomial>,
    budget: Budget,
}

/// Where a critical point lies.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Place {
    Outside,
    /// In the relaxed piece.
    Relaxed,
    /// In the closure of the piece.
    Limit,
    Inside,
}

impl Critical {
    fn new(piece: &Piece, active: &[usize], budget: Budget) -> Result<Self, Exhausted> {
        let (value, ring) = (piece.variables.len(), Ring::new(piece.variables.len() + 1));
        let moved = |p: &Polynomial| p.rename(ring, |x| piece.variables.partition_point(|&y| y < x));
        let gradient = |p: &Polynomial| (0..value).map(|x| p.derivative(x)).collect_vec();
        let graph = moved(&piece.numerator) - moved(&piece.denominator) * ring.variable(value);
        let mut jacobian = rows(piece, active).into_iter().map(|p| gradient(&moved(p))).collect_vec();
        let regularity = match active.iter().any(|&i| piece.inequalities[i].1 == Relation::Gt) {
            true => {
                Some(maximal_minors(&jacobian, value, budget)?.iter().fold(ring.zero(), |sum, m| sum + m * m))
            }
            false => None,
        };
        jacobian.push(gradient(&graph));
        let face = piece.equations.iter().chain(active.iter().map(|&i| &piece.inequalities[i].0)).map(moved);
        let minors = maximal_minors(&jacobian, value, budget)?;
        let with = |last| System::new(ring, &face.clone().chain([last]).chain(minors.clone()).collect_vec());
        let (system, flat) =
            (with(graph), piece.denominator.is_constant().then(|| with(ring.variable(value))));
        let inactive = piece.inequalities.iter().enumerate().filter(|(i, _)| !active.contains(i));
        let conditions = (inactive.map(|(_, (p, relation))| (moved(p), *relation)))
            .chain(piece.poles.iter().map(|p| (moved(p), Relation::Ne)))
            .collect();
        let poles = piece.poles.iter().chain([&piece.denominator]).flat_map(|p| p.factor().1);
        let poles =
            poles.map(|(factor, _)| moved(&factor)).unique().reduce(|product, factor| product * factor);
        Ok(Self { system, flat, value, poles, conditions, regularity, budget })
    }

    /// The system without the poles, if there are any.
    fn saturated(&self, system: &System) -> Option<System> {
        self.poles.as_ref().map(|poles| system.without_zeros_of(poles))
    }

    /// The solutions, if they are finitely many, or at least those off the poles are.
    fn solve(&self) -> Result<Option<Solved<'_>>, Failure> {
        let saturated = self.saturated(&self.system);
        let saturated =
            saturated.map(|system| (system, self.flat.as_ref().and_then(|flat| self.saturated(flat))));
        for (system, flat) in [(self.system.clone(), self.flat.clone())].into_iter().chain(saturated) {
            let found = match flat.as_ref().map(|flat| with_last(flat, 0).solve(self.budget)).transpose()? {
                Some(Some(counted)) => system.solve_knowing(counted.count(), self.budget)?,
                Some(None) => None,
                None => system.solve(self.budget)?,
            };
            if let Some(representation) = found {
                let signed = self.conditions.iter().map(|(p, _)| p).chain(&self.regularity).cloned();
                let again = flat.unwrap_or_else(|| system.clone());
                let solutions =
                    RealSolutions::new(system, representation, &signed.collect_vec(), self.budget)?;
                return Ok(Some(Solved { critical: self, again, solutions }));
            }
        }
        Ok(None)
    }

    /// The real values on infinitely many critical points, if they are finitely many.
    fn values_on_components(&self) -> Result<Option<Vec<Exact>>, Exhausted> {
        let system = self.saturated(&self.system).unwrap_or_else(|| self.system.clone());
        let others = (0..system.ring().variables()).filter(|&x| x != self.value).collect_vec();
        let eliminant = groebner::eliminate(system.equations(), &others, self.budget)?.pop();
        Ok(eliminant.map(|eliminant| real_roots(&eliminant).iter().map(Exact::new).collect()))
    }

    fn place(&self, solution: &Solution) -> Place {
        let signs =
            || self.conditions.iter().map(|(_, relation)| *relation).zip(solution.signs.iter().flatten());
        let relaxed = |relation| if relation == Relation::Gt { Relation::Ge } else { relation };
        if !signs().all(|(relation, sign)| relaxed(relation).holds(*sign)) {
            Place::Outside
        } else if self.regularity.is_none() && signs().all(|(relation, sign)| relation.holds(*sign)) {
            Place::Inside
        } else if self.regularity.is_some() && solution.signs.iter().flatten().all(|sign| sign.is_ne()) {
            Place::Limit
        } else {
            Place::Relaxed
        }
    }
}

struct Solved<'a> {
    critical: &'a Critical,
    /// The system by which a coordinate is solved for again.
    again: System,
    solutions: RealSolutions,
}

impl Solved<'_> {
    /// The numbers of the solutions that have at least this place, with their places and the objective's values.
    fn at_least(&self, least: Place) -> Result<Vec<(usize, Place, Algebraic)>, Failure> {
        let places = self.solutions.listed.iter().map(|solution| self.critical.place(solution));
        let (wanted, places): (Vec<_>, Vec<_>) =
            places.enumerate().filter(|(_, place)| *place >= least).unzip();
        let values = self.solutions.coordinates(self.critical.value, &wanted, None)?;
        Ok(izip!(wanted, places, values).collect())
    }

    fn values(&self, sense: Sense) -> Result<Values, Failure> {
        let (candidates, others): (Vec<_>, Vec<_>) =
            self.at_least(Place::Relaxed)?.into_iter().partition(|(_, place, _)| *place >= Place::Limit);
        let best = candidates.into_iter().max_by(|a, b| sense.compare(&a.2, &b.2).then(a.1.cmp(&b.1)));
        Ok(Values {
            best: best.map(|(_, place, value)| Candidate {
                value: Exact::new(&value),
                is_attained: place == Place::Inside,
            }),
            others: Some(others.iter().map(|(.., value)| Exact::new(value)).collect()),
        })
    }

    /// Of the solutions with this value, one with the fewest coordinates that are irrational, and then negative.
    fn point(&self, value: &Algebraic) -> Result<Option<Vec<Exact>>, Failure> {
        let count = self.critical.value;
        let awkwardness = |&i: &usize| {
            let coordinates = || self.solutions.listed[i].coordinates[..count].iter();
            let negative = coordinates().filter(|x| x.real.value().cmp0() == Ordering::Less).count();
            (coordinates().filter(|x| x.rational.is_none()).count(), negative)
        };
        let optimal =
            self.at_least(Place::Inside)?.into_iter().filter(|(.., own)| own == value).map(|(i, ..)| i);
        let Some(chosen) = optimal.min_by_key(awkwardness) else { return Ok(None) };
        let coordinate = |x| Ok(Exact::new(&self.solutions.coordinates(x, &[chosen], Some(&self.again))?[0]));
        (0..count).map(coordinate).collect::<Result<_, _>>().map(Some)
    }
}
