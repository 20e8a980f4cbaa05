//! First-order formulas over the reals, in negation normal form.

mod block;
mod boolean;
mod relation;
mod signs;
mod structure;

use std::collections::BTreeSet;
use std::ops::Not;

use rug::Rational;
use serde::{Deserialize, Serialize};
use takebe_algebra::{Polynomial, Ring};

pub use relation::Relation;
pub(crate) use signs::Signs;
pub(crate) use structure::weight;

/// A polynomial compared with zero.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Atom {
    /// The left side.
    pub polynomial: Polynomial,
    /// How it compares with zero.
    pub relation: Relation,
}

/// A formula whose polynomials share one ring. Build it with the functions below and `!`, which fold
/// constants and flatten.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Formula {
    /// True or false.
    Constant(bool),
    /// A comparison.
    Atom(Atom),
    /// All of two or more.
    And(Vec<Formula>),
    /// Any of two or more.
    Or(Vec<Formula>),
    /// Some values of the variables satisfy the body.
    Exists(Vec<usize>, Box<Formula>),
    /// All values of the variables satisfy the body.
    Forall(Vec<usize>, Box<Formula>),
}

/// A formula with the names of its ring's variables.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Problem {
    /// A distinct name for each variable of the ring, free or bound.
    pub names: Vec<String>,
    /// The formula.
    pub formula: Formula,
}

impl Problem {
    /// The ring of its polynomials.
    pub fn ring(&self) -> Ring {
        Ring::new(self.names.len())
    }
}

/// The linear polynomial with this root.
pub(crate) fn vanishing_at(x: &Rational, ring: Ring, variable: usize) -> Polynomial {
    ring.variable(variable).scaled(x.denom()) - ring.constant(x.numer())
}

impl Formula {
    /// The formula that always holds.
    pub const TRUE: Self = Self::Constant(true);
    /// The formula that never holds.
    pub const FALSE: Self = Self::Constant(false);

    /// `polynomial relation 0`, with the polynomial made primitive and its leading term positive.
    pub fn atom(polynomial: Polynomial, relation: Relation) -> Self {
        let sign = polynomial.leading_integer().cmp0();
        if polynomial.is_constant() {
            Self::Constant(relation.holds(sign))
        } else if sign.is_lt() {
            Self::Atom(Atom { polynomial: -polynomial.primitive_part(), relation: relation.mirrored() })
        } else {
            Self::Atom(Atom { polynomial: polynomial.primitive_part(), relation })
        }
    }

    /// The conjunction.
    pub fn and(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::junction(true, parts)
    }

    /// The disjunction.
    pub fn or(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::junction(false, parts)
    }

    /// The conjunction if `all`, else the disjunction. It reads no part after one that decides it.
    pub(crate) fn junction(all: bool, parts: impl IntoIterator<Item = Self>) -> Self {
        let mut flat = Vec::new();
        for part in parts {
            match part {
                Self::Constant(value) if value == all => {}
                Self::Constant(value) => return Self::Constant(value),
                Self::And(inner) if all => flat.extend(inner),
                Self::Or(inner) if !all => flat.extend(inner),
                other => flat.push(other),
            }
        }
        match flat.len() {
            0 => Self::Constant(all),
            1 => flat.remove(0),
            _ if all => Self::And(flat),
            _ => Self::Or(flat),
        }
    }

    /// This formula implies `conclusion`.
    pub fn implies(self, conclusion: Self) -> Self {
        Self::or([!self, conclusion])
    }

    /// Both hold, or neither.
    pub fn iff(self, other: Self) -> Self {
        Self::or([Self::and([self.clone(), other.clone()]), Self::and([!self, !other])])
    }

    /// `exists variables: body`.
    pub fn exists(mut variables: Vec<usize>, body: Self) -> Self {
        match body {
            Self::Constant(_) => body,
            _ if variables.is_empty() => body,
            Self::Exists(inner, body) => {
                variables.retain(|variable| !inner.contains(variable));
                variables.extend(inner);
                Self::Exists(variables, body)
            }
            _ => Self::Exists(variables, Box::new(body)),
        }
    }

    /// `forall variables: body`.
    pub fn forall(variables: Vec<usize>, body: Self) -> Self {
        !Self::exists(variables, !body)
    }

    /// The formulas directly below this one.
    pub fn children(&self) -> &[Self] {
        match self {
            Self::Constant(_) | Self::Atom(_) => &[],
            Self::And(parts) | Self::Or(parts) => parts,
            Self::Exists(_, body) | Self::Forall(_, body) => std::slice::from_ref(body),
        }
    }

    /// The atoms from left to right, with repeats.
    pub fn atoms(&self) -> impl Iterator<Item = &Atom> {
        let mut stack = vec![self];
        std::iter::from_fn(move || {
            loop {
                match stack.pop()? {
                    Self::Atom(atom) => return Some(atom),
                    other => stack.extend(other.children().iter().rev()),
                }
            }
        })
    }

    /// Whether no quantifier occurs.
    pub fn is_quantifier_free(&self) -> bool {
        !matches!(self, Self::Exists(..) | Self::Forall(..))
            && self.children().iter().all(Self::is_quantifier_free)
    }

    /// The variables that occur outside the scope of a quantifier on them.
    pub fn free_variables(&self) -> BTreeSet<usize> {
        match self {
            Self::Atom(atom) => atom.polynomial.variables().into_iter().collect(),
            Self::Exists(bound, body) | Self::Forall(bound, body) => {
                body.free_variables().into_iter().filter(|variable| !bound.contains(variable)).collect()
            }
            _ => self.children().iter().flat_map(Self::free_variables).collect(),
        }
    }

    /// The truth at a point with a coordinate for each variable of the ring, unless it needs a quantifier.
    #[cfg(test)]
    pub(crate) fn holds_at(&self, point: &[rug::Integer]) -> Option<bool> {
        let mut decide =
            |atom: &Atom| Self::Constant(atom.relation.holds(atom.polynomial.evaluate(point).cmp0()));
        self.is_quantifier_free().then(|| self.map_atoms(&mut decide) == Self::TRUE)
    }
}

impl Not for Formula {
    type Output = Self;

    fn not(self) -> Self {
        match self {
            Self::Constant(value) => Self::Constant(!value),
            Self::Atom(Atom { polynomial, relation }) => {
                Self::Atom(Atom { polynomial, relation: relation.negated() })
            }
            Self::And(parts) => Self::Or(parts.into_iter().map(Self::not).collect()),
            Self::Or(parts) => Self::And(parts.into_iter().map(Self::not).collect()),
            Self::Exists(bound, body) => Self::Forall(bound, Box::new(!*body)),
            Self::Forall(bound, body) => Self::Exists(bound, Box::new(!*body)),
        }
    }
}
