//! The functions of the C shim.
//!
//! Every call passes pointers to live polynomials of one ring, a variable of that ring, and arrays with
//! one entry per variable. The callers assert the parts that the types do not ensure.

use std::ffi::{c_int, c_void};

use gmp_mpfr_sys::gmp::{mpq_t, mpz_t};

pub(super) type Raw = *mut c_void;
pub(super) type Take = extern "C" fn(*mut c_void, Raw, u64);

unsafe extern "C" {
    pub(super) fn tk_ring(variables: i64) -> *const c_void;
    pub(super) fn tk_zero(ring: *const c_void) -> Raw;
    pub(super) fn tk_free(p: Raw);
    pub(super) fn tk_specialize(p: Raw, values: *const *const mpq_t) -> Raw;
    pub(super) fn tk_coefficients(p: Raw, variable: i64, take: Take, list: *mut c_void);
    pub(super) fn tk_monomial_content(p: Raw) -> Raw;
    pub(super) fn tk_primitive_part(p: Raw) -> Raw;
    pub(super) fn tk_negate(p: Raw) -> Raw;
    pub(super) fn tk_add(p: Raw, q: Raw) -> Raw;
    pub(super) fn tk_subtract(p: Raw, q: Raw) -> Raw;
    pub(super) fn tk_multiply(p: Raw, q: Raw) -> Raw;
    pub(super) fn tk_divide(p: Raw, q: Raw) -> Raw;
    pub(super) fn tk_gcd(p: Raw, q: Raw) -> Raw;
    pub(super) fn tk_power(p: Raw, exponent: u64) -> Raw;
    pub(super) fn tk_derivative(p: Raw, variable: i64) -> Raw;
    pub(super) fn tk_coefficient(p: Raw, variable: i64, exponent: u64) -> Raw;
    pub(super) fn tk_resultant(p: Raw, q: Raw, variable: i64) -> Raw;
    pub(super) fn tk_discriminant(p: Raw, variable: i64) -> Raw;
    pub(super) fn tk_scale(p: Raw, factor: *const mpz_t) -> Raw;
    pub(super) fn tk_content(content: *mut mpz_t, p: Raw);
    pub(super) fn tk_push(p: Raw, exponents: *const u64, coefficient: *const mpz_t);
    pub(super) fn tk_normalize(p: Raw);
    pub(super) fn tk_length(p: Raw) -> i64;
    pub(super) fn tk_bits(p: Raw) -> i64;
    pub(super) fn tk_is_constant(p: Raw) -> c_int;
    pub(super) fn tk_exponents_fit(p: Raw) -> c_int;
    pub(super) fn tk_degrees(degrees: *mut i64, p: Raw);
    pub(super) fn tk_total_degree(p: Raw) -> i64;
    pub(super) fn tk_equal(p: Raw, q: Raw) -> c_int;
    pub(super) fn tk_compare(p: Raw, q: Raw) -> c_int;
    pub(super) fn tk_term_exponents(exponents: *mut u64, p: Raw, term: i64);
    pub(super) fn tk_term_coefficient(coefficient: *mut mpz_t, p: Raw, term: i64);
    pub(super) fn tk_is_squarefree_modulo(p: Raw, variable: i64, degree: i64, prime: u64) -> c_int;
    pub(super) fn tk_hash(p: Raw) -> u64;
    pub(super) fn tk_factor(p: Raw, take: Take, list: *mut c_void) -> c_int;
}

/// Calls the shim under the contract at the top of this file.
macro_rules! shim {
    ($call:expr) => {{
        // SAFETY: the contract at the top of this file.
        unsafe { $call }
    }};
}
pub(super) use shim;

/// New polynomials from the shim, each with an exponent.
pub(super) type List = Vec<(Raw, u64)>;

pub(super) extern "C" fn take(list: *mut c_void, polynomial: Raw, exponent: u64) {
    // SAFETY: `list` is the caller's `List`, which nothing else touches during the call.
    unsafe { &mut *list.cast::<List>() }.push((polynomial, exponent));
}
