//! The scheduler under thousands of seeded schedules of faults.
//!
//! Jobs are random trees with races and failing shards. Workers die, freeze, leave and report late;
//! the coordinator crashes and loses what it had not synced. The invariants are checked after every
//! step, and at the end each job must have the outcome that one core, running in order, gives it.

use fastrand::Rng;
use takebe_proto::v1::{self, Stage};

use super::runs::TRIES;
use super::*;

const SCHEDULES: u64 = 4_000;
const SETTINGS: Settings = Settings { lease_ms: 5_000, reserve_bytes: 100, revision: 1 };

/// How a shard ends: a function of its job and its place. A task is its own place, as bytes.
fn fate(job: JobId, place: &Place) -> Result<Commit, String> {
    let mut rng = Rng::with_seed(
        place.iter().fold(job.0 as u64, |seed, &step| seed.wrapping_mul(1009).wrapping_add(step.into())),
    );
    let mut stage = |number| {
        let task = |index| place.iter().chain(&[number, index]).map(|&step| step as u8).collect();
        Stage { name: format!("stage {number}"), tasks: (0..rng.u32(0..5)).map(task).collect() }
    };
    let stages = (0..3).map(&mut stage).collect();
    match rng.u32(0..40) {
        0 => Err(format!("{place:?}")),
        roll if place.is_empty() || (roll < 10 && place.len() < 6) => {
            Ok(Commit { stages, ..Commit::default() })
        }
        roll => Ok(Commit { decisive: roll >= 35, ..Commit::default() }),
    }
}

/// Runs a shard and all that it plans in order, notes their places, and says if it was decisive.
fn run_in_order(job: JobId, place: Place, needed: &mut Vec<Place>) -> Result<bool, String> {
    let commit = fate(job, &place)?;
    needed.push(place);
    let mut is_decisive = commit.decisive;
    for stage in &commit.stages {
        for task in &stage.tasks {
            is_decisive = run_in_order(job, place_of(task), needed)?;
            if is_decisive {
                break;
            }
        }
    }
    Ok(is_decisive)
}

fn place_of(task: &[u8]) -> Place {
    task.iter().map(|&step| step.into()).collect()
}

/// The store, and the output that commits have published in it.
#[derive(Clone, Default)]
struct Disk {
    records: BTreeMap<JobId, Record>,
    journals: BTreeMap<JobId, Vec<Commit>>,
    published: BTreeSet<(JobId, Place)>,
}

struct World {
    rng: Rng,
    scheduler: Scheduler,
    jobs: Vec<JobId>,
    written: Disk,
    synced: Disk,
    /// Workers that send heartbeats.
    awake: Vec<WorkerId>,
    /// Runs that may yet report, whatever has become of their leases.
    runs: Vec<(JobId, v1::Lease)>,
    leases_seen: BTreeSet<u64>,
    faults: BTreeMap<(JobId, Place), u32>,
    openings: u64,
}

impl World {
    fn new(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        Self {
            jobs: (0..rng.usize(1..4)).map(|_| JobId(rng.u64(..).into())).collect(),
            rng,
            scheduler: Scheduler::new(SETTINGS, 0, 1),
            written: Disk::default(),
            synced: Disk::default(),
            awake: Vec::new(),
            runs: Vec::new(),
            leases_seen: BTreeSet::new(),
            faults: BTreeMap::new(),
            openings: 0,
        }
    }

    fn troubled_step(&mut self) {
        let job = self.jobs[self.rng.usize(..self.jobs.len())];
        match self.rng.u32(0..100) {
            0..8 => self.submit(job, if job.0.is_multiple_of(4) { 9_000 } else { 0 }),
            8..18 => self.join(),
            18..26 if !self.awake.is_empty() => {
                let worker = self.awake.swap_remove(self.rng.usize(..self.awake.len()));
                // Otherwise it freezes, and says nothing.
                if self.rng.bool() {
                    self.scheduler.on_leave(worker, self.rng.bool());
                }
            }
            26..28 => self.crash(),
            28 => self.scheduler.on_cancel(job),
            29 if self.rng.bool() => self.scheduler.on_delete(job),
            30..36 => self.spoil_a_run(),
            36..46 => {
                let (time, free) =
                    (self.rng.u64(0..3_000), if self.rng.u32(0..8) == 0 { 0 } else { u64::MAX });
                self.tick(time, free);
            }
            46..60 => self.synced = self.written.clone(),
            _ => self.finish_a_run(),
        }
        self.carry_out();
    }

