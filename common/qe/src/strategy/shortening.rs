//! The search for a short form of an answer: races that go on while the best so far is worth it.
//!
//! One race starts from the answer, after a first pass over it. Another starts from the question, whose own border may
//! have far simpler polynomials than the route to the answer left. It need not wait for that pass.

use serde::{Deserialize, Serialize};

use super::agenda::{Agenda, Reports, Ticket};
use super::attempt::Stage;
use super::call::Call;
use super::process::{Grant, Process, total};
use super::race::Race;
use super::task::{Finding, Work};
use crate::cad::Order;
use crate::goal::Goal;
use crate::learning::Vocabulary;
use crate::methods::{Lineup, Tactic, Weight};
use crate::shorten::{self, Shortened, has_heavy_border};
use crate::simplify::simplify;
use crate::{Budget, Formula, budgets};

/// An answer in more variables is not decomposed as a whole, if its first pass could not.
const MOST_VARIABLES: usize = 3;
const USUAL: u64 = Weight::Usual as u64;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Shortening {
    pub(super) best: Formula,
    context: Vec<Formula>,
    first_pass: FirstPass,
    /// The race that starts from the answer, and the one that starts from the question.
    races: [Option<Race>; 2],
    means: Means,
    /// The most work that it may have, whatever its means.
    limit: u64,
}

/// What a search is measured by: the work of the elimination, and the factor that the user asked for.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct Means {
    pub(super) elimination: u64,
    pub(super) effort: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
enum FirstPass {
    Due,
    Running(Ticket),
    Over,
}

impl Shortening {
    /// The search for the answer to a question. A formula in one variable is decomposed whatever that costs: its
    /// intervals are printed anyway.
    pub(super) fn new(answer: &Formula, question: &Goal, means: Means, budget: Budget) -> Self {
        let (goal, limit) = (Goal { formula: answer.clone(), ..question.clone() }, budget.left());
        let first = budget.at_most(budgets::first_shortening(answer.size().0));
        let has_several = answer.free_variables().len() > 1;
        let is_handed_out = has_several && first.left() / 3 > budgets::QUICK_SHORTENING;
        let short = match is_handed_out {
            true => shorten::as_a_whole(&goal, budgets::QUICK_SHORTENING, first),
            false => shorten::shorten(&goal, if has_several { first } else { budget }),
        };
        let (best, context, first_pass) = (short.formula.clone(), goal.context, FirstPass::Due);
        let mut search = Self { best, context, first_pass, races: [None, None], means, limit };
        if !question.formula.is_quantifier_free() && search.is_worth_a_race() {
            search.races[1] = Some(search.conjectures(&question.formula, USUAL));
        }
        if short.is_decomposed || !is_handed_out {
            let has_heavy_border =
                search.is_worth_a_race() && has_heavy_border(&search.best, &search.context);
            search.after_first_pass(Shortened { has_heavy_border, ..short });
        }
        search
    }

    fn is_worth_a_race(&self) -> bool {
        self.allowance() > 0 && self.best.free_variables().len() > 1
    }

    fn is_long(&self) -> bool {
        let (atoms, weight) = self.best.size();
        atoms > budgets::SEVERAL_ATOMS || weight > budgets::READABLE_WEIGHT
    }

    /// A race of conjectures that are shorter than the best so far.
    fn conjectures(&self, formula: &Formula, weight: u64) -> Race {
        let mut race = Race::in_squares(&Goal::new(formula.clone(), &self.context), Lineup::Leftover);
        let (goal, length) = (race.goal().clone(), self.best.length());
        race.enter(Stage::conjecture(&goal, Vocabulary::Border, length), weight);
        if self.is_long() {
            race.enter(Stage::conjecture(&goal, Vocabulary::Wide, length), weight / 2);
        }
        race
    }

    fn after_first_pass(&mut self, short: Shortened) {
        self.first_pass = FirstPass::Over;
        if short.formula.size() < self.best.size() {
            self.best = short.formula;
        }
        if short.has_heavy_border && self.means.effort <= 1 || !self.is_worth_a_race() {
            self.races = [None, None];
            return;
        }
        let mut race = self.conjectures(&self.best, 2 * USUAL);
        if !short.is_decomposed {
            let (goal, work) = (race.goal().clone(), 2 * budgets::first_shortening(self.best.size().0));
            if goal.formula.free_variables().len() <= MOST_VARIABLES {
                race.enter(Stage::of(Tactic::Cad(Order::Sparse), &goal), USUAL / 2);
            }
            race.enter(Stage::Call(Call::needing(Work::Shorten(goal), work)), USUAL / 2);
        } else if !self.is_long() {
            self.races[1] = None;
        }
        self.races[0] = Some(race);
    }

    fn offer(&mut self, formula: Formula) {
        if formula.length() < self.best.length() {
            self.best = formula;
        }
    }

    /// The most work that it may have.
    pub(super) fn allowance(&self) -> u64 {
        let usual = budgets::shortening(&self.best, self.means.elimination);
        usual.saturating_mul(self.means.effort.into()).min(self.limit)
    }

    pub(super) fn is_over(&self) -> bool {
        self.first_pass == FirstPass::Over && self.races.iter().flatten().all(Race::is_empty)
    }
}

impl Process for Shortening {
    type Outcome = ();

    /// A proof is likely to be quicker against a light answer than against the question, and slower against
    /// a heavy one in more than two variables.
    fn plan(&mut self, grant: Grant, agenda: &mut Agenda) {
        if self.first_pass != FirstPass::Over {
            let goal = Goal { formula: self.best.clone(), context: self.context.clone() };
            let budget = budgets::first_shortening(self.best.size().0).min(self.limit);
            self.first_pass = FirstPass::Running(agenda.push(Work::FirstPass(goal), budget, true));
        }
        let is_heavy = self.best.size().1 > budgets::READABLE_WEIGHT && self.best.free_variables().len() > 2;
        let over = total(self.races.iter().flatten().filter(|race| race.is_empty()).map(Race::spent));
        let grant = Grant { allowance: grant.allowance.min(self.allowance()), settles: false }.less(over);
        let weighed = self.races.iter_mut().zip(if is_heavy { [1, 3] } else { [2, 1] });
        let live: Vec<_> = weighed
            .filter_map(|(race, weight)| Some((race.as_mut().filter(|race| !race.is_empty())?, weight)))
            .collect();
        let whole = live.iter().map(|(_, weight)| weight).sum();
        live.into_iter().for_each(|(race, weight)| race.plan(grant.share(weight, whole), agenda));
    }

    fn absorb(&mut self, reports: &mut Reports) -> Option<()> {
        let finished: Vec<_> =
            self.races.iter_mut().flatten().filter_map(|race| race.absorb(reports)).collect();
        for found in finished {
            self.offer(simplify(&found.formula));
            self.offer(found.formula);
        }
        if let FirstPass::Running(ticket) = self.first_pass
            && let Some(Finding::Shortened(short)) = reports.take(ticket).and_then(|report| report.finding)
        {
            self.after_first_pass(short);
        }
        self.is_over().then_some(())
    }

    fn spent(&self) -> u64 {
        total(self.races.iter().flatten().map(Race::spent))
    }
}
