//! One task's work for a learner: drawing lines, fitting conjectures, and doubting them.

use itertools::Itertools;
use rug::Rational;
use takebe_algebra::Polynomial;
use takebe_algebra::work::meter;

use super::{Keep, Learner, Lesson, Scouting, Vocabulary, candidates, doubts};
use crate::cad::{self, Arranged, Desk, Library, Oracle, Sample, Transect};
use crate::{Budget, Exhausted, Formula, budgets};

/// The lines whose points all become examples, at the start and around each counterexample.
const FIRST_LINES: usize = 24;
const LINES_NEARBY: usize = 3;
/// So many are drawn here before any scout is sent, which makes the projections that all need, and so many after.
const LINES_AT_HOME: usize = 3;
/// The lines on which a conjecture must be right before a proof is tried.
const TEST_LINES: usize = 64;
/// The lines with a mistake that are collected before the next conjecture.
const MISTAKES: usize = 4;
/// The lines of a test's first scouts. Most wrong conjectures fall there; later scouts double the number.
const FIRST_TEST_LINES: usize = 8;
/// The polynomials of the border whose roots a line stops at, and the stops that are looked at.
const GUIDES: usize = 8;
const STOPS: usize = 16;
/// A walk from line to line starts afresh once a coordinate has this many bits.
const MOST_BITS: u32 = 48;

/// Each step leaves the learner whole if the budget runs out in it.
pub(super) struct Study<'a> {
    learner: &'a mut Learner,
    arranged: Arranged,
    oracle: Oracle,
    library: &'a Library,
    /// The point that the next line passes through.
    base: Vec<Rational>,
    rng: fastrand::Rng,
    budget: Budget,
}

impl<'a> Study<'a> {
    pub(super) fn new(
        learner: &'a mut Learner,
        library: &'a Library,
        budget: Budget,
    ) -> Result<Self, Exhausted> {
        let (arranged, rng) = (learner.arranged(), fastrand::Rng::with_seed(learner.seed));
        learner.seed += 1;
        let oracle = Oracle::new(&arranged, Desk::of(library), budget)?;
        let base = vec![Rational::new(); arranged.ring.variables()];
        Ok(Self { learner, arranged, oracle, library, base, rng, budget })
    }

    /// Draws a scout's lines.
    pub(super) fn scout(&mut self, lines: usize, keep: Keep) -> Result<(), Exhausted> {
        self.start_afresh();
        (0..lines).try_for_each(|_| self.draw_line(keep))
    }

    /// The order for scouts to draw these lines, if they are enough work for several.
    fn delegate(&self, lines: usize, keep: Keep) -> Option<Lesson> {
        let each = self.learner.work_on_lines / self.learner.lines.max(1) as u64;
        let scouts = lines.min((each.saturating_mul(lines as u64) / budgets::SCOUT) as usize);
        let work = each.saturating_mul(lines.div_ceil(scouts.max(1)) as u64);
        (scouts > 1).then_some(Lesson::Scouting(Scouting { scouts, lines, keep, work }))
    }

    pub(super) fn run(&mut self) -> Result<Lesson, Exhausted> {
        if self.learner.lines == 0 {
            let both = Formula::and([self.arranged.context.clone(), self.arranged.formula.clone()]);
            let (factors, products) = candidates::in_formula(&both, &self.arranged.free, self.budget)?;
            self.learner.examples.extend(factors.iter().cloned().chain(products), self.budget)?;
            self.learner.border = factors;
        }
        while let lines @ ..FIRST_LINES = self.learner.lines {
            let away = (FIRST_LINES - LINES_AT_HOME).saturating_sub(lines);
            if let Some(lesson) = self.delegate(away, Keep::All).filter(|_| lines >= LINES_AT_HOME) {
                return Ok(lesson);
            }
            self.draw_line(Keep::All)?;
        }
        loop {
            while let Some(point) = self.learner.counterexamples.last().cloned() {
                self.take_counterexample(&point)?;
            }
            if self.learner.is_stale && !self.conjecture()? {
                return Ok(Lesson::GivenUp);
            }
            while self.learner.tested < TEST_LINES && self.learner.mistakes < MISTAKES {
                let tested = self.learner.tested;
                let lines = tested.max(FIRST_TEST_LINES).min(TEST_LINES - tested);
                if let Some(lesson) = self.delegate(lines, Keep::Mistaken) {
                    return Ok(lesson);
                }
                self.draw_line(Keep::Mistaken)?;
            }
            self.learner.is_stale = self.learner.mistakes > 0;
            if !self.learner.is_stale {
                let doubts = self.doubt()?;
                if self.learner.counterexamples.is_empty() {
                    return Ok(Lesson::Doubts(doubts));
                }
            }
        }
    }

    fn take_counterexample(&mut self, point: &Sample) -> Result<(), Exhausted> {
        let truth = !self.holds(&point.signs(&self.atoms(), self.budget)?);
        let signs = point.signs(self.learner.examples.columns(), self.budget)?;
        self.learner.examples.add(point.clone(), signs, truth);
        self.learner.counterexamples.pop();
        self.learner.is_stale = true;
        for _ in 0..LINES_NEARBY {
            self.move_to(point);
            self.draw_line(Keep::All)?;
        }
        Ok(())
    }

