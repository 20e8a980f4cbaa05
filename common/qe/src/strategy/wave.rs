//! Work in waves. A task may go on in waves of its own, so one that is slow holds up no other's next step.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::cad::Library;

/// A piece of work that can run anywhere.
pub trait Portable: Serialize + DeserializeOwned {
    /// What it finds.
    type Report: Serialize + DeserializeOwned;

    /// Starts it, or goes on with the reports of its last wave. The library must hold just the projections that
    /// were made before the wave that it is in, and in its own waves. It adds those that it makes.
    fn turn(self, reports: Vec<Self::Report>, library: &Library) -> Turn<Self>;

    /// Whether the later tasks of its wave are needless. Their reports must not be handed in.
    fn is_decisive(report: &Self::Report) -> bool;
}

/// How far a task has come.
pub enum Turn<T: Portable> {
    /// It is over.
    Done(T::Report),
    /// It waits for the reports of a wave.
    Waits(T, Wave<T>),
}

/// Tasks that are independent of one another.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Wave<T> {
    /// What most of its work is, in a word or two.
    pub name: String,
    /// Whether nothing is gained by handing it out.
    pub is_light: bool,
    /// The tasks, in the order in which their reports must be handed in.
    pub tasks: Vec<T>,
}

impl<T> Wave<T> {
    pub(crate) fn map<U>(self, wrap: impl Fn(T) -> U) -> Wave<U> {
        Wave { name: self.name, is_light: self.is_light, tasks: self.tasks.into_iter().map(wrap).collect() }
    }
}

impl<T: Portable> Wave<T> {
    /// Runs the tasks here, up to the first that is decisive, and then adds their projections to the library.
    pub fn run(self, library: &Library) -> Vec<T::Report> {
        let (mut reports, mut made) = (Vec::new(), Vec::new());
        for task in self.tasks {
            if reports.last().is_some_and(T::is_decisive) {
                break;
            }
            let own = Library::default().on(library);
            let mut turn = task.turn(Vec::new(), &own);
            reports.push(loop {
                match turn {
                    Turn::Done(report) => break report,
                    Turn::Waits(task, wave) => turn = task.turn(wave.run(&own), &own),
                }
            });
            made.push(own.projections());
        }
        made.into_iter().for_each(|projections| library.add(projections));
        reports
    }
}
