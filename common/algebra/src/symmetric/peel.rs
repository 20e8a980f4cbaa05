//! Peels one variable `x` off a polynomial in `e_1 … e_m`, one power of `x` at a time.
//!
//! With `t_k` elementary in the other variables, `e_k = t_k + x·t_(k−1)` (Moritsugu 2018, equation
//! 58). Write a monomial in the `e_k` as the Young diagram `λ` with a column of height `k` for each
//! factor `e_k`. The substitution then lets each column keep or lose its lowest box, and is one
//! Taylor shift for each height.
//!
//! If every column loses its box, `λ` becomes `x^λ1` times its tail `π = (λ2 … λm)`. Each column
//! that keeps its box instead adds a box to `π` and lowers the power of `x` by one. So the powers
//! can be finished from the highest down, each before the terms of the next are known, and the
//! whole substitution costs one pass over the diagrams `π`.
//!
//! Between two shifts a partial term is a diagram `π` and the length `c ≤ π1` of the row of `λ` whose
//! shift comes next. So each `π` has `π1 + 1` cells. The last holds the coefficient of `λ` itself,
//! and the sum of all is the coefficient of `x^λ1 · t^π`. The diagrams with one `π1` and one power of
//! `x` form a *block*: a matrix with a line for each `c` and a column for each rank.
//!
//! Rows only grow while the power falls. So if a term is wanted only while one row of `π` fits under its power,
//! the others can be dropped as soon as they arise, and that is most of them.

use std::ops::Range;

use super::diagrams::{Diagrams, Ranks};
use super::exact::{Exact, add_all};
use super::tapes::{Cell, Tape, Tapes};

/// The last rows of a diagram: their number, their boxes, and the length of the row above them.
#[derive(Clone, Copy)]
struct Rows {
    height: usize,
    weight: usize,
    above: usize,
}

/// Where some columns of a block begin, and the length of the block's lines.
#[derive(Clone, Copy, Default)]
struct Columns {
    start: usize,
    stride: usize,
}

impl Columns {
    /// The index of a cell. It lies in the block, so it does not wrap.
    #[inline]
    fn cell(self, line: usize, column: usize) -> usize {
        self.start.wrapping_add(line.wrapping_mul(self.stride)).wrapping_add(column)
    }

    #[inline]
    fn at(self, cell: Cell) -> usize {
        self.cell(cell.line.into(), cell.column.into())
    }

    #[inline]
    fn from(self, column: usize) -> Self {
        Self { start: self.cell(0, column), ..self }
    }
}

/// The power of `x` at which a row has to fit, and a bound on that row besides.
#[derive(Clone, Copy)]
struct Fit {
    power: usize,
    cap: usize,
}

impl Fit {
    const ALWAYS: Self = Self { power: usize::MAX, cap: usize::MAX };

    #[inline]
    fn longest(self) -> usize {
        self.power.min(self.cap)
    }

    /// The most boxes that other rows may gain beside a row that fits.
    #[inline]
    fn others_gain(self, row: usize) -> usize {
        self.power - row
    }

    /// The most boxes that it may gain itself.
    #[inline]
    fn own_gain(self, row: usize) -> usize {
        (self.others_gain(row) / 2).min(self.cap - row)
    }
}

/// The state of the substitution into one homogeneous polynomial after another.
pub(super) struct Peel<'a, T> {
    diagrams: &'a Diagrams,
    tapes: &'a Tapes<'a>,
    /// The number of rows of `π`.
    height: usize,
    /// The row of `π`, from 1, that has to fit under the power and under `cap`. Only the first two are followed.
    fitting: usize,
    cap: usize,
    weight: usize,
    /// The powers of `x` that matter.
    powers: Range<usize>,
    /// At `[power][π1]`: the block, once something has reached it.
    blocks: Vec<Columns>,
    cells: Vec<T>,
    /// For each row of `π`, and each number of boxes that it may gain: the columns that receive them.
    targets: Vec<Columns>,
}

