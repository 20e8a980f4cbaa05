//! Sparse row reduction over a batch of primes.
//!
//! A row is spread over a dense array, and swept from left to right: where a column has a
//! pivot, the pivot's multiple is subtracted. A few rows are swept together, so that a pivot comes from
//! memory once for all of them.

use std::rc::Rc;

use crate::modular::batch::{Batch, Residues, WIDTH};
use crate::work::{Budget, Exhausted};

/// The rows that are swept together. More would push one another out of the cache.
const BLOCK: usize = 4;

/// The entries that are not zero, from the leading one on. The multiples of a polynomial share theirs.
#[derive(Clone)]
pub(crate) struct Row {
    pub(crate) columns: Vec<u32>,
    pub(crate) entries: Rc<[Residues]>,
}

impl Row {
    pub(super) fn renumber(&mut self, numbers: &[u32]) {
        self.columns.iter_mut().for_each(|column| *column = numbers[*column as usize]);
    }
}

/// A row in the making.
#[derive(Clone, Default)]
struct Remainder {
    columns: Vec<u32>,
    entries: Vec<Residues>,
}

/// A matrix in echelon form.
pub(super) struct Matrix<'a> {
    batch: &'a Batch,
    /// The monomial of each column.
    monomials: Vec<u32>,
    /// For each column, the monic row that leads there.
    pivots: Vec<Option<Row>>,
    /// The columns of the pivots that were not there at first.
    new: Vec<u32>,
    /// The dense rows, which are blank between sweeps.
    block: [Vec<Residues>; BLOCK],
}

impl<'a> Matrix<'a> {
    pub(super) fn new(batch: &'a Batch, monomials: Vec<u32>, rows: Vec<Row>) -> Self {
        let mut pivots = vec![None; monomials.len()];
        for row in rows {
            let lead = row.columns[0] as usize;
            pivots[lead] = Some(row);
        }
        Self { batch, monomials, pivots, new: Vec::new(), block: Default::default() }
    }

    fn dense(&mut self, place: usize) -> &mut [Residues] {
        self.block[place].resize(self.monomials.len(), Residues::ZERO);
        &mut self.block[place]
    }

    fn spread(&mut self, place: usize, columns: &[u32], entries: &[Residues]) {
        let dense = self.dense(place);
        columns.iter().zip(entries).for_each(|(&column, &entry)| dense[column as usize] = entry);
    }

    /// Reduces as many dense rows as there are remainders, and appends to each what is left. They are blank
    /// before the column `first`.
    fn sweep(&mut self, remainders: &mut [Remainder], first: u32, budget: Budget) -> Result<(), Exhausted> {
        let (batch, block) = (self.batch, &mut self.block[..remainders.len()]);
        let mut work = 0;
        for (column, pivot) in self.pivots.iter().enumerate().skip(first as usize) {
            for (dense, remainder) in block.iter_mut().zip(&mut *remainders) {
                if dense[column].is_blank() {
                    continue;
                }
                let entry = std::mem::take(&mut dense[column]);
                match pivot {
                    _ if batch.is_zero(&entry) => {}
                    Some(pivot) => {
                        batch.scatter(dense, entry.negated(), &pivot.columns[1..], &pivot.entries[1..]);
                        work += 10 + 2 * pivot.columns.len();
                    }
                    None => {
                        remainder.columns.push(column as u32);
                        remainder.entries.push(entry);
                    }
                }
            }
        }
        budget.spend((work + 2 * remainders.len() * (self.pivots.len() - first as usize)) as u64)
    }

    /// Reduces a remainder by the pivots that came after it, and says whether it gave a new one.
    fn settle(&mut self, mut remainder: Remainder, budget: Budget) -> Result<bool, Exhausted> {
        if remainder.columns.iter().any(|&column| self.pivots[column as usize].is_some()) {
            let Remainder { columns, entries } = std::mem::take(&mut remainder);
            self.spread(0, &columns, &entries);
            self.sweep(std::slice::from_mut(&mut remainder), columns[0], budget)?;
        }
        let Some(start) = remainder.entries.iter().position(|entry| !self.batch.is_zero(entry)) else {
            return Ok(false);
        };
        let (columns, entries) = (remainder.columns[start..].to_vec(), &remainder.entries[start..]);
        budget.spend(700 + 5 * entries.len() as u64)?;
        let (lead, entries) = (columns[0], self.batch.scaled(entries, self.batch.invert(entries[0])).into());
        self.pivots[lead as usize] = Some(Row { columns, entries });
        self.new.push(lead);
        Ok(true)
    }

    /// Reduces rows, and makes pivots of what is left of them.
    pub(super) fn take_in(&mut self, rows: &[Row], budget: Budget) -> Result<(), Exhausted> {
        for block in rows.chunks(BLOCK) {
            block.iter().enumerate().for_each(|(place, row)| self.spread(place, &row.columns, &row.entries));
            let mut remainders = vec![Remainder::default(); block.len()];
            self.sweep(&mut remainders, first_column(block), budget)?;
            for remainder in remainders {
                self.settle(remainder, budget)?;
            }
        }
        Ok(())
    }

