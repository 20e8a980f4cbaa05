//! What every computing command does with its jobs: submit, watch, and write the results.

use std::collections::VecDeque;
use std::io::Write;
use std::path::PathBuf;
use std::time::Duration;

use clap::Args;
use takebe_jobs::{Source, Spec};
use takebe_notation::Format;
use takebe_proto::v1::{State, StatusRequest};
use tokio::runtime::Handle;

use crate::batch::Batch;
use crate::client::{Client, Results};
use crate::failure::{Failure, Result};
use crate::input::tell_reading;
use crate::local::{Kept, LocalCluster, Share, runtime};
use crate::output::{Destination, Sink};
use crate::process::abandon_on_signal;
use crate::progress::Progress;
use crate::values;

/// The coordinator enforces `--timeout`. If it has not after this much more, it is out of reach.
const GRACE: Duration = Duration::from_millis(800);

/// The flags of every computing command.
#[derive(Args)]
#[command(next_help_heading = "Running")]
pub(crate) struct Compute {
    #[command(flatten)]
    pub(crate) destination: Destination,
    /// Stop a job after this long, with exit status 3
    #[arg(long, value_name = "SECONDS", value_parser = values::parse_seconds)]
    timeout: Option<Duration>,
    /// Run on the cluster of this client.json [env: TAKEBE_CLUSTER]
    #[arg(long, value_name = "FILE", conflicts_with_all = ["data", "threads", "memory"])]
    cluster: Option<PathBuf>,
    /// Submit to the cluster, print the job's id, and do not wait
    #[arg(long, conflicts_with = "output")]
    pub(crate) detach: bool,
    /// Keep a local run's store in this folder, so that it can be resumed
    #[arg(long, value_name = "DIR")]
    data: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) share: Share,
}

/// An input's name, and its job or the reason that it has none.
pub(crate) type Request = (String, Result<Spec>);

impl Compute {
    /// Runs one job and writes its result. Errors are said of the input with this name, if any.
    pub(crate) fn run(&self, name: &str, spec: Result<Spec>) -> Result<()> {
        self.run_then(name, spec, |_| Ok(()))
    }

    /// The same, and then hands the job's streams to `after`.
    pub(crate) fn run_then(
        &self,
        name: &str,
        spec: Result<Spec>,
        after: impl FnOnce(&dyn Source) -> Result<()>,
    ) -> Result<()> {
        let spec = spec.and_then(|spec| self.checked(name, spec)).map_err(|failure| failure.of(name))?;
        let mut sink = Sink::open(self.destination.output.as_deref())?;
        self.with_cluster(spec.is_bulky(), |runtime, client| {
            let job = see_through(client.clone(), &spec, self.timeout, self.detach, true);
            let id = runtime.block_on(job).map_err(|failure| failure.of(name))?;
            if self.detach {
                writeln!(sink, "{id}")?;
                return sink.finish();
            }
            let results = Results::new(client, runtime, id);
            sink.render(&spec, &results, self.destination.format)?;
            sink.finish()?;
            after(&results)
        })
    }

    /// Lets `work` run jobs one after another on one cluster, and gives it each result in a format.
    pub(crate) fn run_each(
        &self,
        format: Format,
        work: impl FnOnce(&dyn Fn(&Spec) -> Result<Vec<u8>>) -> Result<()>,
    ) -> Result<()> {
        self.with_cluster(false, |runtime, client| {
            work(&|spec| {
                let id = runtime.block_on(see_through(client.clone(), spec, self.timeout, false, true))?;
                let mut result = Vec::new();
                spec.render(&Results::new(client, runtime, id), format, &mut result)?;
                Ok(result)
            })
        })
    }