impl<'a, T: Exact> Peel<'a, T> {
    pub(super) fn new(diagrams: &'a Diagrams, tapes: &'a Tapes, height: usize, fitting: usize) -> Self {
        let lengths = diagrams.width + 1;
        let (blocks, targets) =
            (vec![Columns::default(); lengths * lengths], vec![Columns::default(); height * lengths]);
        Self {
            diagrams,
            tapes,
            height,
            fitting,
            cap: 0,
            weight: 0,
            powers: 0..0,
            blocks,
            cells: Vec::new(),
            targets,
        }
    }

    /// Starts on a polynomial. Every power must then be shifted, from the highest down.
    pub(super) fn begin(&mut self, weight: usize, powers: Range<usize>, cap: usize) {
        (self.weight, self.powers, self.cap) = (weight, powers, cap);
        self.cells.clear();
    }

    /// Puts in `sums`, by rank, what the higher powers give to the coefficient of this one, for at
    /// least the diagrams that fit under it. Returns a bound on their first rows.
    pub(super) fn inherited(&self, power: usize, sums: &mut Vec<T>) -> Option<usize> {
        let (ranks, mut longest) = (self.ranks(power), power);
        sums.clear();
        sums.resize_with(ranks.up_to(power), T::default);
        for first in self.first_rows(power) {
            let (block, columns) = (self.blocks[self.block(power, first)], ranks.with(first));
            if block.stride > 0 {
                longest = longest.max(first);
                sums.resize_with(sums.len().max(columns.end), T::default);
                let sums = &mut sums[columns][..block.stride];
                for line in 0..first {
                    add_all(sums, &self.cells[block.cell(line, 0)..])?;
                }
            }
        }
        Some(longest)
    }

    /// Takes the coefficients, by the rank of `π`, of the terms with `λ1 = power`, and passes on to
    /// the lower powers what this one owes them.
    pub(super) fn shift(&mut self, power: usize, terms: &[T]) -> Option<()> {
        let (ranks, depth) = (self.ranks(power), power - self.powers.start);
        for first in self.first_rows(power) {
            let terms = terms.get(ranks.with(first)).map(|terms| &terms[..self.stride(power, first)]);
            if let Some(terms) = terms.filter(|terms| depth > 0 && !terms.iter().all(T::is_zero)) {
                self.shift_first_row(power, first, terms)?;
            }
            let index = self.block(power, first);
            let block = std::mem::take(&mut self.blocks[index]);
            let reach = depth.min(first).min(self.fit(1, power).others_gain(first));
            if block.stride == 0 || reach == 0 {
                continue;
            }
            // The first pass of all the other shifts is one running sum down the block.
            let cells = &mut self.cells[block.start..block.cell(first + 1, 0)];
            for cell in (0..first * block.stride).rev() {
                T::add_within(cells, cell, cell.wrapping_add(block.stride))?;
            }
            for gain in 1..=reach {
                self.targets[gain] = self.open(power - gain, first);
            }
            let (height, weight) = (self.height - 1, self.weight - power - first);
            match self.fitting {
                2 => self.shift_runs(
                    block,
                    Rows { height, weight, above: first },
                    0,
                    reach,
                    self.fit(2, power),
                )?,
                _ => self.shift_rows(block, Rows { height, weight, above: first }, 0, reach)?,
            }
        }
        Some(())
    }

    /// The first shift acts on a single power of `e_1`, so it is the binomial theorem.
    fn shift_first_row(&mut self, power: usize, first: usize, terms: &[T]) -> Option<()> {
        let mut previous = self.open(power, first).cell(first, 0);
        self.cells[previous..][..terms.len()].clone_from_slice(terms);
        for gain in 1..=(power - first).min(power - self.powers.start).min(self.fit(1, power).own_gain(first))
        {
            let (block, binomial) =
                (self.open(power - gain, first + gain), T::binomial(power - first, gain)?);
            let target = block.cell(first, 0);
            for (column, term) in terms.iter().enumerate().take(block.stride) {
                self.cells[target + column] =
                    term.times_binomial(&binomial, &self.cells[previous + column])?;
            }
            previous = target;
        }
        Some(())
    }

