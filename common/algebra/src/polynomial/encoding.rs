//! Polynomials through serde, as they travel between the shards of one job.

use rug::Integer;
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Polynomial, Ring};

/// More variables than any job has; it keeps damaged bytes from asking for a vast ring.
const MOST_VARIABLES: usize = 1 << 20;

#[derive(Serialize, Deserialize)]
struct Encoded {
    variables: usize,
    terms: Vec<(Vec<u32>, Integer)>,
}

impl Serialize for Polynomial {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let terms = self.terms().map(|(exponents, coefficient)| (exponents.to_vec(), coefficient)).collect();
        Encoded { variables: self.ring().variables(), terms }.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Polynomial {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Encoded { variables, terms } = Encoded::deserialize(deserializer)?;
        if variables > MOST_VARIABLES || terms.iter().any(|(exponents, _)| exponents.len() != variables) {
            return Err(D::Error::custom("a term does not match its ring"));
        }
        Ok(Ring::new(variables).polynomial(terms))
    }
}
