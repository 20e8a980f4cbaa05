//! A polynomial in few bytes, which are quick to write, to compare and to read.
//!
//! A term is its exponents and its coefficient. Numbers have seven bits to a byte. A coefficient's first number holds
//! its sign, and either its absolute value or the count of the 64-bit words that follow.

use std::sync::Arc;

use rug::Integer;
use rug::integer::Order;
use serde::de::{SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use smallvec::smallvec;

use super::{Exponents, Polynomial, Ring};

const NEGATIVE: u64 = 1;
const LONG: u64 = 2;

/// The terms of a polynomial in variables that have only their order. Clones share the bytes.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Packed(Arc<[u8]>);

impl Packed {
    /// A polynomial in these variables, among which must be all that occur.
    pub fn new(polynomial: &Polynomial, variables: &[usize]) -> Self {
        assert!(polynomial.variables().iter().all(|v| variables.contains(v)), "every variable is listed");
        let (mut bytes, mut words) = (Vec::new(), Vec::new());
        write(variables.len() as u64, &mut bytes);
        for (exponents, coefficient) in polynomial.terms() {
            variables.iter().for_each(|&variable| write(exponents[variable].into(), &mut bytes));
            let sign = if coefficient < 0 { NEGATIVE } else { 0 };
            if let Some(short) = coefficient.as_abs().to_u64().filter(|short| short >> 62 == 0) {
                write(short << 2 | sign, &mut bytes);
            } else {
                words.resize(coefficient.significant_digits::<u64>(), 0u64);
                coefficient.write_digits(&mut words, Order::Lsf);
                write((words.len() as u64) << 2 | LONG | sign, &mut bytes);
                words.iter().for_each(|word| bytes.extend(word.to_le_bytes()));
            }
        }
        Self(bytes.into())
    }

    /// The polynomial in these variables of a ring. None if they are not as many, or if the bytes are damaged.
    pub fn unpack(&self, ring: Ring, variables: &[usize]) -> Option<Polynomial> {
        let mut bytes = &self.0[..];
        let mut is_whole = read(&mut bytes)? == variables.len() as u64;
        let polynomial = ring.polynomial(std::iter::from_fn(|| {
            let term = (is_whole && !bytes.is_empty()).then(|| read_term(&mut bytes, ring, variables))?;
            is_whole = term.is_some();
            term
        }));
        is_whole.then_some(polynomial)
    }
}

/// The bytes go as a whole, where a derived implementation would pass them one by one.
impl Serialize for Packed {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_bytes(&self.0)
    }
}

impl<'de> Deserialize<'de> for Packed {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_bytes(Bytes).map(Self)
    }
}

struct Bytes;

impl<'de> Visitor<'de> for Bytes {
    type Value = Arc<[u8]>;

    fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str("the bytes of a polynomial")
    }

    fn visit_bytes<E>(self, bytes: &[u8]) -> Result<Self::Value, E> {
        Ok(bytes.into())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut bytes: A) -> Result<Self::Value, A::Error> {
        std::iter::from_fn(|| bytes.next_element::<u8>().transpose()).collect()
    }
}

fn write(mut number: u64, bytes: &mut Vec<u8>) {
    while number >= 128 {
        bytes.push(number as u8 | 128);
        number >>= 7;
    }
    bytes.push(number as u8);
}

fn read(bytes: &mut &[u8]) -> Option<u64> {
    let mut number = 0;
    for shift in (0..64).step_by(7) {
        let byte = bytes.split_off_first()?;
        number |= u64::from(byte & 127) << shift;
        if *byte < 128 {
            return Some(number);
        }
    }
    None
}

fn read_term(bytes: &mut &[u8], ring: Ring, variables: &[usize]) -> Option<(Exponents, Integer)> {
    let mut exponents: Exponents = smallvec![0; ring.variables()];
    for &variable in variables {
        *exponents.get_mut(variable)? = read(bytes)?.try_into().ok()?;
    }
    let head = read(bytes)?;
    let size = if head & LONG == 0 {
        Integer::from(head >> 2)
    } else {
        let words = bytes.split_off(..usize::try_from(head >> 2).ok()?.checked_mul(8)?)?.as_chunks().0;
        Integer::from_digits(&words.iter().copied().map(u64::from_le_bytes).collect::<Vec<_>>(), Order::Lsf)
    };
    Some((exponents, if head & NEGATIVE == 0 { size } else { -size }))
}

#[cfg(test)]
mod tests {
    use super::super::tests::random;
    use super::*;

    #[test]
    fn unpacking_in_other_variables_renames() {
        let (mut rng, wide) = (fastrand::Rng::with_seed(3), Ring::new(5));
        for round in 0..200 {
            let p = random(Ring::new(2), &mut rng).scaled(&(Integer::from(1) << (round % 70)));
            let (packed, renamed) = (Packed::new(&p, &[0, 1]), p.rename(wide, |v| [1, 4][v]));
            assert_eq!(packed.unpack(wide, &[1, 4]), Some(renamed.clone()));
            assert_eq!(Packed::new(&renamed, &[1, 4]), packed);
            assert_eq!(packed.unpack(wide, &[1]), None);
        }
    }

    #[test]
    fn bytes_that_end_within_a_term_are_refused() {
        let ring = Ring::new(1);
        let Packed(bytes) = Packed::new(&ring.variable(0).pow(300).scaled(&(Integer::from(-3) << 200)), &[0]);
        for end in 2..bytes.len() {
            assert_eq!(Packed(bytes[..end].into()).unpack(ring, &[0]), None);
        }
    }
}
