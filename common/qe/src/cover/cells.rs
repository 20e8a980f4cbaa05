//! Sets of cells.

use takebe_algebra::work::charge;

/// A set of cells, by number.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Cells(Vec<u64>);

impl Cells {
    pub(super) fn new(count: usize, holds: impl Fn(usize) -> bool) -> Self {
        charge(50 + 3 * count as u64);
        let mut words = vec![0; count.div_ceil(64)];
        (0..count).filter(|&cell| holds(cell)).for_each(|cell| words[cell / 64] |= 1 << (cell % 64));
        Self(words)
    }

    fn zip(&self, other: &Self, combine: impl Fn(u64, u64) -> u64) -> Self {
        charge(30 + self.0.len() as u64);
        Self(self.0.iter().zip(&other.0).map(|(&a, &b)| combine(a, b)).collect())
    }

    pub(super) fn and(&self, other: &Self) -> Self {
        self.zip(other, |a, b| a & b)
    }

    pub(super) fn without(&self, other: &Self) -> Self {
        self.zip(other, |a, b| a & !b)
    }

    pub(super) fn remove(&mut self, other: &Self) {
        charge(4 + self.0.len() as u64 / 2);
        self.0.iter_mut().zip(&other.0).for_each(|(own, other)| *own &= !other);
    }

    /// The number of cells in both sets.
    pub(super) fn shared(&self, other: &Self) -> usize {
        charge(4 + 2 * self.0.len() as u64);
        self.0.iter().zip(&other.0).map(|(a, b)| (a & b).count_ones() as usize).sum()
    }

    /// Whether it has all the cells of the other set. Most that lack one show it in their first word.
    pub(super) fn includes(&self, other: &Self) -> bool {
        let lacking = self.0.iter().zip(&other.0).position(|(a, b)| b & !a != 0);
        charge(4 + lacking.unwrap_or(self.0.len()) as u64);
        lacking.is_none()
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.iter().all(|&word| word == 0)
    }

    pub(super) fn count(&self) -> usize {
        self.shared(self)
    }

    pub(super) fn contains(&self, cell: usize) -> bool {
        self.0[cell / 64] >> (cell % 64) & 1 == 1
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = usize> {
        (0..64 * self.0.len()).filter(|&cell| self.contains(cell))
    }
}
