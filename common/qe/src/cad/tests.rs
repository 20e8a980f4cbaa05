//! Sweeps whose tasks get so little work that they keep stopping, and asking for projections.

use itertools::Itertools;

use super::*;
use crate::input;

/// The region, or none if a point was found; and the number of projections that were asked for.
fn starved(sweep: &Sweep) -> (Option<Region>, usize) {
    let (library, mut line, mut asked) = (Library::default(), vec![Stretch::line()], 0);
    while let Some(place) = line.iter().position(Stretch::is_gap) {
        let work = line[place].tried.max(100_000) * 2;
        let (covered, requests) = sweep.cover(&line[place..=place], 1, &library, Budget::new(work));
        match covered {
            Err(Exhausted) => line[place].tried = work,
            Ok(Covered::Point(_)) => return (None, asked),
            Ok(Covered::Stretches(stretches)) => drop(line.splice(place..=place, stretches.concat())),
        }
        asked += requests.len();
        requests
            .iter()
            .for_each(|request| assert!(library.fulfil(request, Budget::UNLIMITED).unwrap().is_none()));
        Stretch::merge(&mut line);
    }
    (Stretch::region(&line), asked)
}

fn dense_conic(rng: &mut fastrand::Rng) -> String {
    let terms = ["x^2", "x*y", "y^2", "a*x", "a*y", "x", "y", "a", "1"];
    terms.map(|term| format!("({})*{term}", rng.i32(-3..=3))).join(" + ")
}

#[test]
fn a_starved_sweep_finds_what_one_decomposition_does() {
    let (mut rng, mut asked) = (fastrand::Rng::with_seed(1), 0);
    for round in 0..24 {
        let [f, g] = [(); 2].map(|()| dense_conic(&mut rng));
        let text =
            format!("exists x, y: {f} {} 0 and {g} {} 0", ["=", "<", "<="][round % 3], ["=", ">"][round % 2]);
        let goal = Goal::new(input::read(&text).unwrap().formula, &[]);
        let decide = |formula| {
            eliminate(&Goal::new(formula, &[]), Order::Sparse, Budget::UNLIMITED, &mut Trace::silent())
        };
        let expected = decide(goal.formula.clone()).unwrap();

        let sweep = Sweep { goal: goal.clone(), order: Order::Sparse, aim: Aim::Region };
        let (region, requests) = starved(&sweep);
        let found = describe(&sweep, &region.unwrap(), &Library::default(), Budget::UNLIMITED).unwrap();
        assert_eq!(decide(found.iff(expected.clone())), Ok(Formula::TRUE), "{text}");
        asked += requests;

        let is_false_somewhere =
            starved(&Sweep { goal: Goal::new(!goal.formula, &[]), aim: Aim::Point, ..sweep }).0.is_none();
        assert_eq!(is_false_somewhere, expected != Formula::TRUE, "{text}");
    }
    assert!(asked > 0);
}

#[test]
fn a_projection_from_its_images_is_the_one_made_whole() {
    let read =
        |text| input::read(text).unwrap().formula.atoms().map(|atom| atom.polynomial.clone()).collect_vec();
    let [p, q] = &read("(1000003*x + 999983*y + 7)^5 + x*y > 0 and (x^2 - 104729*y + 11)^3 + x > 0")[..]
    else {
        panic!()
    };
    let [p, q] = [p, q].map(Clone::clone);
    let subresultant = Request::Subresultants(p.clone(), q.clone(), 1);
    for request in [Request::Resultant(p.clone(), q), Request::Discriminant(p), subresultant] {
        let (library, images) = (Library::default(), [0, 1].map(|part| request.image(part, 2).unwrap()));
        library.combine(&request, &images, Budget::UNLIMITED).unwrap();
        let from_images = Library::default().on(&library).answer(&request, Budget::new(0)).unwrap();
        let whole = request.answer(Budget::UNLIMITED).unwrap();
        if matches!(request, Request::Subresultants(..)) {
            assert!(!from_images.is_empty());
            assert!(from_images.iter().zip(&whole).all(|(a, b)| a == b || a.0 == -&b.0));
        } else {
            assert_eq!(from_images, whole);
        }
    }
}
