//! One entrant of a race. It goes from stage to stage, and keeps what it has found.
//!
//! A stage of many steps runs in a lane: a task with waves of its own, which uses up the attempt's share of the
//! allowance while the other attempts use theirs. So they wait for one another only when the allowance grows.

use serde::{Deserialize, Serialize};

use super::agenda::{Agenda, Reports, Ticket};
use super::call::Call;
use super::conjecturing::Conjecturing;
use super::describing::Describing;
use super::parts::{Parts, Whole};
use super::process::{Found, Grant, Process};
use super::projecting::Projecting;
use super::race::Race;
use super::sweeping::{Sweeping, Swept};
use super::task::{Finding, Work};
use crate::Formula;
use crate::cad::{Aim, Sweep};
use crate::goal::Goal;
use crate::learning::{Learner, Vocabulary};
use crate::methods::{Lineup, Tactic, Weight};

/// The factor by which an attempt's share grows near its end.
const NEAR_ITS_END: u64 = 4;

/// What an attempt has to know of its race.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Setting {
    pub(super) lineup: Lineup,
    is_existential: bool,
    context: Vec<Formula>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Attempt {
    stage: Stage,
    weight: u64,
    /// The work on its earlier stages, and their route.
    spent: u64,
    route: Vec<String>,
    /// The task that is its lane in this wave.
    lane: Option<Ticket>,
}

/// An attempt that goes on by itself, until it ends or its grant is used up.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Lane {
    attempt: Attempt,
    setting: Setting,
    grant: Grant,
    /// The attempt's work at the start.
    before: u64,
    outcome: Option<Option<Found>>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) enum Stage {
    Call(Call),
    Parts(Parts<Race>),
    Sweep(Box<Projecting<Sweeping>>),
    Describe(Box<Projecting<Describing>>),
    Conjecture(Box<Projecting<Conjecturing<Race>>>),
}

/// How a stage ends.
enum End {
    Won(Found),
    Lost,
    Then(Stage),
}

impl Stage {
    /// Races for the outermost quantified parts of a goal.
    pub(super) fn parts(goal: Goal, lineup: Lineup) -> Self {
        let races = goal.parts().into_iter().map(|part| Race::new(&part, lineup)).collect::<Vec<_>>();
        Self::Parts(Parts::new(Whole::Parts(goal.formula), races))
    }

    pub(super) fn conjecture(goal: &Goal, vocabulary: Vocabulary, limit: u64) -> Self {
        Self::Conjecture(
            Projecting::new(Conjecturing::new(Learner::new(goal.clone(), vocabulary, limit))).into(),
        )
    }

    /// A decomposition is swept, if it has a variable to sweep along. Any other method is called.
    pub(super) fn of(tactic: Tactic, goal: &Goal) -> Self {
        let sweep = |order| match goal.formula.as_existential() {
            Some((_, body, _)) if goal.is_sentence() => {
                Sweep { goal: Goal::new(body, &[]), order, aim: Aim::Point }
            }
            _ => Sweep { goal: goal.clone(), order, aim: Aim::Region },
        };
        match tactic {
            Tactic::Cad(order) if !sweep(order).goal.is_sentence() => {
                Self::Sweep(Projecting::new(Sweeping::new(sweep(order))).into())
            }
            _ => Self::Call(Call::new(Work::Apply(tactic, goal.clone()))),
        }
    }

    fn plan(&mut self, grant: Grant, agenda: &mut Agenda) {
        match self {
            Self::Call(call) => call.plan(grant, agenda),
            Self::Parts(parts) => parts.plan(grant, agenda),
            Self::Sweep(sweeping) => sweeping.plan(grant, agenda),
            Self::Describe(describing) => describing.plan(grant, agenda),
            Self::Conjecture(conjecturing) => conjecturing.plan(grant, agenda),
        }
    }

    fn spent(&self) -> u64 {
        match self {
            Self::Call(call) => call.spent(),
            Self::Parts(parts) => parts.spent(),
            Self::Sweep(sweeping) => sweeping.spent(),
            Self::Describe(describing) => describing.spent(),
            Self::Conjecture(conjecturing) => conjecturing.spent(),
        }
    }
}

impl Setting {
    pub(super) fn new(goal: &Goal, lineup: Lineup) -> Self {
        Self {
            lineup,
            is_existential: matches!(goal.formula, Formula::Exists(..)),
            context: goal.context.clone(),
        }
    }
}

impl Lane {
    /// Takes the reports of its last wave, and adds the tasks of the next.
    pub(super) fn advance(&mut self, reports: &mut Reports, agenda: &mut Agenda) {
        self.outcome = self.attempt.absorb(&self.setting, reports);
        if self.outcome.is_none() {
            self.attempt.plan_here(self.grant, agenda);
        }
    }

    pub(super) fn is_learning(&self) -> bool {
        matches!(self.attempt.stage, Stage::Conjecture(_))
    }

    pub(super) fn has_won(&self) -> bool {
        matches!(self.outcome, Some(Some(_)))
    }

    pub(super) fn spent(&self) -> u64 {
        self.attempt.spent().saturating_sub(self.before)
    }
}

