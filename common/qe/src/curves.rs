//! One free variable m, and as many equations as bound ones: the values that m takes on a part of a curve.
//!
//! As m moves, the real solutions move with it. The number that satisfy the other conditions can change only where
//! one comes from infinity, where the Jacobian vanishes, or where a condition's polynomial does. The first
//! happens at roots of leading coefficients in a Gröbner basis, and the others at the real solutions of systems
//! with one more equation. `docs/mathematics/elimination.md` has the argument.

use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;
use rug::Rational;
use takebe_algebra::groebner::{self, Order};
use takebe_algebra::real::{Algebraic, real_roots};
use takebe_algebra::solve::{Failure, Solution, System};
use takebe_algebra::{Polynomial, Ring};

use crate::answer::number::surroundings;
use crate::answer::witness::pin;
use crate::cgs::leading_term;
use crate::formula::vanishing_at;
use crate::minors::leading_minors;
use crate::solutions::{RealSolutions, equations_of, truths, unless_exhausted};
use crate::{Budget, Exhausted, Formula, Relation};

/// What is known of a value at which the truth may change. A later kind overrides an earlier one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Event {
    /// The conditions fail at the critical points over it. So it is taken only if its neighbours are.
    Critical,
    /// Nothing.
    Exceptional,
    /// They hold at a critical point over it.
    Taken,
}

/// The equations and the conditions, in a ring of the bound variables and then m.
struct Curve {
    equations: Vec<Polynomial>,
    conditions: Formula,
    m: usize,
    budget: Budget,
}

/// `exists variables: body`, if it is of this kind and all those systems have finitely many solutions.
pub(crate) fn eliminate(
    variables: &[usize],
    body: &Formula,
    _context: &[Formula],
    budget: Budget,
) -> Result<Option<Formula>, Exhausted> {
    let free = body.free_variables().into_iter().filter(|variable| !variables.contains(variable));
    let (Ok(m), Some(ring), count) = (free.exactly_one(), body.ring(), variables.len()) else {
        return Ok(None);
    };
    if count < 2 || equations_of(body).0.len() != count {
        return Ok(None);
    }
    let place = |variable| variables.iter().position(|&own| own == variable).unwrap_or(count);
    let (equations, conditions) = equations_of(&body.map_atoms(&mut |atom| {
        Formula::atom(atom.polynomial.rename(Ring::new(count + 1), place), atom.relation)
    }));
    let curve = Curve { equations, conditions, m: count, budget };
    let Some(events) = curve.events().or_else(unless_exhausted)? else { return Ok(None) };
    let ends = [None].into_iter().chain(events.keys().map(Some)).chain([None]).tuple_windows();
    let (mut parts, mut between) = (Vec::new(), Vec::new());
    for (lower, upper) in ends {
        let Some(truth) = curve.takes(&Algebraic::between(lower, upper).into())? else { return Ok(None) };
        let sides = [(lower, Ordering::Greater), (upper, Ordering::Less)].into_iter();
        let inside = sides.filter_map(|(end, side)| Some(compared(ring, m, end?, side)));
        parts.extend(truth.then(|| Formula::and(inside)));
        between.push(truth);
    }
    for ((value, event), neighbours) in events.iter().zip(between.windows(2)) {
        let truth = match event {
            Event::Taken => Some(true),
            Event::Critical if neighbours.contains(&false) => Some(false),
            _ => curve.takes(value)?,
        };
        let Some(truth) = truth else { return Ok(None) };
        parts.extend(truth.then(|| compared(ring, m, value, Ordering::Equal)));
    }
    Ok(Some(Formula::or(parts)))
}

