//! A decomposition that can stop and go on, and whose cells can be built in many places at once.
//!
//! The line of the outermost variable is kept as a list of stretches, each known or still a gap. A gap owes
//! nothing to its neighbours: a cell is built around a point in it, and what that leaves on either side are
//! new gaps.

use std::cmp::Ordering;

use serde::{Deserialize, Serialize};

use super::cell::{Bound, Reasons};
use super::covering::Search;
use super::desk::Desk;
use super::matrix::is_open;
use super::order::{Arranged, Order};
use super::region::{Cut, Region};
use super::sample::Sample;
use super::space::Space;
use crate::goal::Goal;
use crate::{Budget, Exhausted};

/// What a sweep is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Aim {
    /// All the values of the free variables at which the formula holds.
    Region,
    /// One point at which it holds. The context is not heeded.
    Point,
}

/// A formula with a free variable, and the way to decompose it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Sweep {
    pub(crate) goal: Goal,
    pub(crate) order: Order,
    pub(crate) aim: Aim,
}

/// The part of the line between two cuts, where none is infinitely far.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Stretch<Edge = Cut> {
    lower: Option<Edge>,
    upper: Option<Edge>,
    /// None for a gap.
    region: Option<Region>,
    /// The most work that a gap's first cell has been given in vain.
    pub(crate) tried: u64,
}

/// What became of some gaps.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) enum Covered {
    /// For each, the stretches that take its place.
    Stretches(Vec<Vec<Stretch>>),
    /// The point that was sought, in the goal's variables.
    Point(Sample),
}

/// A cut whose root is at hand.
#[derive(Clone)]
struct Edge {
    bound: Bound,
    cut: Cut,
}

impl<Edge> Stretch<Edge> {
    pub(crate) fn is_gap(&self) -> bool {
        self.region.is_none()
    }
}

impl Stretch {
    /// The whole line, as a gap.
    pub(crate) fn line() -> Self {
        Self { lower: None, upper: None, region: None, tried: 0 }
    }

    pub(crate) fn is_point(&self) -> bool {
        matches!((&self.lower, &self.upper), (Some(a), Some(b)) if (a.index, &a.factor) == (b.index, &b.factor))
    }

    /// Joins neighbours that have the same region.
    pub(crate) fn merge(line: &mut Vec<Self>) {
        line.dedup_by(|next, last| {
            let is_same = !last.is_gap() && last.region == next.region;
            if is_same {
                last.upper = next.upper.take();
            }
            is_same
        });
    }

    /// The region that a line without gaps describes, in the sweep's own variables.
    pub(crate) fn region(line: &[Self]) -> Option<Region> {
        let cuts: Vec<_> = line.iter().filter_map(|stretch| stretch.upper.clone()).collect();
        let variable = cuts.first().and_then(|cut| cut.factor.main_variable()).unwrap_or_default();
        let bands: Vec<_> = line.iter().map(|stretch| stretch.region.clone()).collect::<Option<_>>()?;
        (bands.len() == cuts.len() + 1).then(|| Region::new(variable, bands, cuts))
    }
}

impl Sweep {
    /// Builds cells in these gaps, and starts none after `enough` work, or once the desk has deferred a request.
    pub(crate) fn cover(
        &self,
        gaps: &[Stretch],
        enough: u64,
        desk: Desk,
        budget: Budget,
    ) -> Result<Covered, Exhausted> {
        // The first cell is charged with the work of getting ready, which its next try must pay again.
        let mut whole = Some(budget.left());
        let arranged = self.order.arrange(&self.goal.formula, &self.goal.assumption());
        let mut search = Search::new(&arranged, Space::at(desk.clone(), arranged.ring, budget))?;
        let mut lines = Vec::new();
        for gap in gaps {
            let (lower, upper) = (edge(&mut search.space, &gap.lower)?, edge(&mut search.space, &gap.upper)?);
            lines.push(vec![Stretch { lower, upper, region: None, tried: gap.tried }]);
        }
        let (mut sweeper, is_over) = (Sweeper::new(search, &arranged, self.aim), budget.at_most(enough));
        while let Some((line, place)) = sweeper.next_gap(&lines) {
            let (gap, left) = (&mut lines[line][place], whole.take().unwrap_or(budget.left()));
            match sweeper.fill(gap) {
                Ok(Filled::Point(sample)) => return Ok(Covered::Point(self.restore(&sample, &arranged))),
                Ok(Filled::Stretches(stretches)) => drop(lines[line].splice(place..=place, stretches)),
                Err(Exhausted) if desk.is_waiting() => break,
                Err(Exhausted) => {
                    gap.tried = gap.tried.max(left);
                    break;
                }
            }
            if is_over.check().is_err() {
                break;
            }
        }
        let lines = lines.into_iter().map(|line| line.into_iter().map(Stretch::stored).collect());
        Ok(Covered::Stretches(lines.collect()))
    }

    fn restore(&self, sample: &Sample, arranged: &Arranged) -> Sample {
        self.goal
            .formula
            .ring()
            .map_or_else(Sample::default, |ring| sample.renamed(ring, &arranged.originals))
    }
}

fn edge(space: &mut Space, cut: &Option<Cut>) -> Result<Option<Edge>, Exhausted> {
    let Some(cut) = cut.clone() else { return Ok(None) };
    let factor = space.number(cut.factor.clone().known_to_be_irreducible());
    let root = space.root(factor, cut.index)?;
    Ok(Some(Edge { bound: Bound { factor, root }, cut }))
}

