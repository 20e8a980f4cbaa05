//! Resultants, subresultants, discriminants and determinants, by evaluation and interpolation modulo primes.
//!
//! Each is a fixed polynomial, its `form`, in some entries, so it commutes with every evaluation and every
//! reduction: no point and no prime is unlucky. The form bounds the result's degrees and coefficients, and so
//! its `support` and the number of primes. For each prime the entries are evaluated at one point for each
//! monomial, `euclid` or `gauss` gives the form's values, and `newton` turns them into coefficients.
//!
//! The scheme is that of G. E. Collins, The calculation of multivariate polynomial resultants (1971).
//! `docs/mathematics/resultants.md` has the proofs.

mod euclid;
mod evaluation;
mod form;
mod gauss;
mod newton;
mod support;
#[cfg(test)]
mod tests;
mod vectors;

use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use itertools::Itertools;
use rug::ops::{Pow, RemRounding};
use rug::{Assign, Integer};
use serde::{Deserialize, Serialize};

use super::{Polynomial, Ring};
use crate::modular::{Kernel, Prime, VectorField};
use crate::{Terms, work};
use evaluation::Evaluation;
use form::Form;
use newton::Nodes;
use support::Support;
use vectors::residue;

/// A product of k primes exceeds 2^(52k − 1).
const PRIME_BITS: u64 = 52;
/// [`Prime::all`] has at least this many.
const MOST_PRIMES: u64 = 1700;

/// The plan for one resultant, discriminant or determinant. It depends on the operands alone.
///
/// There is none for a result with only one possible monomial, with more than 2²⁸, with degrees of millions, or with coefficients
/// that may pass 88,000 bits.
///
/// ```
/// use takebe_algebra::{Interpolation, Ring};
///
/// let ring = Ring::new(2);
/// let (x, y) = (ring.variable(0), ring.variable(1));
/// let (f, g) = ((&x + &y + ring.one()).pow(9) + &y, (&x - &y).pow(8) + &x);
/// let plan = Interpolation::of_resultant(&f, &g, 0).unwrap();
/// let parts = plan.most_parts();
/// let images: Vec<_> = (0..parts).map(|part| plan.image(part, parts)).collect();
/// assert_eq!(plan.combine(&images), f.resultant(&g, 0));
/// ```
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Interpolation {
    form: Form,
    entries: Vec<Terms>,
    /// The result is the form's exact quotient by this number, which has only small prime factors.
    divisor: Integer,
    support: Support,
    bits: u64,
}

impl Interpolation {
    /// The plan for [`Polynomial::resultant`], if both polynomials hold the variable.
    pub fn of_resultant(f: &Polynomial, g: &Polynomial, variable: usize) -> Option<Self> {
        Self::of_subresultant(f, g, variable, 0)
    }

    /// The plan for the subresultant of a degree that is below those of both polynomials.
    pub fn of_subresultant(f: &Polynomial, g: &Polynomial, variable: usize, degree: u32) -> Option<Self> {
        let [m, n, j] = [f.degree(variable), g.degree(variable), degree].map(|degree| degree as usize);
        if j >= m.min(n) {
            return None;
        }
        let x = (j > 0).then(|| Terms::from(&f.ring().variable(variable)));
        let entries = coefficients(f, variable, m).into_iter().chain(coefficients(g, variable, n)).chain(x);
        Self::new(Form::Subresultant { m, n, j }, entries.collect(), Integer::from(1))
    }

    /// The plan for [`Polynomial::discriminant`], if the degree is 2 or more.
    pub fn of_discriminant(f: &Polynomial, variable: usize) -> Option<Self> {
        // For degree d, Res(f′, d·f − x·f′) = (−1)^(d(d−1)/2) · d^(d−2) · disc f, both taken of degree d − 1.
        let degree = f.degree(variable);
        let size = Integer::from(degree).pow(degree.checked_sub(2)?);
        let (derivative, m) = (f.derivative(variable), degree as usize - 1);
        let rest = f.scaled(&degree.into()) - &derivative * f.ring().variable(variable);
        let entries = [derivative, rest].iter().flat_map(|one| coefficients(one, variable, m)).collect();
        Self::new(Form::Subresultant { m, n: m, j: 0 }, entries, if degree % 4 < 2 { size } else { -size })
    }

    /// The plan for the determinant of a square matrix.
    pub fn of_determinant(rows: &[Vec<Polynomial>]) -> Option<Self> {
        assert!(rows.iter().all(|row| row.len() == rows.len()), "the matrix is square");
        let entries = rows.iter().flatten().map(Terms::from).collect();
        Self::new(Form::Determinant { size: rows.len() }, entries, Integer::from(1))
    }

    fn new(form: Form, entries: Vec<Terms>, divisor: Integer) -> Option<Self> {
        let support = Support::new(form, &entries)?;
        let bits = form.bits(&entries).saturating_sub(u64::from(divisor.significant_bits()) - 1);
        let plan = Self { form, entries, divisor, support, bits };
        (plan.most_parts() as u64 <= MOST_PRIMES).then_some(plan)
    }

    /// A bound on the result's number of terms.
    pub fn terms(&self) -> u64 {
        self.support.size() as u64
    }

    /// A bound on the bits of the result's coefficients.
    pub fn bits(&self) -> u64 {
        self.bits
    }

    /// The number of primes, which is the most parts that the work can be cut into.
    pub fn most_parts(&self) -> usize {
        (self.bits + 2).div_ceil(PRIME_BITS) as usize
    }

