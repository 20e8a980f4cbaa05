//! One task's work for a learner: drawing lines, fitting conjectures, and doubting them.

use itertools::Itertools;
use rug::Rational;
use takebe_algebra::Polynomial;
use takebe_algebra::work::meter;

use super::{Errand, Keep, Learner, Lesson, Vocabulary, candidates, doubts};
use crate::cad::{self, Arranged, Desk, Oracle, Sample, Transect};
use crate::{Budget, Exhausted, Formula, budgets};

/// The lines whose points all become examples, at the start and around each counterexample.
const FIRST_LINES: usize = 24;
const LINES_NEARBY: usize = 3;
/// The lines on which a conjecture must be right before a proof is tried.
const TEST_LINES: usize = 64;
/// The lines with a mistake that are collected before the next conjecture.
const MISTAKES: usize = 4;
/// The lines of a test's first scouts. Most wrong conjectures fall there; later ones draw three times as many.
const FIRST_TEST_LINES: usize = 8;
/// A learner that has drawn many lines tests with this fraction of them at once, so that it can use many workers.
const PAST_LINES: usize = 8;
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
    desk: Desk,
    /// The point that the next line passes through.
    base: Vec<Rational>,
    rng: fastrand::Rng,
    budget: Budget,
}

impl<'a> Study<'a> {
    pub(super) fn new(learner: &'a mut Learner, desk: Desk, budget: Budget) -> Result<Self, Exhausted> {
        let (arranged, rng) = (learner.arranged(), fastrand::Rng::with_seed(learner.seed));
        learner.seed += 1;
        let oracle = Oracle::new(&arranged, desk.clone(), budget)?;
        let base = vec![Rational::new(); arranged.ring.variables()];
        Ok(Self { learner, arranged, oracle, desk, base, rng, budget })
    }

    pub(super) fn run(&mut self) -> Result<Lesson, Exhausted> {
        if self.learner.lines == 0 {
            let both = Formula::and([self.arranged.context.clone(), self.arranged.formula.clone()]);
            let (factors, products) = candidates::in_formula(&both, &self.arranged.free, self.budget)?;
            self.learner.examples.extend(factors.iter().cloned().chain(products), self.budget)?;
            self.learner.border = factors;
        }
        loop {
            let Learner { lines, tested, mistakes, is_stale, .. } = *self.learner;
            let errands = if lines < FIRST_LINES {
                vec![Errand::Line(Keep::All); if lines == 0 { 1 } else { FIRST_LINES - lines }]
            } else if !self.learner.counterexamples.is_empty() {
                self.learner.counterexamples.drain(..).map(Errand::Visit).collect()
            } else if is_stale {
                if !self.conjecture()? {
                    return Ok(Lesson::GivenUp);
                }
                continue;
            } else if tested < TEST_LINES && mistakes < MISTAKES {
                let lines = (3 * tested).min(TEST_LINES - tested).max(lines / PAST_LINES);
                vec![Errand::Line(Keep::Mistaken); lines.max(if tested == 0 { FIRST_TEST_LINES } else { 1 })]
            } else if mistakes > 0 {
                self.learner.is_stale = true;
                continue;
            } else {
                let (stubborn, new) =
                    self.doubts().partition::<Vec<_>, _>(|doubt| self.learner.stubborn.contains(doubt));
                if new.is_empty() {
                    return Ok(Lesson::Doubts(stubborn));
                }
                new.into_iter().map(Errand::Probe).collect()
            };
            if let Some(lesson) = self.run_or_delegate(errands)? {
                return Ok(lesson);
            }
        }
    }

    /// Runs errands of one kind, unless they are work enough for several scouts.
    fn run_or_delegate(&mut self, mut errands: Vec<Errand>) -> Result<Option<Lesson>, Exhausted> {
        let (start, count) = (meter(), errands.len());
        while let Some(errand) = errands.last() {
            let line = self.learner.work_on_lines / self.learner.lines.max(1) as u64;
            let each = match errand {
                Errand::Line(_) => line,
                Errand::Visit(_) => line.saturating_mul(LINES_NEARBY as u64),
                Errand::Probe(_) => (meter() - start) / (count - errands.len()).max(1) as u64,
            };
            let scouts =
                errands.len().min((each.saturating_mul(errands.len() as u64) / budgets::ERRAND) as usize);
            if scouts > 1 {
                let scout = |number| {
                    let own = errands.iter().skip(number).step_by(scouts).cloned().collect_vec();
                    let work =
                        each.saturating_mul(own.len() as u64).saturating_add(budgets::QUICK_REFUTATION);
                    (self.learner.scout(own), work)
                };
                return Ok(Some(Lesson::Scouting((0..scouts).map(scout).collect())));
            }
            if let Err(Exhausted) = self.run_errand(errand) {
                self.learner.take_back(errands);
                return Err(Exhausted);
            }
            if matches!(errands.pop(), Some(Errand::Line(Keep::Mistaken)))
                && self.learner.mistakes >= MISTAKES
            {
                break;
            }
        }
        Ok(None)
    }

    pub(super) fn run_errand(&mut self, errand: &Errand) -> Result<(), Exhausted> {
        match errand {
            Errand::Line(keep) => self.draw_line(*keep),
            Errand::Visit(point) => self.visit(point),
            Errand::Probe(doubt) => self.probe(doubt.clone()),
        }
    }

    fn visit(&mut self, counterexample: &Sample) -> Result<(), Exhausted> {
        let truth = !self.holds(&counterexample.signs(&self.atoms(), self.budget)?);
        let signs = counterexample.signs(self.learner.examples.columns(), self.budget)?;
        self.learner.examples.add(counterexample.clone(), signs, truth);
        (0..LINES_NEARBY).try_for_each(|_| {
            self.move_to(counterexample);
            self.draw_line(Keep::All)
        })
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

    /// The conjecture's doubts that are not dispelled.
    fn doubts(&self) -> impl Iterator<Item = Formula> {
        let all = doubts::doubts(&self.arranged.formula, &self.learner.conjecture, &self.arranged.context);
        all.into_iter().filter(|doubt| !self.learner.dispelled.contains(doubt))
    }

    fn probe(&mut self, doubt: Formula) -> Result<(), Exhausted> {
        self.budget.afford(budgets::QUICK_REFUTATION)?;
        match cad::find_point(&doubt, self.desk.clone(), Budget::new(budgets::QUICK_REFUTATION)) {
            Ok(Some(point)) => self.learner.refute(point),
            Ok(None) => self.learner.dispel(doubt),
            Err(Exhausted) => drop(self.learner.stubborn.insert(doubt)),
        }
        Ok(())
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
    pub(super) fn start_afresh(&mut self) {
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