/// That m is below a number, at it, or above it.
fn compared(ring: Ring, m: usize, value: &Algebraic, side: Ordering) -> Formula {
    let relation = [Relation::Lt, Relation::Eq, Relation::Gt][(side as i8 + 1) as usize];
    let beside = |x: &Rational, relation| Formula::atom(vanishing_at(x, ring, m), relation);
    if let Some(value) = value.rational() {
        return beside(&value, relation);
    }
    let ((lower, upper), polynomial) = (surroundings(value), value.polynomial());
    let is_rising = Algebraic::from(upper.clone()).sign_of(&polynomial).is_gt();
    let rising = if is_rising { polynomial } else { -polynomial }.rename(ring, |_| m);
    let near = Formula::and([
        beside(&lower, Relation::Gt),
        beside(&upper, Relation::Lt),
        Formula::atom(rising, relation),
    ]);
    match side {
        Ordering::Less => Formula::or([beside(&lower, Relation::Le), near]),
        Ordering::Equal => near,
        Ordering::Greater => Formula::or([beside(&upper, Relation::Ge), near]),
    }
}

impl Curve {
    fn formula(&self) -> Formula {
        let equations = self.equations.iter().map(|p| Formula::atom(p.clone(), Relation::Eq));
        Formula::and(equations.chain([self.conditions.clone()]))
    }

    /// Whether the conditions hold at some point with this value, if those are finitely many.
    fn takes(&self, value: &Algebraic) -> Result<Option<bool>, Exhausted> {
        let fibre = pin(Ring::new(self.m + 1), &self.formula(), self.m, value);
        Ok(truths(&fibre, self.budget)?.map(|truths| truths.contains(&true)))
    }

    /// Whether a conjunct forbids all the zeros of a polynomial.
    fn forbids(&self, factor: &Polynomial) -> bool {
        let atoms = self.conditions.conjuncts().iter().filter_map(Formula::as_atom);
        let mut strict = atoms.filter(|atom| !atom.relation.holds(Ordering::Equal));
        !factor.is_zero() && strict.any(|atom| atom.polynomial.exact_quotient(factor).is_some())
    }

    /// The values between which the truth is constant.
    fn events(&self) -> Result<Option<BTreeMap<Algebraic, Event>>, Failure> {
        let Some(poles) = self.poles()? else { return Ok(None) };
        let factors = self.conditions.factors(self.budget)?.into_iter();
        let (in_m, borders): (Vec<_>, Vec<_>) = factors.partition(|factor| factor.variables() == [self.m]);
        let exceptional =
            in_m.iter().chain(&poles).flat_map(real_roots).map(|value| (value, Event::Exceptional));
        let (mut events, pole) = (BTreeMap::from_iter(exceptional), poles.into_iter().reduce(|p, q| p * q));
        let gradient = |p: &Polynomial| (0..self.m).map(|x| p.derivative(x)).collect_vec();
        let jacobian = leading_minors(&self.equations.iter().map(gradient).collect_vec(), self.budget)?.pop();
        // The curve without the components that a condition has been seen to forbid.
        let mut part = self.equations.clone();
        for border in borders.into_iter().chain(jacobian) {
            let mut found = self.events_on(&part, &border, pole.as_ref())?;
            if found.is_none() && self.forbids(&border) {
                part = groebner::saturate(&part, &border, &Order::default(), self.budget)?;
                found = self.events_on(&part, &border, pole.as_ref())?;
            }
            let Some(found) = found else { return Ok(None) };
            for (value, event) in found {
                events.entry(value).and_modify(|known| *known = event.max(*known)).or_insert(event);
            }
        }
        Ok(Some(events))
    }

    /// Irreducible polynomials in m, off whose roots the solutions are finitely many and stay bounded.
    fn poles(&self) -> Result<Option<BTreeSet<Polynomial>>, Exhausted> {
        let order = Order::blocks(&[&(0..self.m).collect_vec()]);
        let basis = groebner::basis(&self.equations, &order, self.budget)?;
        let (leads, mut poles) =
            (basis.iter().map(|p| leading_term(&order, p)).collect_vec(), BTreeSet::new());
        for x in 0..self.m {
            let powers = leads.iter().filter(|(monomial, _)| monomial[x] == monomial.iter().sum::<u32>());
            let Some((_, coefficient)) = powers.min_by_key(|(_, coefficient)| coefficient.total_degree())
            else {
                return Ok(None);
            };
            poles.extend(coefficient.factors_within(self.budget)?.into_iter().map(|(factor, _)| factor));
        }
        Ok(Some(poles))
    }

