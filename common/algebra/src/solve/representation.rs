//! The rational univariate representation (Rouillier, 1999), its checks, and its parts.

use itertools::Itertools;
use rug::Integer;
use rug::integer::Order;
use serde::{Deserialize, Serialize};

use super::horner::{Arithmetic, Horner, Point};
use super::system::{Purpose, linear};
use super::{Failure, Image, System};
use crate::modular::batch::{Batch, Residues, WIDTH};
use crate::polynomial::cost;
use crate::work::{Budget, Exhausted};
use crate::{Polynomial, Ring};

/// Points with the coordinates gᵢ(t)/f′(t), one for each root t of the squarefree eliminant f. At each, a
/// linear form has the value t. Polynomials are lists of coefficients from the constant up.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Representation {
    pub(super) form: Vec<Integer>,
    pub(super) eliminant: Vec<Integer>,
    pub(super) numerators: Vec<Vec<Integer>>,
    /// The numerator of the multiplicity, unless that is always 1.
    pub(super) multiplicity: Option<Vec<Integer>>,
    count_with_multiplicity: usize,
    pub(super) is_verified: bool,
    /// The work of one of the replays that it came from.
    pub(super) replay_work: u64,
}

pub(super) fn derivative(p: &[Integer]) -> Vec<Integer> {
    p.iter().zip(0_u64..).skip(1).map(|(c, power)| Integer::from(c * power)).collect()
}

fn on_line(p: &[Integer]) -> Polynomial {
    Ring::new(1).polynomial(p.iter().zip(0..).map(|(c, power)| ([power], c.clone())))
}

/// Whether f divides p over Q, by one division of integers. If f(2ᵏ) divides p(2ᵏ), the quotient's digits
/// are those of a polynomial q, and p − f·q vanishes at 2ᵏ; it is zero if its coefficients are below 2ᵏ. That
/// k is large enough for a true quotient follows from Mignotte's bound.
fn divides(f: &Polynomial, p: &Polynomial, budget: Budget) -> Result<bool, Exhausted> {
    let (f, length) = (f.primitive_part(), p.degree(0) as usize + 1);
    let words = (p.bits().max(f.bits()) as usize + length) / 64 + 3;
    let bits = 64 * (words * length) as u64;
    budget.spend(200 * bits / 64 + cost::integer_product(bits.min(1 << 16), bits))?;
    let packed = |p: &Polynomial| {
        let mut parts = [(); 2].map(|()| vec![0_u64; words * (p.degree(0) as usize + 1)]);
        for (power, c) in p.terms() {
            c.write_digits(&mut parts[usize::from(c < 0)][words * power[0] as usize..][..words], Order::Lsf);
        }
        Integer::from_digits(&parts[0], Order::Lsf) - Integer::from_digits(&parts[1], Order::Lsf)
    };
    let (quotient, remainder) = packed(p).div_rem(packed(&f));
    // A digit from 2ᵏ⁻¹ on stands for a negative one, so its magnitude is at most its complement plus 1.
    let magnitude = |digit: &[u64]| {
        let sign = if digit.len() == words && digit[words - 1] >> 63 == 1 { u64::MAX } else { 0 };
        let top = digit.iter().rposition(|&word| word != sign);
        top.map_or(0, |top| 64 * top as u64 + u64::from((digit[top] ^ sign).ilog2()) + 1) + 1
    };
    let largest = quotient.to_digits::<u64>(Order::Lsf).chunks(words).map(magnitude).max().unwrap_or(0);
    Ok(remainder == 0 && largest + f.bits() + 48 < 64 * words as u64)
}

/// A representation modulo a batch of primes: the ring of polynomials modulo the eliminant.
pub(super) struct Reduction {
    batch: Batch,
    eliminant: Vec<Residues>,
    /// The numerators, and then the denominator.
    coordinates: Vec<Vec<Residues>>,
}

impl Arithmetic for Reduction {
    type Element = Vec<Residues>;

    fn integer(&self, integer: &Integer) -> Vec<Residues> {
        self.batch.divide(self.batch.polynomial(std::slice::from_ref(integer)), &self.eliminant).1
    }

    fn sum(&self, a: Vec<Residues>, b: &Vec<Residues>) -> Vec<Residues> {
        self.batch.plus_product(a, &[Residues::ONE], b)
    }

    fn product(
        &self,
        a: &Vec<Residues>,
        b: &Vec<Residues>,
        budget: Budget,
    ) -> Result<Vec<Residues>, Exhausted> {
        budget.afford((a.len() * b.len()) as u64)?;
        Ok(self.batch.product_modulo(a, b, &self.eliminant))
    }
}

