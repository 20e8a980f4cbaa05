//! The search for a short form of an answer: a race that goes on while the best so far is worth it.

use serde::{Deserialize, Serialize};

use super::agenda::{Agenda, Reports};
use super::attempt::Stage;
use super::call::Call;
use super::process::{Grant, Process, total};
use super::race::Race;
use super::task::Work;
use crate::cad::Order;
use crate::goal::Goal;
use crate::learning::Vocabulary;
use crate::methods::{Lineup, Tactic, Weight};
use crate::shorten::{has_heavy_border, shorten};
use crate::simplify::simplify;
use crate::{Budget, Formula, budgets};

/// An answer in more variables is not decomposed as a whole, if its first pass could not.
const MOST_VARIABLES: usize = 3;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Shortening {
    pub(super) best: Formula,
    races: Vec<Race>,
    /// The work of the elimination, and the most that this search may have.
    elimination: u64,
    limit: u64,
}

impl Shortening {
    /// The search for the answer to a question, after a first pass here. A formula in one variable is
    /// decomposed whatever that costs: its intervals are printed anyway.
    pub(super) fn new(answer: &Formula, question: &Goal, elimination: u64, budget: Budget) -> Self {
        let first = budget.at_most(budgets::first_shortening(answer.size().0));
        let short = shorten(
            answer,
            &question.context,
            if answer.free_variables().len() == 1 { budget } else { first },
        );
        let mut search = Self { best: short.formula, races: Vec::new(), elimination, limit: budget.left() };
        if search.allowance() == 0
            || search.best.free_variables().len() < 2
            || has_heavy_border(&search.best, &question.context)
        {
            return search;
        }
        let (size, length, usual) = (search.best.size(), search.best.length(), Weight::Usual as u64);
        let is_long = size.0 > budgets::SEVERAL_ATOMS || size.1 > budgets::READABLE_WEIGHT;
        let mut race = Race::in_squares(&Goal::new(search.best.clone(), &question.context), Lineup::Leftover);
        let goal = race.goal().clone();
        race.enter(Stage::conjecture(&goal, Vocabulary::Border, length), 2 * usual);
        if is_long {
            race.enter(Stage::conjecture(&goal, Vocabulary::Wide, length), usual);
        }
        if !short.is_decomposed {
            if goal.formula.free_variables().len() <= MOST_VARIABLES {
                race.enter(Stage::of(Tactic::Cad(Order::Sparse), &goal), usual / 2);
            }
            let work = 2 * budgets::first_shortening(size.0);
            race.enter(Stage::Call(Call::needing(Work::Shorten(goal), work)), usual / 2);
        }
        search.races.push(race);
        // The question's own border may have far simpler polynomials than the route to the answer left.
        if !question.formula.is_quantifier_free() && (is_long || !short.is_decomposed) {
            let mut race =
                Race::in_squares(&Goal::new(question.formula.clone(), &question.context), Lineup::Leftover);
            let goal = race.goal().clone();
            race.enter(Stage::conjecture(&goal, Vocabulary::Border, length), usual);
            if is_long {
                race.enter(Stage::conjecture(&goal, Vocabulary::Wide, length), usual / 2);
            }
            search.races.push(race);
        }
        search
    }

    /// The most work that it may have.
    pub(super) fn allowance(&self) -> u64 {
        budgets::shortening(&self.best, self.elimination).min(self.limit)
    }

    pub(super) fn is_over(&self) -> bool {
        self.races.iter().all(Race::is_empty)
    }
}

impl Process for Shortening {
    type Outcome = ();

    /// A proof is likely to be quicker against a light answer than against the question, and slower against
    /// a heavy one in more than two variables.
    fn plan(&mut self, grant: Grant, agenda: &mut Agenda) {
        let allowance = grant.allowance.min(self.allowance());
        let weights = if self.best.size().1 > budgets::READABLE_WEIGHT && self.best.free_variables().len() > 2
        {
            [1, 3]
        } else {
            [2, 1]
        };
        let over = total(self.races.iter().filter(|race| race.is_empty()).map(Race::spent));
        let (grant, live) =
            (Grant { allowance, settles: false }.less(over), self.races.iter_mut().zip(weights));
        let live: Vec<_> = live.filter(|(race, _)| !race.is_empty()).collect();
        let whole = live.iter().map(|(_, weight)| weight).sum();
        live.into_iter().for_each(|(race, weight)| race.plan(grant.share(weight, whole), agenda));
    }

    fn absorb(&mut self, reports: &mut Reports) -> Option<()> {
        for found in self.races.iter_mut().filter_map(|race| race.absorb(reports)) {
            for formula in [simplify(&found.formula), found.formula] {
                if formula.length() < self.best.length() {
                    self.best = formula;
                }
            }
        }
        self.is_over().then_some(())
    }

    fn spent(&self) -> u64 {
        total(self.races.iter().map(Race::spent))
    }
}
