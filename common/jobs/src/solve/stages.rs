//! Solving a system in shards: batches of primes, their lifting, the proof, and the regions of the roots.
//!
//! A step that is too small for shards of its own is taken by the shard before it, so a small system is solved
//! in one. Afterwards [`Summary::read`] tells the outcome.

use std::ops::Range;
use std::rc::Rc;

use itertools::Itertools;
use serde::{Deserialize, Serialize};
use takebe_algebra::solve::{Examiner, Failure, Image, Lifted, Plan, Region, Remaining, Representation};
use takebe_qe::Budget;

use super::question::{Listed, Proof, Question};
use crate::seam::{Error, Key, Outcome, Result, Shard, Stage};

/// The work below which a shard's way to the coordinator and back would show.
const SHARD_WORK: u64 = 40_000_000;

/// The work that is spent on a proof that nobody asked for.
const FREE_PROOF_WORK: u64 = 10_000_000;

/// The most shards in a stage of witnesses.
const MOST_SHARDS: u64 = 1024;

/// The roots of an eliminant of at most this degree are examined in one shard.
const SMALL_DEGREE: usize = 96;

const ALL: Budget = Budget::UNLIMITED;

/// A shard. Attempts after the first are made only when a plan's own prime was unlucky.
#[derive(Serialize, Deserialize)]
pub(crate) struct Task {
    attempt: u64,
    step: Step,
}

#[derive(Serialize, Deserialize)]
enum Step {
    Learn,
    Images(Range<u64>),
    Lift,
    /// Checks the equation with this number exactly.
    Substitute(usize),
    StartProof,
    Witnesses(Range<u64>),
    Conclude,
    Examine(u64),
}

/// What a shard of the proof found.
#[derive(Serialize, Deserialize)]
enum Evidence {
    Refutation,
    NeedsWitnesses,
    Witnesses(Vec<u64>),
}

/// The outcome for a system with finitely many complex solutions.
#[derive(Serialize, Deserialize)]
pub(crate) struct Summary {
    attempt: u64,
    /// The numbers of complex solutions of the system that was solved.
    pub(crate) distinct: usize,
    pub(crate) with_multiplicity: usize,
    /// The chance that the representation is wrong or incomplete is at most 2 to the minus this. None if it is proved.
    pub(crate) confidence: Option<u32>,
}

impl Summary {
    /// None if the solutions seem to be infinitely many, or are more than the limit.
    pub(crate) fn read(shard: &Shard) -> Result<Option<Self>> {
        Ok(shard.values(&Key::new("summary"))?.pop())
    }

    pub(crate) fn representation(&self, shard: &Shard) -> Result<Rc<Representation>> {
        stored(shard, Key::new("representation").at(self.attempt))
    }
}

pub(super) fn failed(failure: impl Into<Failure>) -> Error {
    let failure = failure.into();
    match failure {
        Failure::Refuted => Error::Failed(format!("{failure}; please report this system")),
        _ => Error::Limit(failure.to_string()),
    }
}

fn stored<T: serde::de::DeserializeOwned + 'static>(shard: &Shard, key: Key) -> Result<Rc<T>> {
    shard.cached(&key, || shard.value(&key))
}

/// The stages of the first step.
pub(crate) fn start(question: &Question, shard: &Shard) -> Result<Vec<Stage<Task>>> {
    Attempt { question, shard, number: 0 }.learn()
}

/// The solutions that meet the conditions.
pub(crate) fn solutions(shard: &Shard) -> Result<Vec<Listed>> {
    Ok(shard.values::<Vec<Listed>>(&Key::new("solutions"))?.into_iter().flatten().collect())
}

impl Task {
    pub(crate) fn run(self, question: &Question, shard: &Shard) -> Result<Outcome<Self>> {
        let stages = Attempt { question, shard, number: self.attempt }.take(self.step)?;
        Ok(if stages.is_empty() { Outcome::Done } else { Outcome::Then(stages) })
    }
}

struct Attempt<'a> {
    question: &'a Question,
    shard: &'a Shard<'a>,
    number: u64,
}

