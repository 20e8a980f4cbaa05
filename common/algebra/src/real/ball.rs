//! Interval arithmetic on integers.

use std::cmp::Ordering;

use rug::{Integer, Rational};

use crate::polynomial::cost;
use crate::work::charge;

/// The reals within `radius` of `centre`, both in units of 2^−precision. The caller keeps the precision.
#[derive(Clone, Debug, Default)]
pub(super) struct Ball {
    pub(super) centre: Integer,
    pub(super) radius: Integer,
}

impl Ball {
    pub(super) fn integer(value: &Integer, precision: u32) -> Self {
        Self { centre: Integer::from(value << precision), radius: Integer::new() }
    }

    /// A ball that holds the interval.
    pub(super) fn around(lower: &Rational, upper: &Rational, precision: u32) -> Self {
        let scaled = |x: &Rational| Integer::from(x.numer() << precision) / x.denom();
        let centre = scaled(lower);
        Self { radius: scaled(upper) - &centre + 2, centre }
    }

    /// The sign, if the ball does not hold zero.
    pub(super) fn sign(&self) -> Option<Ordering> {
        self.centre.cmp_abs(&self.radius).is_gt().then(|| self.centre.cmp0())
    }

    pub(super) fn times(&self, other: &Self, precision: u32) -> Self {
        charge(150 + 2 * cost::integer_product(self.bits(), other.bits()));
        let mut radius = Integer::from(&*self.centre.as_abs() * &other.radius);
        radius += &*other.centre.as_abs() * &self.radius;
        radius += &self.radius * &other.radius;
        Self {
            centre: Integer::from(&self.centre * &other.centre) >> precision,
            radius: (radius >> precision) + 2,
        }
    }

    /// The quotient, unless the divisor holds zero.
    pub(super) fn over(&self, divisor: &Self, precision: u32) -> Option<Self> {
        divisor.sign()?;
        charge(300 + 4 * cost::integer_product(self.bits() + u64::from(precision), divisor.bits()));
        let centre = Integer::from(&self.centre << precision) / &divisor.centre;
        let spread = (Integer::from(centre.abs_ref()) + 1) * &divisor.radius
            + Integer::from(&self.radius << precision);
        Some(Self { centre, radius: spread / Integer::from(&*divisor.centre.as_abs() - &divisor.radius) + 2 })
    }

    /// Adds `factor` times `other`.
    pub(super) fn add_multiple(&mut self, factor: &Integer, other: &Self) {
        charge(30 + cost::integer_product(factor.significant_bits().into(), other.bits()));
        self.centre += factor * &other.centre;
        self.radius += &*factor.as_abs() * &other.radius;
    }

    /// Σ `coefficients[i]` · xⁱ, at the precision of the coefficients.
    pub(super) fn horner(coefficients: &[Self], x: &Rational) -> Self {
        let shift = x.denom().is_power_of_two().then(|| x.denom().significant_bits() - 1);
        let (bits, factor) =
            (coefficients.first().map_or(0, Self::bits), x.numer().significant_bits().into());
        let room = |bits: u64| Integer::with_capacity((bits + factor + 128) as usize);
        let mut sum = Self { centre: room(bits), radius: room(0) };
        for coefficient in coefficients.iter().rev() {
            sum.centre *= x.numer();
            sum.radius *= &*x.numer().as_abs();
            for part in [&mut sum.centre, &mut sum.radius] {
                match shift {
                    Some(shift) => *part >>= shift,
                    None => *part /= x.denom(),
                }
            }
            sum.centre += &coefficient.centre;
            sum.radius += &coefficient.radius;
            sum.radius += 2;
        }
        charge(coefficients.len() as u64 * (60 + 2 * cost::integer_product(bits.max(sum.bits()), factor)));
        sum
    }

    fn bits(&self) -> u64 {
        self.centre.significant_bits().into()
    }
}
