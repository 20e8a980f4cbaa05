//! Values that satisfy an existential sentence, found one variable at a time.
//!
//! A value is kept only once the sentence has been decided true with it, so the witness owes nothing to
//! the substitutions and symmetries by which the sentence itself was decided.

use rug::Rational;
use takebe_algebra::Ring;
use takebe_algebra::real::Algebraic;

use super::intervals::intervals;
use super::number::surroundings;
use crate::formula::vanishing_at;
use crate::search::satisfy;
use crate::strategy::{eliminate_within, is_refuted_within};
use crate::{Budget, Formula, Relation, budgets};

/// Whether a little work shows that no values satisfy the formula.
pub(crate) fn is_plainly_false(formula: &Formula) -> bool {
    is_refuted_within(formula.clone(), budgets::FIRST_VALUES)
}

/// A value for each variable, where `exists variables: body` is a true sentence, if the budget finds them.
/// Simple values are tried first. If that is slow, a search for a whole model gives the others.
pub(crate) fn witness(
    ring: Ring,
    variables: &[usize],
    body: Formula,
    budget: Budget,
) -> Option<Vec<(usize, Algebraic)>> {
    let mut partial = Partial { ring, variables, body, found: Vec::new(), left: variables.to_vec() };
    let (mut work, mut round) = (budgets::FIRST_VALUE, budget.at_most(budgets::FIRST_VALUES));
    loop {
        partial.by_values(work, round);
        if !partial.left.is_empty() {
            partial.by_search(budget.at_most(work.saturating_mul(16)));
        }
        if partial.left.is_empty() {
            partial.found.sort_by_key(|(variable, _)| *variable);
            return Some(partial.found);
        }
        budget.afford(work).ok()?;
        work = work.saturating_mul(4);
        round = budget.at_most(work.saturating_mul(4));
    }
}

/// Values for some of the variables, and the body with them put in, which can still be satisfied.
struct Partial<'a> {
    ring: Ring,
    variables: &'a [usize],
    body: Formula,
    found: Vec<(usize, Algebraic)>,
    left: Vec<usize>,
}

impl Partial<'_> {
    fn fix(&mut self, variable: usize, value: Algebraic) {
        self.body = pin(self.ring, &self.body, variable, &value);
        self.left.retain(|&other| other != variable);
        self.found.push((variable, value));
    }

    /// Fixes one variable after another, while this much work for each decision finds a value.
    fn by_values(&mut self, work: u64, budget: Budget) {
        while let Some((variable, value)) = self.left.iter().find_map(|&variable| {
            Some((variable, value(self.ring, self.variables, &self.body, variable, work, budget)?))
        }) {
            self.fix(variable, value);
        }
    }

    /// Takes all the other values from a model of the body.
    fn by_search(&mut self, budget: Budget) {
        if self.body.is_quantifier_free()
            && let Ok(Some(model)) = satisfy(&self.body, budget)
        {
            self.found.extend(self.left.drain(..).map(|variable| (variable, model.value(variable))));
        }
    }
}

/// A value of one variable that the others can complete: a guess, or else one from its whole range.
fn value(
    ring: Ring,
    variables: &[usize],
    body: &Formula,
    variable: usize,
    work: u64,
    budget: Budget,
) -> Option<Algebraic> {
    let eliminated = |formula: Formula| eliminate_within(&formula, work.min(budget.left()));
    let completes = |value: &Algebraic| {
        eliminated(Formula::exists(variables.to_vec(), pin(ring, body, variable, value)))
            == Some(Formula::TRUE)
    };
    [0, 1, -1].map(|guess| Algebraic::from(Rational::from(guess))).into_iter().find(completes).or_else(|| {
        let others = variables.iter().copied().filter(|&other| other != variable).collect();
        let range = intervals(&eliminated(Formula::exists(others, body.clone()))?);
        let candidates = range.into_iter().flat_map(|interval| {
            let [lower, upper] = [&interval.lower, &interval.upper].map(|end| end.as_ref().map(|(x, _)| x));
            let inside = (lower.is_none() || lower != upper).then(|| Algebraic::between(lower, upper).into());
            [interval.lower, interval.upper]
                .into_iter()
                .flatten()
                .filter(|(_, closed)| *closed)
                .map(|(x, _)| x)
                .chain(inside)
        });
        candidates.min_by_key(|x| (x.polynomial().degree(0), x.polynomial().bits(), x.bounds(1).0 < 0))
    })
}

/// The body with the variable confined to one value.
pub(crate) fn pin(ring: Ring, body: &Formula, variable: usize, value: &Algebraic) -> Formula {
    if let Some(value) = value.rational() {
        return body.specialize(variable, &value);
    }
    let (lower, upper) = surroundings(value);
    let bound = |end: Rational, relation| Formula::atom(vanishing_at(&end, ring, variable), relation);
    let equation = Formula::atom(value.polynomial().rename(ring, |_| variable), Relation::Eq);
    Formula::and([body.clone(), equation, bound(lower, Relation::Gt), bound(upper, Relation::Lt)])
}
