use takebe_notation::Format;
use takebe_qe::{Formula, Trace, eliminate, input};

use super::{Method, Qe};
use crate::Spec;
use crate::seam::in_memory::{Store, output};
use crate::seam::{Key, Streams};

fn are_equivalent(a: &str, b: &str) -> bool {
    let formula = input::read(&format!("({a}\n) iff ({b}\n)")).unwrap().formula;
    eliminate(&formula, &Formula::TRUE, Method::Auto, &mut Trace::silent()) == Formula::TRUE
}

/// Runs a question that outlasts the first shard, and gives its output and the number of its tasks.
fn run_in_waves(question: &str, method: Method) -> (String, usize) {
    let spec = Spec::Qe(Qe { method, explain: true, no_witness: true, ..Qe::new(question.to_owned()) });
    let (store, mut out) = (Store::of_job(&spec, 1 << 30).unwrap(), Vec::new());
    spec.render(&store, Format::Text, &mut out).unwrap();
    (String::from_utf8(out).unwrap(), Streams::new(&store).batches(&Key::new("task")).count())
}

#[test]
fn shards_race_to_the_answer_that_one_process_finds() {
    let question = "exists x, y: x^4 + y^4 + x*y^2 - 2*x*y + x = 3 and x^3*y - y^3 + x^2 + 2*y >= m";
    let (text, tasks) = run_in_waves(question, Method::Auto);
    assert!(tasks > 1 && text.contains("# m in (-inf, ~"), "{tasks}: {text}");
    assert!(are_equivalent(&text, question));
}

#[test]
fn lanes_in_shards_give_the_very_answer_that_they_give_in_one_process() {
    let question = "exists x, y: x^2 + a*x*y + y^2 = 1 and x^2 - y^2 + b*x + c = 0";
    let spec = Spec::Qe(Qe::new(question.to_owned()));
    let (store, mut out) = (Store::of_job(&spec, 1 << 30).unwrap(), Vec::new());
    spec.render(&store, Format::Text, &mut out).unwrap();
    assert!(Streams::new(&store).batches(&Key::new("task").at(1)).count() > 1);
    let problem = input::read(question).unwrap();
    let here = eliminate(&problem.formula, &Formula::TRUE, Method::Auto, &mut Trace::silent());
    let words = |text: &str| text.split_whitespace().collect::<String>();
    assert_eq!(
        words(&String::from_utf8(out).unwrap()),
        words(&takebe_qe::output::text(&here, &problem.names))
    );
}

#[test]
fn more_effort_gives_an_equivalent_answer_that_is_shorter() {
    let question = "exists x, y, z: (x != 0 or y != 0 or z != 0) and \
        a*x + b*y + c*z = 0 and d*x + e*y + f*z = 0 and g*x + h*y + i*z = 0";
    let [none, usual, more] = [Some(0), None, Some(u32::MAX)].map(|effort| {
        output(&Spec::Qe(Qe { effort, ..Qe::new(question.to_owned()) }), Format::Text).unwrap()
    });
    assert!(usual.len() < none.len() && more == usual, "{none}");
    assert!(are_equivalent(&none, &usual));
}

#[test]
fn segments_are_shards() {
    let question = "forall x, y: x^3 + a*x*y + y = 1 and a*y^3 + x^2 = x*y + 2 implies x <= 0 or y <= a";
    let (text, tasks) = run_in_waves(question, Method::Cgs);
    assert!(tasks > 1 && text.contains("MainQE"), "{tasks}: {text}");
}

#[test]
fn nested_bounds_describe_the_answer() {
    let bounds = |question: &str| {
        output(&Spec::Qe(Qe { cylindrical: true, ..Qe::new(question.to_owned()) }), Format::Text).unwrap()
    };
    assert_eq!(bounds("x^2 + y^2 < 1"), "-1 < x < 1 and -sqrt(-x^2 + 1) < y < sqrt(-x^2 + 1)\n");
    assert_eq!(bounds("exists y: y^2 = x^3 - 2"), "x >= root(x^3 - 2, x, 1)\n");
    assert_eq!(bounds("forall x: x^2 >= 0"), "true\n");
    for question in [
        "exists x: a*x^2 + b*x + c = 0",
        "exists x: x^2 + b*x + c <= 0 and 0 <= x <= 1",
        "a*b = c or a*c > 1",
    ] {
        assert!(are_equivalent(&bounds(question), question), "{question}");
    }
}
