//! The methods for one block of quantifiers of a special kind. Each sees quickly if a goal is not of its kind.

use serde::{Deserialize, Serialize};

use super::rewriting::Rules;
use super::trial::{Eliminator, Leftovers, Outcome, Trial};
use crate::goal::Goal;
use crate::{
    Budget, Formula, complex, conic, curves, linear, permutations, positivity, quadrics, semidefinite,
    univariate,
};

/// With fewer free variables, a decomposition is about as quick as Hankel minors, and its answers are shorter.
const MANY_PARAMETERS: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Special {
    Complex,
    Linear,
    Semidefinite,
    Quadrics,
    Positivity,
    Permutations,
    Conic,
    Curves,
    UnivariateInMany,
    UnivariateInFew,
}

/// The elimination of `exists variables: body` in a context.
type ForBlock = fn(&[usize], &Formula, &[Formula], Budget) -> Outcome;

impl Special {
    /// Those that are best wherever they apply, and so come before any rule can hide a goal's kind.
    pub(crate) const FIRST: &[Self] =
        &[Self::Complex, Self::Linear, Self::Semidefinite, Self::Quadrics, Self::UnivariateInMany];
    /// Those that compete with the general methods.
    pub(crate) const RIVALS: &[Self] =
        &[Self::Positivity, Self::Permutations, Self::Conic, Self::UnivariateInFew];

    fn method(self) -> (ForBlock, &'static str) {
        match self {
            Self::Complex => (complex::eliminate, "the location of complex roots"),
            Self::Linear => (linear::eliminate, "the projection of a polyhedron"),
            Self::Semidefinite => (semidefinite::eliminate, "the minors of a quadratic form"),
            Self::Positivity => (positivity::eliminate, "a certificate of positivity"),
            Self::Permutations => (permutations::eliminate, "symmetry under permutations"),
            Self::Conic => (conic::eliminate, "a parametrization of the ellipse"),
            Self::Curves => (curves::eliminate, "the critical points of a curve"),
            Self::Quadrics => (quadrics::eliminate, "the S-lemma"),
            Self::UnivariateInMany | Self::UnivariateInFew => {
                (univariate::eliminate, "the signs of Hankel minors")
            }
        }
    }
}

impl Eliminator for Special {
    fn suits(&self, goal: &Goal) -> bool {
        let has_many = || goal.formula.free_variables().len() >= MANY_PARAMETERS;
        let is_its_share = match self {
            Self::UnivariateInMany => has_many(),
            Self::UnivariateInFew => !has_many(),
            _ => true,
        };
        is_its_share
            && !goal.formula.bound_here().is_empty()
            && goal.formula.children().iter().all(Formula::is_quantifier_free)
    }

    fn apply(&self, goal: &Goal, trial: &mut Trial) -> Outcome {
        let (Some((variables, body, exists)), (eliminate, name)) =
            (goal.formula.as_existential(), self.method())
        else {
            return Ok(None);
        };
        let Some(result) = eliminate(variables, &body, &goal.context, trial.budget)? else { return Ok(None) };
        trial.trace.note(|_| name.to_owned());
        let rest = Goal::new(result.signed(exists), &goal.context);
        if trial.leftovers == Leftovers::HandedOver || rest.formula.is_quantifier_free() {
            return Ok(Some(rest.formula));
        }
        Ok(Some(Rules.apply(&rest, trial)?.unwrap_or(rest.formula)))
    }
}
