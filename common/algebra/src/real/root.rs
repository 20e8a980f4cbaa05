//! One coordinate of a point.

use std::cell::{Ref, RefCell};
use std::rc::Rc;

use rug::Rational;

use super::ball::Ball;
use crate::Polynomial;

/// A real number that is algebraic over the earlier coordinates of a [`Point`](super::Point), and has a
/// meaning only while they stay. Clones share what is learnt about it.
#[derive(Clone, Debug)]
pub struct Root(pub(super) Rc<RefCell<Isolated>>);

#[derive(Clone, Debug, Default)]
pub(super) struct Isolated {
    /// The ends of an open interval, or twice the number itself.
    pub(super) lower: Rational,
    pub(super) upper: Rational,
    /// None once the number is known to be rational.
    pub(super) equation: Option<Equation>,
}

/// A polynomial in the root's variable, which is its main one, and earlier coordinates. At these, its
/// leading coefficient is not zero, and the number is its only root in the closed interval, and simple.
#[derive(Clone, Debug)]
pub(super) struct Equation {
    pub(super) polynomial: Polynomial,
    pub(super) variable: usize,
    /// A multiple of the polynomial here that also has no other root in the closed interval: the lightest one. The
    /// number may be a multiple root of it.
    pub(super) lighter: Option<Polynomial>,
    /// Other polynomials that are known to vanish at the number.
    pub(super) zeros: Vec<Polynomial>,
    /// Whether a smaller polynomial has been looked for. If it has no other variable, it is irreducible.
    pub(super) settled: bool,
    /// The bits that the next step of refinement hopes to gain; 0 before the first.
    pub(super) speed: u32,
    /// A precision, and the coefficients to it.
    pub(super) approximation: Option<(u32, Rc<[Ball]>)>,
}

impl From<Rational> for Root {
    fn from(value: Rational) -> Self {
        Self(Rc::new(RefCell::new(Isolated { lower: value.clone(), upper: value, equation: None })))
    }
}

impl Root {
    pub(super) fn new(
        polynomial: &Polynomial,
        variable: usize,
        (lower, upper): (Rational, Rational),
    ) -> Self {
        let equation = (lower != upper).then(|| Equation {
            polynomial: polynomial.clone(),
            variable,
            lighter: None,
            zeros: Vec::new(),
            settled: false,
            speed: 0,
            approximation: None,
        });
        Self(Rc::new(RefCell::new(Isolated { lower, upper, equation })))
    }

    /// The root of a squarefree polynomial in one variable that had these [`Self::bounds`].
    pub fn between_bounds(polynomial: &Polynomial, bounds: (Rational, Rational)) -> Self {
        Self::new(polynomial, polynomial.main_variable().unwrap_or_default(), bounds)
    }

    /// The number, if it is known to be rational.
    pub fn rational(&self) -> Option<Rational> {
        let state = self.state();
        state.equation.is_none().then(|| state.lower.clone())
    }

    pub(super) fn state(&self) -> Ref<'_, Isolated> {
        self.0.borrow()
    }

    /// Its polynomial and variable, unless it is known to be rational.
    pub(super) fn equation(&self) -> Option<(Polynomial, usize)> {
        self.state().equation.as_ref().map(|equation| (equation.polynomial.clone(), equation.variable))
    }

    /// The ends of an open interval in which it is the only root of its polynomial, or twice the number itself.
    pub fn bounds(&self) -> (Rational, Rational) {
        let state = self.state();
        (state.lower.clone(), state.upper.clone())
    }

    /// The largest b such that the interval is surely narrower than 2^−b.
    pub(super) fn accuracy(&self) -> i64 {
        let state = self.state();
        if state.equation.is_none() {
            i64::MAX
        } else {
            -magnitude(&Rational::from(&state.upper - &state.lower))
        }
    }

    pub(super) fn become_rational(&self, value: Rational) {
        *self.0.borrow_mut() = Isolated { lower: value.clone(), upper: value, equation: None };
    }

    /// Notes that a polynomial vanishes here.
    pub(super) fn remember(&self, polynomial: &Polynomial) {
        if let Some(equation) =
            self.0.borrow_mut().equation.as_mut().filter(|e| !e.zeros.contains(polynomial))
        {
            equation.zeros.push(polynomial.clone());
        }
    }

    /// Notes a multiple of its polynomial that has no other root in its closed interval, and whose leading coefficient
    /// is not zero. A gcd is often far heavier than its operands, so those prove later zeros more cheaply.
    pub(super) fn remember_multiple(&self, multiple: &Polynomial) {
        self.remember(multiple);
        if let Some(Equation { lighter, .. }) = &mut self.0.borrow_mut().equation {
            *lighter = lighter.take().into_iter().chain([multiple.clone()]).min_by_key(size);
        }
    }

    /// Such a multiple, if it is lighter than its own polynomial.
    pub(super) fn lighter_multiple(&self) -> Option<Polynomial> {
        let state = self.state();
        let equation = state.equation.as_ref()?;
        equation.lighter.clone().filter(|multiple| size(multiple) < size(&equation.polynomial))
    }

    /// Whether a polynomial is a multiple of one that is known to vanish here.
    pub(super) fn is_known_zero_of(&self, polynomial: &Polynomial) -> bool {
        let fits = |zero: &Polynomial| {
            zero.known_degrees().iter().zip(polynomial.known_degrees()).all(|(a, b)| a <= b)
        };
        let divides = |zero: &Polynomial| {
            zero == polynomial || fits(zero) && polynomial.exact_quotient(&zero.primitive_part()).is_some()
        };
        self.state().equation.as_ref().is_some_and(|e| divides(&e.polynomial) || e.zeros.iter().any(divides))
    }

    /// Takes a divisor of its polynomial that has the number as a root.
    pub(super) fn adopt(&self, polynomial: Polynomial) {
        if let Some(value) = rational_root(&polynomial) {
            self.become_rational(value);
        } else if let Some((old, _)) = self.equation().filter(|(old, _)| *old != polynomial) {
            self.remember_multiple(&old);
            if let Some(equation) = &mut self.0.borrow_mut().equation {
                (equation.polynomial, equation.settled, equation.approximation) = (polynomial, false, None);
            }
        }
    }
}

/// About the bits that a polynomial takes.
pub(super) fn size(polynomial: &Polynomial) -> u64 {
    polynomial.term_count() as u64 * (64 + polynomial.bits())
}

/// An exponent e with |x| < 2^e.
pub(super) fn magnitude(x: &Rational) -> i64 {
    i64::from(x.numer().significant_bits()) - i64::from(x.denom().significant_bits()) + 1
}

/// The root of a polynomial a·x + b with integers a and b.
pub(super) fn rational_root(polynomial: &Polynomial) -> Option<Rational> {
    let variable = polynomial.main_variable().filter(|&variable| polynomial.degree(variable) == 1)?;
    let [b, a] = [0, 1].map(|power| polynomial.coefficient(variable, power).as_constant());
    Some(Rational::from((-b?, a?)))
}
