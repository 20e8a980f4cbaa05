//! The methods of elimination. Each is a module with an [`Eliminator`], and [`Lineup`] says which compete.

mod decomposition;
mod finite;
mod guess;
mod lineup;
mod refutation;
mod rewriting;
mod search;
mod segments;
mod special;
mod trial;

use serde::{Deserialize, Serialize};

use crate::budgets;
use crate::cad::Order;
use crate::goal::Goal;
pub(crate) use lineup::{Lineup, Weight};
pub use segments::Share;
pub(crate) use segments::shares;
pub(crate) use special::Special;
use trial::{Eliminator, Outcome};
pub(crate) use trial::{Leftovers, Trial};

/// The name of a method, as a task carries it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Tactic {
    Cad(Order),
    Rules,
    CautiousRules,
    Equations,
    Substitution,
    Basis,
    Segments,
    Refutation,
    Guess,
    Finite,
    Search,
    Special(Special),
}

impl Tactic {
    fn with<T>(self, ask: impl FnOnce(&dyn Eliminator) -> T) -> T {
        match self {
            Self::Cad(order) => ask(&decomposition::Decomposition(order)),
            Self::Rules => ask(&rewriting::Rules),
            Self::CautiousRules => ask(&rewriting::CautiousRules),
            Self::Equations => ask(&rewriting::Equations),
            Self::Substitution => ask(&rewriting::Substitution),
            Self::Basis => ask(&rewriting::Basis),
            Self::Segments => ask(&segments::Segments),
            Self::Refutation => ask(&refutation::Refutation),
            Self::Finite => ask(&finite::Finite),
            Self::Search => ask(&search::Search),
            Self::Guess => ask(&guess::Guess),
            Self::Special(method) => ask(&method),
        }
    }

    pub(crate) fn suits(self, goal: &Goal) -> bool {
        self.with(|method| method.suits(goal))
    }

    /// Whether it is no favourite after so much work in vain. A table of signs that large gives a long answer.
    pub(crate) fn has_lost_favour(self, spent: u64) -> bool {
        self == Self::Special(Special::UnivariateInMany) && spent > budgets::SPECIAL
    }

    /// An equivalent formula, or none if the method turns out not to apply. Only a success is traced.
    pub(crate) fn apply(self, goal: &Goal, trial: &mut Trial) -> Outcome {
        self.with(|method| trial.attempt(method, goal))
    }
}
