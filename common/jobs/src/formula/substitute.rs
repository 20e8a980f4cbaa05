//! The stages of the paper's method.

use std::rc::Rc;

use itertools::Itertools;
use serde::{Deserialize, Serialize};
use takebe_algebra::Terms;
use takebe_polygon::substitute::{Expansion, Substitution};
use takebe_polygon::{Polygon, classical, forms};

use super::publish;
use super::{Request, Task};
use crate::seam::{Error, Key, Result, Shard, Stage};

#[derive(Debug, Serialize, Deserialize)]
pub(super) enum Step {
    /// A part of the symbolic resultant.
    Resultant(usize),
    /// The quadrilateral's coefficients put into it, at some heads.
    Quadrilateral(usize),
    /// The smaller polygon's coefficients put in too, at some tails.
    Orbits(usize),
    /// The orbits of one power of `y`, from all shards, in the symmetric form.
    Merge(u32),
}

impl From<Step> for super::Step {
    fn from(step: Step) -> Self {
        Self::Substitute(step)
    }
}

pub(super) fn start(request: &Request, shard: &Shard) -> Result<Vec<Stage<Task>>> {
    let merge = request.stage("merge", request.computed_powers().into_iter().map(Step::Merge));
    if let Some(orbits) = classical::orbits(request.equation.polygon) {
        write_by_power(request.equation.polygon, &orbits, shard)?;
        return Ok(vec![merge]);
    }
    let [parts, heads, tails] = substitution(request, shard)?.shards().map(|count| 0..count);
    // The later parts of the resultant are the larger, and start first.
    Ok(vec![
        request.stage("resultant", parts.rev().map(Step::Resultant)),
        request.stage("quadrilateral", heads.map(Step::Quadrilateral)),
        request.stage("substitute", tails.map(Step::Orbits)),
        merge,
    ])
}

pub(super) fn run(request: &Request, step: Step, shard: &Shard) -> Result<()> {
    let (resultant, forms) = (Key::new("resultant"), Key::new("forms"));
    match step {
        Step::Resultant(part) => {
            shard.write_terms(&resultant, &substitution(request, shard)?.resultant(part))
        }
        Step::Quadrilateral(heads) => {
            let work = substitution(request, shard)?;
            let expansion = expansion(&resultant, || work.quadrilateral_products(), shard)?;
            shard.write_terms(&forms, &work.forms(&expansion, heads))
        }
        Step::Orbits(tails) => {
            let work = substitution(request, shard)?;
            let expansion = expansion(&forms, || work.remaining_products(), shard)?;
            write_by_power(request.equation.polygon, &work.orbits(&expansion, tails), shard)
        }
        Step::Merge(power) => {
            shard.keep_cached(&[publish::checks_key(request.equation.family)]);
            let (key, degree) =
                (unmerged_key(power), 2 * u64::from(request.equation.polygon.weight() - power));
            let orbits = shard.terms(&key, request.equation.polygon.sides())?;
            let is_sound = |orbit: &[u32]| {
                orbit.iter().rev().is_sorted() && orbit.iter().copied().map(u64::from).sum::<u64>() == degree
            };
            if !orbits.iter().all(|(orbit, _)| is_sound(orbit)) {
                return Err(Error::damaged(key, "an orbit is not sorted, or has another degree"));
            }
            let verdict = if is_mixed(request) {
                let symmetric =
                    forms::mixed_to_symmetric(request.equation.polygon, &orbits, request.arithmetic);
                publish::symmetric(request, power, symmetric, shard)?
            } else {
                publish::orbits(request, power, orbits, shard)?
            };
            verdict.map_err(|failure| publish::failed(request, power, failure))
        }
    }
}

/// Whether the last stage before the merge gives the mixed form, not orbits.
fn is_mixed(request: &Request) -> bool {
    !request.needs_orbits() && request.equation.polygon.sides() > 4
}

fn work_key() -> Key {
    Key::new("substitution")
}

fn unmerged_key(power: u32) -> Key {
    Key::new("unmerged").at(power.into())
}

fn substitution(request: &Request, shard: &Shard) -> Result<Rc<Substitution>> {
    shard.cached(&work_key(), || {
        let prepare = if is_mixed(request) { Substitution::mixed } else { Substitution::new };
        Ok(prepare(request.equation.polygon, &request.computed_powers(), request.arithmetic))
    })
}

/// A stage's tables with the forms that the stage before it stored. Each process builds the tables
/// once: that takes less time than to fetch them.
fn expansion(forms: &Key, tables: impl FnOnce() -> Expansion, shard: &Shard) -> Result<Rc<Expansion>> {
    shard.keep_cached(&[work_key(), forms.clone()]);
    shard.cached(forms, || {
        let (mut expansion, mut terms) = (tables(), shard.term_reader(forms, 2));
        while let Some((indices, coefficient)) = terms.next()? {
            expansion
                .push(indices, &coefficient)
                .ok_or_else(|| Error::damaged(forms, "an index is out of range"))?;
        }
        Ok(expansion)
    })
}

fn write_by_power(polygon: Polygon, orbits: &Terms, shard: &Shard) -> Result<()> {
    let writer = |power| shard.term_writer(&unmerged_key(power), polygon.sides());
    let (mut writers, weight) = ((0..=polygon.degree()).map(writer).collect_vec(), polygon.weight());
    for (orbit, coefficient) in orbits.iter() {
        writers[(weight - orbit.iter().sum::<u32>() / 2) as usize].push(orbit, coefficient)?;
    }
    writers.into_iter().try_for_each(|writer| writer.finish())
}