impl Attempt {
    pub(super) fn new(stage: Stage, weight: u64) -> Self {
        Self { stage, weight, spent: 0, route: Vec::new(), lane: None }
    }

    pub(super) fn weight(&self) -> u64 {
        match &self.stage {
            Stage::Call(Call { work: Work::Apply(tactic, _), .. })
                if tactic.has_lost_favour(self.spent()) =>
            {
                self.weight.min(Weight::Usual as u64)
            }
            _ if self.is_near_its_end() => self.weight * NEAR_ITS_END,
            _ => self.weight,
        }
    }

    pub(super) fn is_near_its_end(&self) -> bool {
        match &self.stage {
            Stage::Call(call) => call.is_near_its_end(),
            Stage::Parts(parts) => parts.is_near_its_end(),
            Stage::Sweep(sweeping) => sweeping.is_near_its_end(),
            Stage::Describe(describing) => describing.is_near_its_end(),
            Stage::Conjecture(conjecturing) => conjecturing.is_near_its_end(),
        }
    }

    pub(super) fn spent(&self) -> u64 {
        self.spent.saturating_add(self.stage.spent())
    }

    /// Adds the tasks that the grant pays for, or a lane for them.
    pub(super) fn plan(&mut self, setting: &Setting, grant: Grant, agenda: &mut Agenda) {
        if matches!(self.stage, Stage::Call(_) | Stage::Parts(_)) {
            return self.plan_here(grant, agenda);
        }
        let (before, mut first) = (self.spent(), Agenda::default());
        self.clone().plan_here(grant, &mut first);
        if !first.is_empty() {
            let lane = Lane { attempt: self.clone(), setting: setting.clone(), grant, before, outcome: None };
            let budget = grant.less(before).allowance;
            self.lane = Some(agenda.push(Work::Lane(Box::new(lane)), budget, grant.settles));
        }
    }

    fn plan_here(&mut self, grant: Grant, agenda: &mut Agenda) {
        self.stage.plan(grant.less(self.spent), agenda);
    }

    /// Takes its reports. Once it is over it has an outcome, which is an answer unless it has lost.
    pub(super) fn absorb(&mut self, setting: &Setting, reports: &mut Reports) -> Option<Option<Found>> {
        if let Some(ticket) = self.lane.take() {
            let Finding::Lane(lane) = reports.take(ticket)?.finding? else { return None };
            *self = lane.attempt;
            return lane.outcome;
        }
        match self.end_of_stage(setting, reports)? {
            End::Won(found) => Some(Some(Found { route: std::mem::take(&mut self.route), ..found })),
            End::Lost => Some(None),
            End::Then(stage) => {
                (self.spent, self.stage) = (self.spent(), stage);
                None
            }
        }
    }

    fn end_of_stage(&mut self, setting: &Setting, reports: &mut Reports) -> Option<End> {
        let is_existential = setting.is_existential;
        let (formula, lineup) = match &mut self.stage {
            Stage::Call(call) => {
                let (finding, route) = call.absorb(reports)?;
                self.route.extend(route);
                match (finding, &call.work) {
                    (Finding::Formula(formula), Work::Apply(tactic, _)) => {
                        (formula, setting.lineup.after(*tactic))
                    }
                    (Finding::Formula(formula), _) => (formula, setting.lineup),
                    (Finding::Segments(shares), _) if !shares.is_empty() => {
                        let whole = if is_existential { Whole::Any } else { Whole::None };
                        return Some(End::Then(Stage::Parts(Parts::new(
                            whole,
                            shares.into_iter().map(Race::of_segment),
                        ))));
                    }
                    (Finding::Segments(_), _) => (Formula::Constant(!is_existential), setting.lineup),
                    _ => return Some(End::Lost),
                }
            }
            Stage::Parts(parts) => {
                let found = parts.absorb(reports)?;
                self.route.extend(found.route);
                (found.formula, setting.lineup)
            }
            Stage::Sweep(sweeping) => {
                let point = match sweeping.absorb(reports)? {
                    Swept::Region(region) if sweeping.process.sweep.aim == Aim::Region => {
                        let describing = Describing::new(sweeping.process.sweep.clone(), region);
                        return Some(End::Then(Stage::Describe(Projecting::new(describing).into())));
                    }
                    Swept::Region(_) => None,
                    Swept::Point(point) => Some(point),
                };
                let formula = Formula::Constant(point.is_some() == is_existential);
                self.route.push("CAD, in search of a point".to_owned());
                return Some(End::Won(Found { formula, point, route: Vec::new() }));
            }
            Stage::Describe(describing) => {
                let found = describing.absorb(reports)?;
                self.route.extend(found.route);
                (found.formula, setting.lineup)
            }
            Stage::Conjecture(conjecturing) => {
                let Some(formula) = conjecturing.absorb(reports)? else { return Some(End::Lost) };
                self.route.push("a conjecture from sample points, proved in parts".to_owned());
                (formula, setting.lineup)
            }
        };
        Some(if formula.is_quantifier_free() {
            End::Won(Found::new(formula, Vec::new()))
        } else {
            End::Then(Stage::parts(Goal { formula, context: setting.context.clone() }, lineup))
        })
    }
}
