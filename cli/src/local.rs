//! A coordinator and a worker of the command's own, for a run with no `--cluster`.

use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, OnceLock, PoisonError};

use clap::Args;
use takebe_coordinator::{Coordinator, Options, Storage};
use takebe_notation::table;
use takebe_worker::{Credential, Resources, Worker};
use tempfile::TempDir;
use tokio::runtime::{Handle, Runtime};
use tokio::sync::oneshot;
use tokio::task::JoinHandle;

use crate::client::Client;
use crate::failure::{Failure, Result};
use crate::{process, values};

/// What a local run's `--memory` sets aside for the store's buffers and the output.
const COORDINATOR_MEMORY: u64 = 32 << 20;

/// How much of this machine a worker takes.
#[derive(Args, Clone, Copy, PartialEq)]
pub(crate) struct Share {
    /// Run this many shards at once [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=4096))]
    pub(crate) threads: Option<u16>,
    /// The memory for all shards together, such as 4G [default: 90% of what there is]
    #[arg(long, value_name = "SIZE", value_parser = values::parse_size)]
    pub(crate) memory: Option<u64>,
}

impl Share {
    /// The flags, or else what was detected, with up to `set_aside` bytes left for others.
    pub(crate) fn resources(&self, set_aside: u64) -> Result<Resources> {
        let mut resources = Resources::detect();
        let memory = self.memory.unwrap_or(resources.memory);
        let threads = self.threads.map_or(resources.threads, usize::from);
        (resources.threads, resources.memory) = (threads, memory - set_aside.min(memory / 4));
        while self.threads.is_none()
            && resources.threads > 1
            && resources.shard_memory() < Resources::LEAST_SHARD_MEMORY
        {
            resources.threads -= 1;
        }
        if resources.shard_memory() < Resources::LEAST_SHARD_MEMORY {
            return Err(Failure::usage(format!(
                "{} of memory leaves a shard less than {}; raise --memory or lower --threads",
                table::size(memory as f64),
                table::size(Resources::LEAST_SHARD_MEMORY as f64)
            )));
        }
        Ok(resources)
    }
}

/// The runtime of a computing command. A bulky job's terms keep a second thread busy.
pub(crate) fn runtime(is_bulky: bool) -> Result<Runtime> {
    Ok(process::runtime(Some(1 + usize::from(is_bulky)))?)
}

pub(crate) struct LocalCluster {
    pub(crate) client: Client,
    coordinator: Coordinator,
    stop_worker: oneshot::Sender<()>,
    worker: JoinHandle<()>,
    _scratch: Option<TempDir>,
}

impl LocalCluster {
    /// Without a data folder, bulky jobs are stored under `TMPDIR` and others in memory.
    pub(crate) async fn start(data: Option<&Path>, share: &Share, is_bulky: bool) -> Result<Self> {
        let resources = share.resources(COORDINATOR_MEMORY)?;
        let worker = Worker::new(takebe_worker::Options::new(resources))?;
        let scratch = (data.is_none() && is_bulky).then(scratch_folder).transpose()?;
        let storage = match (data, &scratch) {
            (Some(data), _) => Storage::Folder(data.to_owned()),
            (None, Some(scratch)) => Storage::Scratch(PathBuf::from(scratch.path())),
            (None, None) => Storage::Memory,
        };
        let coordinator = Coordinator::start(Options::new(storage, takebe_jobs::REVISION)).await?;
        let (stop_worker, stopped) = oneshot::channel();
        let credential = Credential::Given(coordinator.worker.clone());
        let worker = tokio::spawn(async move {
            if let Err(error) = worker.run(credential, async { stopped.await.unwrap_or(()) }).await {
                process::abandon(&error.into());
            }
        });
        match Client::of_local(&coordinator.client).await {
            Ok(client) => Ok(Self { client, coordinator, stop_worker, worker, _scratch: scratch }),
            Err(failure) => {
                coordinator.stop().await;
                Err(failure)
            }
        }
    }

    pub(crate) async fn stop(self) {
        drop(self.stop_worker);
        self.worker.await.ok();
        self.coordinator.stop().await;
    }
}

/// A local cluster that outlives its command, because starting one takes longer than a small job does.
pub(crate) struct Kept {
    cluster: LocalCluster,
    runtime: Runtime,
    share: Share,
    is_bulky: bool,
}

/// Set only in a process that runs many commands.
static KEPT: OnceLock<Mutex<Option<Kept>>> = OnceLock::new();

impl Kept {
    pub(crate) fn allow() {
        KEPT.get_or_init(Mutex::default);
    }

    /// The last command's cluster if it suits, or else a new one. Nothing, if this process keeps none.
    pub(crate) fn cluster(share: Share, is_bulky: bool) -> Result<Option<(Handle, Client)>> {
        let Some(kept) = KEPT.get() else { return Ok(None) };
        let mut kept = kept.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(old) = kept.take_if(|old| old.share != share || (is_bulky && !old.is_bulky)) {
            old.runtime.block_on(old.cluster.stop());
        }
        if kept.is_none() {
            let runtime = runtime(is_bulky)?;
            let cluster = runtime.block_on(LocalCluster::start(None, &share, is_bulky))?;
            *kept = Some(Self { cluster, runtime, share, is_bulky });
        }
        Ok(kept.as_ref().map(|kept| (kept.runtime.handle().clone(), kept.cluster.client.clone())))
    }
}

fn scratch_folder() -> Result<TempDir> {
    let made =
        tempfile::Builder::new().prefix("takebe-").permissions(PermissionsExt::from_mode(0o700)).tempdir();
    let folder =
        made.map_err(|cause| Failure::usage(format!("cannot make a store under TMPDIR: {cause}")))?;
    process::remove_if_abandoned(folder.path());
    Ok(folder)
}