    /// The work of [`Self::compute`], in the units of [`work`]. Parts share it about equally.
    pub fn work(&self) -> u64 {
        self.work_of(self.most_parts())
    }

    /// About the bytes of memory that one of so many parts takes.
    pub fn bytes(&self, parts: usize) -> u64 {
        let primes = self.most_parts().div_ceil(parts) as u64;
        self.terms() * (120 + 8 * self.support.axes.len() as u64 + 16 * primes)
    }

    /// The result.
    pub fn compute(&self) -> Polynomial {
        self.image(0, 1)
    }

    /// One of `parts` images, with `part < parts ≤ most_parts()`: the result over [`Self::cofactor`], modulo
    /// the product of this part's primes.
    pub fn image(&self, part: usize, parts: usize) -> Polynomial {
        self.image_by(Kernel::fastest(), part, parts)
    }

    /// The product of the primes of all other parts.
    pub fn cofactor(&self, part: usize, parts: usize) -> Integer {
        let (primes, own) = (first_primes(self.most_parts()), self.share(part, parts));
        product(&primes[..own.start]) * product(&primes[own.end..])
    }

    /// The product of all primes. Modulo this, the result is Σ cofactor · image, with the coefficients that
    /// are least in absolute value.
    pub fn modulus(&self) -> Integer {
        product(&first_primes(self.most_parts()))
    }

    /// The result, from the images of all parts in their order.
    pub fn combine(&self, images: &[Polynomial]) -> Polynomial {
        let summands =
            images.iter().enumerate().map(|(part, image)| image.scaled(&self.cofactor(part, images.len())));
        let (sum, modulus) = (summands.fold(self.ring().zero(), |sum, one| sum + one), self.modulus());
        self.ring().polynomial(
            sum.terms().map(|(monomial, value)| (monomial, value.div_rem_round(modulus.clone()).1)),
        )
    }

    fn ring(&self) -> Ring {
        Ring::new(self.entries[0].width())
    }

    /// The places of a part's primes among all.
    fn share(&self, part: usize, parts: usize) -> Range<usize> {
        assert!(part < parts && parts <= self.most_parts(), "each part has a prime");
        part * self.most_parts() / parts..(part + 1) * self.most_parts() / parts
    }

    fn image_by(&self, kernel: Kernel, part: usize, parts: usize) -> Polynomial {
        let primes = &first_primes(self.most_parts())[self.share(part, parts)];
        let (modulus, outer) = (product(primes), self.cofactor(part, parts) * &self.divisor);
        let cofactors = primes.iter().map(|prime| Integer::from(&modulus / prime.get())).collect_vec();
        let evaluation = Evaluation::new(&self.entries, &self.support);
        let lines = self.support.lines();
        let residues = primes.iter().zip(&cofactors).map(|(&prime, cofactor)| {
            let field = VectorField { prime, kernel };
            let [inner, outer] = [cofactor, &outer].map(|number| residue(prime, &number.clone().into()));
            let nodes = Nodes::new(field, &self.support.axes);
            let mut values = evaluation.values(self.form, &nodes, prime.multiply(inner, outer));
            nodes.interpolate(&lines, &mut values);
            values
        });
        let (residues, half, mut sum) =
            (residues.collect_vec(), Integer::from(&modulus >> 1), Integer::new());
        let terms = self.support.monomials().enumerate().filter_map(|(point, monomial)| {
            sum.assign(0);
            residues.iter().zip(&cofactors).for_each(|(values, cofactor)| sum += cofactor * values[point]);
            (sum != 0).then(|| {
                let least = Integer::from((&sum).rem_euc(&modulus));
                (monomial, if least > half { least - &modulus } else { least })
            })
        });
        work::charge(self.work_of(primes.len()));
        self.ring().polynomial(terms)
    }

    /// The work with this many primes. It is a fit to timings with AVX2, beside those of FLINT's products.
    fn work_of(&self, primes: usize) -> u64 {
        let (primes, points) = (primes as u64, self.terms());
        let each_prime =
            Evaluation::work(self.form, &self.entries, &self.support) + newton::work(&self.support);
        let terms = self.entries.iter().map(Terms::len).sum::<usize>() as u64;
        let remainders = points * (90 + primes * (12 + primes / 3));
        primes.saturating_mul(each_prime).saturating_add(3000 + 100 * terms + remainders)
    }
}

/// The coefficients of 1, x, …, x^degree.
fn coefficients(f: &Polynomial, variable: usize, degree: usize) -> Vec<Terms> {
    let mut all = vec![Terms::new(f.ring().variables()); degree + 1];
    for (mut exponents, coefficient) in f.terms() {
        let power = std::mem::take(&mut exponents[variable]);
        all[power as usize].push(&exponents, coefficient.into());
    }
    all
}

/// The largest primes. Finding one takes longer than a small resultant, so they are kept.
fn first_primes(count: usize) -> Vec<Prime> {
    static FOUND: Mutex<Vec<Prime>> = Mutex::new(Vec::new());
    let mut found = FOUND.lock().unwrap_or_else(PoisonError::into_inner);
    if found.len() < count {
        *found = Prime::all().take(2 * count).collect();
    }
    found[..count].to_vec()
}

fn product(primes: &[Prime]) -> Integer {
    primes.iter().fold(Integer::from(1), |product, prime| product * prime.get())
}
