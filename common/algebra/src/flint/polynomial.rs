//! [`Polynomial`] and its [`Ring`]: FLINT's structures, and what can be read from them.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::ffi::c_void;
use std::hash::{Hash, Hasher};
use std::ptr::NonNull;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use gmp_mpfr_sys::gmp::mpq_t;
use rug::{Integer, Rational};
use smallvec::{SmallVec, smallvec};

use super::shim::*;
use crate::degree::too_high;
use crate::polynomial::cost;
use crate::work::charge;

/// The exponents of a monomial, one for each variable of its ring.
pub type Exponents = SmallVec<[u32; 12]>;

/// The ring Z[x₀, …, xₙ₋₁]. Variables are numbers; their names are the caller's business.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Ring {
    variables: usize,
    /// The address of FLINT's context, which is made once for each size and never changed or freed.
    context: usize,
}

impl Ring {
    /// The ring with this many variables, which may be none.
    pub fn new(variables: usize) -> Self {
        static CONTEXTS: Mutex<BTreeMap<usize, usize>> = Mutex::new(BTreeMap::new());
        let mut contexts = CONTEXTS.lock().unwrap_or_else(PoisonError::into_inner);
        let make = || shim!(tk_ring(variables.max(1) as i64)) as usize;
        Self { variables, context: *contexts.entry(variables).or_insert_with(make) }
    }

    /// The number of variables.
    pub fn variables(self) -> usize {
        self.variables
    }

    /// The zero polynomial.
    pub fn zero(self) -> Polynomial {
        self.own(shim!(tk_zero(self.context as *const c_void))).expect("zero exists")
    }

    /// The sum of these terms, which may come in any order and repeat.
    pub fn polynomial<E: AsRef<[u32]>>(self, terms: impl IntoIterator<Item = (E, Integer)>) -> Polynomial {
        let sum = self.zero();
        let mut words = self.words::<u64>();
        for (exponents, coefficient) in terms {
            assert_eq!(exponents.as_ref().len(), self.variables, "one exponent for each variable");
            words.iter_mut().zip(exponents.as_ref()).for_each(|(word, &e)| *word = e.into());
            shim!(tk_push(sum.raw(), words.as_ptr(), coefficient.as_raw()));
        }
        shim!(tk_normalize(sum.raw()));
        charge(150 + 80 * sum.term_count() as u64);
        sum
    }

    /// One word for each of FLINT's variables, of which there is always at least one.
    fn words<T: Copy + Default>(self) -> SmallVec<[T; 32]> {
        smallvec![T::default(); self.variables.max(1)]
    }

    /// Takes over a polynomial of this ring that the shim has just made.
    pub(super) fn own(self, raw: Raw) -> Option<Polynomial> {
        NonNull::new(raw).map(|raw| Polynomial(Arc::new(Shared { raw, ring: self, known: Known::default() })))
    }

    pub(super) fn index(self, variable: usize) -> i64 {
        assert!(variable < self.variables, "variable {variable} is not in the ring");
        variable as i64
    }
}

/// A polynomial over Z. Its terms are in descending lexicographic order, with x₀ > x₁ > ….
///
/// Mixing rings is a fault of the program and panics. Reading an exponent of 2³² or more abandons
/// the computation, as [`degree`](crate::degree) describes.
///
/// Clones share their terms, and what has been found out about them.
#[derive(Clone)]
pub struct Polynomial(Arc<Shared>);

struct Shared {
    raw: NonNull<c_void>,
    ring: Ring,
    known: Known,
}

/// What has been asked of a polynomial before.
#[derive(Default)]
struct Known {
    degrees: OnceLock<Exponents>,
    bits: OnceLock<u64>,
    hash: OnceLock<u64>,
    /// None for a polynomial that is its own only factor.
    factors: OnceLock<Option<Factors>>,
}

type Factors = Vec<(Polynomial, u32)>;

