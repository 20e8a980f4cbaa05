//! Writing real algebraic numbers.

use rug::Rational;
use serde_json::{Value, json};
use takebe_algebra::real::{Algebraic, real_roots};

/// The significant digits of an approximation.
pub(crate) const DIGITS: usize = 10;

pub(crate) fn decimal(number: &Algebraic) -> String {
    let mut places = DIGITS as u32 - 1;
    loop {
        let text = number.decimal(places);
        let digits = text.trim_start_matches(['-', '0', '.']).bytes().filter(u8::is_ascii_digit).count();
        if digits >= DIGITS {
            return text;
        }
        places += if digits == 0 { places } else { (DIGITS - digits) as u32 };
    }
}

/// A rational number exactly, and any other as `~` and a decimal.
pub(super) fn text(number: &Algebraic) -> String {
    number.rational().map_or_else(|| format!("~{}", decimal(number)), |rational| rational.to_string())
}

/// Simple fractions below and above an irrational number, with no conjugate between them.
pub(crate) fn surroundings(number: &Algebraic) -> (Rational, Rational) {
    let conjugates = real_roots(&number.polynomial());
    let below = conjugates.iter().rfind(|&conjugate| conjugate < number);
    let above = conjugates.iter().find(|&conjugate| conjugate > number);
    (Algebraic::between(below, Some(number)), Algebraic::between(Some(number), above))
}

pub(crate) fn json(number: &Algebraic) -> Value {
    if let Some(rational) = number.rational() {
        return json!({"rational": rational.to_string()});
    }
    let (polynomial, (lower, upper)) = (number.polynomial(), surroundings(number));
    let coefficients: Vec<_> =
        polynomial.coefficients(0).iter().map(|c| c.leading_integer().to_string()).collect();
    json!({"decimal": decimal(number), "polynomial": coefficients, "between": [lower.to_string(), upper.to_string()]})
}