impl Reduction {
    /// The image of the points at which all these polynomials vanish, and their number. If h is their
    /// eliminant, the part of g/f that has its poles at the roots of h is (g/(f/h) mod h)/h.
    fn part(&self, zeros: &[Horner], budget: Budget) -> Result<Option<(usize, Image)>, Exhausted> {
        let (batch, mut point) = (&self.batch, Point::new(self, &self.coordinates, budget));
        let mut own = self.eliminant.clone();
        for zero in zeros {
            own = batch.gcd(own, point.value(zero)?);
        }
        let Some(inverse) = batch.inverse_modulo(batch.divide(self.eliminant.clone(), &own).0, &own) else {
            return Ok(None);
        };
        let numerators = &self.coordinates[..self.coordinates.len() - 1];
        let reduced =
            numerators.iter().map(|g| batch.product_modulo(&batch.divide(g.clone(), &own).1, &inverse, &own));
        let all = [own.clone()].into_iter().chain(reduced).collect_vec();
        Ok(Some((own.len() - 1, Image::new(batch, &all))))
    }
}

impl Representation {
    /// From the eliminant, the numerators and perhaps that of the multiplicity.
    pub(super) fn new(
        form: Vec<Integer>,
        mut polynomials: Vec<Vec<Integer>>,
        count_with_multiplicity: usize,
    ) -> Self {
        let eliminant = polynomials.remove(0);
        let multiplicity = (polynomials.len() > form.len()).then(|| polynomials.remove(form.len()));
        polynomials.resize(form.len(), Vec::new());
        Self {
            form,
            eliminant,
            numerators: polynomials,
            multiplicity,
            count_with_multiplicity,
            is_verified: false,
            replay_work: 0,
        }
    }

    /// The number of points.
    pub fn count(&self) -> usize {
        self.eliminant.len() - 1
    }

    /// The sum of their multiplicities.
    pub fn count_with_multiplicity(&self) -> usize {
        self.count_with_multiplicity
    }

    /// The linear form, in a ring with one variable for each coordinate.
    pub fn form(&self) -> Polynomial {
        linear(Ring::new(self.form.len()), &self.form)
    }

    /// The eliminant f, in the ring of one variable.
    pub fn eliminant(&self) -> Polynomial {
        on_line(&self.eliminant)
    }

    /// The numerators gᵢ, in that ring.
    pub fn numerators(&self) -> Vec<Polynomial> {
        self.numerators.iter().map(|g| on_line(g)).collect()
    }

    /// Whether exact arithmetic has already shown that the points solve the system.
    pub fn is_verified(&self) -> bool {
        self.is_verified
    }

    /// The work that one batch of witnesses to its completeness takes.
    pub fn witness_work(&self) -> u64 {
        self.replay_work
    }

    pub(super) fn is_radical(&self) -> bool {
        self.count() == self.count_with_multiplicity
    }

    /// The bits of its largest coefficient.
    pub(super) fn bits(&self) -> u64 {
        self.numerators
            .iter()
            .flatten()
            .chain(&self.eliminant)
            .map(Integer::significant_bits)
            .max()
            .unwrap_or(0)
            .into()
    }

    /// None unless the eliminant keeps its degree.
    fn reduced(&self, batch: Batch) -> Option<Reduction> {
        let eliminant = batch.polynomial(&self.eliminant);
        let inverse = batch.invert(*eliminant.get(self.count())?);
        let eliminant = batch.scaled(&eliminant, inverse);
        let numerators = self.numerators.iter().map(|g| batch.scaled(&batch.polynomial(g), inverse));
        let coordinates = numerators.chain([batch.derivative(&eliminant)]).collect();
        Some(Reduction { batch, eliminant, coordinates })
    }

