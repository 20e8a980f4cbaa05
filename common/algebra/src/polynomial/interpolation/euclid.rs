//! Resultants and subresultants at many points at once, by Euclid's algorithm without inverses.
//!
//! Degrees are formal, so a leading coefficient may be zero. Let a and b have degrees m ≥ n > j and leading
//! coefficients α and β, and let r, of degree n − 1, be the remainder of β^(m−n+1)·a by b. Then
//!
//! - β^((m−n+1)(n−j−1)) · Sⱼ(a, b) = (−1)^((m−j)(n−j)) · Sⱼ(b, r),
//! - if β = 0, Sⱼ(a, b) is α times the subresultant with b taken of degree n − 1, and
//! - once b has the degree j, Sⱼ(a, b) = β^(m−j−1) · b.
//!
//! These are identities of polynomials. So all points may take the same steps, and one at which β vanishes by
//! chance only gets the denominator 0.

use super::vectors::{ONE, Quotient, is_zero, negative};
use crate::modular::{Lanes, VectorField};

/// The value at x of Sⱼ, which for j = 0 is the resultant. The coefficients start with the constant one, and are
/// overwritten.
pub(super) fn subresultant(
    field: VectorField,
    [mut a, mut b]: [&mut [Lanes]; 2],
    j: usize,
    x: &Lanes,
) -> Quotient {
    let both_odd = |a: &[Lanes], b: &[Lanes]| [a, b].iter().all(|p| (p.len() - j).is_multiple_of(2));
    let mut is_negative = a.len() < b.len() && both_odd(a, b);
    if a.len() < b.len() {
        (a, b) = (b, a);
    }
    // The denominator still lacks `pending` to the power n − j − 1, and takes one factor whenever n falls.
    let (mut numerator, mut denominator, mut pending) = (ONE, ONE, ONE);
    for n in (j + 1..b.len()).rev() {
        if is_zero(&b[n]) {
            numerator = field.multiply(&numerator, &a[a.len() - 1]);
            b = &mut b[..n];
        } else {
            is_negative ^= both_odd(a, b);
            pending = field.multiply(&pending, &pseudo_divide(field, a, b));
            (a, b) = (b, &mut a[..n]);
        }
        if n > j + 1 {
            denominator = field.multiply(&denominator, &pending);
        }
    }
    (j + 2..a.len()).for_each(|_| numerator = field.multiply(&numerator, &b[j]));
    let value = b[..j].iter().rev().fold(b[j], |sum, next| field.dot([(&sum, x), (next, &ONE)]));
    numerator = field.multiply(&numerator, &value);
    Quotient { numerator: if is_negative { negative(field, &numerator) } else { numerator }, denominator }
}

/// Leaves r in the first n coefficients of a, and returns β^(m−n+1).
fn pseudo_divide(field: VectorField, a: &mut [Lanes], b: &[Lanes]) -> Lanes {
    let (m, n) = (a.len() - 1, b.len() - 1);
    let (gap, leading) = (m - n, &b[n]);
    if gap == 1 {
        // The usual step: r = β²·a + (high·x + low)·b.
        let (scale, top) = (field.multiply(leading, leading), negative(field, &a[m]));
        let high = field.multiply(&top, leading);
        let low = negative(field, &field.dot([(leading, &a[n]), (&top, &b[n - 1])]));
        a[0] = field.dot([(&scale, &a[0]), (&low, &b[0])]);
        for (own, pair) in a[1..n].iter_mut().zip(b.windows(2)) {
            *own = field.dot([(&scale, &*own), (&high, &pair[0]), (&low, &pair[1])]);
        }
        return scale;
    }
    // A step changes only the n coefficients below the top one. The others get their power of β as they join.
    let mut scale = ONE;
    for shift in (0..=gap).rev() {
        a[shift] = field.multiply(&a[shift], &scale);
        let top = negative(field, &a[shift + n]);
        for (own, lower) in a[shift..].iter_mut().zip(&b[..n]) {
            *own = field.dot([(leading, &*own), (&top, lower)]);
        }
        scale = field.multiply(&scale, leading);
    }
    scale
}

/// About the number of short sums of products in [`subresultant`].
pub(super) fn operations(m: usize, n: usize) -> u64 {
    let (m, n) = (m.max(n) as u64, m.min(n) as u64);
    (m - n + 1) * (n + 3) + n * (n + 13) / 2
}
