//! Narrowing a root's interval, by Abbott's quadratic interval refinement: the secant guesses one of N
//! parts, and N is squared after each right guess. The first step tries a leap, to where floating point puts the root.

use std::rc::Rc;

use rug::{Integer, Rational};

use super::ball::Ball;
use super::{Point, Root, newton};
use crate::work::Exhausted;

impl Point {
    /// A rational number within 2^−bits of a value for one variable.
    pub fn near(&self, root: &Root, bits: u32) -> Result<Rational, Exhausted> {
        self.refine(root, bits.into()).map(|()| root.bounds().0)
    }

    /// Narrows the interval to less than 2^−bits.
    pub(super) fn refine(&self, root: &Root, bits: i64) -> Result<(), Exhausted> {
        while root.accuracy() < bits {
            self.narrow(root, bits - root.accuracy() + 1)?;
        }
        Ok(())
    }

    /// One step, which gains about `most` bits at most.
    pub(super) fn narrow(&self, root: &Root, most: i64) -> Result<(), Exhausted> {
        let Some(speed) = root.state().equation.as_ref().map(|equation| equation.speed) else {
            return Ok(());
        };
        if speed == 0 && self.leap(root)? {
            return Ok(());
        }
        let speed = i64::from(if speed == 0 { 2 } else { speed }).min(most).max(1) as u32;
        let (mut lower, mut upper) = root.bounds();
        let mut precision = (root.accuracy().max(0) as u32 + 2 * speed + 32).next_power_of_two();
        let (coefficients, at_lower, at_upper) = loop {
            self.budget.spend(1500)?;
            let coefficients = self.approximation(root, &mut precision)?;
            let [at_lower, at_upper] = [&lower, &upper].map(|x| Ball::horner(&coefficients, x));
            let sharp = |ball: &Ball| ball.centre.significant_bits() > ball.radius.significant_bits() + 2;
            let rise = Integer::from(&at_upper.centre - &at_lower.centre).significant_bits();
            if sharp(&at_lower) && sharp(&at_upper) && rise > at_upper.radius.significant_bits() + speed + 8 {
                break (coefficients, at_lower.centre, at_upper.centre);
            }
            precision *= 2;
        };
        let step = Rational::from(&upper - &lower) >> speed;
        let guess = Integer::from(&at_lower << speed).div_rem_round(&at_lower - at_upper).0;
        let guess = guess.clamp(&Integer::from(1), &((Integer::from(1) << speed) - 1));
        let mut x = Rational::from(&step * &guess) + &lower;
        for _ in 0..2 {
            let sign = match (Ball::horner(&coefficients, &x).sign(), root.equation()) {
                (Some(sign), _) => sign,
                (None, Some((polynomial, variable))) => {
                    self.sign(&polynomial.specialize(&[(variable, &x)]))?
                }
                (None, None) => return Ok(()),
            };
            if sign.is_eq() {
                root.become_rational(x);
                return Ok(());
            } else if sign == at_lower.cmp0() {
                lower.clone_from(&x);
                x += &step;
            } else {
                upper.clone_from(&x);
                x -= &step;
            }
            if x <= lower || x >= upper {
                break;
            }
        }
        let mut state = root.0.borrow_mut();
        if let Some(equation) = &mut state.equation {
            equation.speed =
                if Rational::from(&upper - &lower) <= step { 2 * speed } else { speed.div_ceil(2) };
        }
        (state.lower, state.upper) = (lower, upper);
        Ok(())
    }

    /// Takes the interval that floating point proposes, if the signs at its ends differ.
    fn leap(&self, root: &Root) -> Result<bool, Exhausted> {
        let coefficients = self.approximation(root, &mut 96)?;
        let mut state = root.0.borrow_mut();
        let Some([lower, upper]) = newton::guess(&coefficients, &state.lower, &state.upper) else {
            return Ok(false);
        };
        let signs = [&lower, &upper].map(|x| Ball::horner(&coefficients, x).sign());
        let (Some(equation), [Some(a), Some(b)]) = (&mut state.equation, signs) else { return Ok(false) };
        if a != b {
            equation.speed = 24;
            (state.lower, state.upper) = (lower, upper);
        }
        Ok(a != b)
    }

    /// The coefficients of a root's polynomial, to this precision or to a higher one that is at hand.
    fn approximation(&self, root: &Root, precision: &mut u32) -> Result<Rc<[Ball]>, Exhausted> {
        let Some((polynomial, variable)) = root.equation() else { return Ok(Rc::default()) };
        let last = root.state().equation.as_ref().and_then(|equation| equation.approximation.clone());
        if let Some((known, coefficients)) = last.filter(|(known, _)| known >= precision) {
            *precision = known;
            return Ok(coefficients);
        }
        let coefficients = Rc::from(self.approximate(&polynomial, Some(variable), *precision)?);
        if let Some(equation) = &mut root.0.borrow_mut().equation {
            equation.approximation = Some((*precision, Rc::clone(&coefficients)));
        }
        Ok(coefficients)
    }
}
