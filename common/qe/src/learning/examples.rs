//! Points with their truths, and the signs of the candidate polynomials at them.

use std::collections::BTreeMap;

use itertools::Itertools;
use serde::{Deserialize, Serialize};
use takebe_algebra::Polynomial;

use crate::cad::Sample;
use crate::cover::Rows;
use crate::formula::{Signs, weight};
use crate::{Budget, Exhausted, Formula, cover};

/// A polynomial of this weight fills several lines. So many of the heaviest are spared if they can be.
const HEAVY: u64 = 1000;
const MOST_SPARED: usize = 32;

/// A table with a column for each candidate, and a row for each sign vector that has been met with a truth.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Examples {
    columns: Vec<Polynomial>,
    rows: BTreeMap<(Vec<Signs>, bool), Sample>,
    /// Whether the wide vocabulary has been added.
    pub(super) is_wide: bool,
}

impl Examples {
    pub(super) fn columns(&self) -> &[Polynomial] {
        &self.columns
    }

    pub(super) fn add(&mut self, point: Sample, signs: Vec<Signs>, truth: bool) {
        self.rows.entry((signs, truth)).or_insert(point);
    }

    /// The table with only so many rows.
    pub(super) fn some(&self, count: usize, rng: &mut fastrand::Rng) -> Self {
        let rows = rng.choose_multiple(&self.rows, count).into_iter();
        let rows = rows.map(|(signs, point)| (signs.clone(), point.clone())).collect();
        Self { columns: self.columns.clone(), rows, is_wide: self.is_wide }
    }

    /// Adds the rows of a table with the same columns.
    pub(super) fn merge(&mut self, other: Self) {
        other.rows.into_iter().for_each(|((signs, truth), point)| self.add(point, signs, truth));
    }

    /// Adds a column for each of these polynomials that has none.
    pub(super) fn extend(
        &mut self,
        all: impl IntoIterator<Item = Polynomial>,
        budget: Budget,
    ) -> Result<(), Exhausted> {
        let new = all.into_iter().filter(|p| !self.columns.contains(p)).unique().collect_vec();
        if !new.is_empty() {
            let longer = |((signs, truth), point): (&(Vec<_>, bool), &Sample)| {
                Ok((([&signs[..], &point.signs(&new, budget)?].concat(), *truth), point.clone()))
            };
            self.rows = self.rows.iter().map(longer).try_collect()?;
            self.columns.extend(new);
        }
        Ok(())
    }

    /// A false and a true point that no column tells apart.
    pub(super) fn conflict(&self) -> Option<[&Sample; 2]> {
        self.rows.iter().tuple_windows().find(|((a, _), (b, _))| a.0 == b.0).map(|((_, a), (_, b))| [a, b])
    }

    /// A short formula that is right at all the points, and has no heavy polynomial that it can do without.
    /// There must be no conflict.
    pub(super) fn cover(&self, budget: Budget) -> Result<Formula, Exhausted> {
        let mut kept = (0..self.columns.len()).collect_vec();
        let rows = |kept: &[usize]| -> Rows {
            self.rows
                .keys()
                .map(|(signs, truth)| (kept.iter().map(|&column| signs[column]).collect(), *truth))
                .collect()
        };
        let heavy = kept
            .iter()
            .map(|&column| (weight(&self.columns[column]), column))
            .filter(|(weight, _)| *weight > HEAVY);
        for (_, column) in heavy.sorted().rev().take(MOST_SPARED) {
            budget.spend((self.rows.len() * (200 + 4 * kept.len())) as u64)?;
            let others = kept.iter().copied().filter(|&other| other != column).collect_vec();
            if rows(&others).iter().tuple_windows().all(|(a, b)| a.0 != b.0) {
                kept = others;
            }
        }
        cover::shortest(
            &kept.iter().map(|&column| self.columns[column].clone()).collect_vec(),
            &rows(&kept),
            budget,
        )
    }

    pub(super) fn random_point(&self, rng: &mut fastrand::Rng) -> Option<&Sample> {
        rng.choice(self.rows.values())
    }
}
