//! A polynomial seen as one in the main variables, whose coefficients are polynomials in the parameters.

use itertools::Itertools;
use rustc_hash::FxHashMap;
use takebe_algebra::groebner::Order;
use takebe_algebra::{Exponents, Polynomial};
use takebe_notation::{Format, Spelling};

/// The monomials in the main variables, the largest first, with their coefficients in the parameters.
pub(crate) fn terms_in(order: &Order, p: &Polynomial) -> Vec<(Exponents, Polynomial)> {
    let variables = order.variables();
    let mut groups = FxHashMap::<_, Vec<_>>::default();
    for (mut exponents, coefficient) in p.terms() {
        let mut monomial = Exponents::from_elem(0, exponents.len());
        variables.iter().for_each(|&v| std::mem::swap(&mut monomial[v], &mut exponents[v]));
        groups.entry(monomial).or_default().push((exponents, coefficient));
    }
    let terms = groups.into_iter().map(|(monomial, terms)| (monomial, p.ring().polynomial(terms)));
    terms.sorted_by_cached_key(|(monomial, _)| order.key(monomial)).rev().collect()
}

/// The first of [`terms_in`], for a polynomial that is not zero.
pub(crate) fn leading_term(order: &Order, p: &Polynomial) -> (Exponents, Polynomial) {
    terms_in(order, p).swap_remove(0)
}

/// The quotient of two monomials, if it is one.
pub(crate) fn monomial_quotient(multiple: &[u32], divisor: &[u32]) -> Option<Exponents> {
    multiple.iter().zip(divisor).map(|(a, b)| a.checked_sub(*b)).collect()
}

/// The quotient by the greatest common divisor of the coefficients in the parameters.
pub(super) fn without_content(order: &Order, p: &Polynomial) -> Polynomial {
    let content = terms_in(order, p).iter().fold(p.ring().zero(), |gcd, (_, c)| gcd.gcd(c));
    p.exact_quotient(&content).unwrap_or_else(|| p.clone())
}

/// A polynomial with its terms collected in the main variables, in their order.
pub fn collected(p: &Polynomial, order: &Order, spelling: &Spelling, format: Format) -> String {
    let mut text = String::new();
    for (exponents, coefficient) in terms_in(order, p) {
        let monomial = p.ring().polynomial([(exponents, 1.into())]);
        let term = if coefficient.term_count() == 1 || monomial.is_constant() {
            spelling.polynomial(&(coefficient * monomial))
        } else {
            let (sign, size) =
                if coefficient.leading_integer() < 0 { ("-", -coefficient) } else { ("", coefficient) };
            let times = if format == Format::Latex { " " } else { "*" };
            format!("{sign}({}){times}{}", spelling.polynomial(&size), spelling.polynomial(&monomial))
        };
        text += &match term.strip_prefix('-') {
            _ if text.is_empty() => term,
            Some(size) => format!(" - {size}"),
            None => format!(" + {term}"),
        };
    }
    text
}
