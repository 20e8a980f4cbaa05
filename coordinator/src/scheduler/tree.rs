//! The unfinished part of one job.
//!
//! Nodes are kept by place and removed when finished. A node's descendants follow it directly in
//! that order, so a stage is over exactly when the node that planned it has no descendant left.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use bytes::Bytes;
use takebe_proto::v1::{Failure, StageProgress};

use super::Commit;
use crate::ids::{LeaseId, Place};

/// Stages with further names are counted with the last, so that a job's status stays small.
const MOST_STAGE_NAMES: usize = 64;

pub(super) struct Tree {
    nodes: BTreeMap<Place, Node>,
    /// The shards that have no lease and have not failed.
    ready: BTreeSet<Place>,
    failed: BTreeMap<Place, Failure>,
    pub(super) stages: Vec<StageProgress>,
    pub(super) commits: u64,
    pub(super) bytes: u64,
}

enum Node {
    Shard(Shard),
    /// A committed shard, with the stages that have not begun: number, place in `stages`, tasks.
    Branch(VecDeque<(u32, usize, Vec<Bytes>)>),
}

/// A shard that is not committed yet.
#[derive(Default)]
pub(super) struct Shard {
    pub(super) task: Bytes,
    /// Its place in `Tree::stages`.
    pub(super) stage: usize,
    /// The number of the job's commits when its stage began. It reads nothing later.
    pub(super) after_commits: u64,
    pub(super) leases: Vec<LeaseId>,
    /// Runs that aborted or passed a limit.
    pub(super) faults: u32,
    pub(super) memory_failures: u32,
    /// Runs whose worker or connection failed.
    pub(super) losses: u32,
}

impl Tree {
    /// The tree after these commits, or nothing if one of them names no open shard.
    pub(super) fn replay(journal: Vec<Commit>) -> Option<Self> {
        let mut tree = Self {
            nodes: BTreeMap::from([(Place::new(), Node::Shard(Shard::default()))]),
            ready: BTreeSet::from([Place::new()]),
            failed: BTreeMap::new(),
            stages: vec![StageProgress { name: "start".to_owned(), shards: 1, ..Default::default() }],
            commits: 0,
            bytes: 0,
        };
        journal.iter().try_for_each(|commit| tree.commit(commit).map(drop))?;
        Some(tree)
    }

    pub(super) fn is_finished(&self) -> bool {
        self.nodes.is_empty()
    }

    pub(super) fn shard(&self, place: &Place) -> Option<&Shard> {
        match self.nodes.get(place)? {
            Node::Shard(shard) => Some(shard),
            Node::Branch(_) => None,
        }
    }

    pub(super) fn shard_mut(&mut self, place: &Place) -> Option<&mut Shard> {
        match self.nodes.get_mut(place)? {
            Node::Shard(shard) => Some(shard),
            Node::Branch(_) => None,
        }
    }

    /// The open shards, earliest first.
    pub(super) fn shards(&self) -> impl Iterator<Item = (&Place, &Shard)> {
        self.nodes.iter().filter_map(|(place, node)| match node {
            Node::Shard(shard) => Some((place, shard)),
            Node::Branch(_) => None,
        })
    }

    /// The shard to start next. None is started after a failed one.
    pub(super) fn next_ready(&self) -> Option<&Place> {
        self.ready.first().filter(|&place| self.failed.keys().next().is_none_or(|failed| place < failed))
    }

    /// The job's failure. A failed shard counts only when it is the earliest one left, since an
    /// earlier one may yet be decisive. So a job fails, and with the same cause, on any cluster.
    pub(super) fn failure(&self) -> Option<&Failure> {
        let (place, failure) = self.failed.first_key_value()?;
        (self.shards().next()?.0 == place).then_some(failure)
    }

    pub(super) fn add_lease(&mut self, place: &Place, lease: LeaseId) -> Option<&Shard> {
        self.ready.remove(place);
        let shard = self.shard_mut(place)?;
        shard.leases.push(lease);
        Some(shard)
    }

    /// Takes a lease off its shard, which is ready again if it was the last.
    pub(super) fn remove_lease(&mut self, place: &Place, lease: LeaseId) {
        let Some(shard) = self.shard_mut(place) else { return };
        shard.leases.retain(|&other| other != lease);
        if shard.leases.is_empty() && !self.failed.contains_key(place) {
            self.ready.insert(place.clone());
        }
    }

