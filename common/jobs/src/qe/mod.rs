//! The job of `takebe qe`.
//!
//! The first shard runs the opening, which settles most questions. After that the work comes in waves: a
//! stage with a shard for each task, and then one that takes their reports and plans the next.

mod planner;
#[cfg(test)]
mod tests;

use std::io::Write;

use serde::{Deserialize, Serialize};
use takebe_notation::Format;
pub use takebe_qe::Method;
pub use takebe_qe::input::{Language, Reading};
use takebe_qe::input::{Question, read_as};
use takebe_qe::sharded::Plan;
use takebe_qe::{Answer, Cylinders, Formula};

use crate::seam::{Error, Kind, Outcome, Result, Shard, Streams};
use crate::{outputs, waves};
use planner::{Elimination, State};

/// The specification.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Qe {
    /// The formula, in any syntax that is read.
    pub input: String,
    /// The language of the input, if it is not to be told from the text.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub syntax: Option<Language>,
    /// The method that leads.
    #[serde(default)]
    pub method: Method,
    /// A condition on the free variables, outside which the answer need not be right.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub assume: Option<String>,
    /// Whether the output tells the route taken.
    #[serde(default)]
    pub explain: bool,
    /// Whether a sentence's answer goes without a witness.
    #[serde(default)]
    pub no_witness: bool,
    /// Whether the answer is nested bounds on the free variables.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub cylindrical: bool,
    /// How many times as long as usual the search for a short answer may take.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub effort: Option<u32>,
}

impl Qe {
    /// The elimination of this formula's quantifiers, by the method `auto`.
    pub fn new(input: String) -> Self {
        Self { input, ..Self::default() }
    }

    /// Checks the request, and tells how its input is read.
    pub fn reading(&self) -> Result<Reading> {
        Ok(self.question()?.reading)
    }

    fn question(&self) -> Result<Question> {
        read_as(&self.input, self.syntax, self.assume.as_deref())
            .map_err(|cause| Error::Input(cause.to_string()))
    }

    fn finish(&self, question: &Question, formula: Formula, state: &State, shard: &Shard) -> Result<()> {
        let mut answer = Answer::new(question, formula, state.route.clone());
        if !self.no_witness {
            answer.find_witness_within(question, state.plan.budget_for_a_witness());
        }
        outputs::store(self.formats(), |format| answer.write(format), shard)
    }
}

impl Kind for Qe {
    type Task = waves::Task;

    fn title(&self) -> String {
        "qe".to_owned()
    }

    fn check(&self) -> Result<()> {
        self.reading().map(drop)
    }

    fn formats(&self) -> &'static [Format] {
        if self.cylindrical { Cylinders::FORMATS } else { Format::LOGIC }
    }

    fn start(&self, shard: &Shard) -> Result<Outcome<Self::Task>> {
        let question = self.question()?;
        let plan = Plan::new(&question.problem.formula, &question.assumption, self.method)
            .with_effort(self.effort.unwrap_or(1));
        let plan = if self.cylindrical { plan.cylindrical() } else { plan };
        let planner = Elimination { job: self.clone(), question };
        waves::start(&planner, State { plan, route: Vec::new() }, shard)
    }

    fn run(task: Self::Task, shard: &Shard) -> Result<Outcome<Self::Task>> {
        task.run::<Elimination>(shard)
    }

    fn render(&self, streams: Streams, format: Format, out: &mut dyn Write) -> Result<()> {
        outputs::render(streams, format, out)
    }
}
