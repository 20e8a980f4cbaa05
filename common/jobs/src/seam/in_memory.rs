//! Runs a job's shards one after another over a map, to test a kind without a cluster.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::io;

use takebe_notation::Format;

use super::{Cache, Host, Key, Limits, Outcome, Page, Result, Source};
use crate::{Spec, run_shard};

#[derive(Default)]
pub(crate) struct Store {
    committed: RefCell<BTreeMap<Vec<u8>, Vec<Vec<u8>>>>,
    pending: RefCell<Vec<(Vec<u8>, Vec<u8>)>>,
}

impl Store {
    /// Runs a whole job with this many bytes of memory for each shard.
    pub(crate) fn of_job(spec: &Spec, memory: u64) -> Result<Self> {
        let store = Self::default();
        store.write(&Key::SPEC.name(), &spec.to_bytes()?, 0)?;
        store.commit();
        store.run(&[], Limits { memory, storage: 1 << 36, memory_failures: 0 }, &Cache::default())?;
        Ok(store)
    }

    pub(super) fn commit(&self) {
        for (name, batch) in self.pending.take() {
            self.committed.borrow_mut().entry(name).or_default().push(batch);
        }
    }

    /// Runs a shard and all that it starts, and says whether it was decisive.
    fn run(&self, task: &[u8], limits: Limits, cache: &Cache) -> Result<bool> {
        let outcome = run_shard(task, self, limits, cache)?;
        self.commit();
        let Outcome::Then(stages) = outcome else { return Ok(matches!(outcome, Outcome::Decisive)) };
        let mut is_decisive = false;
        for stage in stages {
            for task in stage.tasks {
                is_decisive = self.run(&task, limits, cache)?;
                if is_decisive {
                    break;
                }
            }
        }
        Ok(is_decisive)
    }
}

/// The output of a whole job.
pub(crate) fn output(spec: &Spec, format: Format) -> Result<String> {
    let mut out = Vec::new();
    spec.render(&Store::of_job(spec, 4 << 30)?, format, &mut out)?;
    Ok(String::from_utf8(out).expect("results are text"))
}

impl Source for Store {
    fn read(&self, prefix: &[u8], _cursor: &[u8]) -> io::Result<Page> {
        let committed = self.committed.borrow();
        let streams = committed.range(prefix.to_vec()..).take_while(|(name, _)| name.starts_with(prefix));
        Ok(Page { batches: streams.flat_map(|(_, batches)| batches.clone()).collect(), cursor: Vec::new() })
    }
}

impl Host for Store {
    fn write(&self, name: &[u8], batch: &[u8], _terms: u64) -> io::Result<()> {
        self.pending.borrow_mut().push((name.to_vec(), batch.to_vec()));
        Ok(())
    }
}
