//! A guess at a root in floating point, which only proposes an interval. It takes the place of some twenty exact
//! evaluations, and needs two to be confirmed.
//!
//! Sums, products and quotients are rounded alike on every machine, so the guess is the same everywhere.

use rug::Rational;

use super::ball::Ball;
use crate::work::charge;

/// With more coefficients than this, rounding leaves few bits.
const MOST_COEFFICIENTS: usize = 64;
const MOST_STEPS: usize = 60;
/// A guess must make the interval narrower by this factor.
const LEAST_GAIN: f64 = 1024.0;

/// 2ⁿ, or zero where that is too small to be a normal number.
fn power_of_two(n: i64) -> f64 {
    f64::from_bits(((n + 1023).clamp(0, 2047) as u64) << 52)
}

/// The value and the slope at x, and about the error of the value.
fn evaluate(coefficients: &[f64], x: f64) -> [f64; 3] {
    charge(10 + 3 * coefficients.len() as u64);
    let [value, slope, size] = coefficients.iter().rev().fold([0.0; 3], |[value, slope, size], c| {
        [value * x + c, slope * x + value, size * x.abs() + c.abs()]
    });
    [value, slope, size * f64::EPSILON]
}

/// Newton's method, with bisection where it strays. It gives a point, and about its distance from the root.
fn solve(coefficients: &[f64], [mut lower, mut upper]: [f64; 2]) -> Option<[f64; 2]> {
    let (is_rising, mut x) = (evaluate(coefficients, lower)[0] < 0.0, lower.midpoint(upper));
    for _ in 0..MOST_STEPS {
        let [value, slope, error] = evaluate(coefficients, x);
        if value.abs() <= 2.0 * error {
            return Some([x, (4.0 * error / slope).abs().max(4.0 * f64::EPSILON * x.abs())]);
        }
        *(if (value < 0.0) == is_rising { &mut lower } else { &mut upper }) = x;
        let next = x - value / slope;
        x = if lower < next && next < upper { next } else { lower.midpoint(upper) };
    }
    None
}

/// A far narrower interval inside this one that is likely to hold its only root. There is none around a short binary
/// fraction, which may be the root itself: exact steps will hit that.
pub(super) fn guess(coefficients: &[Ball], lower: &Rational, upper: &Rational) -> Option<[Rational; 2]> {
    if coefficients.len() > MOST_COEFFICIENTS {
        return None;
    }
    charge(600 + 30 * coefficients.len() as u64);
    let largest = coefficients.iter().map(|c| c.centre.significant_bits()).max()?;
    let scaled = |c: &Ball| {
        let (mantissa, exponent) = c.centre.to_f64_exp();
        mantissa * power_of_two(i64::from(exponent) - i64::from(largest))
    };
    let ends = [lower, upper].map(Rational::to_f64);
    let [x, distance] = solve(&coefficients.iter().map(scaled).collect::<Vec<_>>(), ends)?;
    let step = power_of_two((distance.to_bits() >> 52) as i64 - 1022);
    let is_useful =
        step * LEAST_GAIN < ends[1] - ends[0] && ((256.0 * x).round() / 256.0 - x).abs() > 2.0 * step;
    let [a, b] = [-1.0, 1.0].map(|side| Rational::from_f64(((x / step).round() + side) * step));
    Some([a?, b?]).filter(|[a, b]| is_useful && lower < a && b < upper)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_guess_has_forty_bits_of_a_square_root_and_leaves_an_integer_alone() {
        let root_of =
            |n: i32| guess(&[-n, 0, 1].map(|c| Ball::integer(&c.into(), 64)), &1.into(), &100.into());
        for n in [2, 3, 1000, 9998] {
            let [a, b] = root_of(n).unwrap();
            assert!(a.clone().square() < n && n < b.clone().square() && (b - a) << 40 < 1, "{n}");
        }
        assert_eq!(root_of(49), None);
    }
}
