//! The list of the kinds of job, and the way from bytes to the right one.

use std::io::Write;

use serde::{Deserialize, Serialize};
use takebe_algebra::degree;
use takebe_notation::Format;

use crate::seam::{Cache, Error, Host, Key, Kind, Limits, Outcome, Result, Shard, Source, Streams};

/// The revision of the tasks and the intermediate streams. Raise it when either changes: workers
/// of another revision are refused, and a job that another revision left unfinished starts again.
/// The streams that `render` reads are part of the store's format, and never change.
pub const REVISION: u32 = 6;

macro_rules! kinds {
    ($($(#[$doc:meta])* $Name:ident($Kind:ty),)*) => {
        /// What a job computes. As JSON it is an object whose `kind` names the subcommand.
        #[derive(Clone, Debug, Serialize, Deserialize)]
        #[serde(tag = "kind", rename_all = "kebab-case")]
        #[non_exhaustive]
        pub enum Spec {
            $($(#[$doc])* $Name($Kind),)*
        }

        #[derive(Serialize, Deserialize)]
        enum Task {
            $($Name(Box<<$Kind as Kind>::Task>),)*
        }

        impl Spec {
            /// A few words for lists and logs.
            pub fn title(&self) -> String {
                match self { $(Self::$Name(job) => job.title(),)* }
            }

            /// Finds, quickly, what is wrong with the request.
            pub fn check(&self) -> Result<()> {
                match self { $(Self::$Name(job) => job.check(),)* }
            }

            /// The formats that the result has.
            pub fn formats(&self) -> &'static [Format] {
                match self { $(Self::$Name(job) => job.formats(),)* }
            }

            /// How many terms `render` will write, for a result that can be huge.
            pub fn output_terms(&self, source: &dyn Source) -> Result<Option<u128>> {
                match self { $(Self::$Name(job) => job.output_terms(Streams::new(source)),)* }
            }

            /// Writes the result of the finished job.
            pub fn render(&self, source: &dyn Source, format: Format, out: &mut dyn Write) -> Result<()> {
                self.check_format(format)?;
                match self { $(Self::$Name(job) => job.render(Streams::new(source), format, out),)* }
            }

            fn start(&self, shard: &Shard) -> Result<Outcome<Vec<u8>>> {
                self.check()?;
                match self { $(Self::$Name(job) => job.start(shard)?.encode(Task::$Name),)* }
            }
        }

        impl Task {
            fn run(self, shard: &Shard) -> Result<Outcome<Vec<u8>>> {
                match self { $(Self::$Name(task) => <$Kind>::run(*task, shard)?.encode(Task::$Name),)* }
            }
        }
    };
}

kinds! {
    /// The circumradius formula of a cyclic polygon.
    Formula(crate::formula::Formula),
    /// The checks of a saved circumradius formula.
    Verify(crate::verify::Verify),
    /// The circles of a polygon with given sides.
    Radius(crate::radius::Radius),
    /// The expansion of an expression.
    Expand(crate::expand::Expand),
    /// A symmetric polynomial in elementary symmetric polynomials.
    Symmetrize(crate::symmetrize::Symmetrize),
    /// Real quantifier elimination.
    Qe(crate::qe::Qe),
    /// A comprehensive Gröbner system.
    Cgs(crate::cgs::Cgs),
    /// The number of solutions of a system.
    Roots(crate::roots::Roots),
    /// Shards that only exercise the cluster.
    Drill(crate::drill::Drill),
    /// One query of SMT-LIB.
    Smt(crate::smt::Smt),
    /// The solutions of a system.
    Solve(crate::solve::Solve),
    /// The greatest value of an objective.
    Maximize(crate::optimize::Maximize),
    /// The least value of an objective.
    Minimize(crate::optimize::Minimize),
    /// A picture of the set on which a formula holds.
    Plot(crate::plot::Plot),
}

impl Spec {
    /// The canonical JSON, whose hash identifies the job.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        serde_json::to_vec(self).map_err(|cause| Error::Failed(format!("cannot encode the job: {cause}")))
    }

    /// The specification that the coordinator stored with the job, as the stream `spec`.
    pub fn of_job(source: &dyn Source) -> Result<Self> {
        let bytes = Streams::new(source).bytes(&Key::SPEC)?;
        serde_json::from_slice(&bytes)
            .map_err(|cause| Error::Input(format!("bad job specification: {cause}")))
    }

    /// Whether the job may store more than fits in memory.
    pub fn is_bulky(&self) -> bool {
        !matches!(
            self,
            Self::Qe(_)
                | Self::Cgs(_)
                | Self::Roots(_)
                | Self::Solve(_)
                | Self::Radius(_)
                | Self::Smt(_)
                | Self::Maximize(_)
                | Self::Minimize(_)
                | Self::Plot(_)
        )
    }

    /// Refuses a format that the result does not have.
    pub fn check_format(&self, format: Format) -> Result<()> {
        if self.formats().contains(&format) {
            return Ok(());
        }
        let formats = self.formats().iter().map(Format::to_string).collect::<Vec<_>>().join(", ");
        Err(Error::Input(format!("this result has no format {format}; its formats are {formats}")))
    }
}

/// Runs one shard. A job's first shard has the empty task. Of earlier shards it sees only the cache.
pub fn run_shard(task: &[u8], host: &dyn Host, limits: Limits, cache: &Cache) -> Result<Outcome<Vec<u8>>> {
    takebe_algebra::work::restart();
    let shard = Shard::new(host, limits, cache);
    let run = || {
        if task.is_empty() {
            return Spec::of_job(host)?.start(&shard);
        }
        postcard::from_bytes::<Task>(task).map_err(|cause| Error::damaged("task", cause))?.run(&shard)
    };
    degree::within_limit(run).map_err(|limit| Error::Limit(limit.to_string()))?
}

#[cfg(test)]
mod tests {
    use takebe_algebra::work::charge;

    use super::*;
    use crate::seam::in_memory::output;
    use crate::{cgs::Cgs, expand::Expand, qe::Qe, roots::Roots};

    #[test]
    fn a_degree_that_outgrows_the_limit_on_the_way_is_refused_with_the_limit() {
        let tower = "y = a^70000, z = y^70000";
        let jobs = [
            serde_json::json!({"kind": "cgs", "input": tower, "variables": ["z", "y"]}),
            serde_json::json!({"kind": "roots", "input": tower, "variables": ["z", "y"]}),
            serde_json::json!({"kind": "roots", "input": "y = a^70000, z^4 + z = y^60000", "variables": ["z", "y"]}),
        ];
        for job in jobs {
            let refusal = output(&serde_json::from_value(job).unwrap(), Format::Text);
            assert!(matches!(&refusal, Err(Error::Limit(why)) if why.contains("4294967295")), "{refusal:?}");
        }
    }

    #[test]
    fn each_job_of_a_mixed_batch_gives_the_bytes_that_it_gives_alone() {
        let bounds: String = (1..=70).map(|k| format!(" and x^2 + {k}*x + {k} >= a^5")).collect();
        let questions = [
            &format!("exists x: x^3 + a*x + 1 = 0{bounds}"),
            "exists x, y: x^2 + y^2 = 1 and x^3 + y^3 >= m",
            "forall x: x^4 + p*x^2 + q*x + r >= 0",
        ];
        let mut batch =
            Vec::from(questions.map(|input| Spec::Qe(Qe { explain: true, ..Qe::new(input.to_owned()) })));
        let system = || "x^2 + a*y = 1, x*y = b".to_owned();
        batch.push(Spec::Cgs(Cgs::new(system(), vec!["x".to_owned(), "y".to_owned()])));
        batch.push(Spec::Roots(Roots::new(system(), vec!["x".to_owned(), "y".to_owned()])));
        batch.push(Spec::Expand(Expand::new("discriminant(x^4 + a*x + b, x)".to_owned())));
        let run = |spec: &Spec| output(spec, Format::Text).unwrap();
        let alone = |spec| std::thread::scope(|scope| scope.spawn(|| run(spec)).join().unwrap());
        let mut batch: Vec<_> = batch.iter().map(|spec| (spec, alone(spec))).collect();
        for seed in 0..2 {
            fastrand::Rng::with_seed(seed).shuffle(&mut batch);
            for (spec, expected) in &batch {
                (0..1 << 20).for_each(|_| charge(u64::MAX));
                assert_eq!(&run(spec), expected);
            }
        }
    }
}
