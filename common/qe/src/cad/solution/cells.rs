//! Cells that are known by their signs, and the pairs of them that no formula in those signs tells apart.

use itertools::Itertools;

use crate::formula::Signs;

/// A cylinder on which the formula has one truth.
#[derive(Clone, Default)]
pub(super) struct Leaf<Place> {
    /// The signs of the factors, from the outermost level to the last that it is confined in.
    pub(super) signs: Vec<Signs>,
    pub(super) truth: bool,
    pub(super) place: Place,
}

/// A true and a false cell, from each class of cells whose signs begin with those of one.
pub(super) fn conflicts<Place>(leaves: &[Leaf<Place>]) -> Vec<[&Place; 2]> {
    let (mut sorted, mut pairs) = (leaves.iter().sorted_by_key(|leaf| &leaf.signs).peekable(), Vec::new());
    while let Some(first) = sorted.next() {
        let class = sorted.peeking_take_while(|leaf| leaf.signs.starts_with(&first.signs)).collect_vec();
        pairs.extend(
            class.iter().find(|leaf| leaf.truth != first.truth).map(|other| [&first.place, &other.place]),
        );
    }
    pairs
}
