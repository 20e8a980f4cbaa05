//! The change of order: from a graded basis modulo a batch of primes to the univariate representation.
//!
//! For a random linear map λ on the quotient, Σ λ(v·tⁱ)/Tⁱ⁺¹ is a fraction N_v/μ, where μ is the minimal
//! polynomial of t. If t is general enough, v = N_v/N_1 at each root of μ (Bostan, Salvy and Schost, 2003).
//! The sequences come from the matrix of t, most of whose rows only move a monomial (Faugère and Mou, 2017).

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::groebner::f4::{Basis, Row};
use crate::modular::batch::{Batch, Residues, WIDTH};
use crate::work::{Budget, Exhausted};

/// The degrees by which primes, and forms, are compared.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Degrees {
    /// Of the quotient: the number of solutions with multiplicity.
    pub(super) quotient: usize,
    /// Of the minimal polynomial of t.
    pub(super) minimal: usize,
    /// Of its squarefree part: the number of values of t.
    pub(super) eliminant: usize,
}

/// What the sequences show of t.
pub(super) struct Spectrum {
    pub(super) degrees: Degrees,
    sequences: Vec<Vec<Residues>>,
    minimal: Vec<Residues>,
    /// The inverse of N_1 modulo the minimal polynomial.
    inverse: Vec<Residues>,
    eliminant: Vec<Residues>,
}

/// A monomial in terms of the standard ones.
#[derive(Clone, Copy)]
enum NormalForm {
    Standard(usize),
    /// The negative of this relation's tail.
    Tail(usize),
}

/// The quotient by the ideal, in which the last variable is t.
pub(super) struct Quotient<'a> {
    batch: &'a Batch,
    /// t times each standard monomial.
    products: Vec<NormalForm>,
    /// The other variables.
    variables: Vec<NormalForm>,
    relations: Vec<Row>,
}

impl<'a> Quotient<'a> {
    /// The first of the standard monomials is 1.
    pub(super) fn new(
        batch: &'a Batch,
        basis: Basis,
        standard: &[Vec<u32>],
        budget: Budget,
    ) -> Result<Self, Exhausted> {
        let places: FxHashMap<_, _> = standard.iter().zip(0..).collect();
        let (t, mut others) = (standard[0].len() - 1, Vec::new());
        let mut times = |monomial: &Vec<u32>, variable: usize| {
            let mut product = monomial.clone();
            product[variable] += 1;
            places.get(&product).copied().map(NormalForm::Standard).unwrap_or_else(|| {
                others.push(product);
                NormalForm::Tail(others.len() - 1)
            })
        };
        let variables = (0..t).map(|variable| times(&standard[0], variable)).collect();
        let products = standard.iter().map(|monomial| times(monomial, t)).collect();
        Ok(Self { batch, products, variables, relations: basis.relations(&others, standard, budget)? })
    }

    /// λ(x·tⁱ) for each variable x before t, and i below twice the dimension. The first sequence is for x = 1.
    fn sequences(&self, budget: Budget) -> Result<Vec<Vec<Residues>>, Exhausted> {
        let (size, mut rng) = (self.products.len(), fastrand::Rng::with_seed(self.batch.prime(0)));
        let mut sequences = vec![vec![Residues::ZERO; 2 * size]; 1 + self.variables.len()];
        // The matrix of all primes would not fit in the cache. So they take turns, with eight rows to a vector.
        let width = |rows: &[Row]| {
            rows.iter().filter_map(|row| row.columns.get(1)).max().map_or(0, |&c| c as usize + 1)
        };
        let mut panels: Vec<_> =
            self.relations.chunks(WIDTH).map(|rows| vec![Residues::ZERO; width(rows)]).collect();
        let step_cost = (2 * size + panels.iter().map(|panel| 30 + panel.len()).sum::<usize>()) as u64;
        for lane in self.batch.lucky_lanes() {
            let field = self.batch.of_lane(lane);
            for (place, row) in self.relations.iter().enumerate() {
                for (&column, entry) in row.columns.iter().zip(row.entries.iter()).skip(1) {
                    panels[place / WIDTH][column as usize].0[place % WIDTH] = entry.0[lane];
                }
            }
            // The values of λ(tⁱ·) at the standard monomials, and at the others.
            let mut values: Vec<_> = (0..size).map(|_| (rng.i64(..) >> 14) as f64).collect();
            let (mut next, mut tails) = (values.clone(), vec![Residues::ZERO; panels.len()]);
            for power in 0..2 * size {
                budget.spend(step_cost)?;
                // Going to and fro finds the panels that were read last still in the cache.
                for turn in 0..panels.len() {
                    let place = if power % 2 == 0 { turn } else { panels.len() - 1 - turn };
                    tails[place] = field.dot(&panels[place], &values).negated();
                }
                let value = |form: &NormalForm| match *form {
                    NormalForm::Standard(place) => values[place],
                    NormalForm::Tail(place) => tails[place / WIDTH].0[place % WIDTH],
                };
                for (sequence, form) in
                    sequences.iter_mut().zip([NormalForm::Standard(0)].iter().chain(&self.variables))
                {
                    sequence[power].0[lane] = value(form);
                }
                next.iter_mut().zip(&self.products).for_each(|(next, form)| *next = value(form));
                std::mem::swap(&mut values, &mut next);
            }
        }
        Ok(sequences)
    }

