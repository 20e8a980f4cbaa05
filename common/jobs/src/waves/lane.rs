//! A sequence of waves: the names of its streams, and the projections that its shards may read.

use std::cell::RefCell;
use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use takebe_qe::sharded::{Library, Projections};

use crate::seam::{Key, Result, Shard};

/// The way to a task from the job's own waves: each step is a wave, and the number of a task in it.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) struct Lane(Vec<(u64, u64)>);

/// What a shard adds to an epoch, and whether it is the last that counts there.
type Addition = (Projections, bool);

/// A runner's copies of the first epochs of some lanes, with their numbers.
type Shelves = RefCell<BTreeMap<Lane, (Library, u64)>>;

/// The values up to the first that is decisive. Shards after that one may have finished too, and are not read.
pub(super) fn up_to_decisive<T>(mut values: Vec<T>, is_decisive: impl Fn(&T) -> bool) -> Vec<T> {
    values.truncate(values.iter().position(is_decisive).map_or(values.len(), |place| place + 1));
    values
}

impl Lane {
    pub(super) fn inner(&self, wave: u64, number: u64) -> Self {
        Self([&self.0[..], &[(wave, number)]].concat())
    }

    /// The lane and the wave that it is a task of.
    pub(super) fn outer(&self) -> Option<(Self, u64)> {
        self.0.split_last().map(|((wave, _), steps)| (Self(steps.to_vec()), *wave))
    }

    /// Its depth comes first, so that the keys of inner lanes are not below its own.
    pub(super) fn key(&self, word: &'static str) -> Key {
        self.0.iter().fold(Key::new(word).at(self.0.len() as u64), |key, step| key.at(step.0).at(step.1))
    }

    pub(super) fn store(&self, epoch: u64, made: &Library, is_last: bool, shard: &Shard) -> Result<()> {
        let addition: Addition = (made.projections(), is_last);
        shard.write_value(&self.key("projections").at(epoch), &addition)
    }

    /// Its projections before an epoch, on those that the outer lanes had when it began.
    pub(super) fn library(&self, epoch: u64, shard: &Shard) -> Result<Library> {
        let below = self.outer().map(|(outer, wave)| outer.library(2 * wave + 1, shard)).transpose()?;
        Ok(self.shelf(epoch, shard)?.on(&below.unwrap_or_default()))
    }

    /// Just its own projections before an epoch.
    pub(super) fn shelf(&self, epoch: u64, shard: &Shard) -> Result<Library> {
        if epoch == 0 {
            return Ok(Library::default());
        }
        let shelves = shard.cached(&Key::new("library"), || Ok(Shelves::default()))?;
        let mut shelves = shelves.borrow_mut();
        let (shelf, known) = shelves.remove(self).filter(|(_, known)| *known <= epoch).unwrap_or_default();
        for earlier in known..epoch {
            let additions = shard.values::<Addition>(&self.key("projections").at(earlier))?;
            up_to_decisive(additions, |(_, is_last)| *is_last)
                .into_iter()
                .for_each(|(made, _)| shelf.add(made));
        }
        // The lanes of its earlier waves are over.
        let is_over = |lane: &Self| matches!(lane.0.strip_prefix(&self.0[..]), Some([(wave, _), ..]) if *wave < epoch / 2);
        shelves.retain(|lane, _| !is_over(lane));
        shelves.insert(self.clone(), (shelf.clone(), epoch));
        Ok(shelf)
    }
}
