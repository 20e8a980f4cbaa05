//! The account of a computation that `--explain` prints.

/// Lines that tell the route taken. A silent trace costs nothing.
#[derive(Clone, Debug, Default)]
pub struct Trace {
    /// The variables' names; none when silent.
    names: Option<Vec<String>>,
    depth: usize,
    lines: Vec<String>,
}

impl Trace {
    /// A trace that records nothing.
    pub fn silent() -> Self {
        Self::default()
    }

    /// A trace that records, and calls the variables by these names.
    pub fn recording(names: Vec<String>) -> Self {
        Self { names: Some(names), ..Self::default() }
    }

    /// Records the line or lines that `write` makes, given the variables' names.
    pub(crate) fn note(&mut self, write: impl FnOnce(&[String]) -> String) {
        if let Some(names) = &self.names {
            let indent = "  ".repeat(self.depth);
            self.lines.extend(write(names).lines().map(|line| format!("{indent}{line}")));
        }
    }

    /// Runs `steps`, with their notes indented.
    pub(crate) fn nested<T>(&mut self, steps: impl FnOnce(&mut Self) -> T) -> T {
        self.depth += 1;
        let result = steps(self);
        self.depth -= 1;
        result
    }

    /// Indents later notes more, or less.
    pub(crate) fn indent(&mut self, steps: isize) {
        self.depth = self.depth.saturating_add_signed(steps);
    }

    /// A place to rewind to.
    pub(crate) fn mark(&self) -> usize {
        self.lines.len()
    }

    /// Drops the notes since the mark, which led nowhere.
    pub(crate) fn rewind(&mut self, mark: usize) {
        self.lines.truncate(mark);
    }

    /// Runs `steps`, and drops their notes if they give nothing.
    pub(crate) fn attempt<T>(&mut self, steps: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mark = self.mark();
        steps(self).or_else(|| {
            self.rewind(mark);
            None
        })
    }

    /// The variables' names, if it records.
    pub(crate) fn names(&self) -> Option<Vec<String>> {
        self.names.clone()
    }

    /// Takes over the lines of a branch.
    pub(crate) fn extend(&mut self, lines: Vec<String>) {
        lines.into_iter().for_each(|line| self.note(|_| line));
    }

    /// The lines recorded.
    pub fn into_lines(self) -> Vec<String> {
        self.lines
    }
}