// SAFETY: a polynomial owns its memory, and FLINT lets any thread free an integer.
unsafe impl Send for Shared {}
// SAFETY: nothing changes a polynomial through a shared reference, once it is built.
unsafe impl Sync for Shared {}

/// An exponent as FLINT gives it, which is −1 for the degree of zero.
fn exponent(word: i64) -> u32 {
    u32::try_from(word.max(0)).unwrap_or_else(|_| too_high())
}

impl Polynomial {
    pub(super) fn raw(&self) -> Raw {
        self.0.raw.as_ptr()
    }

    /// The pointer of a second operand.
    pub(super) fn beside(&self, other: &Self) -> Raw {
        assert_eq!(self.0.ring, other.0.ring, "operands share a ring");
        other.raw()
    }

    /// The result of an operation that fails only on exponents of more than a word.
    pub(super) fn result(&self, raw: Raw) -> Self {
        self.0.ring.own(raw).unwrap_or_else(|| too_high())
    }

    /// The pointer, for a call that reads exponents as words.
    fn with_small_exponents(&self) -> Raw {
        if shim!(tk_exponents_fit(self.raw())) == 0 { too_high() } else { self.raw() }
    }

    /// The ring that it belongs to.
    pub fn ring(&self) -> Ring {
        self.0.ring
    }

    /// The number of terms.
    pub fn term_count(&self) -> usize {
        shim!(tk_length(self.raw())) as usize
    }

    /// The bits of the largest coefficient's absolute value.
    pub fn bits(&self) -> u64 {
        *self.0.known.bits.get_or_init(|| shim!(tk_bits(self.raw())) as u64)
    }

    /// Whether no variable occurs.
    pub fn is_constant(&self) -> bool {
        shim!(tk_is_constant(self.raw())) != 0
    }

    /// The degree in one variable; 0 for the zero polynomial.
    pub fn degree(&self, variable: usize) -> u32 {
        self.known_degrees()[variable]
    }

    /// The degree in each variable.
    pub fn degrees(&self) -> Exponents {
        self.known_degrees().into()
    }

    pub(crate) fn known_degrees(&self) -> &[u32] {
        self.0.known.degrees.get_or_init(|| {
            let mut words = self.0.ring.words::<i64>();
            shim!(tk_degrees(words.as_mut_ptr(), self.with_small_exponents()));
            words[..self.0.ring.variables].iter().map(|&word| exponent(word)).collect()
        })
    }

    /// The total degree; 0 for the zero polynomial.
    pub fn total_degree(&self) -> u32 {
        exponent(shim!(tk_total_degree(self.with_small_exponents())))
    }

    /// The terms, largest first.
    pub fn terms(&self) -> impl DoubleEndedIterator<Item = (Exponents, Integer)> + ExactSizeIterator {
        charge(self.term_count() as u64 * (40 + 4 * self.0.ring.variables as u64));
        let raw = self.with_small_exponents();
        let mut words = self.0.ring.words::<u64>();
        (0..self.term_count()).map(move |term| {
            let mut coefficient = Integer::new();
            shim!(tk_term_exponents(words.as_mut_ptr(), raw, term as i64));
            shim!(tk_term_coefficient(coefficient.as_raw_mut(), raw, term as i64));
            (words[..self.0.ring.variables].iter().map(|&word| exponent(word as i64)).collect(), coefficient)
        })
    }

    /// The coefficient of `variable^power`, a polynomial in the other variables.
    pub fn coefficient(&self, variable: usize, power: u32) -> Self {
        charge(cost::pass(self));
        self.result(shim!(tk_coefficient(self.raw(), self.0.ring.index(variable), power.into())))
    }

    /// The greatest common divisor of the coefficients; 0 for the zero polynomial.
    pub fn content(&self) -> Integer {
        let mut content = Integer::new();
        shim!(tk_content(content.as_raw_mut(), self.raw()));
        content
    }

