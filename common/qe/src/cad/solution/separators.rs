//! The polynomials that are added where a true and a false cell of one stack have the same signs.
//!
//! Derivatives part all such cells in the end, by Thom's lemma, but those of a heavy factor are heavy too. A fraction
//! between the two cells parts them over the sample, and often over all the base, so a few rounds of fractions come
//! before each heavy derivative.

use std::collections::BTreeSet;

use itertools::Itertools;
use serde::{Deserialize, Serialize};
use takebe_algebra::Polynomial;

use crate::formula::weight;

/// A derivative of no more weight is as readable as the fractions that might replace it.
const LIGHT: u64 = 300;
/// The rounds of fractions before each heavy derivative, and the fractions in one.
const ROUNDS: usize = 3;
const FRACTIONS: usize = 4;

/// What helps in one conflict.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) struct Separator {
    pub(super) level: usize,
    pub(super) derivative: Polynomial,
    /// A linear polynomial that vanishes between the cells, if a whole sector lies there.
    pub(super) fraction: Option<Polynomial>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Separators {
    pub(super) wanted: BTreeSet<Separator>,
    /// Those of fractions since the last derivative.
    rounds: usize,
}

impl Separators {
    /// The polynomials to add next. A new factor in an inner variable changes the outer ones, so their conflicts wait.
    pub(super) fn choose(&mut self) -> Vec<Polynomial> {
        let wanted = std::mem::take(&mut self.wanted).into_iter().max_set_by_key(|separator| separator.level);
        let lightest_first = |all: Vec<Polynomial>| all.into_iter().unique().sorted_by_cached_key(weight);
        let mut derivatives =
            lightest_first(wanted.iter().map(|own| own.derivative.clone()).collect()).peekable();
        if derivatives.peek().is_none_or(|lightest| weight(lightest) <= LIGHT) {
            return derivatives.take_while(|derivative| weight(derivative) <= LIGHT).collect();
        }
        match wanted.into_iter().map(|own| own.fraction).collect() {
            Some(fractions) if self.rounds < ROUNDS => {
                self.rounds += 1;
                lightest_first(fractions).take(FRACTIONS).collect()
            }
            _ => {
                self.rounds = 0;
                derivatives.take(1).collect()
            }
        }
    }
}
