//! The sign of a polynomial at a point.

use std::cell::RefCell;
use std::cmp::Ordering;

use rug::Integer;
use rustc_hash::FxHashMap;

use super::Root;
use super::ball::Ball;
use super::order::simplest_between;
use super::root::size;
use crate::work::{Budget, Exhausted};
use crate::{Polynomial, Ring};

/// Real algebraic values for some variables. They are set from the last variable towards the first, and
/// each may be a root of a polynomial in the ones set before it.
pub struct Point {
    coordinates: Vec<Option<Root>>,
    pub(super) budget: Budget,
    /// The lowest subresultants of some pairs, which neighbouring points ask for again.
    pub(super) chains: RefCell<FxHashMap<[Polynomial; 2], Vec<Polynomial>>>,
    pub(super) source: Box<Source>,
}

/// What stands in for [`Polynomial::subresultants`] in the operands' main variable.
pub(super) type Source = dyn Fn([&Polynomial; 2], u32) -> Result<Vec<Polynomial>, Exhausted>;

/// The bits with which a sign is sought first. A leap of refinement mostly gives them.
const FIRST_PRECISION: u32 = 40;

/// Whether division by an equation makes polynomials smaller. Otherwise their coefficients grow by more
/// than their degrees fall.
fn is_light(equation: &Polynomial, variable: usize) -> bool {
    equation.degree(variable) <= 4 && equation.leading_coefficient(variable).is_constant()
}

impl Point {
    /// The point with no coordinate set, which works within this budget.
    pub fn new(ring: Ring, budget: Budget) -> Self {
        Self::with_subresultants(ring, budget, move |[p, q], least| {
            p.subresultants(q, p.main_variable().unwrap_or_default(), least, budget)
        })
    }

    /// The same, for a caller that keeps subresultants. They are the dearest part of proving a zero, and the same
    /// at every point. `source` must do what [`Polynomial::subresultants`] does in the operands' main variable.
    pub fn with_subresultants(
        ring: Ring,
        budget: Budget,
        source: impl Fn([&Polynomial; 2], u32) -> Result<Vec<Polynomial>, Exhausted> + 'static,
    ) -> Self {
        let (coordinates, chains) = (vec![None; ring.variables()], RefCell::default());
        Self { coordinates, budget, chains, source: Box::new(source) }
    }

    /// Sets a coordinate, to a rational number or to one of [`Self::roots`] in this variable.
    pub fn set(&mut self, variable: usize, value: Root) {
        self.coordinates[variable] = Some(value);
    }

    /// Forgets a coordinate.
    pub fn clear(&mut self, variable: usize) {
        self.coordinates[variable] = None;
    }

    /// The sign of a polynomial, all of whose variables must be set.
    pub fn sign(&self, polynomial: &Polynomial) -> Result<Ordering, Exhausted> {
        self.budget.check()?;
        let polynomial = self.specialize(polynomial, None);
        let Some(variable) = polynomial.main_variable() else {
            return Ok(polynomial.leading_integer().cmp0());
        };
        let (root, mut precision, mut tested) = (self.coordinate(variable), FIRST_PRECISION, false);
        // A zero is cheap to prove in one variable; in more, closer approximations come first.
        let patience = if polynomial.variables().len() == 1 { 0 } else { 128 + polynomial.bits() / 2 };
        loop {
            if let Some(sign) = self.approximate(&polynomial, None, precision)?[0].sign() {
                return Ok(sign);
            }
            let test = !tested && u64::from(precision) >= patience;
            if test && self.is_root(root, &polynomial, variable)?
                || !test && precision == FIRST_PRECISION && root.is_known_zero_of(&polynomial)
            {
                return Ok(Ordering::Equal);
            }
            tested |= test;
            precision *= if precision == FIRST_PRECISION { 4 } else { 2 };
        }
    }

    pub(super) fn ring(&self) -> Ring {
        Ring::new(self.coordinates.len())
    }

    pub(super) fn coordinate(&self, variable: usize) -> &Root {
        self.coordinates[variable].as_ref().expect("the polynomial's variables are set")
    }