    /// Runs several jobs, and writes their results in order. One failure does not lose the rest;
    /// the exit status is the first failure's.
    pub(crate) fn run_batch(&self, mut requests: Vec<Request>) -> Result<()> {
        if requests.len() == 1 && self.destination.folder().is_none() {
            let (name, spec) = requests.remove(0);
            return self.run(&name, spec);
        }
        let mut batch = Batch::open(&self.destination, self.detach)?;
        let is_bulky = requests.iter().any(|(_, spec)| spec.as_ref().is_ok_and(Spec::is_bulky));
        self.with_cluster(is_bulky, |runtime, client| {
            let window = runtime.block_on(self.window(client))?;
            let (mut requests, mut running) = (requests.into_iter(), VecDeque::new());
            loop {
                running.extend(requests.by_ref().take(window - running.len()).map(|(name, spec)| {
                    let (client, timeout, detach) = (client.clone(), self.timeout, self.detach);
                    let spec = spec.and_then(|spec| self.checked(&name, spec));
                    let job = async move {
                        let spec = spec?;
                        Ok((see_through(client, &spec, timeout, detach, window == 1).await?, spec))
                    };
                    (name, runtime.spawn(job))
                }));
                let Some((name, job)) = running.pop_front() else { return batch.finish() };
                let job = runtime.block_on(job).map_err(Failure::failed)?;
                batch.add(&name, job.map(|(id, spec)| (spec, Results::new(client, runtime, id))))?;
            }
        })
    }

    /// Refuses a bad request, and tells how a good one's input is read.
    fn checked(&self, name: &str, spec: Spec) -> Result<Spec> {
        match &spec {
            Spec::Qe(job) => tell_reading(name, &job.reading()?),
            Spec::Cgs(job) => tell_reading(name, &job.reading()?),
            Spec::Roots(job) => tell_reading(name, &job.reading()?),
            Spec::Solve(job) => tell_reading(name, &job.reading()?),
            Spec::Maximize(job) => tell_reading(name, &job.reading()?),
            Spec::Minimize(job) => tell_reading(name, &job.reading()?),
            _ => spec.check()?,
        }
        if !self.detach {
            spec.check_format(self.destination.format)?;
        }
        Ok(spec)
    }

    /// How many jobs of a batch are submitted at a time. A timeout runs from the submission, so
    /// with one, no job is left to wait for cores.
    async fn window(&self, client: &Client) -> Result<usize> {
        if self.timeout.is_none() || self.detach {
            return Ok(256);
        }
        let cluster = client.jobs().status(StatusRequest {}).await?.into_inner();
        Ok((cluster.workers.iter().map(|worker| worker.slots as usize).sum::<usize>() / 4).max(1))
    }

    /// The cluster to use. Flags for a local run override the environment.
    fn cluster(&self) -> Option<PathBuf> {
        let is_local = self.data.is_some() || self.share.threads.is_some() || self.share.memory.is_some();
        let inherited = std::env::var_os("TAKEBE_CLUSTER").filter(|path| !is_local && !path.is_empty());
        self.cluster.clone().or(inherited.map(PathBuf::from))
    }

    fn with_cluster(&self, is_bulky: bool, work: impl FnOnce(&Handle, &Client) -> Result<()>) -> Result<()> {
        if let Some(path) = self.cluster() {
            let runtime = runtime(is_bulky)?;
            abandon_on_signal(&runtime, "interrupted; the job goes on, see `takebe job list`")?;
            return work(runtime.handle(), &runtime.block_on(Client::of_file(&path))?);
        }
        if self.detach {
            return Err(Failure::usage("--detach needs a cluster that outlives the command; give --cluster"));
        }
        if self.data.is_none()
            && let Some((runtime, client)) = Kept::cluster(self.share, is_bulky)?
        {
            return work(&runtime, &client);
        }
        let runtime = runtime(is_bulky)?;
        abandon_on_signal(&runtime, "interrupted")?;
        let local = runtime.block_on(LocalCluster::start(self.data.as_deref(), &self.share, is_bulky))?;
        let result = work(runtime.handle(), &local.client);
        runtime.block_on(local.stop());
        result
    }
}

/// Submits a job and, unless detached, waits until it is done. Returns its id.
async fn see_through(
    client: Client,
    spec: &Spec,
    timeout: Option<Duration>,
    detach: bool,
    may_draw: bool,
) -> Result<String> {
    let job = async {
        let job = client.submit(spec, timeout).await?;
        if detach || job.state() == State::Done {
            return Ok(job.id);
        }
        client.wait(&job.id, &mut Progress::new(may_draw)).await.map(|job| job.id)
    };
    let late = |_| Err(Failure::limit("the time limit was reached; raise --timeout"));
    tokio::time::timeout(timeout.map_or(Duration::MAX, |timeout| timeout + GRACE), job)
        .await
        .unwrap_or_else(late)
}
