//! The polynomials that no formula for a set can do without.
//!
//! If the truth changes across a hypersurface, every formula for the set has an atom that vanishes on it. So
//! the weight of such polynomials is a lower bound on the weight of any answer.

use std::collections::BTreeSet;

use itertools::Itertools;
use rug::Rational;
use takebe_algebra::Polynomial;

use super::transect::Transect;
use crate::formula::Signs;
use crate::goal::Goal;
use crate::{Budget, Exhausted, Formula};

/// The lines pass through points whose coordinates are these numbers over 7, which few borders favour.
const SEVENTHS: [i32; 4] = [-30, -3, 2, 11];

/// The irreducible polynomials across which a formula without quantifiers changes its truth on a few lines,
/// within its context.
pub(crate) fn border(goal: &Goal, budget: Budget) -> Result<BTreeSet<Polynomial>, Exhausted> {
    let (formula, context) = (&goal.formula, goal.assumption());
    let (Some(ring), free, mut border) = (formula.ring(), formula.free_variables(), BTreeSet::new()) else {
        return Ok(BTreeSet::new());
    };
    let polynomials = |formula: &Formula| formula.atoms().map(|atom| atom.polynomial.clone()).collect_vec();
    let factors = Vec::from_iter(Formula::and([formula.clone(), context.clone()]).factors(budget)?);
    for (&variable, sevenths) in free.iter().cartesian_product(SEVENTHS) {
        let others = free.iter().filter(|&&other| other != variable).zip(1..);
        let base = others.map(|(&other, k)| (other, Rational::from((k * sevenths, 7)))).collect();
        let mut line = Transect::new(ring, variable, base, &factors, budget)?;
        let between = (line.stops() / 2..line.stops()).collect_vec();
        let mut truths = |formula: &Formula| {
            let rows = line.signs(&polynomials(formula), &between)?.into_iter();
            Ok(rows.map(|signs| formula.holds_with(&mut signs.into_iter())).collect_vec())
        };
        let sides = truths(formula)?.into_iter().zip(truths(&context)?).tuple_windows();
        let changes =
            sides.positions(|(below, above)| below.0 != above.0 && below.1 && above.1).collect_vec();
        for signs in line.signs(&factors, &changes)? {
            let vanishing = factors.iter().zip(signs).filter(|(_, sign)| *sign == Signs::ZERO);
            border.extend(vanishing.map(|(factor, _)| factor.clone()));
        }
    }
    Ok(border)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input;

    #[test]
    fn a_polynomial_that_only_divides_the_set_is_not_of_its_border() {
        let text = "y > x^2 and (x + y >= 3 or x + y < 3)";
        let formula = input::read(text).unwrap().formula;
        let found = border(&Goal::new(formula, &[]), Budget::UNLIMITED).unwrap();
        assert_eq!(found.iter().map(Polynomial::total_degree).collect_vec(), [2]);
    }

    #[test]
    fn a_border_outside_the_context_does_not_count() {
        let question = input::read_assuming("y > x^2 or y < -x^4 - 1", Some("y > 0")).unwrap();
        let found = border(&Goal::new(question.problem.formula, &[question.assumption]), Budget::UNLIMITED);
        assert_eq!(found.unwrap().iter().map(Polynomial::total_degree).collect_vec(), [2]);
    }
}
