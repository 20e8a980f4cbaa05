use std::array::from_fn;

use super::*;
use crate::modular::batch::{WIDTH, draw_prime};

fn minimal<'a>(leads: impl Iterator<Item = &'a [u32]>) -> BTreeSet<Vec<u32>> {
    let leads: Vec<_> = leads.collect();
    let divides = |a: &[u32], b: &[u32]| a != b && a.iter().zip(b).all(|(a, b)| a <= b);
    leads
        .iter()
        .filter(|lead| !leads.iter().any(|other| divides(other, lead)))
        .map(|lead| lead.to_vec())
        .collect()
}

#[test]
fn the_leading_monomials_are_those_over_the_rationals_and_other_primes_follow() {
    let (mut rng, ring, order) = (fastrand::Rng::with_seed(1), Ring::new(3), Order::default());
    for _ in 0..150 {
        let count = rng.usize(2..5);
        let mut term = |_| ([(); 3].map(|()| rng.u32(..3)), rng.i32(-3..4).into());
        let generators: Vec<_> = (0..count).map(|_| ring.polynomial((0..3).map(&mut term))).collect();
        let exact = crate::groebner::basis(&generators, &order, Budget::UNLIMITED).unwrap();
        let lead = |p: &Polynomial| p.terms().map(|(e, _)| e.to_vec()).max_by_key(|e| order.key(e)).unwrap();
        let batch = Batch::new([draw_prime(&mut rng); WIDTH]);
        let (trace, _) = Trace::learn(ring, &generators, &batch, Budget::UNLIMITED).unwrap();
        assert_eq!(minimal(trace.leads()), exact.iter().map(lead).collect());
        let batch = Batch::new(from_fn(|_| draw_prime(&mut rng)));
        assert!(trace.replay(ring, &generators, &batch, Budget::UNLIMITED).unwrap().is_some());
        assert_eq!(batch.lucky_lanes().count(), WIDTH);
    }
}