    /// The sorted irreducible factors with their multiplicities, by FLINT's general algorithm.
    pub(crate) fn flint_factors(&self) -> Factors {
        let mut list = List::new();
        let done = shim!(tk_factor(self.raw(), take, (&raw mut list).cast()));
        assert!(done != 0, "FLINT could not factor a polynomial");
        let mut factors: Vec<_> =
            list.into_iter().map(|(f, m)| (self.result(f), exponent(m as i64))).collect();
        factors.sort();
        factors
    }

    /// The factors of [`Self::factor`], if they have been found before.
    pub fn known_factors(&self) -> Option<Vec<(Self, u32)>> {
        self.0.known.factors.get().map(|factors| factors.clone().unwrap_or_else(|| vec![(self.clone(), 1)]))
    }

    pub(crate) fn remember_factors(&self, factors: &[(Self, u32)]) {
        self.0
            .known
            .factors
            .get_or_init(|| (!matches!(factors, [(only, 1)] if only == self)).then(|| factors.to_vec()));
    }

    /// The greatest common divisor of the terms.
    pub(crate) fn monomial_content(&self) -> Self {
        charge(cost::pass(self));
        self.result(shim!(tk_monomial_content(self.raw())))
    }

    /// The coefficients of 1, `variable`, `variable²`, … up to the degree.
    pub fn coefficients(&self, variable: usize) -> Vec<Self> {
        let degree = self.degree(variable) as usize;
        if degree == 0 {
            return vec![self.clone()];
        }
        charge(2 * cost::pass(self) + 200 * degree as u64);
        let (mut all, mut list) = (vec![self.0.ring.zero(); degree + 1], List::new());
        shim!(tk_coefficients(self.raw(), self.0.ring.index(variable), take, (&raw mut list).cast()));
        for (coefficient, power) in list {
            all[power as usize] = self.result(coefficient);
        }
        all
    }

    /// The quotient by the content, which has the same sign everywhere.
    pub fn primitive_part(&self) -> Self {
        charge(cost::pass(self));
        self.0.ring.own(shim!(tk_primitive_part(self.raw()))).unwrap_or_else(|| self.clone())
    }

    /// A positive multiple of the polynomial with rational numbers in the place of some variables: each
    /// denominator, to the degree of its variable, is multiplied in.
    pub fn specialize(&self, values: &[(usize, &Rational)]) -> Self {
        let mut pointers: SmallVec<[*const mpq_t; 32]> = smallvec![std::ptr::null(); self.0.ring.variables];
        let mut bits = 0;
        for &(variable, value) in values.iter().filter(|(variable, _)| self.degree(*variable) > 0) {
            pointers[variable] = value.as_raw();
            let size = value.numer().significant_bits().max(value.denom().significant_bits());
            bits += u64::from(self.degree(variable)) * u64::from(size);
        }
        if bits == 0 {
            return self.clone();
        }
        charge(300 + cost::pass(self).saturating_mul(2 + values.len() as u64 + bits / 32));
        self.result(shim!(tk_specialize(self.raw(), pointers.as_ptr())))
    }
}

impl Drop for Shared {
    fn drop(&mut self) {
        shim!(tk_free(self.raw.as_ptr()));
    }
}

impl PartialEq for Polynomial {
    fn eq(&self, other: &Self) -> bool {
        self.0.raw == other.0.raw
            || self.0.ring == other.0.ring && shim!(tk_equal(self.raw(), other.raw())) != 0
    }
}

impl Eq for Polynomial {}

/// A fixed total order, for sorting and for sets: by the number of terms, then by the monomials from the
/// leading one down, then by the coefficients.
impl Ord for Polynomial {
    fn cmp(&self, other: &Self) -> Ordering {
        let rings = self.0.ring.variables.cmp(&other.0.ring.variables);
        rings.then_with(|| shim!(tk_compare(self.raw(), other.raw())).cmp(&0))
    }
}

impl PartialOrd for Polynomial {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Polynomial {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(*self.0.known.hash.get_or_init(|| shim!(tk_hash(self.with_small_exponents()))));
    }
}