    fn submit(&mut self, job: JobId, timeout_ms: u64) {
        self.scheduler.on_submit(
            job,
            "",
            timeout_ms,
            self.written.journals.get(&job).cloned().unwrap_or_default(),
        );
    }

    fn join(&mut self) {
        let hello = Hello { slots: self.rng.u32(1..4), shard_memory: self.rng.u64(..), ..Hello::default() };
        let worker = self.scheduler.on_join(hello, 100 * self.rng.u64(0..3));
        self.scheduler.on_queue_wanted(worker, self.rng.usize(0..6));
        self.awake.push(worker);
    }

    fn tick(&mut self, time: u64, free_bytes: u64) {
        self.awake.iter().for_each(|&worker| self.scheduler.on_heartbeat(worker));
        self.scheduler.set_time(self.scheduler.now + time);
        self.scheduler.on_tick(time, free_bytes);
        assert!(
            self.awake.iter().all(|worker| self.scheduler.workers.contains_key(worker)),
            "a live worker was dropped"
        );
    }

    fn crash(&mut self) {
        self.openings += 1;
        self.written = self.synced.clone();
        self.awake.clear();
        self.scheduler = Scheduler::new(SETTINGS, self.openings << 40, self.scheduler.now);
        for (&job, record) in &self.written.records {
            self.scheduler.on_load(
                job,
                record.clone(),
                self.written.journals.get(&job).cloned().unwrap_or_default(),
            );
        }
    }

    fn pick_a_run(&mut self) -> Option<(JobId, LeaseId, Place)> {
        let (job, lease) = self.runs.swap_remove(self.rng.choice(0..self.runs.len())?);
        Some((job, LeaseId(lease.id), place_of(&lease.task)))
    }

    /// A run is cut off, or aborts, but never so often that its shard is given up.
    fn spoil_a_run(&mut self) {
        let Some((job, lease, place)) = self.pick_a_run() else { return };
        let faults = self.faults.entry((job, place)).or_default();
        if *faults + 1 < TRIES && self.rng.bool() {
            *faults += 1;
            self.scheduler.on_failure(lease, Failure::new(Cause::ShardMemory, ""));
        } else {
            self.scheduler.on_lost(lease);
        }
    }

    fn finish_a_run(&mut self) {
        let Some((job, lease, place)) = self.pick_a_run() else { return };
        let holds = self.scheduler.job_of(lease).is_some();
        match fate(job, &place) {
            Err(message) => self.scheduler.on_failure(lease, Failure::new(Cause::Failed, message)),
            Ok(commit) => {
                let counted = self.scheduler.on_commit(lease, commit);
                assert_eq!(counted, holds.then(|| (job, place.clone())), "exactly the live leases commit");
                assert!(
                    counted.is_none_or(|shard| self.written.published.insert(shard)),
                    "a shard counted twice"
                );
            }
        }
    }

    fn carry_out(&mut self) {
        for effect in self.scheduler.take_effects() {
            let disk = &mut self.written;
            match effect {
                Effect::Save(job, record) => drop(disk.records.insert(job, *record)),
                Effect::Journal(job, number, commit) => {
                    let journal = disk.journals.entry(job).or_default();
                    assert_eq!(number, journal.len() as u64);
                    journal.push(commit);
                }
                Effect::CloseJournal(job, entries) => {
                    assert_eq!(disk.journals.remove(&job).unwrap().len() as u64, entries)
                }
                Effect::Erase(job) => {
                    disk.records.remove(&job);
                    disk.journals.remove(&job);
                    disk.published.retain(|(other, _)| *other != job);
                }
                Effect::Send(_, Order::Lease(lease)) => self.begin(lease),
                // The worker may hear of a revocation too late.
                Effect::Send(_, Order::Revoke(id)) if self.rng.bool() => {
                    self.runs.retain(|(_, run)| run.id != id)
                }
                Effect::Send(..) | Effect::Disconnect(_) => {}
            }
        }
        self.check_bookkeeping();
    }

