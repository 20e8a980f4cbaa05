//! The planning of an elimination's waves.

use serde::{Deserialize, Serialize};
use takebe_qe::Trace;
use takebe_qe::input::Question;
use takebe_qe::sharded::{Plan, Report, Step, Task, Wave};

use super::Qe;
use crate::outputs;
use crate::seam::{Kind, Result, Shard};
use crate::waves::Planner;

pub(super) struct Elimination {
    pub(super) job: Qe,
    pub(super) question: Question,
}

#[derive(Serialize, Deserialize)]
pub(super) struct State {
    pub(super) plan: Plan,
    pub(super) route: Vec<String>,
}

impl Planner for Elimination {
    type State = State;
    type Work = Task;

    fn of_job(shard: &Shard) -> Result<Self> {
        let job = Qe::clone(&*shard.job()?);
        Ok(Self { question: job.question()?, job })
    }

    fn plan(
        &self,
        state: &mut State,
        reports: Vec<Report>,
        shard: &Shard,
    ) -> Result<Option<Wave<Self::Work>>> {
        let Self { job, question } = self;
        let mut trace =
            if job.explain { Trace::recording(question.problem.names.clone()) } else { Trace::silent() };
        let step = state.plan.advance(reports, &mut trace);
        state.route.extend(trace.into_lines());
        match step {
            Step::Wave(wave) => Ok(Some(wave)),
            Step::Cylinders(cylinders) => {
                let write = |format| cylinders.write(&question.problem.names, &state.route, format);
                outputs::store(job.formats(), write, shard).map(|()| None)
            }
            Step::Answer(formula) => job.finish(question, formula, state, shard).map(|()| None),
        }
    }
}
