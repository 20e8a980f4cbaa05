//! What FLINT's operations cost, in the units of [`crate::work`]. These are fits to timings, not bounds.

use super::Polynomial;

fn terms(p: &Polynomial) -> u64 {
    p.term_count() as u64
}

/// The work on one coefficient. FLINT keeps those of under 62 bits in a word.
fn weight(bits: u64) -> u64 {
    if bits < 62 { 6 } else { 30 + bits / 64 }
}

/// The product of two integers with this many bits.
pub(crate) fn integer_product(left: u64, right: u64) -> u64 {
    let (small, large) = (left.min(right) / 64 + 1, left.max(right) / 64 + 1);
    15 + large.saturating_mul(small.min(6 * small.isqrt())) / 2
}

/// One pass over the terms.
pub(crate) fn pass(p: &Polynomial) -> u64 {
    let words = p.ring().variables() as u64 / 8;
    150 + 40 * words + terms(p) * (weight(p.bits()) + 2 * words)
}

/// A product: term by term, or through one large integer when the result is dense.
pub(crate) fn product(p: &Polynomial, q: &Polynomial) -> u64 {
    let each = if p.bits().max(q.bits()) < 62 { 8 } else { integer_product(p.bits(), q.bits()) };
    let sparse = (terms(p) * terms(q)).saturating_mul(each);
    if sparse < 100_000 {
        return 250 + sparse;
    }
    let degrees = p.known_degrees().iter().zip(q.known_degrees());
    let monomials = degrees.fold(1u64, |all, (&a, &b)| all.saturating_mul(u64::from(a) + u64::from(b) + 1));
    sparse.min(monomials.saturating_mul(200 + 4 * (p.bits() + q.bits())))
}

/// A greatest common divisor.
pub(crate) fn gcd(p: &Polynomial, q: &Polynomial) -> u64 {
    4000 + (pass(p) + pass(q)).saturating_mul(30 + 2 * u64::from(p.total_degree().min(q.total_degree())))
}

/// A factorization.
pub(crate) fn factoring(p: &Polynomial) -> u64 {
    let degrees = p.known_degrees().iter().filter(|&&degree| degree > 0).map(|&degree| u64::from(degree));
    let (variables, sum) = (degrees.clone().count() as u64, degrees.clone().sum::<u64>());
    match variables {
        0 => 200,
        1 => 3000 + sum.saturating_mul(sum).saturating_mul(300 + p.bits() / 4 + 2 * sum),
        _ => 30_000 * variables + pass(p).saturating_mul(variables * (30 + 4 * sum)),
    }
}
