//! Shortening a formula without quantifiers in its own polynomials.
//!
//! A decomposition of the free space shows which sign conditions occur, and so gives a short formula.
//! Where that costs too much, each part is shortened, or dropped, in the context of the others.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use crate::formula::weight;
use crate::goal::Goal;
use crate::simplify::Simplifier;
use crate::{Budget, Formula, Trace, budgets, cad};

/// An equivalent formula that is no longer.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Shortened {
    pub(crate) formula: Formula,
    /// Whether a decomposition of the whole has had its say.
    pub(crate) is_decomposed: bool,
    /// Whether it is known that every equivalent formula is too heavy to read.
    pub(crate) has_heavy_border: bool,
}

fn simplified(goal: &Goal, budget: Budget) -> Formula {
    let Some(ring) = goal.formula.ring() else { return goal.formula.clone() };
    let mut simplifier = Simplifier::new(ring, budget);
    goal.context.iter().for_each(|known| simplifier.assume(known));
    simplifier.simplify(&goal.formula)
}

/// The formula simplified, and decomposed if that takes no more than `work`.
pub(crate) fn as_a_whole(goal: &Goal, work: u64, budget: Budget) -> Shortened {
    let formula = simplified(goal, budget);
    let whole = cad::shorten(&formula, &goal.context, budget.at_most(work));
    Shortened { is_decomposed: whole.is_some(), formula: whole.unwrap_or(formula), has_heavy_border: false }
}

/// A third of the work goes to a decomposition, and if that fails, two thirds of the rest to the parts.
pub(crate) fn shorten(goal: &Goal, budget: Budget) -> Shortened {
    let whole = as_a_whole(goal, budget.left() / 3, budget);
    if whole.is_decomposed {
        return whole;
    }
    let formula = by_parts(&whole.formula, &goal.context, budget.at_most(budget.left() / 3 * 2));
    let pruned = Goal { formula, ..goal.clone() };
    if pruned.formula.size() < whole.formula.size() { as_a_whole(&pruned, u64::MAX, budget) } else { whole }
}

/// The same, with a look at the border.
pub(crate) fn first_pass(goal: &Goal, budget: Budget) -> Shortened {
    let short = shorten(goal, budget);
    Shortened { has_heavy_border: has_heavy_border(&short.formula, &goal.context), ..short }
}

/// Whether every equivalent formula is too heavy to read, so that a long search for one would be in vain.
pub(crate) fn has_heavy_border(formula: &Formula, context: &[Formula]) -> bool {
    let is_heavy = |border: BTreeSet<_>| border.iter().map(weight).sum::<u64>() > budgets::HEAVY_BORDER;
    formula.size().1 > budgets::READABLE_WEIGHT
        && cad::border(&Goal::new(formula.clone(), context), Budget::new(budgets::BORDER)).is_ok_and(is_heavy)
}

/// Goes through the parts of a conjunction or disjunction, the largest first, with work by their sizes.
fn by_parts(formula: &Formula, context: &[Formula], budget: Budget) -> Formula {
    let (Formula::And(parts) | Formula::Or(parts)) = formula else { return formula.clone() };
    let (all, mut parts) = (matches!(formula, Formula::And(_)), parts.clone());
    parts.sort_by_cached_key(Formula::size);
    let mut atoms = formula.size().0 as u64;
    for i in (0..parts.len()).rev() {
        if budget.check().is_err() {
            break;
        }
        let part = parts.remove(i);
        let own = part.size().0 as u64;
        let share = budget.at_most(budget.left() / atoms.max(1) * own);
        atoms -= own;
        let around: Vec<_> =
            context.iter().cloned().chain(parts.iter().map(|other| other.clone().signed(all))).collect();
        let matters = Formula::and(around.iter().cloned().chain([part.clone().signed(!all)]));
        if !is_impossible(matters, share.at_most(share.left() / own.min(3))) {
            let whole =
                (own > 1).then(|| cad::shorten(&part, &around, share.at_most(share.left() / 3))).flatten();
            parts.insert(i, whole.unwrap_or_else(|| by_parts(&part, &around, share)));
        }
    }
    Formula::junction(all, parts)
}

/// Whether the budget suffices to show that no point satisfies the formula.
fn is_impossible(formula: Formula, budget: Budget) -> bool {
    let sentence = Goal::new(formula.existential_closure(), &[]);
    cad::eliminate_in_any_order(&sentence, budget, &mut Trace::silent()) == Some(Formula::FALSE)
}
