use super::*;
use crate::cad::Library;
use crate::tests::{Question, answer, equivalent};
use crate::{Method, cad, input, output};

/// The conjecture that survives, with its doubts settled in this process.
fn learn(text: &str, assumption: &str, vocabulary: Vocabulary) -> Option<String> {
    let question = input::read_assuming(text, Some(assumption)).unwrap();
    let goal = Goal::new(question.problem.formula, &[question.assumption]);
    if goal.is_sentence() {
        return None;
    }
    let (mut learner, library, budget) =
        (Learner::new(goal, vocabulary, 10_000), Library::default(), Budget::new(300_000_000));
    loop {
        let doubts = match learner.learn(Desk::of(&library), budget) {
            Lesson::Doubts(doubts) => doubts,
            Lesson::Scouting(scouts) => {
                for (scout, _) in scouts {
                    learner.hear(scout.look(Desk::of(&library), budget).ok()?);
                }
                continue;
            }
            _ => return None,
        };
        if doubts.is_empty() {
            return Some(output::text(&learner.conjecture(), &question.problem.names));
        }
        for doubt in doubts {
            match cad::find_point(&doubt, Desk::of(&library), budget).ok()? {
                Some(point) => learner.refute(point),
                None => learner.dispel(doubt),
            }
        }
    }
}

#[test]
fn a_proved_conjecture_is_equivalent_in_its_context() {
    let mut proved = 0;
    for seed in 0..30 {
        let [p, q] = [seed, seed + 1000].map(|seed| Question::new(seed).matrix());
        let text = format!("(({p}) and (a > 0 or not ({q}))) or (({q}) and a*x < 1)");
        let assumption = ["true", "a != 1", "a*x >= 0"][seed as usize % 3];
        let Some(short) = learn(&text, assumption, Vocabulary::Border) else { continue };
        let [long, short] = [text, short].map(|text| format!("({assumption}) and ({text})"));
        assert!(equivalent(&long, &short), "{long}: {short}");
        proved += 1;
    }
    assert!(proved > 20, "{proved}");
}

#[test]
fn a_conjecture_eliminates_quantifiers_as_a_decomposition_does() {
    let mut proved = 0;
    for seed in 0..30 {
        let quantifier = ["exists", "forall"][seed as usize % 2];
        let text = format!("{quantifier} x: {}", Question::new(seed).matrix());
        let Some(short) = learn(&text, "true", Vocabulary::Wide) else { continue };
        assert!(equivalent(&short, &answer(&text, Method::Cad)), "{text}: {short}");
        proved += 1;
    }
    assert!(proved > 15, "{proved}");
}

#[test]
fn a_point_that_no_line_meets_is_kept() {
    let text = "(x > 0 and y > 0) or (x > 0 and y <= 0) or (x^3 = -2 and y^3 = 3 and x*y < 0)";
    let short = learn(text, "true", Vocabulary::Border).unwrap();
    assert!(equivalent(text, &short) && !equivalent("x > 0", &short), "{short}");
}

#[test]
fn cases_in_many_variables_become_the_textbook_condition() {
    let kernel = "exists x, y, z: (x != 0 or y != 0 or z != 0) and \
        a*x + b*y + c*z = 0 and d*x + e*y + f*z = 0 and g*x + h*y + i*z = 0";
    assert_eq!(answer(kernel, Method::Auto), "a*e*i - a*f*h - b*d*i + b*f*g + c*d*h - c*e*g = 0");
    let form = "forall x, y, z: a*x^2 + b*y^2 + c*z^2 + 2*d*x*y + 2*e*y*z + 2*f*x*z >= 0";
    let minors = answer(form, Method::Auto);
    assert!(minors.matches(">= 0").count() <= 7 && !minors.contains(" or "), "{minors}");
}