    /// The same for a batch with one prime in every lane, where each lane can sweep a row of its own.
    /// Returns the places of the rows that gave pivots. It stops once the rest seem to give none.
    pub(super) fn take_in_across_lanes(
        &mut self,
        rows: &[Row],
        budget: Budget,
    ) -> Result<Vec<usize>, Exhausted> {
        let mut useful = Vec::new();
        for (number, block) in rows.chunks(BLOCK * WIDTH).enumerate() {
            let (done, rest) = rows.split_at(number * BLOCK * WIDTH);
            let is_barren = useful.last().is_none_or(|last| last + BLOCK * WIDTH < done.len());
            if is_barren && rest.len() > 2 * BLOCK * WIDTH && self.spans(rest, budget)? {
                break;
            }
            for (place, row) in block.iter().enumerate() {
                let dense = self.dense(place / WIDTH);
                for (&column, entry) in row.columns.iter().zip(row.entries.iter()) {
                    dense[column as usize].0[place % WIDTH] = entry.0[0];
                }
            }
            let mut remainders = vec![Remainder::default(); block.len().div_ceil(WIDTH)];
            self.sweep(&mut remainders, first_column(block), budget)?;
            for (group, mut rest) in remainders.into_iter().enumerate() {
                for lane in 0..WIDTH {
                    let terms =
                        rest.columns.iter().zip(&rest.entries).filter(|(_, entry)| entry.0[lane] != 0.0);
                    let (columns, entries) =
                        terms.map(|(&column, entry)| (column, Residues([entry.0[lane]; WIDTH]))).unzip();
                    let own = Remainder { columns, entries };
                    if own.columns.is_empty() {
                        continue;
                    }
                    if self.settle(own, budget)? {
                        useful.push((number * BLOCK + group) * WIDTH + lane);
                    }
                    // One sweep brings all the later lanes up to date.
                    let Remainder { columns, entries } = std::mem::take(&mut rest);
                    self.spread(0, &columns, &entries);
                    self.sweep(std::slice::from_mut(&mut rest), columns[0], budget)?;
                }
            }
        }
        Ok(useful)
    }

    /// Whether a random combination of these rows reduces to zero. Then all do, but for a chance of 2⁻⁴⁸.
    fn spans(&mut self, rows: &[Row], budget: Budget) -> Result<bool, Exhausted> {
        let (batch, mut rng) = (self.batch, fastrand::Rng::with_seed(self.batch.prime(0)));
        for Row { columns, entries } in rows {
            budget.spend(10 + 2 * columns.len() as u64)?;
            batch.scatter(self.dense(0), ((rng.i64(..) >> 16) as f64).into(), columns, entries);
        }
        let mut remainder = [Remainder::default()];
        self.sweep(&mut remainder, first_column(rows), budget)?;
        Ok(remainder[0].columns.is_empty())
    }

    /// The pivots of these columns, each reduced by all the others, with monomials in the place of columns.
    pub(super) fn into_reduced(mut self, leads: &[u32], budget: Budget) -> Result<Vec<Row>, Exhausted> {
        let is_reduced =
            |row: &&Row| row.columns[1..].iter().all(|&column| self.pivots[column as usize].is_none());
        let mut pending = leads.to_vec();
        pending.retain(|&lead| self.pivots[lead as usize].as_ref().filter(is_reduced).is_none());
        pending.sort_unstable();
        pending.dedup();
        for block in pending.rchunks(BLOCK) {
            let mut remainders = Vec::new();
            for (place, &lead) in block.iter().enumerate() {
                let Row { columns, entries } = self.pivot(lead);
                self.spread(place, &columns[1..], &entries[1..]);
                remainders.push(Remainder { columns: vec![lead], entries: vec![entries[0]] });
            }
            self.sweep(&mut remainders, block[0], budget)?;
            for (&lead, Remainder { columns, entries }) in block.iter().zip(remainders) {
                self.pivots[lead as usize] = Some(Row { columns, entries: entries.into() });
            }
        }
        let mut rows: Vec<_> = leads.iter().map(|&lead| self.pivot(lead)).collect();
        rows.iter_mut().for_each(|row| row.renumber(&self.monomials));
        Ok(rows)
    }

    fn pivot(&self, column: u32) -> Row {
        self.pivots[column as usize].clone().expect("the column has a pivot")
    }

    /// The new pivots in that form, with the largest leading monomial first.
    pub(super) fn into_new_pivots(mut self, budget: Budget) -> Result<Vec<Row>, Exhausted> {
        let mut leads = std::mem::take(&mut self.new);
        leads.sort_unstable();
        self.into_reduced(&leads, budget)
    }
}

fn first_column(rows: &[Row]) -> u32 {
    rows.iter().filter_map(|row| row.columns.first().copied()).min().unwrap_or(0)
}