    /// The values at the real points of a part where a polynomial vanishes, and near which the conditions may hold.
    fn events_on(
        &self,
        part: &[Polynomial],
        border: &Polynomial,
        pole: Option<&Polynomial>,
    ) -> Result<Option<Vec<(Algebraic, Event)>>, Failure> {
        let system = System::new(border.ring(), &[part, std::slice::from_ref(border)].concat());
        let saturated = pole.map(|pole| system.without_zeros_of(pole));
        let polynomials = self.conditions.atoms().map(|atom| atom.polynomial.clone()).unique().collect_vec();
        for system in [system].into_iter().chain(saturated) {
            let Some(representation) = system.solve(self.budget)? else { continue };
            let solutions = RealSolutions::new(system, representation, &polynomials, self.budget)?;
            let events = solutions.listed.iter().map(|solution| self.event_at(solution, &polynomials));
            let (wanted, events): (Vec<_>, Vec<_>) =
                events.enumerate().filter_map(|(place, event)| Some((place, event?))).unzip();
            return Ok(Some(solutions.coordinates(self.m, &wanted, None)?.into_iter().zip(events).collect()));
        }
        Ok(None)
    }

    /// None if the conditions fail all around the point.
    fn event_at(&self, point: &Solution, polynomials: &[Polynomial]) -> Option<Event> {
        let signs: BTreeMap<_, _> = polynomials.iter().zip(point.signs.iter().flatten()).collect();
        let holds = |is_near: bool| {
            let truth = self.conditions.map_atoms(&mut |atom| {
                let sign = *signs[&atom.polynomial];
                Formula::Constant(atom.relation.holds(sign) || is_near && sign.is_eq())
            });
            truth == Formula::TRUE
        };
        holds(true).then(|| if holds(false) { Event::Taken } else { Event::Critical })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Method;
    use crate::tests::{Block, answer, equivalent};

    #[test]
    fn ends_are_open_or_closed_as_their_critical_points_say() {
        for (question, expected) in [
            ("exists x, y: x*y = 1 and m = x + y", "m^2 >= 4"),
            ("exists x, y: x*y = 1 and m = y and x > 0", "m > 0"),
            ("exists x, y: x^2 + y^2 = 1 and m = x + y and x > 0 and y > 0", "m > 1 and m^2 <= 2"),
            ("exists x, y: x^2 + y^2 = 1 and m = x + y and x != y", "m^2 < 2"),
            ("exists x, y: y^2 = x^2*(x - 1) and m = x", "m = 0 or m >= 1"),
            ("exists x, y: y = x^2 and x*m = y^2 + x and x > 0", "m > 1"),
            ("exists x, y: y = x^3 and m = y and x != 0", "m != 0"),
            ("exists x, y: y = x^2 - x and m = y and x != 0", "4*m >= -1"),
        ] {
            assert!(equivalent(&Block::read(question).answer_text(eliminate), expected), "{question}");
        }
    }

    #[test]
    fn the_answer_is_that_of_a_decomposition() {
        let (mut rng, mut applied) = (fastrand::Rng::with_seed(1), 0);
        for _ in 0..150 {
            let mut polynomial = |terms: usize| {
                let monomials = ["1", "x", "y", "m", "x*y", "x^2", "y^2", "m*x", "m*y"];
                let chosen = rng.choose_multiple(monomials, terms).into_iter();
                chosen
                    .map(|monomial| format!("({})*{monomial}", rng.choice([-2, -1, 1, 1]).unwrap()))
                    .join(" + ")
            };
            let [f, g, p, q] = [3, 3, 2, 2].map(&mut polynomial);
            let [r, s] = [(); 2].map(|()| rng.choice([">", ">=", "!=", "<"]).unwrap());
            let junction = rng.choice(["and", "or"]).unwrap();
            let text = format!("exists x, y: {f} = 0 and {g} = 0 and ({p} {r} 0 {junction} {q} {s} 0)");
            let block = Block::read(&text);
            if block.formula().bound_here().len() == 2 && block.attempt(eliminate).is_some() {
                assert!(equivalent(&block.answer_text(eliminate), &answer(&text, Method::Cad)), "{text}");
                applied += 1;
            }
        }
        assert!(applied > 50, "{applied}");
    }
}
