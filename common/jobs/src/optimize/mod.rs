//! The jobs of `takebe maximize` and `takebe minimize`, which go on in waves as an elimination does.

#[cfg(test)]
mod tests;

use std::io::Write;

use serde::{Deserialize, Serialize};
use takebe_notation::Format;
use takebe_qe::input::Reading;
use takebe_qe::optimum::{Optimum, Program, Report, Search, Sense, Step, Task};
use takebe_qe::sharded::Wave;

use crate::outputs;
use crate::seam::{Error, Kind, Outcome, Result, Shard, Streams};
use crate::waves::{self, Planner};

/// The specification of a search for the greatest value.
pub type Maximize = Optimize<true>;
/// The specification of a search for the least value.
pub type Minimize = Optimize<false>;

/// The specification of either.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Optimize<const MAXIMIZES: bool> {
    /// The objective and, after `subject to`, any constraints.
    pub input: String,
    /// The variables to choose. The other names are parameters, unless none is listed.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub variables: Vec<String>,
}

impl<const MAXIMIZES: bool> Optimize<MAXIMIZES> {
    /// The search over these variables, or over all if there are none.
    pub fn new(input: String, variables: Vec<String>) -> Self {
        Self { input, variables }
    }

    /// Checks the request, and tells how its input is read.
    pub fn reading(&self) -> Result<Reading> {
        Ok(self.posed()?.0.reading().clone())
    }

    fn posed(&self) -> Result<Posed<MAXIMIZES>> {
        let sense = if MAXIMIZES { Sense::Maximize } else { Sense::Minimize };
        Program::read(&self.input, sense, &self.variables).map(Posed).map_err(Error::Input)
    }
}

impl<const MAXIMIZES: bool> Kind for Optimize<MAXIMIZES> {
    type Task = waves::Task;

    fn title(&self) -> String {
        if MAXIMIZES { "maximize" } else { "minimize" }.to_owned()
    }

    fn check(&self) -> Result<()> {
        self.posed().map(drop)
    }

    fn formats(&self) -> &'static [Format] {
        Optimum::FORMATS
    }

    fn start(&self, shard: &Shard) -> Result<Outcome<Self::Task>> {
        let posed = self.posed()?;
        waves::start(&posed, Search::new(&posed.0), shard)
    }

    fn run(task: Self::Task, shard: &Shard) -> Result<Outcome<Self::Task>> {
        task.run::<Posed<MAXIMIZES>>(shard)
    }

    fn render(&self, streams: Streams, format: Format, out: &mut dyn Write) -> Result<()> {
        outputs::render(streams, format, out)
    }
}

struct Posed<const MAXIMIZES: bool>(Program);

impl<const MAXIMIZES: bool> Planner for Posed<MAXIMIZES> {
    type State = Search;
    type Work = Task;

    fn of_job(shard: &Shard) -> Result<Self> {
        shard.job::<Optimize<MAXIMIZES>>()?.posed()
    }

    fn plan(&self, search: &mut Search, reports: Vec<Report>, shard: &Shard) -> Result<Option<Wave<Task>>> {
        match search.advance(&self.0, reports) {
            Step::Wave(wave) => Ok(Some(wave)),
            Step::Optimum(optimum) => {
                outputs::store(Optimum::FORMATS, |format| optimum.write(&self.0, format), shard)
                    .map(|()| None)
            }
        }
    }
}
