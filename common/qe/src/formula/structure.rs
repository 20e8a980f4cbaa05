//! Taking formulas apart, and measuring them.

use std::collections::BTreeSet;

use itertools::Itertools;
use rug::Rational;
use takebe_algebra::{Polynomial, Ring};

use super::{Atom, Formula, Relation, Signs};
use crate::{Budget, Exhausted};

/// How unwelcome a polynomial is, to a reader or to an algorithm.
pub(crate) fn weight(polynomial: &Polynomial) -> u64 {
    let degrees: u64 = polynomial.degrees().iter().map(|&degree| u64::from(degree)).sum();
    polynomial.term_count() as u64 * (1 + degrees + polynomial.bits() / 16)
}

impl Formula {
    /// The irreducible factors of its atoms.
    pub(crate) fn factors(&self, budget: Budget) -> Result<BTreeSet<Polynomial>, Exhausted> {
        let products = self.atoms().map(|atom| &atom.polynomial).unique();
        products
            .map(|product| product.factors_within(budget))
            .flatten_ok()
            .map_ok(|(factor, _)| factor)
            .collect()
    }

    /// The parts of a conjunction if `all`, else of a disjunction. Any other formula is the only part.
    pub(crate) fn parts(&self, all: bool) -> &[Self] {
        match self {
            Self::And(parts) if all => parts,
            Self::Or(parts) if !all => parts,
            Self::Constant(value) if *value == all => &[],
            _ => std::slice::from_ref(self),
        }
    }

    pub(crate) fn conjuncts(&self) -> &[Self] {
        self.parts(true)
    }

    pub(crate) fn disjuncts(&self) -> &[Self] {
        self.parts(false)
    }

    /// The truth of a formula without quantifiers whose atoms' polynomials have these signs, from left to right.
    pub(crate) fn holds_with(&self, signs: &mut impl Iterator<Item = Signs>) -> bool {
        match self {
            Self::Constant(truth) => *truth,
            Self::Atom(atom) => signs.next().is_some_and(|sign| sign.within(atom.relation.into())),
            _ => {
                let true_parts = self.children().iter().filter(|part| part.holds_with(signs)).count();
                if matches!(self, Self::Or(_)) { true_parts > 0 } else { true_parts == self.children().len() }
            }
        }
    }

    pub(crate) fn as_atom(&self) -> Option<&Atom> {
        if let Self::Atom(atom) = self { Some(atom) } else { None }
    }

    /// The polynomial p of a formula p = 0.
    pub(crate) fn as_equation(&self) -> Option<&Polynomial> {
        self.as_atom().filter(|atom| atom.relation == Relation::Eq).map(|atom| &atom.polynomial)
    }

    /// The formula itself if `positive`, else its negation.
    pub(crate) fn signed(self, positive: bool) -> Self {
        if positive { self } else { !self }
    }

    /// A quantified formula as `exists variables: body`, and whether it is that or the negation of that.
    pub(crate) fn as_existential(&self) -> Option<(&[usize], Self, bool)> {
        match self {
            Self::Exists(variables, body) => Some((variables, (**body).clone(), true)),
            Self::Forall(variables, body) => Some((variables, !(**body).clone(), false)),
            _ => None,
        }
    }

    /// The sentence that some values of the free variables satisfy the formula.
    pub(crate) fn existential_closure(self) -> Self {
        Self::exists(self.free_variables().into_iter().collect(), self)
    }

    /// The variables that the outermost operator binds, if it is a quantifier.
    pub(crate) fn bound_here(&self) -> &[usize] {
        if let Self::Exists(bound, _) | Self::Forall(bound, _) = self { bound } else { &[] }
    }

    /// The number of times that a quantifier binds a variable.
    pub(crate) fn bindings(&self) -> usize {
        self.bound_here().len() + self.children().iter().map(Self::bindings).sum::<usize>()
    }

    /// The formula with `image(atom)` in the place of each atom.
    pub(crate) fn map_atoms(&self, image: &mut impl FnMut(&Atom) -> Self) -> Self {
        match self {
            Self::Constant(_) => self.clone(),
            Self::Atom(atom) => image(atom),
            Self::And(parts) => Self::and(parts.iter().map(|part| part.map_atoms(image))),
            Self::Or(parts) => Self::or(parts.iter().map(|part| part.map_atoms(image))),
            Self::Exists(bound, body) => Self::exists(bound.clone(), body.map_atoms(image)),
            Self::Forall(bound, body) => Self::forall(bound.clone(), body.map_atoms(image)),
        }
    }

    /// The same, or the first error. No atom after that is looked at.
    pub(crate) fn try_map_atoms<E>(
        &self,
        mut image: impl FnMut(&Atom) -> Result<Self, E>,
    ) -> Result<Self, E> {
        let mut error = None;
        let mapped = self.map_atoms(&mut |atom| {
            let found = error.is_none().then(|| image(atom).map_err(|cause| error = Some(cause)).ok());
            found.flatten().unwrap_or(Self::FALSE)
        });
        error.map_or(Ok(mapped), Err)
    }

    /// Whether the variable occurs in an atom.
    pub(crate) fn mentions(&self, variable: usize) -> bool {
        match self {
            Self::Atom(atom) => atom.polynomial.degree(variable) > 0,
            _ => self.children().iter().any(|child| child.mentions(variable)),
        }
    }

    /// The formula with a number in the place of a free variable.
    pub(crate) fn specialize(&self, variable: usize, value: &Rational) -> Self {
        self.map_atoms(&mut |atom| {
            Self::atom(atom.polynomial.specialize(&[(variable, value)]), atom.relation)
        })
    }

    /// The ring of its polynomials, if it has any.
    pub(crate) fn ring(&self) -> Option<Ring> {
        self.atoms().next().map(|atom| atom.polynomial.ring())
    }

    /// How long it is to read. An atom counts as much as a dense quartic in two variables does.
    pub(crate) fn length(&self) -> u64 {
        let (atoms, weight) = self.size();
        weight.saturating_add(200 * atoms as u64)
    }

    /// The number of atoms, and then their weight.
    pub(crate) fn size(&self) -> (usize, u64) {
        self.atoms().fold((0, 0), |(count, sum), atom| (count + 1, sum + weight(&atom.polynomial)))
    }
}