    /// Gives a shard up, and returns the leases that it still has.
    pub(super) fn fail(&mut self, place: &Place, failure: Failure) -> Vec<LeaseId> {
        self.ready.remove(place);
        self.failed.insert(place.clone(), failure);
        self.shard(place).map(|shard| shard.leases.clone()).unwrap_or_default()
    }

    /// Finishes a shard, and returns the leases that this makes needless.
    pub(super) fn commit(&mut self, commit: &Commit) -> Option<Vec<LeaseId>> {
        let place = &commit.place;
        let shard = self.shard_mut(place)?;
        let (stage, mut needless) = (shard.stage, std::mem::take(&mut shard.leases));
        self.ready.remove(place);
        let progress = &mut self.stages[stage];
        progress.done += 1;
        progress.terms = progress.terms.saturating_add(commit.terms);
        progress.work_ms = progress.work_ms.saturating_add(commit.work_ms);
        self.commits += 1;
        self.bytes = self.bytes.saturating_add(commit.bytes);
        let mut decisive = commit.decisive.then(|| place.clone());
        while let Some(place) = decisive {
            self.drop_later_siblings(&place, &mut needless);
            decisive = self.parent_in_last_stage(&place);
        }
        let planned = (0..).zip(&commit.stages).filter(|(_, stage)| !stage.tasks.is_empty());
        let planned =
            planned.map(|(number, stage)| (number, self.count(&stage.name, stage.tasks.len()), stage));
        let branch =
            planned.map(|(number, progress, stage)| (number, progress, stage.tasks.clone())).collect();
        self.nodes.insert(place.clone(), Node::Branch(branch));
        self.advance(place.clone());
        Some(needless)
    }

    /// Adds shards to the progress of the stages with this name, and says which entry that is.
    fn count(&mut self, name: &str, shards: usize) -> usize {
        let name = &name[..name.floor_char_boundary(80)];
        let known = self.stages.iter().position(|stage| stage.name == name);
        if known.is_none() && self.stages.len() < MOST_STAGE_NAMES {
            self.stages.push(StageProgress { name: name.to_owned(), ..Default::default() });
        }
        let entry = known.unwrap_or(self.stages.len() - 1);
        self.stages[entry].shards += shards as u64;
        entry
    }

    /// The shard that planned this one, if it has no further stage. It is decisive when this one is.
    fn parent_in_last_stage(&self, place: &Place) -> Option<Place> {
        let parent = Place::from(&place[..place.len().checked_sub(2)?]);
        matches!(self.nodes.get(&parent)?, Node::Branch(stages) if stages.is_empty()).then_some(parent)
    }

    fn drop_later_siblings(&mut self, place: &Place, needless: &mut Vec<LeaseId>) {
        let Some((_, stage)) = place.split_last() else { return };
        let later = self.nodes.range(place.clone()..).map(|(other, _)| other);
        let later = later.skip_while(|other| other.starts_with(place));
        for place in later.take_while(|place| place.starts_with(stage)).cloned().collect::<Vec<_>>() {
            self.ready.remove(&place);
            self.failed.remove(&place);
            match self.nodes.remove(&place) {
                Some(Node::Shard(shard)) => {
                    self.stages[shard.stage].shards -= 1;
                    needless.extend(shard.leases);
                }
                Some(Node::Branch(stages)) => {
                    stages
                        .iter()
                        .for_each(|(_, entry, tasks)| self.stages[*entry].shards -= tasks.len() as u64);
                }
                None => {}
            }
        }
    }

    /// Begins a branch's next stage if its last is over, or else finishes it and turns to its parent.
    fn advance(&mut self, mut place: Place) {
        while !self.nodes.range(place.clone()..).nth(1).is_some_and(|(next, _)| next.starts_with(&place)) {
            let Some(Node::Branch(stages)) = self.nodes.get_mut(&place) else { return };
            if let Some((number, stage, tasks)) = stages.pop_front() {
                for (index, task) in (0..).zip(tasks) {
                    let child = [place.as_slice(), &[number, index]].concat();
                    self.ready.insert(child.clone());
                    self.nodes.insert(
                        child,
                        Node::Shard(Shard { task, stage, after_commits: self.commits, ..Shard::default() }),
                    );
                }
                return;
            }
            self.nodes.remove(&place);
            let Some(parent) = place.len().checked_sub(2) else { return };
            place.truncate(parent);
        }
    }
}
