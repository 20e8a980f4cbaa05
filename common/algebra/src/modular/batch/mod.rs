//! Arithmetic modulo eight primes at once, one in each lane of a vector.
//!
//! A computation over Q takes the same steps modulo almost every prime, so eight can share its branches
//! and its indices, and sparse work fills the vectors as well as dense work does. A prime that would
//! branch otherwise than the rest is *unlucky*: its lane goes on with meaningless values, and is ignored.

#[cfg(target_arch = "x86_64")]
mod fma;
mod plain;
#[cfg(test)]
mod tests;
mod univariate;

use std::array::from_fn;
use std::cell::Cell;

use rug::Integer;

use super::prime::is_prime;

/// The number of primes in a batch.
pub(crate) const WIDTH: usize = 8;

/// Every prime is above 2 to this power, and below twice that.
pub(crate) const PRIME_BITS: u64 = 49;

/// Primes are drawn from the 2⁴⁶ numbers below 2⁵⁰, which hold more than 2 to this power of them.
pub(crate) const POOL_BITS: u32 = 40;

/// Adding this to a float below 2⁵¹ in magnitude rounds it to an integer.
const ROUNDER: f64 = (3_u64 << 51) as f64;

/// The high parts of this many products, each below 2⁵¹, have a sum that fits a word.
const MOST_PRODUCTS: usize = 2048;

/// One residue for each prime p: an integer of magnitude at most 7p/8, held exactly in a float.
///
/// For such a, b and c, the quotient (a·b + c)/p is below 0.77·2⁵⁰. The product, the sum and the reciprocal are
/// rounded, by 2⁻⁵³ of themselves, which moves it by less than 0.29. Rounding it to a float and to an integer
/// adds at most 1/16 and 1/2. So the remainder is again at most 7p/8.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
pub(crate) struct Residues(pub(crate) [f64; WIDTH]);

impl Residues {
    pub(crate) const ZERO: Self = Self([0.0; WIDTH]);
    pub(crate) const ONE: Self = Self([1.0; WIDTH]);

    /// Whether it is zero in every lane.
    #[inline]
    pub(crate) fn is_blank(&self) -> bool {
        self.0.iter().fold(0, |bits, x| bits | x.to_bits()) << 1 == 0
    }

    #[inline]
    pub(crate) fn negated(self) -> Self {
        Self(self.0.map(|x| -x))
    }
}

impl From<f64> for Residues {
    /// The same residue in every lane.
    #[inline]
    fn from(residue: f64) -> Self {
        Self([residue; WIDTH])
    }
}

/// A prime drawn uniformly from the pool.
pub(crate) fn draw_prime(rng: &mut fastrand::Rng) -> u64 {
    let mut candidates = std::iter::repeat_with(|| rng.u64((1 << 50) - (1 << 46)..1 << 50) | 1);
    candidates.find(is_prime).expect("the candidates never end")
}

/// The primes, and their reciprocals.
#[derive(Clone, Copy)]
struct Moduli {
    primes: Residues,
    reciprocals: Residues,
}

/// The inner loops that a batch uses. Each is chosen only where the processor has its instructions.
#[derive(Clone, Copy, Debug)]
enum Loops {
    Plain,
    #[cfg(target_arch = "x86_64")]
    Fma,
}

impl Loops {
    fn fastest() -> Self {
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma") {
            return Self::Fma;
        }
        Self::Plain
    }
}

/// The product of the fields of eight primes.
pub(crate) struct Batch {
    moduli: Moduli,
    loops: Loops,
    /// 1 in the lanes of the primes that have not been unlucky, and 0 in the others.
    lucky: Cell<Residues>,
}

#[allow(unsafe_code)]
impl Batch {
    /// The batch of these primes of the pool, which need not differ.
    pub(crate) fn new(primes: [u64; WIDTH]) -> Self {
        let primes = Residues(primes.map(|p| p as f64));
        let moduli = Moduli { primes, reciprocals: Residues(primes.0.map(f64::recip)) };
        Self { moduli, loops: Loops::fastest(), lucky: Cell::new(Residues::ONE) }
    }

    /// The batch that has one lane's prime in every lane.
    pub(crate) fn of_lane(&self, lane: usize) -> Self {
        Self { loops: self.loops, ..Self::new([self.prime(lane); WIDTH]) }
    }

    /// Ignores all lanes but the first from now on, which must be lucky.
    pub(crate) fn keep_first_lane(&self) {
        self.lucky.set(Residues(from_fn(|lane| f64::from(lane == 0))));
    }

    pub(crate) fn prime(&self, lane: usize) -> u64 {
        self.moduli.primes.0[lane] as u64
    }

    /// The lanes whose primes have not been unlucky. There is always one.
    pub(crate) fn lucky_lanes(&self) -> impl Iterator<Item = usize> + use<> {
        let lucky = self.lucky.get();
        (0..WIDTH).filter(move |&lane| lucky.0[lane] != 0.0)
    }