enum Filled {
    Stretches(Vec<Stretch<Edge>>),
    Point(Sample),
}

struct Sweeper {
    search: Search,
    aim: Aim,
    /// The free variables, outermost first, each with whether single points of its line may be left out.
    free: Vec<(usize, bool)>,
    has_quantifier: bool,
    /// The gaps filled so far.
    turns: usize,
}

impl Stretch<Edge> {
    /// The bound that it consists of, if it is one point. Different irreducible polynomials share no root.
    fn as_point(&self) -> Option<&Bound> {
        let (lower, upper) = (self.lower.as_ref()?, self.upper.as_ref()?);
        ((lower.bound.factor, lower.cut.index) == (upper.bound.factor, upper.cut.index))
            .then_some(&lower.bound)
    }

    fn stored(self) -> Stretch {
        let [lower, upper] = [self.lower, self.upper].map(|edge| edge.map(|edge| edge.cut));
        Stretch { lower, upper, region: self.region, tried: self.tried }
    }
}

impl Sweeper {
    fn new(search: Search, arranged: &Arranged, aim: Aim) -> Self {
        let with_openness =
            |&variable: &usize| (variable, aim == Aim::Point && is_open(&arranged.formula, variable, true));
        let (free, has_quantifier) =
            (arranged.free.iter().map(with_openness).collect(), !arranged.formula.is_quantifier_free());
        Self { search, aim, free, has_quantifier, turns: 0 }
    }

    /// Intervals come before points, which are dearer, and are taken in turn, so that the gaps multiply.
    fn next_gap(&mut self, lines: &[Vec<Stretch<Edge>>]) -> Option<(usize, usize)> {
        let places = lines.iter().enumerate().flat_map(|(i, line)| (0..line.len()).map(move |j| (i, j)));
        let (points, intervals): (Vec<_>, Vec<_>) = places
            .filter(|&(i, j)| lines[i][j].is_gap())
            .partition(|&(i, j)| lines[i][j].as_point().is_some());
        self.turns += 2;
        intervals.get(self.turns % intervals.len().max(1)).or(points.first()).copied()
    }

    /// Builds one cell in a gap, unless it has to wait for projections.
    fn fill(&mut self, gap: &Stretch<Edge>) -> Result<Filled, Exhausted> {
        let (search, (variable, skips_points)) = (&mut self.search, self.free[0]);
        let [lower, upper] = [&gap.lower, &gap.upper].map(|edge| edge.as_ref().map(|edge| &edge.bound.root));
        let (sample, section) = match gap.as_point() {
            Some(bound) => (bound.root.clone(), Some(bound.factor)),
            None => (search.space.point.between(lower, upper)?.into(), None),
        };
        search.space.assign(variable, sample.clone(), section)?;
        let mut reasons = Reasons::new();
        let region = match self.aim {
            Aim::Region => {
                search.region(&self.free[1..].iter().map(|(v, _)| *v).collect::<Vec<_>>(), &mut reasons)?
            }
            Aim::Point => match search.seek(&self.free[1..], &mut reasons)? {
                // Without all its projections, a quantifier may have been decided wrongly.
                Some(_) if self.has_quantifier && search.space.desk.is_waiting() => return Err(Exhausted),
                Some(sample) => return Ok(Filled::Point(sample)),
                None => Region::Uniform(Some(false)),
            },
        };
        search.space.desk.check()?;
        let cell = search.space.cell(variable, &sample, section, reasons)?;
        search.space.retract(variable);

        let mut edge = |bound: Option<Bound>, inclusive| {
            bound.map(|bound| Ok(Edge { cut: search.space.cut(&bound, inclusive)?, bound })).transpose()
        };
        let (lower, upper) = (edge(cell.lower, !cell.is_section)?, edge(cell.upper, cell.is_section)?);
        let mut filled = Stretch { region: Some(region), tried: 0, ..gap.clone() };
        // The neighbours of a dear cell are likely to be dear too.
        let (mut below, mut above, rest) = (None, None, Stretch { tried: gap.tried / 2, ..gap.clone() });
        if is_inside(&search.space, &lower, &gap.lower, Ordering::Greater)? {
            (below, filled.lower) = (Some(Stretch { upper: lower.clone(), ..rest.clone() }), lower);
        }
        if is_inside(&search.space, &upper, &gap.upper, Ordering::Less)? {
            (above, filled.upper) = (Some(Stretch { lower: upper.clone(), ..rest }), upper);
        }
        let mut stretches: Vec<_> = below.into_iter().chain([filled]).chain(above).collect();
        for point in stretches.iter_mut().filter(|stretch| skips_points && stretch.as_point().is_some()) {
            point.region = Some(Region::Uniform(Some(false)));
        }
        Ok(Filled::Stretches(stretches))
    }
}

/// Whether a cell's end lies on this side of the gap's end.
fn is_inside(
    space: &Space,
    cell: &Option<Edge>,
    gap: &Option<Edge>,
    side: Ordering,
) -> Result<bool, Exhausted> {
    let (Some(cell), Some(gap)) = (cell, gap) else { return Ok(cell.is_some()) };
    Ok(space
        .point
        .compare(&cell.bound.root, &gap.bound.root)?
        .then(cell.cut.inclusive.cmp(&gap.cut.inclusive))
        == side)
}
