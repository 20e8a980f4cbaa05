//! Which methods compete for a goal, in which order, and for what share of the work.

use serde::{Deserialize, Serialize};

use super::{Special, Tactic};
use crate::Formula;
use crate::cad::Order;
use crate::goal::Goal;

/// The random orders that are tried beside the two chosen by rule.
const SHUFFLES: u64 = 3;
/// A question in more variables is not decomposed as it was asked: the rules seldom do harm there.
const MOST_VARIABLES_AS_ASKED: usize = 6;

/// Where a goal comes from, which says what is still worth trying.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Lineup {
    /// The rules have left it, and every method competes.
    All,
    /// It is as the user wrote it. Rewriting can make a problem harder, so it races too.
    AsAsked,
    /// MainQE if there is an equation.
    Segments,
    /// MainQE has left it.
    AfterSegments,
    Substitution,
    Decomposition,
    /// Another method has made it, and the other methods have that one's goal.
    Leftover,
    /// It doubts a conjecture. If it is true, a point must show that.
    Doubt,
}

/// A method's share of the work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Weight {
    /// A long shot, which the opening leaves out.
    Slight = 1,
    Usual = 4,
    /// The favourite.
    Heavy = 16,
}

/// Whether it is a small system with parameters and as many equations as unknowns, where Hermitian forms excel.
fn is_square(goal: &Goal) -> bool {
    let Some((bound, body, _)) = goal.formula.as_existential() else { return false };
    let equations = body.conjuncts().iter().filter_map(Formula::as_equation).count();
    (2..=equations.min(5)).contains(&bound.len()) && body.size().0 <= equations + 3 && !goal.is_sentence()
}

impl Lineup {
    /// The methods that suit a goal, the most promising first.
    pub(crate) fn tactics(self, goal: &Goal) -> Vec<(Tactic, Weight)> {
        use Tactic::{
            Basis, CautiousRules, Equations, Finite, Guess, Refutation, Rules, Search, Segments, Substitution,
        };
        use Weight::{Heavy, Slight, Usual};
        let weighed =
            |order| (Tactic::Cad(order), if matches!(order, Order::Shuffled(_)) { Slight } else { Usual });
        let shuffles =
            if matches!(self, Self::All | Self::AsAsked | Self::Decomposition) { SHUFFLES } else { 0 };
        let orders: Vec<_> = Order::distinct(&goal.formula, shuffles).into_iter().map(weighed).collect();
        let (first, others) = orders.split_at(1);
        let (favourite, outsider): (&[_], &[_]) =
            if is_square(goal) { (&[(Segments, Heavy)], &[]) } else { (&[], &[(Segments, Usual)]) };
        let [best, rivals] = [(Special::FIRST, Heavy), (Special::RIVALS, Usual)].map(|(methods, weight)| {
            methods.iter().map(|&method| (Tactic::Special(method), weight)).collect::<Vec<_>>()
        });
        let solving = [(Finite, Heavy), (Tactic::Special(Special::Curves), Heavy)];
        let mut tactics = match self {
            Self::All => {
                let usual =
                    [Equations, Substitution, Search, Basis, Guess, Refutation].map(|tactic| (tactic, Usual));
                [&[(Rules, Slight)], &best[..], first, &solving, &rivals, favourite, &usual, outsider, others]
                    .concat()
            }
            Self::AsAsked => {
                let is_small =
                    goal.formula.free_variables().len() + goal.formula.bindings() <= MOST_VARIABLES_AS_ASKED;
                let rest = [
                    (Search, Usual),
                    (Guess, Usual),
                    (Basis, Usual),
                    (CautiousRules, Usual),
                    (Substitution, Slight),
                ];
                [&best[..], &solving, if is_small { &orders[..] } else { &[] }, &rivals, favourite, &rest]
                    .concat()
            }
            Self::Segments if Segments.suits(goal) => vec![(Segments, Usual)],
            Self::Segments | Self::Substitution => [&[(Substitution, Usual)], &orders[..]].concat(),
            Self::AfterSegments => [&[(Substitution, Usual)], first, &[(Segments, Usual)], others].concat(),
            Self::Decomposition | Self::Leftover => orders,
            Self::Doubt => [first, &[(Rules, Usual), (Search, Slight)], others].concat(),
        };
        tactics.retain(|(tactic, _)| tactic.suits(goal));
        tactics
    }

    /// The lineup for the goals that a method hands over.
    pub(crate) fn after(self, tactic: Tactic) -> Self {
        match tactic {
            Tactic::Rules if self == Self::All => Self::All,
            Tactic::Special(_) => Self::All,
            Tactic::Segments => Self::Segments,
            _ => Self::Leftover,
        }
    }
}