    /// A positive multiple of the polynomial with the rational coordinates put in, but for `keep`.
    pub(super) fn specialize(&self, polynomial: &Polynomial, keep: Option<usize>) -> Polynomial {
        let occurs = |&(v, _): &(usize, _)| polynomial.degree(v) > 0 && Some(v) != keep;
        let set = self
            .coordinates
            .iter()
            .enumerate()
            .filter(occurs)
            .filter_map(|(v, root)| Some((v, root.as_ref()?.state())));
        let rational: Vec<_> = set.filter(|(_, state)| state.equation.is_none()).collect();
        polynomial.specialize(&rational.iter().map(|(v, state)| (*v, &state.lower)).collect::<Vec<_>>())
    }

    /// Balls around the coefficients in `variable`, or around the value if there is none.
    pub(super) fn approximate(
        &self,
        polynomial: &Polynomial,
        variable: Option<usize>,
        precision: u32,
    ) -> Result<Vec<Ball>, Exhausted> {
        let one = Ball::integer(&Integer::from(1), precision);
        let mut tables = Vec::new();
        for other in polynomial.variables().into_iter().filter(|&other| Some(other) != variable) {
            let root = self.coordinate(other);
            self.refine(root, precision.into())?;
            let base = Ball::around(&root.state().lower, &root.state().upper, precision);
            let mut powers = vec![base.clone()];
            for _ in 1..polynomial.degree(other) {
                powers.push(powers[powers.len() - 1].times(&base, precision));
            }
            tables.push((other, powers));
        }
        let mut sums = vec![Ball::default(); variable.map_or(0, |v| polynomial.degree(v)) as usize + 1];
        for (exponents, coefficient) in polynomial.terms() {
            let sum = &mut sums[variable.map_or(0, |v| exponents[v]) as usize];
            let mut powers = tables
                .iter()
                .filter(|(v, _)| exponents[*v] > 0)
                .map(|(v, powers)| &powers[exponents[*v] as usize - 1]);
            let first = powers.next().unwrap_or(&one);
            let product = powers.fold(None, |all: Option<Ball>, power| {
                Some(all.as_ref().unwrap_or(first).times(power, precision))
            });
            sum.add_multiple(&coefficient, product.as_ref().unwrap_or(first));
        }
        self.budget.check()?;
        Ok(sums)
    }

    /// Whether the polynomial vanishes with `root` for `variable`, its main one.
    pub(super) fn is_root(
        &self,
        root: &Root,
        polynomial: &Polynomial,
        variable: usize,
    ) -> Result<bool, Exhausted> {
        self.settle(root)?;
        let Some((own, _)) = root.equation() else {
            let value = root.bounds().0;
            return Ok(self.sign(&polynomial.specialize(&[(variable, &value)]))?.is_eq());
        };
        let mut rest = self.specialize(polynomial, Some(variable));
        if root.is_known_zero_of(&rest) {
            return Ok(true);
        } else if own.variables() == [variable] && rest.variables() == [variable] {
            return Ok(false);
        } else if is_light(&own, variable) {
            rest = rest.pseudo_remainder(&own, variable, self.budget)?;
        }
        let rest = self.trim(&self.reduce(&rest, variable)?, variable)?;
        let mut shared = rest.is_zero();
        if rest.degree(variable) > 0 {
            shared = match root.lighter_multiple() {
                Some(multiple) if !is_light(&own, variable) => self.has_root(
                    &self.gcd(&self.specialize(&multiple, Some(variable)), &rest, variable)?,
                    root,
                    variable,
                )?,
                _ => self.divide_equation(root, &own, &rest)?,
            };
        }
        if shared {
            root.remember(&self.specialize(polynomial, Some(variable)));
        }
        Ok(shared)
    }