impl Attempt<'_> {
    fn key(&self, word: &'static str) -> Key {
        Key::new(word).at(self.number)
    }

    fn stage(&self, name: &str, steps: impl IntoIterator<Item = Step>) -> Stage<Task> {
        Stage::new(name, steps.into_iter().map(|step| Task { attempt: self.number, step }))
    }

    fn take(&self, step: Step) -> Result<Vec<Stage<Task>>> {
        let shard = self.shard;
        let plan = || stored::<Plan>(shard, self.key("learned"));
        let found = || stored::<Representation>(shard, self.key("representation"));
        let note = |evidence| shard.write_value(&self.key("evidence"), &evidence);
        match step {
            Step::Learn => return self.learn(),
            Step::Images(batches) => drop(self.images(&*plan()?, batches)?),
            Step::Lift => return self.lift(&*plan()?, shard.values(&self.key("images"))?),
            Step::Substitute(equation) => {
                let holds = found()?.satisfies(&plan()?.system().equations()[equation..=equation], ALL);
                if !holds.map_err(failed)? {
                    note(Evidence::Refutation)?;
                }
            }
            Step::StartProof => match plan()?.start_proof(&*found()?, ALL).map_err(failed)? {
                Remaining::Nothing => {}
                Remaining::Refuted => note(Evidence::Refutation)?,
                Remaining::Witnesses(batches) => {
                    note(Evidence::NeedsWitnesses)?;
                    let size = (SHARD_WORK / found()?.witness_work().max(1)).max(batches.end / MOST_SHARDS);
                    return Ok(vec![
                        self.stage("primes for the proof", chunks(batches, size).map(Step::Witnesses)),
                    ]);
                }
            },
            Step::Witnesses(batches) => {
                for batch in batches {
                    note(Evidence::Witnesses(plan()?.witnesses(batch, ALL).map_err(failed)?))?;
                }
            }
            Step::Conclude => return self.conclude(&*plan()?, &*found()?),
            Step::Examine(region) => {
                self.examine(&*plan()?, &*found()?, &[shard.value(&Key::new("regions").at(region))?])?
            }
        }
        Ok(Vec::new())
    }

    fn learn(&self) -> Result<Vec<Stage<Task>>> {
        for system in &self.question.systems {
            match Plan::new(system, self.number, ALL) {
                Ok(Some(plan)) => {
                    self.shard.write_value(&self.key("learned"), &plan)?;
                    return self.lift(&plan, Vec::new());
                }
                // A count has a slower way, without that limit.
                Err(Failure::TooMany) if self.question.digits.is_none() => return Ok(Vec::new()),
                outcome => drop(outcome.map_err(failed)?),
            }
        }
        // A second prime has to agree that the solutions are infinitely many.
        if self.number == 0 { Self { number: 1, ..*self }.learn() } else { Ok(Vec::new()) }
    }

    fn again(&self) -> Vec<Stage<Task>> {
        vec![Self { number: self.number + 1, ..*self }.stage("other primes", [Step::Learn])]
    }

    fn images(&self, plan: &Plan, batches: Range<u64>) -> Result<Vec<Image>> {
        let image = |batch| {
            let image = plan.image(batch, ALL).map_err(failed)?;
            self.shard.write_value(&self.key("images"), &image).map(|()| image)
        };
        batches.map(image).collect()
    }

    fn lift(&self, plan: &Plan, mut images: Vec<Image>) -> Result<Vec<Stage<Task>>> {
        let found = loop {
            let per_shard = SHARD_WORK / plan.image_work(&images).max(1);
            match plan.lift(&images, ALL).map_err(failed)? {
                Lifted::Found(found) => break found,
                Lifted::Unlucky => return Ok(self.again()),
                Lifted::Needs(batches) if batches.end - batches.start <= per_shard => {
                    images.extend(self.images(plan, batches)?)
                }
                Lifted::Needs(batches) => {
                    let primes = self.stage("primes", chunks(batches, per_shard).map(Step::Images));
                    return Ok(vec![primes, self.stage("lifting", [Step::Lift])]);
                }
            }
        };
        let confidence = plan.confidence(&found, images.len() as u64);
        drop(images);
        self.shard.write_value(&self.key("representation"), &found)?;
        match plan.proves(&found, Budget::new(if found.is_verified() { FREE_PROOF_WORK } else { 0 })) {
            Ok(true) => return self.isolate(plan, &found, None),
            Ok(false) => return Ok(self.again()),
            Err(_) if self.question.proof == Proof::Solutions => {
                return self.isolate(plan, &found, Some(confidence));
            }
            Err(_) => {}
        }
        let is_complete = self.question.proof == Proof::Completeness;
        self.shard.write_value(&self.key("confidence"), &(!is_complete).then_some(confidence))?;
        let equations = (0..plan.system().equations().len()).filter(|_| !found.is_verified());
        let steps =
            is_complete.then_some(Step::StartProof).into_iter().chain(equations.map(Step::Substitute));
        let stages = [self.stage("proof", steps), self.stage("isolation", [Step::Conclude])];
        Ok(stages.into_iter().filter(|stage| !stage.tasks.is_empty()).collect())
    }

    fn conclude(&self, plan: &Plan, found: &Representation) -> Result<Vec<Stage<Task>>> {
        let (mut witnesses, mut are_needed) = (Vec::new(), false);
        for evidence in self.shard.values(&self.key("evidence"))? {
            match evidence {
                Evidence::Refutation => return Ok(self.again()),
                Evidence::NeedsWitnesses => are_needed = true,
                Evidence::Witnesses(primes) => witnesses.extend(primes),
            }
        }
        if are_needed && !plan.are_enough(&witnesses) {
            return Ok(self.again());
        }
        self.isolate(plan, found, self.shard.value(&self.key("confidence"))?)
    }

    fn isolate(
        &self,
        plan: &Plan,
        found: &Representation,
        confidence: Option<u32>,
    ) -> Result<Vec<Stage<Task>>> {
        let (distinct, with_multiplicity) = (found.count(), found.count_with_multiplicity());
        self.shard.write_value(
            &Key::new("summary"),
            &Summary { attempt: self.number, distinct, with_multiplicity, confidence },
        )?;
        let regions = found.regions(self.question.numbers, ALL).map_err(failed)?;
        if found.count() <= SMALL_DEGREE || regions.len() < 2 {
            return self.examine(plan, found, &regions).map(|()| Vec::new());
        }
        for (region, number) in regions.iter().zip(0..) {
            self.shard.write_value(&Key::new("regions").at(number), region)?;
        }
        Ok(vec![self.stage("solutions", (0..regions.len() as u64).map(Step::Examine))])
    }

    fn examine(&self, plan: &Plan, found: &Representation, regions: &[Region]) -> Result<()> {
        let request = self.question.request(plan.system());
        let mut examiner = Examiner::new(plan.system(), found, &request);
        let solutions: Vec<_> =
            regions.iter().map(|region| examiner.solutions(region, ALL)).try_collect().map_err(failed)?;
        let listed = solutions.into_iter().flatten().filter_map(|solution| self.question.listed(solution));
        self.shard.write_value(&Key::new("solutions"), &listed.collect_vec())
    }
}

/// The range in pieces of this size, or of one.
fn chunks(range: Range<u64>, size: u64) -> impl Iterator<Item = Range<u64>> {
    let (end, size) = (range.end, size.max(1));
    range.step_by(size as usize).map(move |start| start..end.min(start + size))
}
