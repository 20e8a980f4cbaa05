//! A sentence whose equations have finitely many solutions: they are listed, and the body is tried at each.

use super::trial::{Eliminator, Outcome, Trial};
use crate::Formula;
use crate::goal::Goal;
use crate::solutions::{equations_of, truths};

pub(super) struct Finite;

impl Eliminator for Finite {
    /// Whether there are as many equations as variables, and more than one.
    fn suits(&self, goal: &Goal) -> bool {
        let Some((variables, body, _)) = goal.formula.as_existential() else { return false };
        let equations = equations_of(&body).0.len();
        (2..=equations).contains(&variables.len()) && body.is_quantifier_free() && goal.is_sentence()
    }

    fn apply(&self, goal: &Goal, trial: &mut Trial) -> Outcome {
        let Some((_, body, exists)) = goal.formula.as_existential() else { return Ok(None) };
        let Some(truths) = truths(&body, trial.budget)? else { return Ok(None) };
        trial.trace.note(|_| format!("real solutions of the equations: {}", truths.len()));
        Ok(Some(Formula::Constant(truths.contains(&true) == exists)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Budget, Trace, input};

    #[test]
    fn a_condition_is_tried_at_each_real_solution() {
        for (condition, expected) in [
            ("x > y", true),
            ("x > 2", false),
            ("x < 0 and (y > 0 or x*y != 2)", false),
            ("x = 1 or x = 3", true),
        ] {
            let text = format!("exists x, y: x^2 + y^2 = 5 and x*y = 2 and ({condition})");
            let goal = Goal::new(input::read(&text).unwrap().formula, &[]);
            assert!(Finite.suits(&goal));
            let found = Finite.apply(&goal, &mut Trial::to_the_end(Budget::UNLIMITED, &mut Trace::silent()));
            assert_eq!(found, Ok(Some(Formula::Constant(expected))), "{condition}");
        }
    }
}