    /// Shifts the last rows of the diagrams in some columns. Their targets for up to `reach` boxes follow `targets`.
    #[inline]
    fn shift_rows(&mut self, block: Columns, rows: Rows, targets: usize, reach: usize) -> Option<()> {
        match self.tapes.get(rows.height, rows.weight, rows.above) {
            Some(tape) => self.play(tape, block, targets, reach),
            None => self.shift_runs(block, rows, targets, reach, Fit::ALWAYS),
        }
    }

    /// Does that for a run of columns with each length of the first of those rows, as far as it fits.
    fn shift_runs(
        &mut self,
        block: Columns,
        rows: Rows,
        targets: usize,
        reach: usize,
        fit: Fit,
    ) -> Option<()> {
        let Rows { height, weight, above } = rows;
        let (diagrams, next) = (self.diagrams, targets + reach);
        let ranks = diagrams.of(height, weight);
        for row in ranks.first_rows(above.min(fit.longest())) {
            let columns = ranks.with(row);
            for gain in 1..reach.min(above - row).min(fit.own_gain(row)) + 1 {
                for line in (row + gain..above).rev() {
                    let (line, next) =
                        self.cells[block.cell(line, columns.start)..].split_at_mut(block.stride);
                    add_all(line, &next[..columns.len()])?;
                }
                let to = self.targets[targets + gain]
                    .cell(row, diagrams.of(height, weight + gain).before(row + gain));
                let from = block.cell(row + gain, columns.start);
                (0..columns.len())
                    .for_each(|column| self.cells[to + column] = self.cells[from + column].clone());
            }
            let reach = reach.min(row).min(fit.others_gain(row));
            if height > 1 && reach > 0 {
                for gain in 1..reach + 1 {
                    self.targets[next + gain] =
                        self.targets[targets + gain].from(diagrams.of(height, weight + gain).before(row));
                }
                let lower = Rows { height: height - 1, weight: weight - row, above: row };
                self.shift_rows(block.from(columns.start), lower, next, reach)?;
            }
        }
        Some(())
    }

    /// Does the same from a tape.
    #[inline]
    fn play(&mut self, tape: &Tape, block: Columns, targets: usize, reach: usize) -> Option<()> {
        let ((sums, moves), cells, targets) =
            (tape.steps(reach), self.cells.as_mut_slice(), &self.targets[targets..]);
        for &cell in sums {
            T::add_within(cells, block.at(cell), block.at(cell).wrapping_add(block.stride))?;
        }
        for &(from, gain, to) in moves {
            cells[targets[usize::from(gain)].at(to)] = cells[block.at(from)].clone();
        }
        Some(())
    }

    /// A block, which is made if it has diagrams and nothing has reached it yet.
    #[inline]
    fn open(&mut self, power: usize, first: usize) -> Columns {
        let index = self.block(power, first);
        if self.blocks[index].stride == 0 {
            self.blocks[index] = Columns { start: self.cells.len(), stride: self.stride(power, first) };
            self.cells.resize_with(self.blocks[index].cell(first + 1, 0), T::default);
        }
        self.blocks[index]
    }

    /// What a row of `π` has to fit under at a power.
    #[inline]
    fn fit(&self, row: usize, power: usize) -> Fit {
        if row == self.fitting { Fit { power, cap: self.cap } } else { Fit::ALWAYS }
    }

    /// The `π1` of the blocks of a power.
    #[inline]
    fn first_rows(&self, power: usize) -> Range<usize> {
        self.ranks(power).first_rows(self.fit(1, power).longest().min(self.powers.end - 1))
    }

    /// The number of a block's columns. Those whose second row fits come first.
    #[inline]
    fn stride(&self, power: usize, first: usize) -> usize {
        let (all, second) = (self.ranks(power).with(first).len(), self.fit(2, power).longest());
        if all == 0 || first <= second {
            return all;
        }
        self.diagrams.of(self.height - 1, self.weight - power - first).up_to(second)
    }

    #[inline]
    fn block(&self, power: usize, first: usize) -> usize {
        power * (self.diagrams.width + 1) + first
    }

    #[inline]
    fn ranks(&self, power: usize) -> Ranks<'a> {
        self.diagrams.of(self.height, self.weight - power)
    }
}
