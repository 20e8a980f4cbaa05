//! `takebe qe`.

use std::io::Write;
use std::path::{self, Path, PathBuf};

use clap::Args;
use takebe_jobs::Spec;
use takebe_jobs::plot::Plot;
use takebe_jobs::qe::{self, Method};
use takebe_notation::Format;

use crate::compute::Compute;
use crate::failure::{Failure, Result};
use crate::input::{Inputs, Syntax};
use crate::output::Sink;
use crate::values::word;

/// Eliminate the quantifiers from a formula over the reals, or simplify one that has none
#[derive(Args)]
#[command(after_help = "Examples:
  takebe qe -e 'forall x: x^2 + b*x + c > 0'
  takebe qe -e 'exists x: a*x^2 + b*x + c = 0' --assume 'a > 0'
  takebe qe -e 'forall x: x^4 + p*x^2 + q*x + r > 0' --plot slice.svg --at p=-2
  takebe qe problems/*.smt2 --format smtlib --timeout 60 -o answers/

An input is in the text syntax, in SMT-LIB 2, or written for another system. Several inputs make a batch.")]
pub(super) struct Qe {
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    syntax: Syntax,
    /// The method that leads
    #[arg(long, default_value = "auto", value_parser = word::<Method>(METHODS))]
    method: Method,
    /// Give an answer that need only be right where this condition holds
    #[arg(long, value_name = "FORMULA", allow_hyphen_values = true)]
    assume: Option<String>,
    /// Show the route taken, as comments before the answer
    #[arg(long)]
    explain: bool,
    /// Decide a sentence without looking for a witness or a counterexample
    #[arg(long)]
    no_witness: bool,
    /// Give the answer as nested bounds on the free variables, with indexed roots
    #[arg(long)]
    cylindrical: bool,
    /// Search this many times as long for a short answer; 0 skips the search
    #[arg(long, value_name = "N", default_value_t = 1)]
    effort: u32,
    #[command(flatten)]
    picture: Picture,
    #[command(flatten)]
    compute: Compute,
}

#[derive(Args)]
#[command(next_help_heading = "Drawing")]
struct Picture {
    /// Also draw the answer, in one or two variables, as SVG
    #[arg(long, value_name = "FILE", conflicts_with = "detach")]
    plot: Option<PathBuf>,
    /// Draw the slice on which other variables have these values, such as c=1,d=-1/2
    #[arg(long, value_name = "NAME=NUMBER", requires = "plot")]
    at: Vec<String>,
    /// Show these ranges, such as x=-2..2,y=0..1/2 [default: around the features]
    #[arg(long, value_name = "NAME=FROM..TO", requires = "plot", allow_hyphen_values = true)]
    window: Vec<String>,
}

const METHODS: &[(&str, &str)] = &[
    ("auto", "Rewrite, then race all the methods"),
    ("cgs", "Comprehensive Gröbner systems and Hermitian forms"),
    ("vs", "Virtual substitution"),
    ("cad", "Cylindrical algebraic decomposition"),
];

impl Qe {
    pub(super) fn run(self) -> Result<()> {
        let shows_witness = matches!(self.compute.destination.format, Format::Text | Format::Json);
        let job = |text| {
            let mut job = qe::Qe::new(text);
            (job.method, job.assume, job.explain) = (self.method, self.assume.clone(), self.explain);
            job.syntax = self.syntax.language;
            job.no_witness = self.no_witness || !shows_witness;
            job.cylindrical = self.cylindrical;
            job.effort = Some(self.effort).filter(|&effort| effort != 1);
            job
        };
        let jobs = self.inputs.read().into_iter().map(|(name, text)| (name, text.map(job)));
        let Some(path) = &self.picture.plot else {
            return self.compute.run_batch(jobs.map(|(name, job)| (name, job.map(Spec::Qe))).collect());
        };
        let Ok([(name, job)]) = <[_; 1]>::try_from(jobs.collect::<Vec<_>>()) else {
            return Err(Failure::usage("--plot draws one answer; give one input"));
        };
        self.picture.draw(path, &name, job.map_err(|failure| failure.of(&name))?, &self.compute)
    }
}

impl Picture {
    /// Writes the answer, and then its picture. What can be refused is refused before either is computed.
    fn draw(&self, path: &Path, name: &str, job: qe::Qe, compute: &Compute) -> Result<()> {
        if path.extension().is_some_and(|extension| !extension.eq_ignore_ascii_case("svg")) {
            return Err(Failure::usage(format!(
                "--plot writes SVG; name the file {}",
                path.with_extension("svg").display()
            )));
        }
        let resolved = |path: &Path| path.canonicalize().or_else(|_| path::absolute(path)).ok();
        if compute.destination.output.as_deref().is_some_and(|output| resolved(output) == resolved(path)) {
            return Err(Failure::usage(
                "--plot and -o name the same file; the picture would replace the answer",
            ));
        }
        let mut plot = Plot::new(job.input.clone());
        (plot.syntax, plot.assume) = (job.syntax, job.assume.clone());
        (plot.at, plot.window) = (self.at.clone(), self.window.clone());
        Spec::Plot(plot.clone()).check().map_err(|error| Failure::from(error).of(name))?;
        let mut sheet = Sink::open(Some(path))?;

        let (spec, mut answer) = (Spec::Qe(job), Vec::new());
        compute.run_then(name, Ok(spec.clone()), |results| {
            Ok(spec.render(results, Format::Text, &mut answer)?)
        })?;
        plot.answer = Some(String::from_utf8_lossy(&answer).into_owned());
        compute
            .run_each(Format::Text, |run| Ok(sheet.write_all(&run(&Spec::Plot(plot))?)?))
            .map_err(|failure| failure.of("the answer is complete, but not its picture"))?;
        sheet.finish()
    }
}
