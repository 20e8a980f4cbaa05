//! The races on questions that the opening would have settled, so that their answers can be checked.

use super::agenda::{Agenda, Reports};
use super::process::{Grant, Process};
use super::race::Race;
use crate::cad::Library;
use crate::goal::Goal;
use crate::methods::Lineup;
use crate::tests::{Question, answer, equivalent};
use crate::{Formula, Method, input, output};

fn race(goal: &Goal, lineup: Lineup) -> Formula {
    let (mut race, library, mut allowance) = (Race::new(goal, lineup), Library::default(), 1_000_000);
    loop {
        let mut agenda = Agenda::default();
        race.plan(Grant { allowance, settles: true }, &mut agenda);
        allowance *= if agenda.is_empty() { 2 } else { 1 };
        let reports = agenda.into_wave().map_or_else(Vec::new, |wave| wave.run(&library));
        if let Some(found) = race.absorb(&mut Reports::new(reports)) {
            return found.formula;
        }
    }
}

#[test]
fn every_lineup_agrees_with_one_decomposition() {
    let prefixes = ["exists x:", "forall x:", "exists x, a:", "forall a: exists x:"];
    for seed in 0..48 {
        let text = format!("{} {}", prefixes[seed as usize % 4], Question::new(seed).matrix());
        let (problem, expected) = (input::read(&text).unwrap(), answer(&text, Method::Cad));
        let goal = Goal::new(problem.formula, &[]);
        if goal.formula.bound_here().is_empty() {
            continue;
        }
        for lineup in [Lineup::Leftover, Lineup::Segments, Lineup::Substitution, Lineup::All] {
            let found = output::text(&race(&goal, lineup), &problem.names);
            assert!(equivalent(&found, &expected), "{text} by {lineup:?}: {found}");
        }
    }
}

#[test]
fn a_variable_in_even_powers_comes_back_as_itself() {
    let problem = input::read("exists x: x^4 + a^2*x + b^2*x^2 < a^2 - 2 and x > b^2").unwrap();
    let found =
        output::text(&race(&Goal::new(problem.formula.clone(), &[]), Lineup::Leftover), &problem.names);
    assert!(
        equivalent(&found, &answer(&output::text(&problem.formula, &problem.names), Method::Cad)),
        "{found}"
    );
}
