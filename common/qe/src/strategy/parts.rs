//! A formula whose parts are eliminated side by side.

use serde::{Deserialize, Serialize};

use super::agenda::{Agenda, Reports};
use super::process::{Found, Grant, Process, total};
use crate::Formula;

/// How the parts' answers make the whole.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) enum Whole {
    /// They replace this formula's outermost quantified parts.
    Parts(Formula),
    /// They replace the quantified parts inside this formula's own quantifier, which stays.
    InnerParts(Formula),
    /// It holds where one of them does.
    Any,
    /// It holds where none does.
    None,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
enum Part<P> {
    Open(P),
    Solved(Found),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Parts<P> {
    whole: Whole,
    parts: Vec<Part<P>>,
    /// The work on the parts that are solved.
    spent: u64,
}

impl<P> Parts<P> {
    pub(super) fn new(whole: Whole, parts: impl IntoIterator<Item = P>) -> Self {
        Self { whole, parts: parts.into_iter().map(Part::Open).collect(), spent: 0 }
    }

    fn open(&self) -> impl Iterator<Item = &P> {
        self.parts.iter().filter_map(|part| if let Part::Open(process) = part { Some(process) } else { None })
    }

    fn solved(&self) -> impl Iterator<Item = Option<&Found>> {
        self.parts.iter().map(|part| if let Part::Solved(found) = part { Some(found) } else { None })
    }

    /// The whole, if the parts that are still open do not matter to it.
    fn assemble(&self) -> Option<Formula> {
        let mut answers = self.solved().map(|found| found.map(|found| found.formula.clone()));
        let formula = match &self.whole {
            Whole::Parts(formula) => formula.replace_parts(&mut answers),
            Whole::InnerParts(formula) => formula.replace_inner_parts(&mut answers),
            Whole::Any | Whole::None => {
                let any = Formula::or(answers.flatten());
                let is_known = any == Formula::TRUE || self.open().next().is_none();
                return is_known.then(|| any.signed(matches!(self.whole, Whole::Any)));
            }
        };
        (formula.is_quantifier_free() || self.open().next().is_none()).then_some(formula)
    }
}

impl<P: Process<Outcome = Found>> Process for Parts<P> {
    type Outcome = Found;

    fn plan(&mut self, grant: Grant, agenda: &mut Agenda) {
        let mut each = grant.less(self.spent).among(self.open().count());
        each.settles &= !matches!(self.whole, Whole::InnerParts(_));
        for part in &mut self.parts {
            if let Part::Open(process) = part {
                process.plan(each, agenda);
            }
        }
    }

    fn absorb(&mut self, reports: &mut Reports) -> Option<Found> {
        let mut has_news = false;
        for part in &mut self.parts {
            if let Part::Open(process) = part
                && let Some(found) = process.absorb(reports)
            {
                self.spent = self.spent.saturating_add(process.spent());
                (*part, has_news) = (Part::Solved(found), true);
            }
        }
        let formula = has_news.then(|| self.assemble())??;
        Some(Found::new(formula, self.solved().flatten().flat_map(|found| found.route.clone()).collect()))
    }

    fn is_near_its_end(&self) -> bool {
        self.open().all(P::is_near_its_end)
    }

    fn spent(&self) -> u64 {
        self.spent.saturating_add(total(self.open().map(P::spent)))
    }
}
