//! Polynomials through serde: plainly, in a form that stays, or compactly, as they travel between a job's shards.

use std::cell::RefCell;

use rug::Integer;
use rustc_hash::FxHashMap;
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Packed, Polynomial, Ring};

/// More variables than any job has; it keeps damaged bytes from asking for a vast ring.
const MOST_VARIABLES: usize = 1 << 20;

#[derive(Serialize, Deserialize)]
#[serde(rename = "Encoded")]
struct Plain {
    variables: usize,
    terms: Vec<(Vec<u32>, Integer)>,
}

/// A value whose polynomials are each written once, [`Packed`] and with the factors that are known. Another release
/// may write other bytes.
#[derive(Debug)]
pub struct Compact<T>(pub T);

/// A polynomial in a compact value. The first mention has the number of its ring's variables.
#[derive(Serialize, Deserialize)]
enum Mention {
    Irreducible(usize, Packed),
    Other(usize, Packed, Option<Vec<(Polynomial, u32)>>),
    /// The one whose first mention ended as the n-th.
    Again(usize),
}

/// The polynomials of a compact value so far, by their numbers if it is read, and with them if it is written.
#[derive(Default)]
struct Register {
    read: Vec<Polynomial>,
    written: FxHashMap<Polynomial, usize>,
}

thread_local! {
    /// Serde passes no state from a value to its parts, so it stands here while there is a compact value.
    static REGISTER: RefCell<Option<Register>> = const { RefCell::new(None) };
}

/// Keeps a new register in force until it is dropped. It holds the one before.
struct Registering(Option<Register>);

impl Registering {
    fn start() -> Self {
        Self(REGISTER.replace(Some(Register::default())))
    }
}

impl Drop for Registering {
    fn drop(&mut self) {
        REGISTER.set(self.0.take());
    }
}

fn registered<T>(ask: impl FnOnce(&mut Register) -> T) -> Option<T> {
    REGISTER.with_borrow_mut(|register| register.as_mut().map(ask))
}

impl<T: Serialize> Serialize for Compact<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let _registering = Registering::start();
        self.0.serialize(serializer)
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Compact<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let _registering = Registering::start();
        T::deserialize(deserializer).map(Self)
    }
}

impl Mention {
    fn first(p: &Polynomial) -> Self {
        let variables = p.ring().variables();
        let packed = Packed::new(p, &Vec::from_iter(0..variables));
        match p.known_factors() {
            Some(factors) if matches!(&factors[..], [(only, 1)] if only == p) => {
                Self::Irreducible(variables, packed)
            }
            factors => Self::Other(variables, packed, factors),
        }
    }

    fn polynomial(self) -> Option<Polynomial> {
        let unpack = |variables, packed: Packed| {
            let all = Vec::from_iter(0..Some(variables).filter(|&count| count <= MOST_VARIABLES)?);
            packed.unpack(Ring::new(variables), &all)
        };
        let polynomial = match self {
            Self::Again(number) => return registered(|register| register.read.get(number).cloned())?,
            Self::Irreducible(variables, packed) => unpack(variables, packed)?.known_to_be_irreducible(),
            Self::Other(variables, packed, factors) => {
                let product = unpack(variables, packed)?;
                factors.map(|factors| product.learn_factors(factors));
                product
            }
        };
        registered(|register| register.read.push(polynomial.clone()));
        Some(polynomial)
    }
}

impl Serialize for Polynomial {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match registered(|register| register.written.get(self).copied()) {
            None => {
                let terms = self.terms().map(|(exponents, coefficient)| (exponents.to_vec(), coefficient));
                Plain { variables: self.ring().variables(), terms: terms.collect() }.serialize(serializer)
            }
            Some(Some(number)) => Mention::Again(number).serialize(serializer),
            Some(None) => {
                let done = Mention::first(self).serialize(serializer);
                registered(|Register { written, .. }| written.insert(self.clone(), written.len()));
                done
            }
        }
    }
}

impl<'de> Deserialize<'de> for Polynomial {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if REGISTER.with_borrow(Option::is_some) {
            let mention = Mention::deserialize(deserializer)?;
            return mention.polynomial().ok_or_else(|| D::Error::custom("a polynomial is damaged"));
        }
        let Plain { variables, terms } = Plain::deserialize(deserializer)?;
        if variables > MOST_VARIABLES || terms.iter().any(|(exponents, _)| exponents.len() != variables) {
            return Err(D::Error::custom("a term does not match its ring"));
        }
        Ok(Ring::new(variables).polynomial(terms))
    }
}

#[cfg(test)]
mod tests {
    use super::super::tests::random;
    use super::*;

    #[test]
    fn a_compact_value_comes_back_with_its_known_factors() {
        let (mut rng, ring) = (fastrand::Rng::with_seed(4), Ring::new(2));
        for _ in 0..100 {
            let [p, q, r] = [(); 3].map(|()| random(ring, &mut rng));
            let product = &p * &q;
            let mut all: Vec<_> = product.factor().1.into_iter().map(|(factor, _)| factor).collect();
            all.extend([product.clone(), r, product]);
            rng.shuffle(&mut all);
            let Compact::<Vec<Polynomial>>(back) =
                postcard::from_bytes(&postcard::to_stdvec(&Compact(&all)).unwrap()).unwrap();
            assert_eq!(back, all);
            for (old, new) in all.iter().zip(&back).filter(|(old, _)| old.term_count() > 1) {
                assert_eq!(new.known_factors(), old.known_factors());
            }
        }
    }

    #[test]
    fn the_plain_bytes_are_those_of_the_first_release() {
        let p = Ring::new(2).variable(1).scaled(&(-12).into());
        postcard::to_stdvec(&Compact(&p)).unwrap();
        assert_eq!(postcard::to_stdvec(&p).unwrap(), *b"\x02\x01\x02\x00\x01\x14\x03-12");
    }
}
