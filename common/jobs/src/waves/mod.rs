//! The waves of an elimination, or of a search that is made of eliminations, as shards.
//!
//! A planning shard takes the reports of one wave, and stores the plan and the tasks of the next. A task that has
//! waves of its own is planned in the same way, in a *lane*. Each lane stores its projections by epoch, two to a
//! wave: those that its planning shard made, and those of its tasks.

mod lane;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use takebe_algebra::Compact;
use takebe_qe::sharded::{Library, Portable, Turn, Wave};

use crate::seam::{Outcome, Result, Shard, Stage};
use lane::{Lane, up_to_decisive};

/// The light waves that a planning shard runs itself, before it stores what it has.
const WAVES_IN_ONE_SHARD: usize = 32;

/// A job's question, as its planning shards read it.
pub(crate) trait Planner: Sized {
    /// What one wave leaves to the next.
    type State: Serialize + DeserializeOwned;
    type Work: Portable;

    fn of_job(shard: &Shard) -> Result<Self>;

    /// The wave that follows these reports. If there is none, it has stored the job's result.
    fn plan(
        &self,
        state: &mut Self::State,
        reports: Vec<<Self::Work as Portable>::Report>,
        shard: &Shard,
    ) -> Result<Option<Wave<Self::Work>>>;
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Task {
    lane: Lane,
    wave: u64,
    /// The number of a task of that wave, or none for the shard that takes their reports and goes on.
    number: Option<u64>,
}

impl Task {
    pub(crate) fn run<P: Planner>(self, shard: &Shard) -> Result<Outcome<Self>> {
        let Self { lane, wave, number } = self;
        if let Some(number) = number {
            let Compact::<P::Work>(work) = shard.value(&lane.key("task").at(wave).at(number))?;
            return Planning::new(lane.inner(wave, number), 0, shard)?.go_on(work, Vec::new());
        }
        let reports = shard.values(&lane.key("reports").at(wave))?.into_iter().map(|Compact(report)| report);
        let reports = up_to_decisive(reports.collect(), P::Work::is_decisive);
        let (plan, planning) = (lane.key("plan").at(wave), Planning::new(lane, wave + 1, shard)?);
        if planning.lane.outer().is_some() {
            planning.go_on(shard.value::<Compact<P::Work>>(&plan)?.0, reports)
        } else {
            planning.advance(&P::of_job(shard)?, shard.value::<Compact<_>>(&plan)?.0, reports)
        }
    }
}

/// A job's first shard.
pub(crate) fn start<P: Planner>(planner: &P, state: P::State, shard: &Shard) -> Result<Outcome<Task>> {
    Planning::new(Lane::default(), 0, shard)?.advance(planner, state, Vec::new())
}

/// A shard that ends a lane, or plans its next wave.
struct Planning<'a> {
    lane: Lane,
    wave: u64,
    /// What it makes itself, on all that it may read.
    library: Library,
    light_waves: usize,
    shard: &'a Shard<'a>,
}

impl<'a> Planning<'a> {
    fn new(lane: Lane, wave: u64, shard: &'a Shard) -> Result<Self> {
        let library = Library::default().on(&lane.library(2 * wave, shard)?);
        Ok(Self { lane, wave, library, light_waves: 0, shard })
    }

    /// Goes on with the job's own plan.
    fn advance<P: Planner>(
        mut self,
        planner: &P,
        mut state: P::State,
        mut reports: Vec<<P::Work as Portable>::Report>,
    ) -> Result<Outcome<Task>> {
        while let Some(next) = planner.plan(&mut state, reports, self.shard)? {
            if !self.keeps(&next) {
                return self.hand_out(&state, &next);
            }
            reports = next.run(&self.library);
        }
        Ok(Outcome::Done)
    }

    /// Goes on with a task.
    fn go_on<W: Portable>(mut self, work: W, reports: Vec<W::Report>) -> Result<Outcome<Task>> {
        let mut turn = work.turn(reports, &self.library);
        let report = loop {
            match turn {
                Turn::Done(report) => break report,
                Turn::Waits(work, next) if !self.keeps(&next) => return self.hand_out(&work, &next),
                Turn::Waits(work, next) => turn = work.turn(next.run(&self.library), &self.library),
            }
        };
        let ((outer, wave), is_decisive) = (self.lane.outer().unwrap_or_default(), W::is_decisive(&report));
        self.library.add(self.lane.shelf(2 * self.wave, self.shard)?.projections());
        outer.store(2 * wave + 1, &self.library, is_decisive, self.shard)?;
        self.shard.write_value(&outer.key("reports").at(wave), &Compact(report))?;
        Ok(if is_decisive { Outcome::Decisive } else { Outcome::Done })
    }

    /// Whether it runs a wave itself.
    fn keeps<W>(&mut self, wave: &Wave<W>) -> bool {
        self.light_waves += 1;
        wave.is_light && self.light_waves <= WAVES_IN_ONE_SHARD
    }

    fn hand_out(self, plan: &impl Serialize, next: &Wave<impl Serialize>) -> Result<Outcome<Task>> {
        let Self { lane, wave, shard, .. } = &self;
        lane.store(2 * wave, &self.library, false, shard)?;
        shard.write_value(&lane.key("plan").at(*wave), &Compact(plan))?;
        for (work, number) in next.tasks.iter().zip(0..) {
            shard.write_value(&lane.key("task").at(*wave).at(number), &Compact(work))?;
        }
        let task = |number| Task { lane: lane.clone(), wave: *wave, number };
        let work = (0..next.tasks.len() as u64).map(|number| task(Some(number)));
        Ok(Outcome::Then(vec![Stage::new(&next.name, work), Stage::new("planning", [task(None)])]))
    }
}
