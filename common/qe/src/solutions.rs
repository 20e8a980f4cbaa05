//! The real solutions of equations that have finitely many, with signs at them and exact coordinates.

use std::cmp::Ordering;

use itertools::Itertools;
use rug::Rational;
use rug::ops::Pow;
use takebe_algebra::real::{Algebraic, real_roots};
use takebe_algebra::solve::{
    Coordinate, Examiner, Failure, Numbers, Representation, Request, Solution, System, real_signs,
};
use takebe_algebra::{Polynomial, Ring};

use crate::{Budget, Exhausted, Formula};

/// The digits by which a coordinate is first told from the other roots of its polynomial.
const FIRST_DIGITS: u32 = 20;
/// With more solutions than this, solving again for a coordinate is quicker than a resultant.
const FEW_SOLUTIONS: usize = 12;

/// The equations among a formula's conjuncts, and the rest of it.
pub(crate) fn equations_of(body: &Formula) -> (Vec<Polynomial>, Formula) {
    let equations = body.conjuncts().iter().filter_map(Formula::as_equation).cloned().collect();
    (equations, Formula::and(body.conjuncts().iter().filter(|part| part.as_equation().is_none()).cloned()))
}

/// A formula's truth at each real solution of its equations, unless the complex ones seem to be infinitely many.
pub(crate) fn truths(body: &Formula, budget: Budget) -> Result<Option<Vec<bool>>, Exhausted> {
    if let Formula::Constant(truth) = body {
        return Ok(Some(vec![*truth]));
    }
    let (equations, rest) = equations_of(body);
    let polynomials = rest.atoms().map(|atom| atom.polynomial.clone()).collect_vec();
    let holds = |signs: Vec<Ordering>| rest.holds_with(&mut signs.into_iter().map(Into::into));
    Ok(real_signs(&equations, &polynomials, budget)?.map(|all| all.into_iter().map(holds).collect()))
}

/// What the solver cannot do, with any budget, stays unknown.
pub(crate) fn unless_exhausted<T: Default>(failure: Failure) -> Result<T, Exhausted> {
    if let Failure::Exhausted(exhausted) = failure { Err(exhausted) } else { Ok(T::default()) }
}

pub(crate) struct RealSolutions {
    system: System,
    representation: Representation,
    polynomials: Vec<Polynomial>,
    /// With the signs of the polynomials, in an order that does not depend on the digits.
    pub(crate) listed: Vec<Solution>,
    budget: Budget,
}

impl RealSolutions {
    /// The polynomials may be of a ring that lacks the system's last variables.
    pub(crate) fn new(
        system: System,
        representation: Representation,
        polynomials: &[Polynomial],
        budget: Budget,
    ) -> Result<Self, Failure> {
        let polynomials = polynomials.iter().map(|p| p.rename(system.ring(), |x| x)).collect();
        let solutions = Self { system, representation, polynomials, listed: Vec::new(), budget };
        Ok(Self { listed: solutions.examine(FIRST_DIGITS)?, ..solutions })
    }

    fn examine(&self, digits: u32) -> Result<Vec<Solution>, Failure> {
        let request = Request::new(self.polynomials.clone(), Some(digits), Vec::new());
        let mut examiner = Examiner::new(&self.system, &self.representation, &request);
        let regions = self.representation.regions(Numbers::Real, self.budget)?;
        regions.iter().map(|region| examiner.solutions(region, self.budget)).flatten_ok().collect()
    }

    /// One coordinate, exactly, of the solutions with these places in the list. If there is a system with as
    /// many solutions and the same values of this coordinate, it may be solved again for them.
    pub(crate) fn coordinates(
        &self,
        variable: usize,
        wanted: &[usize],
        again: Option<&System>,
    ) -> Result<Vec<Algebraic>, Failure> {
        let is_rational = wanted.iter().all(|&i| self.listed[i].coordinates[variable].rational.is_some());
        let choices = if is_rational { Vec::new() } else { self.choices(variable, again)? };
        let (mut listed, mut digits) = (self.listed.clone(), FIRST_DIGITS);
        loop {
            let found = wanted.iter().map(|&i| identify(&listed[i].coordinates[variable], digits, &choices));
            if let Some(all) = found.collect() {
                return Ok(all);
            }
            digits *= 4;
            listed = self.examine(digits)?;
        }
    }

    /// Real numbers among which is this coordinate of every real solution.
    fn choices(&self, variable: usize, again: Option<&System>) -> Result<Vec<Algebraic>, Failure> {
        let (budget, count) = (self.budget, self.representation.count());
        if let Some(roots) = as_roots(&self.representation, variable) {
            return Ok(roots);
        } else if let Some(system) = again.filter(|_| count > FEW_SOLUTIONS) {
            let again = with_last(system, variable).solve_knowing(count, budget).or_else(unless_exhausted)?;
            if let Some(roots) = again.and_then(|again| as_roots(&again, system.ring().variables() - 1)) {
                return Ok(roots);
            }
        }
        let (plane, eliminant) = (Ring::new(2), self.representation.eliminant());
        let lifted = |p: &Polynomial| p.rename(plane, |_| 0);
        let numerator = &self.representation.numerators()[variable];
        let equation = lifted(&eliminant.derivative(0)) * plane.variable(1) - lifted(numerator);
        let mut all = Vec::new();
        for (factor, _) in eliminant.factors_within(budget)? {
            if !real_roots(&factor).is_empty() {
                all.extend(real_roots(&lifted(&factor).resultant_within(&equation, 0, budget)?));
            }
        }
        all.sort();
        all.dedup();
        Ok(all)
    }
}

/// The system with a variable in the last place. The solver tries first whether that one tells the solutions apart.
pub(crate) fn with_last(system: &System, variable: usize) -> System {
    let ring = system.ring();
    let mut places = (0..ring.variables()).collect_vec();
    places.swap(variable, ring.variables() - 1);
    System::new(ring, &system.equations().iter().map(|p| p.rename(ring, |x| places[x])).collect_vec())
}

/// The real roots of the eliminant f, if a coordinate is its variable u: its numerator is u·f′ − deg f·f.
fn as_roots(representation: &Representation, variable: usize) -> Option<Vec<Algebraic>> {
    let f = representation.eliminant();
    let own = f.ring().variable(0) * f.derivative(0) - f.scaled(&f.degree(0).into());
    (representation.numerators()[variable] == own).then(|| real_roots(&f))
}

/// The only one of the choices that agrees with a coordinate to so many digits.
fn identify(coordinate: &Coordinate, digits: u32, choices: &[Algebraic]) -> Option<Algebraic> {
    if let Some(rational) = &coordinate.rational {
        return Some(rational.clone().into());
    }
    let centre = coordinate.real.value();
    let radius = centre.clone().abs() / Rational::from(10).pow(digits - 1);
    let near = Algebraic::from(centre.clone() - &radius)..=Algebraic::from(centre + radius);
    choices.iter().filter(|choice| near.contains(choice)).exactly_one().ok().cloned()
}