    fn times_t(&self, element: &[Residues]) -> Vec<Residues> {
        let (batch, mut product) = (self.batch, vec![Residues::ZERO; element.len()]);
        for (&factor, form) in element.iter().zip(&self.products) {
            match *form {
                NormalForm::Standard(place) => {
                    batch.add_multiple(&mut product[place..], factor, &[Residues::ONE])
                }
                NormalForm::Tail(place) => {
                    let Row { columns, entries } = &self.relations[place];
                    batch.scatter(&mut product, factor.negated(), &columns[1..], &entries[1..]);
                }
            }
        }
        product
    }

    /// The characteristic polynomial of t: the product of its minimal polynomials on a chain of cyclic
    /// subspaces, each modulo those before it.
    fn characteristic(&self, budget: Budget) -> Result<Vec<Residues>, Exhausted> {
        let (batch, size) = (self.batch, self.products.len());
        let (mut echelon, mut product) = (Vec::<(usize, Vec<Residues>)>::new(), vec![Residues::ONE]);
        while let Some(start) = (0..size).find(|&place| echelon.iter().all(|(pivot, _)| *pivot != place)) {
            // An element, followed by the polynomial in t that makes it from the start.
            let mut row = vec![Residues::ZERO; size + 1];
            (row[start], row[size]) = (Residues::ONE, Residues::ONE);
            loop {
                budget.spend((2 * size * (echelon.len() + self.relations.len())) as u64)?;
                for (pivot, other) in &echelon {
                    if !row[*pivot].is_blank() {
                        let factor = row[*pivot].negated();
                        batch.add_multiple(&mut row, factor, other);
                    }
                }
                let Some(pivot) = row[..size].iter().position(|entry| !batch.is_zero(entry)) else { break };
                let monic = batch.scaled(&row, batch.invert(row[pivot]));
                row = [&self.times_t(&monic[..size])[..], &[Residues::ZERO], &monic[size..]].concat();
                echelon.push((pivot, monic));
            }
            product =
                batch.plus_product(Vec::new(), &product, &batch.monic(&batch.trimmed(row.split_off(size))));
            echelon.iter_mut().for_each(|(_, row)| row.truncate(size));
        }
        Ok(product)
    }

    pub(super) fn spectrum(&self, budget: Budget) -> Result<Spectrum, Exhausted> {
        let (batch, size, sequences) = (self.batch, self.products.len(), self.sequences(budget)?);
        budget.afford((size * size * 12) as u64)?;
        let (minimal, inverse) = batch.recurrence(&sequences[0]);
        let eliminant =
            batch.divide(minimal.clone(), &batch.gcd(minimal.clone(), batch.derivative(&minimal))).0;
        let degrees = Degrees { quotient: size, minimal: minimal.len() - 1, eliminant: eliminant.len() - 1 };
        Ok(Spectrum { degrees, sequences, minimal, inverse, eliminant })
    }

    /// The monic eliminant f, then x·f′ modulo f for each variable, and, if a solution is multiple, the same
    /// for the multiplicity. None if the degrees are not those wanted.
    pub(super) fn representation(
        &self,
        wanted: Degrees,
        budget: Budget,
    ) -> Result<Option<Vec<Vec<Residues>>>, Exhausted> {
        let (batch, size) = (self.batch, self.products.len());
        let Spectrum { degrees, sequences, minimal, inverse, eliminant } = self.spectrum(budget)?;
        if degrees != wanted {
            return Ok(None);
        }
        // N_v·scale modulo μ is the numerator of the sequence λ(v·scale·tⁱ).
        let scale = batch.product_modulo(&inverse, &batch.derivative(&eliminant), &eliminant);
        let mut all = vec![eliminant.clone()];
        for sequence in &sequences[1..] {
            budget.spend((degrees.minimal * (100 + 2 * degrees.minimal)) as u64)?;
            let terms: Vec<_> =
                (0..degrees.minimal).map(|power| batch.dot(&scale, &sequence[power..])).collect();
            let numerator = (1..minimal.len()).map(|power| batch.dot(&minimal[power..], &terms)).collect();
            all.push(batch.divide(batch.trimmed(numerator), &eliminant).1);
        }
        if degrees.eliminant < size {
            // χ′/χ is the sum of each multiplicity over T − t.
            let characteristic = if degrees.minimal == size { minimal } else { self.characteristic(budget)? };
            let derivative = batch.derivative(&characteristic);
            let excess = batch.divide(characteristic, &eliminant).0;
            all.push(batch.divide(derivative, &excess).0);
        }
        Ok(Some(all))
    }
}
