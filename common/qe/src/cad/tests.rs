//! Sweeps whose tasks get so little work that they keep stopping, and asking for projections.

use itertools::Itertools;
use rug::Rational;

use super::*;
use crate::input;

/// Makes the projections that were asked for, and gives their number.
fn fulfil(desk: &Desk, library: &Library) -> usize {
    let requests = desk.take_deferred();
    requests
        .iter()
        .for_each(|request| assert!(library.fulfil(request, Budget::UNLIMITED).unwrap().is_none()));
    requests.len()
}

/// The formula for a region, when nearly every slot is lifted apart and every projection is asked for; and the number
/// of liftings.
fn described_apart(sweep: &Sweep, region: Region) -> (Formula, usize) {
    let (library, mut description, mut count) = (Library::default(), Description::new(region), 0);
    let arranged = sweep.order.arrange(&sweep.goal.formula, &Formula::TRUE);
    loop {
        let (desk, mut next) = (Desk::of(&library).with_patience(0), description.clone());
        match next.advance(&mut Space::at(desk.clone(), arranged.ring, Budget::UNLIMITED), &arranged.free, 1)
        {
            Ok(Described::Formula(formula)) => {
                return (arranged.restore(&formula, sweep.goal.formula.ring().unwrap()), count);
            }
            Ok(Described::Liftings(liftings)) => {
                count += liftings.len();
                for (lifting, _) in liftings {
                    next.take(lifting.run(desk.clone(), Budget::UNLIMITED).unwrap_or_default());
                }
                description = next;
            }
            Err(Exhausted) => assert!(desk.is_waiting()),
        }
        fulfil(&desk, &library);
    }
}

fn decide(formula: Formula) -> Formula {
    eliminate(&Goal::new(formula, &[]), Order::Sparse, Budget::UNLIMITED, &mut Trace::silent()).unwrap()
}

/// The region, or none if a point was found; and the number of projections that were asked for.
fn starved(sweep: &Sweep) -> (Option<Region>, usize) {
    let (library, mut line, mut asked) = (Library::default(), vec![Stretch::line()], 0);
    while let Some(place) = line.iter().position(Stretch::is_gap) {
        let work = line[place].tried.max(100_000) * 2;
        let desk = Desk::of(&library).with_patience(work / 8);
        match sweep.cover(&line[place..=place], 1, desk.clone(), Budget::new(work)) {
            Err(Exhausted) => line[place].tried = work,
            Ok(Covered::Point(_)) => return (None, asked),
            Ok(Covered::Stretches(stretches)) => drop(line.splice(place..=place, stretches.concat())),
        }
        asked += fulfil(&desk, &library);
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
        let expected = decide(goal.formula.clone());

        let sweep = Sweep { goal: goal.clone(), order: Order::Sparse, aim: Aim::Region };
        let (region, requests) = starved(&sweep);
        let found = described_apart(&sweep, region.unwrap()).0;
        assert_eq!(decide(found.iff(expected.clone())), Formula::TRUE, "{text}");
        asked += requests;

        let is_false_somewhere =
            starved(&Sweep { goal: Goal::new(!goal.formula, &[]), aim: Aim::Point, ..sweep }).0.is_none();
        assert_eq!(is_false_somewhere, expected != Formula::TRUE, "{text}");
    }
    assert!(asked > 0);
}

/// Describes a question's region apart, and holds the formula against the question on a grid with this step.
fn described_and_checked(text: &str, step: Rational) -> (Formula, usize) {
    let goal = Goal::new(input::read(text).unwrap().formula, &[]);
    let sweep = Sweep { goal: goal.clone(), order: Order::Sparse, aim: Aim::Region };
    let ((found, count), free) =
        (described_apart(&sweep, starved(&sweep).0.unwrap()), goal.formula.free_variables());
    let axis =
        std::iter::successors(Some(Rational::from(-3)), |x| Some(x.clone() + &step).filter(|x| *x <= 3));
    for point in free.iter().map(|_| axis.clone()).multi_cartesian_product() {
        let values = free.iter().copied().zip(&point).collect_vec();
        let at = |formula: &Formula| {
            decide(
                formula
                    .map_atoms(&mut |atom| Formula::atom(atom.polynomial.specialize(&values), atom.relation)),
            )
        };
        assert_eq!(at(&found), at(&goal.formula), "{text} at {point:?}");
    }
    (found, count)
}

#[test]
fn a_region_that_is_lifted_apart_gets_a_formula_that_is_right_on_a_grid() {
    let (mut rng, mut liftings) = (fastrand::Rng::with_seed(2), 0);
    for round in 0..16 {
        let ([a, b, c], constant) = ([(); 3].map(|()| rng.i32(-2..=2)), ["1", "z"][round % 2]);
        let text =
            format!("exists t: t^3 + x*t^2 + ({a})*x*t + y*t + ({b})*y + {constant} = 0 and t > ({c})");
        liftings += described_and_checked(&text, 1.into()).1;
    }
    assert!(liftings > 16, "{liftings}");
}

#[test]
fn fractions_part_the_branches_of_a_heavy_border() {
    let text = "exists t: 0 <= t <= 1 and (3*t*(1 - t)^2 + 6*t^2*(1 - t) + 4*t^3 - 2 - a)^2 \
        + (6*t*(1 - t)^2 - 3*t^2*(1 - t) - b)^2 <= 1";
    let (found, _) = described_and_checked(text, (1, 8).into());
    let heavy = found.atoms().map(|atom| &atom.polynomial).filter(|p| p.total_degree() > 6).unique().count();
    assert!((1..=2).contains(&heavy), "{heavy}");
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
