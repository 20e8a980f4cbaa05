use std::cmp::Ordering;

use rug::{Integer, Rational};

use super::order::simplest_between;
use super::*;
use crate::work::Budget;
use crate::{Polynomial, Ring};

fn linear(root: &Rational) -> Polynomial {
    Ring::new(1).polynomial([([1], root.denom().clone()), ([0], -root.numer().clone())])
}

#[test]
fn planted_roots_are_found_once_each() {
    let (mut rng, ring) = (fastrand::Rng::with_seed(1), Ring::new(1));
    for _ in 0..200 {
        let mut planted: Vec<_> = (0..rng.usize(0..9))
            .map(|_| {
                Rational::from((rng.i32(-8..9), rng.i32(1..5)))
                    + (Rational::from(rng.i32(0..2)) >> rng.i32(-90..300))
            })
            .collect();
        let complex = ring.variable(0).pow(2).scaled(&(Integer::from(1) << rng.u32(0..200))) + ring.one();
        let product = planted.iter().fold(complex, |all, root| all * linear(root).pow(rng.u32(1..3)));
        planted.sort();
        planted.dedup();
        let found: Vec<_> = real_roots(&product).iter().map(|root| root.rational().unwrap()).collect();
        assert_eq!(found, planted);
    }
}

#[test]
fn chebyshev_polynomials_have_all_their_roots() {
    let ring = Ring::new(1);
    let x = ring.variable(0);
    let (_, chebyshev) = (1..300).fold((ring.one(), x.clone()), |(older, newer), _| {
        (newer.clone(), (&x * newer).scaled(&2.into()) - older)
    });
    let roots = real_roots(&chebyshev);
    assert_eq!(roots.len(), 300);
    assert_eq!(roots[299].decimal(12), "0.999986292247");
}

#[test]
fn decimals_are_rounded() {
    let ring = Ring::new(1);
    let roots = real_roots(&(ring.variable(0).pow(2) - ring.constant(2)));
    assert_eq!(roots[0].decimal(30), "-1.414213562373095048801688724210");
    assert_eq!(Algebraic::from(Rational::from((1, 8))).decimal(2), "0.13");
    assert_eq!(simplest_between(&Rational::from((1, 3)), &Rational::from((1, 2))), Rational::from((2, 5)));
}

#[test]
fn zeros_in_a_tower_are_proved() {
    let ring = Ring::new(3);
    let [z, y, x] = [0, 1, 2].map(|v| ring.variable(v));
    let mut point = Point::new(ring, Budget::UNLIMITED);
    // x = √2, y = √(3 + 2√2) = 1 + x.
    point.set(2, point.roots(&(&x * &x - ring.constant(2)), 2).unwrap().unwrap().remove(1));
    point.set(1, point.roots(&(&y * &y - ring.constant(3) - &x - &x), 1).unwrap().unwrap().remove(1));
    let zero = &y - &x - ring.one();
    assert_eq!(point.sign(&(zero.scaled(&(Integer::from(1) << 500)) - ring.one())), Ok(Ordering::Less));
    assert_eq!(point.sign(&zero), Ok(Ordering::Equal));
    let double = point.roots(&((&z - &y) * (&z - &x - ring.one()) * &z), 0).unwrap().unwrap();
    let single = point.roots(&(&z * &z - &z - &z - ring.one()), 0).unwrap().unwrap();
    assert_eq!((double.len(), point.compare(&double[1], &single[1])), (2, Ok(Ordering::Equal)));
    assert!(point.roots(&(&zero * &z), 0).unwrap().is_none());
    assert_eq!(point.lazard_residue(&(&zero * &z), 0), Ok(z));
}

#[test]
fn zeros_at_a_multiple_root_are_proved_by_the_polynomial_that_has_it() {
    let (mut rng, ring) = (fastrand::Rng::with_seed(2), Ring::new(2));
    let (y, x) = (ring.variable(0), ring.variable(1));
    for round in 0..40 {
        let minimal = x.pow([3, 9][round % 2]) - &x - &x - ring.constant(2);
        let mut small =
            || x.scaled(&rng.i32(1..9).into()) + y.pow(2).scaled(&rng.i32(1..9).into()) + ring.one();
        let (line, blur) = (&y * (&x + ring.constant(3)) - x.pow(2), &minimal * (&y + ring.one()));
        let mut point = Point::new(ring, Budget::UNLIMITED);
        point.set(1, point.roots(&minimal, 1).unwrap().unwrap().remove(0));
        let curve = line.pow(2 + round as u32 % 3) * small() * small() + &blur;
        let [root] = &point.roots(&curve, 0).unwrap().unwrap()[..] else { panic!("x is positive") };
        point.set(0, root.clone());
        for power in 1..4 {
            let zero = line.pow(power) * small() + &blur * &x;
            let near = zero.scaled(&(Integer::from(1) << 900)) + ring.one();
            assert_eq!([&near, &zero].map(|p| point.sign(p).unwrap()), [Ordering::Greater, Ordering::Equal]);
        }
    }
}