    /// A shard starts only if it is not committed, and all that it may read is.
    fn begin(&mut self, lease: v1::Lease) {
        let (job, place) = (JobId::starting_with(&lease.job).unwrap().0, place_of(&lease.task));
        assert!(self.leases_seen.insert(lease.id), "a lease's number came twice");
        assert!(!self.written.published.contains(&(job, place.clone())), "a committed shard runs again");
        for depth in (0..place.len()).step_by(2) {
            let (parent, mut inputs) = (place[..depth].to_vec(), Vec::new());
            for stage in &fate(job, &parent).unwrap().stages[..place[depth] as usize] {
                stage.tasks.iter().any(|task| run_in_order(job, place_of(task), &mut inputs).unwrap());
            }
            inputs.push(parent);
            assert!(
                inputs.into_iter().all(|input| self.written.published.contains(&(job, input))),
                "an input is missing"
            );
        }
        self.runs.push((job, lease));
    }

    fn check_bookkeeping(&self) {
        let Scheduler { workers, running, leases, records, .. } = &self.scheduler;
        for (id, lease) in leases {
            let holder = &workers[&lease.worker];
            assert!(
                holder.leases.contains(id) != holder.queue.leases.contains(id)
                    && running[&lease.job].leases.contains(id)
            );
            assert!(running[&lease.job].tree.shard(&lease.place).unwrap().leases.contains(id));
        }
        let shards = || running.values().flat_map(|job| job.tree.shards());
        assert_eq!(
            workers.values().map(|worker| worker.leases.len() + worker.queue.leases.len()).sum::<usize>(),
            leases.len()
        );
        assert_eq!(shards().map(|(_, shard)| shard.leases.len()).sum::<usize>(), leases.len());
        assert!(shards().all(|(_, shard)| shard.leases.len() <= 2));
        assert!(workers.values().all(|worker| worker.leases.len() <= worker.hello.slots as usize));
        assert!(workers.values().all(|worker| worker.queue.leases.is_empty() || worker.free_slots() == 0));

        let has_room = workers.values().any(|worker| worker.leases.len() < worker.hello.slots as usize);
        let has_work = running.values().any(|job| job.tree.next_ready().is_some());
        assert!(
            !(has_room && has_work) || self.scheduler.is_disk_full(),
            "a core idles beside a ready shard"
        );

        assert_eq!(records, &self.written.records, "the store has every job as the scheduler has it");
        assert!(
            records
                .iter()
                .all(|(job, record)| running.contains_key(job) == (record.job.state() == State::Running))
        );
    }

    /// With the faults over, every job ends, and as it would on one core.
    fn settle(&mut self) {
        self.join();
        for job in self.jobs.clone() {
            self.submit(job, 0);
        }
        for round in 0.. {
            assert!(round < 10_000, "the jobs do not end");
            self.tick(200, u64::MAX);
            self.carry_out();
            self.finish_a_run();
            self.carry_out();
            if self.scheduler.running.is_empty() {
                break;
            }
        }
        for &job in &self.jobs {
            let (mut needed, ended) = (Vec::new(), self.scheduler.job(job).unwrap());
            let expected = run_in_order(job, Place::new(), &mut needed).err();
            assert_eq!(ended.failure.as_ref().map(|failure| failure.message.clone()), expected);
            assert!(needed.into_iter().all(|place| self.written.published.contains(&(job, place))));
            assert!(expected.is_some() || ended.stages.iter().all(|stage| stage.done == stage.shards));
        }
    }
}

#[test]
fn no_schedule_of_faults_changes_an_outcome() {
    for seed in 0..SCHEDULES {
        let schedule = || {
            let mut world = World::new(seed);
            (0..300).for_each(|_| world.troubled_step());
            world.settle();
        };
        assert!(std::panic::catch_unwind(schedule).is_ok(), "seed {seed}");
    }
}
