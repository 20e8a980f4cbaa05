//! Cylindrical algebraic decomposition, built one cell at a time around sample points.
//!
//! A verdict at a sample comes with the polynomials that explain it, and only those are projected, so a
//! cell is as large as its own reasons allow, as in Strzeboński's local projections and in cylindrical
//! algebraic coverings. Projection and lifting are Lazard's, which have no failing case.
//!
//! Variables are renumbered so that the innermost is first: it is the main variable of a polynomial.

mod border;
mod cell;
mod covering;
mod desk;
pub(crate) mod explanation;
mod library;
mod line;
mod matrix;
mod order;
mod region;
mod request;
mod sample;
mod solution;
mod space;
mod sweep;
#[cfg(test)]
mod tests;
mod transect;

use itertools::Itertools;

pub(crate) use border::border;
pub(crate) use desk::Desk;
pub(crate) use library::Division;
pub use library::{Library, Projections};
pub(crate) use order::{Arranged, Order};
pub(crate) use region::{Cut, Region};
pub(crate) use request::Request;
pub(crate) use sample::Sample;
pub(crate) use solution::{Cylinder, Described, Description, Lifting};
pub(crate) use sweep::{Aim, Covered, Stretch, Sweep};
pub(crate) use transect::{Oracle, Transect};

use crate::goal::Goal;
use crate::{Budget, Exhausted, Formula, Trace, budgets, output};
use cell::Reasons;
use covering::Search;
use space::Space;

/// A formula without quantifiers that is equivalent in the goal's context.
pub(crate) fn eliminate(
    goal: &Goal,
    order: Order,
    budget: Budget,
    trace: &mut Trace,
) -> Result<Formula, Exhausted> {
    let Some(ring) = goal.formula.ring() else { return Ok(goal.formula.clone()) };
    let arranged = order.arrange(&goal.formula, &goal.assumption());
    let mut search = Search::new(&arranged, Space::new(arranged.ring, budget))?;
    let region = search.region(&arranged.free, &mut Reasons::new())?;
    let Described::Formula(answer) =
        Description::new(region).advance(&mut search.space, &arranged.free, u64::MAX)?
    else {
        return Err(Exhausted);
    };
    let answer = arranged.restore(&answer, ring);
    note(goal, order, &answer, trace);
    Ok(answer)
}

/// The same, in the usual order that finishes first.
pub(crate) fn eliminate_in_any_order(goal: &Goal, budget: Budget, trace: &mut Trace) -> Option<Formula> {
    let orders = Order::distinct(&goal.formula, 0);
    budgets::in_rounds(&orders, budget, |&order, budget| eliminate(goal, order, budget, trace).ok())
}

/// Goes on with the description of the region that a sweep has found.
pub(crate) fn describe(
    sweep: &Sweep,
    description: &mut Description,
    desk: Desk,
    budget: Budget,
) -> Result<Described, Exhausted> {
    let Sweep { goal, order, .. } = sweep;
    let Some(ring) = goal.formula.ring() else { return Ok(Described::Formula(goal.formula.clone())) };
    let arranged = order.arrange(&goal.formula, &goal.assumption());
    let mut space = Space::at(desk, arranged.ring, budget);
    Ok(match description.advance(&mut space, &arranged.free, budgets::ERRAND)? {
        Described::Formula(formula) => Described::Formula(arranged.restore(&formula, ring)),
        liftings => liftings,
    })
}

/// Tells of a decomposition.
pub(crate) fn note(goal: &Goal, order: Order, answer: &Formula, trace: &mut Trace) {
    trace.note(|names| {
        let sequence = order.sequence(&goal.formula).iter().map(|&variable| &names[variable]).join(", ");
        let [question, answer] = [&goal.formula, answer].map(|formula| output::text(formula, names));
        format!("CAD along {sequence}\n  of {question}\n  gives {answer}")
    });
}

/// The shorter of a formula without quantifiers and what a decomposition makes of it, if the budget allows one.
pub(crate) fn shorten(formula: &Formula, context: &[Formula], budget: Budget) -> Option<Formula> {
    let short = eliminate_in_any_order(&Goal::new(formula.clone(), context), budget, &mut Trace::silent())?;
    Some(if short.size() < formula.size() { short } else { formula.clone() })
}

/// A shorter form of an intermediate result, if one comes cheaply.
pub(crate) fn shorten_quickly(formula: Formula, context: &[Formula], budget: Budget) -> Formula {
    shorten(&formula, context, budgets::intermediate_shortening(formula.size().0, budget)).unwrap_or(formula)
}

/// A point that satisfies a formula, or none if no point does.
pub(crate) fn find_point(formula: &Formula, desk: Desk, budget: Budget) -> Result<Option<Sample>, Exhausted> {
    let Some(ring) = formula.ring() else { return Ok((*formula == Formula::TRUE).then(Sample::default)) };
    let arranged = Order::Sparse.arrange(formula, &Formula::TRUE);
    let mut search = Search::new(&arranged, Space::at(desk.patient(), arranged.ring, budget))?;
    let free = arranged.free.iter().map(|&v| (v, matrix::is_open(&arranged.formula, v, true))).collect_vec();
    Ok(search.seek(&free, &mut Reasons::new())?.map(|sample| sample.renamed(ring, &arranged.originals)))
}