    /// Whether the root of `own` is one of `other`. If so it takes their gcd for its polynomial, unless that is large.
    fn divide_equation(&self, root: &Root, own: &Polynomial, other: &Polynomial) -> Result<bool, Exhausted> {
        let variable = own.main_variable().unwrap_or_default();
        let divisor = self.gcd(own, other, variable)?;
        let is_all = divisor.degree(variable) == own.degree(variable);
        let is_shared =
            is_all || divisor.degree(variable) > 0 && self.changes_sign(&divisor, root, variable)?;
        if is_shared && !is_all && size(&divisor) <= 4 * size(own) {
            root.adopt(divisor);
        }
        Ok(is_shared)
    }

    /// Whether a polynomial that has no other root in the root's closed interval has that one. Its multiplicity there
    /// is odd, or else that of the gcd with the derivative is.
    fn has_root(&self, p: &Polynomial, root: &Root, variable: usize) -> Result<bool, Exhausted> {
        Ok(p.degree(variable) > 0 && self.changes_sign(p, root, variable)?
            || p.degree(variable) > 1
                && self.changes_sign(&self.gcd(p, &p.derivative(variable), variable)?, root, variable)?)
    }

    /// Whether a polynomial has other signs at the two ends of the root's interval.
    fn changes_sign(&self, divisor: &Polynomial, root: &Root, variable: usize) -> Result<bool, Exhausted> {
        let [at_lower, at_upper] =
            <[_; 2]>::from(root.bounds()).map(|x| self.sign(&divisor.specialize(&[(variable, &x)])));
        Ok(at_lower? != at_upper?)
    }

    /// Gives a root the smallest polynomial that is cheap to find, before exact work is done with it.
    pub fn settle(&self, root: &Root) -> Result<(), Exhausted> {
        let settled = root.state().equation.as_ref().is_none_or(|equation| equation.settled);
        let Some((polynomial, variable)) = root.equation().filter(|_| !settled) else { return Ok(()) };
        let mut polynomial = self.specialize(&polynomial, Some(variable));
        if polynomial.variables().len() > 1 {
            self.refine(root, 40)?;
            let (lower, upper) = root.bounds();
            let guess = simplest_between(&lower, &upper);
            if guess.denom().significant_bits() <= 12
                && self.sign(&polynomial.specialize(&[(variable, &guess)]))?.is_eq()
            {
                root.become_rational(guess);
                return Ok(());
            }
            polynomial = self.specialize(&polynomial, Some(variable));
        }
        if polynomial.variables().len() == 1 {
            for (factor, _) in polynomial.factors_within(self.budget)? {
                if self.changes_sign(&factor, root, variable)? {
                    polynomial = factor;
                    break;
                }
            }
        }
        root.adopt(polynomial);
        if let Some(equation) = &mut root.0.borrow_mut().equation {
            equation.settled = true;
        }
        Ok(())
    }

    /// The polynomial times a number that is not zero, reduced by the light equations before `variable`.
    pub(super) fn reduce(&self, polynomial: &Polynomial, variable: usize) -> Result<Polynomial, Exhausted> {
        let mut reduced = polynomial.clone();
        for earlier in variable + 1..self.coordinates.len() {
            if reduced.degree(earlier) == 0 {
                continue;
            }
            let root = self.coordinate(earlier);
            self.settle(root)?;
            reduced = match root.equation() {
                Some((own, _)) if is_light(&own, earlier) => {
                    reduced.pseudo_remainder(&own, earlier, self.budget)?
                }
                Some(_) => reduced,
                None => reduced.specialize(&[(earlier, &root.state().lower)]),
            };
        }
        Ok(reduced.primitive_part())
    }

    /// The polynomial without the leading coefficients in `variable` that vanish here.
    pub(super) fn trim(&self, polynomial: &Polynomial, variable: usize) -> Result<Polynomial, Exhausted> {
        let mut trimmed = polynomial.clone();
        while !trimmed.is_zero() {
            let leading = trimmed.leading_coefficient(variable);
            if self.sign(&leading)?.is_ne() {
                break;
            }
            trimmed -= leading * polynomial.ring().variable(variable).pow(trimmed.degree(variable));
        }
        Ok(trimmed)
    }
}
