use itertools::Itertools;

use super::vectors::ZERO;
use super::*;
use crate::modular::{LANES, Lanes};

/// A polynomial with up to so many terms, in which some variables have a stride or divide all terms.
fn random(ring: Ring, terms: usize, degree: u32, rng: &mut fastrand::Rng) -> Polynomial {
    let shapes = (0..ring.variables()).map(|_| (rng.u32(0..6) / 5, 1 + rng.u32(0..4) / 3)).collect_vec();
    let bits = [0, 0, 30, 140][rng.usize(..4)];
    ring.polynomial((0..rng.usize(1..=terms)).map(|_| {
        let exponents = shapes.iter().map(|(low, stride)| low + stride * rng.u32(0..=degree)).collect_vec();
        (exponents, Integer::from(rng.i32(-9..10)) << rng.u32(0..=bits))
    }))
}

/// The polynomial made homogeneous by its last variable.
fn homogeneous(f: &Polynomial) -> Polynomial {
    let (degree, last) = (f.total_degree(), f.ring().variables() - 1);
    f.ring().polynomial(f.terms().update(|(e, _)| e[last] += degree - e.iter().sum::<u32>()))
}

fn assert_gives(plan: &Interpolation, expected: &Polynomial, rng: &mut fastrand::Rng) {
    assert!(expected.bits() <= plan.bits() && expected.term_count() as u64 <= plan.terms());
    let (kernels, parts) = (Kernel::available().collect_vec(), rng.usize(1..=plan.most_parts().min(3)));
    let kernel = kernels[rng.usize(..kernels.len())];
    let images = (0..parts).map(|part| plan.image_by(kernel, part, parts)).collect_vec();
    assert_eq!(&plan.combine(&images), expected, "{kernel}");
    assert!(parts > 1 || &images[0] == expected);
}

#[test]
fn resultants_and_discriminants_agree_with_flint() {
    let (mut rng, mut planned) = (fastrand::Rng::with_seed(1), 0);
    for round in 0..300 {
        let ring = Ring::new(2 + round % 3);
        let [mut f, mut g] = [(); 2].map(|()| random(ring, 6, [5, 2, 1][round % 3], &mut rng));
        match round % 7 {
            0 => (f, g) = (homogeneous(&f), homogeneous(&g)),
            1 => g = &f * ring.variable(1) + random(ring, 1, 1, &mut rng),
            _ => {}
        }
        let variable = rng.usize(..ring.variables());
        if let Some(plan) = Interpolation::of_resultant(&f, &g, variable) {
            assert_gives(&plan, &f.flint_resultant(&g, variable), &mut rng);
            planned += 1;
        }
        if let Some(plan) = Interpolation::of_discriminant(&f, variable) {
            assert_gives(&plan, &f.flint_discriminant(variable), &mut rng);
            planned += 1;
        }
    }
    assert!(planned > 250, "{planned}");
}

#[test]
fn subresultants_agree_with_their_determinants() {
    let (mut rng, mut planned) = (fastrand::Rng::with_seed(6), 0);
    for round in 0..200 {
        let ring = Ring::new(2 + round % 2);
        let [mut f, mut g] = [(); 2].map(|()| random(ring, 6, [4, 2][round % 2], &mut rng));
        match round % 5 {
            0 => (f, g) = (homogeneous(&f), homogeneous(&g)),
            1 => g = f.derivative(0),
            _ => {}
        }
        let (m, n) = (f.degree(0), g.degree(0));
        for j in 1..m.min(n) {
            let Some(plan) = Interpolation::of_subresultant(&f, &g, 0, j) else { continue };
            let row = |p: &Polynomial, shift| {
                let shifted = p * ring.variable(0).pow(shift);
                let high = (j + 1..m + n - j).rev().map(|power| shifted.coefficient(0, power));
                high.chain([shifted.clone()]).collect_vec()
            };
            let rows = (0..n - j).rev().map(|s| row(&f, s)).chain((0..m - j).rev().map(|s| row(&g, s)));
            if let Some(expected) = Interpolation::of_determinant(&rows.collect_vec()) {
                assert_gives(&plan, &expected.compute(), &mut rng);
                planned += 1;
            }
        }
    }
    assert!(planned > 150, "{planned}");
}

