//! What every kind of job provides.

use std::io::Write;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use takebe_notation::Format;

use super::{Error, Result, Shard, Streams};

/// A kind of job. The implementing type is the specification, and its JSON is public: it denies
/// unknown fields, and a field added later has a default that is left out when written.
pub(crate) trait Kind {
    /// The description of one shard. It stays small: large inputs go in streams.
    type Task: Serialize + DeserializeOwned;

    /// A few words for lists and logs, such as `formula 8`.
    fn title(&self) -> String;

    /// Finds, quickly, what is wrong with the request. It runs before submission and before `start`.
    fn check(&self) -> Result<()>;

    /// The formats that `render` can write.
    fn formats(&self) -> &'static [Format];

    /// The job's first shard.
    fn start(&self, shard: &Shard) -> Result<Outcome<Self::Task>>;

    /// Any later shard.
    fn run(task: Self::Task, shard: &Shard) -> Result<Outcome<Self::Task>>;

    /// How many terms `render` will write, for a result that can be huge.
    fn output_terms(&self, _streams: Streams) -> Result<Option<u128>> {
        Ok(None)
    }

    /// Writes the finished job's result. It runs on the client, in little memory.
    fn render(&self, streams: Streams, format: Format, out: &mut dyn Write) -> Result<()>;
}

/// How a shard ends.
#[derive(Debug)]
pub enum Outcome<Task> {
    /// Its work is done.
    Done,
    /// Its work is done, and makes the later shards of its stage needless. They are dropped, with
    /// all that they started. Some may have finished, so the stage's reader must stop at the first
    /// decisive shard; then a race has one winner, whatever the timing. In the last stage of
    /// the shard that planned it, it makes that shard decisive too.
    Decisive,
    /// Its work goes on in these stages, one after the other, and is done when the last one is.
    Then(Vec<Stage<Task>>),
}

/// Shards that may run at the same time. They are started in order.
#[derive(Debug, Serialize, Deserialize)]
pub struct Stage<Task> {
    /// The name in progress reports.
    pub name: String,
    /// One task for each shard.
    pub tasks: Vec<Task>,
}

impl<Task> Stage<Task> {
    pub(crate) fn new(name: &str, tasks: impl IntoIterator<Item = Task>) -> Self {
        Self { name: name.to_owned(), tasks: tasks.into_iter().collect() }
    }

    /// The same stage in a job whose tasks include these.
    pub(crate) fn map<T>(self, wrap: impl Fn(Task) -> T) -> Stage<T> {
        Stage { name: self.name, tasks: self.tasks.into_iter().map(wrap).collect() }
    }
}

impl<Task> Outcome<Task> {
    /// The same ending in a job whose tasks include these.
    pub(crate) fn map<T>(self, wrap: impl Fn(Task) -> T) -> Outcome<T> {
        match self {
            Self::Done => Outcome::Done,
            Self::Decisive => Outcome::Decisive,
            Self::Then(stages) => Outcome::Then(stages.into_iter().map(|stage| stage.map(&wrap)).collect()),
        }
    }

    /// Tags each task with its kind, and turns it into bytes.
    pub(crate) fn encode<T: Serialize>(self, tag: fn(Box<Task>) -> T) -> Result<Outcome<Vec<u8>>> {
        let stages = match self {
            Self::Done => return Ok(Outcome::Done),
            Self::Decisive => return Ok(Outcome::Decisive),
            Self::Then(stages) => stages,
        };
        let encode = |task| postcard::to_stdvec(&tag(Box::new(task)));
        let stages = stages.into_iter().map(|Stage { name, tasks }| {
            Ok(Stage { name, tasks: tasks.into_iter().map(encode).collect::<postcard::Result<_>>()? })
        });
        let failed = |cause| Error::Failed(format!("cannot encode a task: {cause}"));
        stages.collect::<postcard::Result<_>>().map(Outcome::Then).map_err(failed)
    }
}