    /// Whether it is zero for all lucky primes.
    #[inline]
    pub(crate) fn is_zero(&self, x: &Residues) -> bool {
        let lucky = self.lucky.get();
        Residues(from_fn(|lane| x.0[lane] * lucky.0[lane])).is_blank()
    }

    /// The inverse of what is not zero. The primes for which it is zero are unlucky from now on.
    pub(crate) fn invert(&self, x: Residues) -> Residues {
        assert!(!self.is_zero(&x), "zero has no inverse");
        let lucky = self.lucky.get();
        self.lucky.set(Residues(from_fn(|lane| if x.0[lane] == 0.0 { 0.0 } else { lucky.0[lane] })));
        // The power p − 2, from the lowest bit of each lane's exponent up.
        let (exponents, mut power, mut square): ([u64; WIDTH], _, _) =
            (from_fn(|lane| self.prime(lane) - 2), Residues::ONE, x);
        for bit in 0..=PRIME_BITS {
            let mut products = [Residues::ZERO; 2];
            self.add_multiple(&mut products, square, &[square, power]);
            power = Residues(from_fn(|lane| {
                [&power, &products[1]][(exponents[lane] >> bit & 1) as usize].0[lane]
            }));
            square = products[0];
        }
        power
    }

    pub(crate) fn integer(&self, integer: &Integer) -> Residues {
        if let Some(small) = integer.to_i32() {
            return f64::from(small).into();
        }
        Residues(from_fn(|lane| {
            let (p, residue) = (self.prime(lane), super::lift::residue(integer, self.prime(lane)));
            residue as f64 - if residue > p / 2 { p as f64 } else { 0.0 }
        }))
    }

    /// The least non-negative residues.
    pub(crate) fn representatives(&self, x: Residues) -> [u64; WIDTH] {
        from_fn(|lane| (x.0[lane] + if x.0[lane] < 0.0 { self.moduli.primes.0[lane] } else { 0.0 }) as u64)
    }

    #[inline]
    pub(crate) fn multiply(&self, x: Residues, y: Residues) -> Residues {
        let mut product = [Residues::ZERO];
        self.add_multiple(&mut product, x, &[y]);
        product[0]
    }

    /// Adds `factor · source[i]` to each `target[i]`.
    #[inline]
    pub(crate) fn add_multiple(&self, target: &mut [Residues], factor: Residues, source: &[Residues]) {
        match self.loops {
            Loops::Plain => {
                for (sum, term) in target.iter_mut().zip(source) {
                    *sum = plain::multiply_add(&self.moduli, &factor, term, sum);
                }
            }
            // SAFETY: the processor has the instructions of its loops.
            #[cfg(target_arch = "x86_64")]
            Loops::Fma => unsafe { fma::add_multiple(&self.moduli, target, &factor, source) },
        }
    }

    /// Adds `factor · source[i]` to each `target[places[i]]`.
    #[inline]
    pub(crate) fn scatter(
        &self,
        target: &mut [Residues],
        factor: Residues,
        places: &[u32],
        source: &[Residues],
    ) {
        match self.loops {
            Loops::Plain => {
                for (&place, term) in places.iter().zip(source) {
                    target[place as usize] =
                        plain::multiply_add(&self.moduli, &factor, term, &target[place as usize]);
                }
            }
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            Loops::Fma => unsafe { fma::scatter(&self.moduli, target, &factor, places, source) },
        }
    }

    /// Σ `columns[i] · factors[i]`. There may be factors to spare.
    pub(crate) fn dot(&self, columns: &[Residues], factors: &[impl Into<Residues> + Copy]) -> Residues {
        let mut total = None;
        for (columns, factors) in columns.chunks(MOST_PRODUCTS).zip(factors.chunks(MOST_PRODUCTS)) {
            let [high, low] = match self.loops {
                Loops::Plain => plain::sum_of_products(columns, factors),
                // SAFETY: as above.
                #[cfg(target_arch = "x86_64")]
                Loops::Fma => unsafe { fma::sum_of_products(columns, factors) },
            };
            // Horner's rule on three digits, each of which is small enough for a residue.
            let high: [i64; WIDTH] = from_fn(|lane| high[lane] + (low[lane] >> 49));
            let digit = |words: [i64; WIDTH], bits: u32| {
                Residues(words.map(|word| (word & ((1 << bits) - 1)) as f64))
            };
            let (mut upper, mut sum) = ([digit(high, 31)], [digit(low, 49)]);
            self.add_multiple(
                &mut upper,
                ((1_u64 << 31) as f64).into(),
                &[Residues(high.map(|word| (word >> 31) as f64))],
            );
            self.add_multiple(&mut sum, ((1_u64 << 49) as f64).into(), &upper);
            self.add_multiple(&mut sum, Residues::ONE, total.as_slice());
            total = Some(sum[0]);
        }
        total.unwrap_or_default()
    }
}