#[test]
fn determinants_agree_with_the_sum_over_permutations() {
    let (mut rng, mut planned) = (fastrand::Rng::with_seed(2), 0);
    for round in 0..150 {
        let (ring, size) = (Ring::new(1 + round % 2), 1 + round % 5);
        let mut entry = || if rng.u32(..3) == 0 { ring.zero() } else { random(ring, 3, 2, &mut rng) };
        let rows = (0..size).map(|_| (0..size).map(|_| entry()).collect_vec()).collect_vec();
        let expected = (0..size).permutations(size).fold(ring.zero(), |sum, columns| {
            let term = rows.iter().zip(&columns).fold(ring.one(), |term, (row, &column)| term * &row[column]);
            let inversions = columns.iter().tuple_combinations().filter(|(left, right)| left > right).count();
            if inversions % 2 == 0 { sum + term } else { sum - term }
        });
        if let Some(plan) = Interpolation::of_determinant(&rows) {
            assert_gives(&plan, &expected, &mut rng);
            planned += 1;
        }
    }
    assert!(planned > 80, "{planned}");
}

#[test]
fn lines_longer_than_one_sum_and_primes_that_divide_leading_coefficients_change_nothing() {
    let (mut rng, ring) = (fastrand::Rng::with_seed(3), Ring::new(2));
    let (x, y) = (ring.variable(0), ring.variable(1));
    let long = ring.polynomial((0..1100).map(|power| ([0, power], Integer::from(rng.i32(1..9)))));
    let [first, second] = [0, 1].map(|index| ring.constant(first_primes(2)[index].get()));
    let f = &first * &second * x.pow(3) + &long * &x + &y;
    let g = &first * x.pow(2) * &y + &second * &x - &long;
    assert_gives(&Interpolation::of_resultant(&f, &g, 0).unwrap(), &f.flint_resultant(&g, 0), &mut rng);
    assert_gives(&Interpolation::of_discriminant(&f, 0).unwrap(), &f.flint_discriminant(0), &mut rng);
    assert!(Prime::all().count() as u64 >= MOST_PRIMES);
}

#[test]
fn points_whose_pivots_vanish_get_their_values() {
    let (mut rng, ring) = (fastrand::Rng::with_seed(4), Ring::new(1));
    let field = VectorField { prime: first_primes(1)[0], kernel: Kernel::fastest() };
    for _ in 0..30 {
        // With entries of 0 and 1, nearly every point has its own sequence of degrees and of pivots.
        let (m, n) = (rng.usize(1..6), rng.usize(1..6));
        let mut given = (0..m + n + 2).map(|_| Lanes([(); LANES].map(|()| rng.u64(..2)))).collect_vec();
        (given[m], given[m + n + 1]) = (vectors::ONE, vectors::ONE);
        let (f, g) = given.split_at(m + 1);
        let row = |own: &[Lanes], shift| {
            (0..m + n)
                .rev()
                .map(|power: usize| *own.get(power.wrapping_sub(shift)).unwrap_or(&ZERO))
                .collect_vec()
        };
        let sylvester =
            (0..n).rev().flat_map(|s| row(f, s)).chain((0..m).rev().flat_map(|s| row(g, s))).collect();
        for (form, given) in
            [(Form::Subresultant { m, n, j: 0 }, &given), (Form::Determinant { size: m + n }, &sylvester)]
        {
            let fill = |entries: &mut [Lanes]| entries.copy_from_slice(given);
            let quotient = evaluation::defined_everywhere(form, field, &mut given.clone(), fill);
            for lane in 0..LANES {
                let [f, g] = [f, g]
                    .map(|own| ring.polynomial(own.iter().zip(0..).map(|(c, e)| ([e], c.0[lane].into()))));
                let expected = residue(field.prime, &f.flint_resultant(&g, 0).leading_integer().into());
                let value = field
                    .prime
                    .multiply(quotient.numerator.0[lane], field.prime.inverse(quotient.denominator.0[lane]));
                assert_eq!(value, expected);
            }
        }
    }
}

#[test]
fn dense_polynomials_get_bezouts_bound_and_homogeneous_ones_lose_an_axis() {
    let ring = Ring::new(4);
    let [x, y, z, w] = [0, 1, 2, 3].map(|variable| ring.variable(variable));
    let (f, g) = ((&x + &y + &z + ring.one()).pow(5), (&x - &y + &z - ring.one()).pow(4));
    assert_eq!(Interpolation::of_resultant(&f, &g, 0).unwrap().terms(), 21 * 22 / 2);
    assert_eq!(Interpolation::of_discriminant(&f, 0).unwrap().terms(), 21 * 22 / 2);
    let (f, g) = ((&x + &y + &z + &w).pow(5), (&x - &y + &z - &w).pow(4));
    assert_eq!(Interpolation::of_resultant(&f, &g, 0).unwrap().terms(), 21 * 22 / 2);
}