    /// Whether the eliminant is squarefree and the form has the value t, which make the points distinct, and
    /// a random combination of the equations holds modulo every prime of the batch.
    pub(super) fn holds_modulo(
        &self,
        batch: Batch,
        equations: &[Polynomial],
        budget: Budget,
    ) -> Result<bool, Exhausted> {
        let (f, mut sum) = (&self.eliminant, vec![Integer::new(); self.count()]);
        for (c, g) in self.form.iter().zip(&self.numerators) {
            sum.iter_mut().zip(g).for_each(|(sum, g)| *sum += c * g);
        }
        // T·f′ − deg(f)·f is T·f′ modulo f.
        let has_value_t = sum
            .iter()
            .enumerate()
            .all(|(i, sum)| *sum == Integer::from(&f[i] * (i as i64 - self.count() as i64)));
        let Some(ring) = self.reduced(batch).filter(|_| has_value_t) else { return Ok(false) };
        budget.afford((self.count().pow(2) * (4 + 4 * self.form.len())) as u64)?;
        let Some(inverse) =
            ring.batch.inverse_modulo(ring.batch.derivative(&ring.eliminant), &ring.eliminant)
        else {
            return Ok(false);
        };
        let mut rng = fastrand::Rng::with_seed(ring.batch.prime(0));
        if let Some(combination) =
            equations.iter().map(|p| p.scaled(&rng.u128(..).into())).reduce(|sum, p| sum + p)
        {
            let point: Vec<_> = ring.coordinates[..self.form.len()]
                .iter()
                .map(|g| ring.product(g, &inverse, budget))
                .try_collect()?;
            if !Point::new(&ring, &point, budget).value(&Horner::new(&combination))?.is_empty() {
                return Ok(false);
            }
        }
        Ok(ring.batch.lucky_lanes().count() == WIDTH)
    }

    /// Whether the polynomials vanish at all the points, by exact arithmetic.
    pub fn satisfies(&self, polynomials: &[Polynomial], budget: Budget) -> Result<bool, Exhausted> {
        if self.count() == 0 {
            return Ok(true);
        }
        let (line, eliminant, mut coordinates) = (Ring::new(1), self.eliminant(), self.numerators());
        coordinates.push(eliminant.derivative(0));
        let mut point = Point::new(&line, &coordinates, budget);
        for polynomial in polynomials {
            let value = point.value(&Horner::homogeneous(polynomial))?;
            if !value.is_zero() && !divides(&eliminant, &value, budget)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The same, for the system's equations, and takes note of it.
    pub(super) fn verify(&mut self, equations: &[Polynomial], budget: Budget) -> Result<bool, Exhausted> {
        self.is_verified = self.satisfies(equations, budget)?;
        Ok(self.is_verified)
    }

    /// Points that are proved to solve the system and to be zeros of these polynomials: all such of this
    /// representation, unless a whole batch of primes is unlucky. `reductions` is a cache.
    pub(super) fn part(
        &self,
        system: &System,
        zeros: &[Polynomial],
        reductions: &mut Vec<Option<Reduction>>,
        budget: Budget,
    ) -> Result<Self, Failure> {
        /// The reductions that are kept. Most parts are small, and need no more.
        const KEPT: u64 = 2;

        let (prepared, equations) =
            (zeros.iter().map(Horner::homogeneous).collect_vec(), [system.equations(), zeros].concat());
        let (mut images, mut least, mut next_try) = (Vec::new(), usize::MAX, 0);
        for number in 0.. {
            let reduce = || self.reduced(system.batch(Purpose::Part, [number, 0]));
            if number < KEPT && reductions.len() as u64 == number {
                reductions.push(reduce());
            }
            let fresh = if number < KEPT { None } else { reduce() };
            let Some(reduction) = reductions.get(number as usize).unwrap_or(&fresh) else { continue };
            let Some((count, image)) =
                reduction.part(&prepared, budget)?.filter(|(count, _)| *count <= least)
            else {
                continue;
            };
            if count < std::mem::replace(&mut least, count) {
                images.clear();
            }
            images.push(image);
            if number < next_try {
                continue;
            }
            next_try = number + number / 4;
            if let Some(polynomials) = Image::lift(&images, count, budget)? {
                let mut part = Self::new(self.form.clone(), polynomials, count);
                if part.holds_modulo(system.batch(Purpose::Part, [number, 1]), &[], budget)?
                    && part.verify(&equations, budget)?
                {
                    return Ok(part);
                }
            }
            if Image::suffice(&images, system.representation_bits(&self.form)) {
                break;
            }
        }
        Err(Failure::Refuted)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn divisibility_is_that_of_polynomials_and_not_of_their_values() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..300 {
            let [f, q, r] = [(); 3].map(|()| {
                let bits = rng.u32(..200);
                on_line(
                    &(0..rng.usize(1..9))
                        .map(|_| Integer::from(rng.i8(..)) << rng.u32(..=bits))
                        .collect_vec(),
                )
            });
            for p in [&f * &q, &f * &q + r].iter().filter(|_| !f.is_zero()) {
                let expected = p.exact_quotient(&f.primitive_part()).is_some();
                assert_eq!(divides(&f, p, Budget::UNLIMITED), Ok(expected));
            }
        }
    }
}