    /// Fits a new conjecture to the examples, and says whether there is a short one.
    fn conjecture(&mut self) -> Result<bool, Exhausted> {
        let Self { learner, oracle, budget, .. } = self;
        learner.examples.extend(learner.border.iter().cloned(), *budget)?;
        if learner.vocabulary == Vocabulary::Wide && !learner.examples.is_wide {
            let wide = candidates::wide(&learner.border, oracle.last_fibres(), *budget)?;
            learner.examples.extend(wide, *budget)?;
            learner.examples.is_wide = true;
        }
        while let Some(pair) = learner.examples.conflict() {
            let separators = candidates::separating(learner.examples.columns(), pair, *budget)?;
            if separators.is_empty() {
                return Ok(false);
            }
            learner.examples.extend(separators, *budget)?;
        }
        learner.conjecture = learner.examples.cover(*budget)?;
        (learner.tested, learner.mistakes, learner.is_stale) = (0, 0, false);
        Ok(learner.conjecture.length() < learner.limit)
    }

    /// The doubts that a quick search does not settle, unless it finds a counterexample.
    fn doubt(&mut self) -> Result<Vec<Formula>, Exhausted> {
        let mut open = Vec::new();
        for doubt in doubts::doubts(&self.arranged.formula, &self.learner.conjecture, &self.arranged.context)
        {
            if self.learner.dispelled.contains(&doubt) {
                continue;
            }
            self.budget.afford(budgets::QUICK_REFUTATION)?;
            match cad::find_point(&doubt, self.library, Budget::new(budgets::QUICK_REFUTATION)) {
                Ok(Some(point)) => self.learner.refute(point),
                Ok(None) => self.learner.dispel(doubt),
                Err(Exhausted) => open.push(doubt),
            }
        }
        Ok(open)
    }

    /// The polynomials of the conjecture's atoms, from left to right.
    fn atoms(&self) -> Vec<Polynomial> {
        self.learner.conjecture.atoms().map(|atom| atom.polynomial.clone()).collect()
    }

    /// The conjecture's truth where its atoms' polynomials have these signs.
    fn holds(&self, signs: &[crate::formula::Signs]) -> bool {
        self.learner.conjecture.holds_with(&mut signs.iter().copied())
    }

    /// Looks at a line through the base, which then moves along it.
    fn draw_line(&mut self, keep: Keep) -> Result<(), Exhausted> {
        let (free, atoms, start) = (self.arranged.free.clone(), self.atoms(), meter());
        let variable = free[self.rng.usize(..free.len())];
        let base = free.iter().filter(|&&v| v != variable).map(|&v| (v, self.base[v].clone())).collect();
        let mut guides = self.rng.choose_multiple(self.learner.border.iter().cloned(), GUIDES);
        guides.extend(self.rng.choice(self.learner.examples.columns()).cloned());
        let (ring, mark) = (self.arranged.ring, self.small_integer());
        guides.push(ring.variable(variable) - ring.constant(mark));
        guides.extend(atoms.iter().cloned());
        let guides = guides.into_iter().unique().collect_vec();
        let mut line = Transect::new(ring, variable, base, &guides, self.budget)?;
        line.thin(STOPS, &mut self.rng);

        let (mut stops, mut truths) = (Vec::new(), Vec::new());
        for stop in 0..line.stops() {
            if let Some(truth) = self.oracle.truth(&line, stop)? {
                stops.push(stop);
                truths.push(truth);
            }
        }
        let erred =
            line.signs(&atoms, &stops)?.iter().zip(&truths).any(|(signs, &truth)| self.holds(signs) != truth);
        if erred || keep == Keep::All {
            let rows = line.signs(self.learner.examples.columns(), &stops)?;
            for ((signs, &stop), &truth) in rows.into_iter().zip(&stops).zip(&truths) {
                self.learner.examples.add(line.sample(stop), signs, truth);
            }
        }
        self.learner.border.append(&mut self.oracle.border);
        self.learner.lines += 1;
        self.learner.work_on_lines += meter() - start;
        self.learner.tested += usize::from(keep == Keep::Mistaken);
        self.learner.mistakes += usize::from(erred);

        // Both truths are equally likely to be followed, however thin one of them is.
        let wanted = self.rng.bool();
        let ranked =
            stops.iter().zip(&truths).sorted_by_key(|(_, truth)| **truth != wanted).map(|(stop, _)| *stop);
        let next = ranked.chain(0..line.stops()).find_map(|stop| line.sample(stop).rational(variable));
        match next.filter(|x| x.numer().significant_bits() + x.denom().significant_bits() <= MOST_BITS) {
            Some(value) if self.rng.usize(..2 * free.len() + 2) > 0 => self.base[variable] = value,
            _ => self.start_afresh(),
        }
        Ok(())
    }

    fn small_integer(&mut self) -> i32 {
        let reach = 1 << self.rng.u32(..4);
        self.rng.i32(-reach..=reach)
    }

    /// Moves the base to an example, or to a point with small coordinates.
    fn start_afresh(&mut self) {
        match self.learner.examples.random_point(&mut self.rng).filter(|_| self.rng.bool()).cloned() {
            Some(point) => self.move_to(&point),
            None => {
                for variable in self.arranged.free.clone() {
                    self.base[variable] = Rational::from((self.small_integer(), 1 << self.rng.u32(..3)));
                }
            }
        }
    }

    fn move_to(&mut self, point: &Sample) {
        for variable in self.arranged.free.clone() {
            self.base[variable] = point.rational(variable).unwrap_or_else(|| self.small_integer().into());
        }
    }
}
