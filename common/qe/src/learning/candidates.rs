//! The polynomials that a conjecture may use. None has to be there for the answer to be right.

use std::collections::BTreeSet;

use itertools::Itertools;
use takebe_algebra::Polynomial;

use crate::cad::Sample;
use crate::formula::weight;
use crate::{Budget, Exhausted, Formula, budgets};

/// The polynomials that others are derived from, and those of them that are also taken in pairs.
const SOURCES: usize = 24;
const PAIRED: usize = 8;
/// The candidates of a wide vocabulary. With more, conjectures fit the examples by chance.
const MOST_CANDIDATES: usize = 64;
/// The polynomials that are added to tell two points apart.
const SEPARATORS: usize = 4;

/// The irreducible factors of a formula's atoms in the free variables alone, and those atoms' polynomials.
pub(super) fn in_formula(
    formula: &Formula,
    free: &[usize],
    budget: Budget,
) -> Result<(BTreeSet<Polynomial>, Vec<Polynomial>), Exhausted> {
    let is_free = |p: &Polynomial| p.variables().iter().all(|variable| free.contains(variable));
    let products = formula.atoms().map(|atom| atom.polynomial.clone()).unique().filter(is_free);
    Ok((formula.factors(budget)?.into_iter().filter(is_free).collect(), products.collect()))
}

/// Irreducible polynomials, collected while each is cheap to make.
struct Harvest {
    found: BTreeSet<Polynomial>,
    budget: Budget,
}

impl Harvest {
    fn add(&mut self, make: impl FnOnce(Budget) -> Result<Polynomial, Exhausted>) -> Result<(), Exhausted> {
        self.budget.afford(budgets::CANDIDATE)?;
        let budget = Budget::new(budgets::CANDIDATE);
        let factors = make(budget).and_then(|polynomial| polynomial.factors_within(budget));
        self.found.extend(factors.into_iter().flatten().map(|(factor, _)| factor));
        Ok(())
    }

    /// What a decomposition projects along a variable, for each derivative too, as in Thom's lemma.
    fn along(&mut self, p: &Polynomial, others: &[&Polynomial], variable: usize) -> Result<(), Exhausted> {
        p.coefficients(variable).into_iter().try_for_each(|coefficient| self.add(|_| Ok(coefficient)))?;
        let derivatives = std::iter::successors(Some(p.clone()), |p| Some(p.derivative(variable)));
        for derivative in derivatives.take(p.degree(variable) as usize) {
            if derivative.degree(variable) > 1 {
                self.add(|budget| derivative.discriminant_within(variable, budget))?;
            }
            for other in others.iter().filter(|other| **other != p && other.degree(variable) > 0) {
                self.add(|budget| derivative.resultant_within(other, variable, budget))?;
            }
        }
        Ok(())
    }

    /// Derivatives of polynomials in the free variables, and their projections along each variable.
    fn derived_from(&mut self, sources: &[&Polynomial]) -> Result<(), Exhausted> {
        for (i, p) in sources.iter().enumerate() {
            for variable in p.variables() {
                self.add(|_| Ok(p.derivative(variable)))?;
                self.add(|_| Ok(p.leading_coefficient(variable)))?;
                self.add(|_| Ok(p.coefficient(variable, 0)))?;
                if p.degree(variable) > 1 {
                    self.add(|budget| p.discriminant_within(variable, budget))?;
                }
                for q in sources[..i.min(PAIRED)].iter().filter(|q| q.degree(variable) > 0) {
                    self.add(|budget| p.resultant_within(q, variable, budget))?;
                }
            }
        }
        Ok(())
    }

    fn lightest_first(&mut self) -> impl Iterator<Item = Polynomial> + use<> {
        std::mem::take(&mut self.found).into_iter().sorted_by_cached_key(weight)
    }
}

fn lightest<'a>(all: impl IntoIterator<Item = &'a Polynomial>, count: usize) -> Vec<&'a Polynomial> {
    all.into_iter().sorted_by_cached_key(|p| weight(p)).take(count).collect()
}

/// The projections of the polynomials in the last bound variable, and then what derives from the border.
pub(super) fn wide<'a>(
    border: &BTreeSet<Polynomial>,
    fibres: impl Iterator<Item = &'a Polynomial>,
    budget: Budget,
) -> Result<Vec<Polynomial>, Exhausted> {
    let (mut harvest, fibres) = (Harvest { found: BTreeSet::new(), budget }, lightest(fibres, PAIRED));
    for p in &fibres {
        let variable = p.main_variable().unwrap_or_default();
        let others = fibres.iter().copied().filter(|q| q.main_variable() == Some(variable)).collect_vec();
        harvest.along(p, &others, variable)?;
    }
    let projections = harvest.lightest_first().take(MOST_CANDIDATES / 2).collect_vec();
    harvest.derived_from(&lightest(border, SOURCES))?;
    if let Some(heavy) = border.iter().find(|p| weight(p) > budgets::READABLE_WEIGHT / 4) {
        // What derives from a heavy polynomial is heavy too, but a line may part its branches.
        for (variable, k) in heavy.variables().into_iter().cartesian_product(-3..=3) {
            harvest.add(|_| Ok(heavy.ring().variable(variable) - heavy.ring().constant(k)))?;
        }
    }
    let all = projections.into_iter().chain(harvest.lightest_first()).unique();
    Ok(all.filter(|p| !border.contains(p)).take(MOST_CANDIDATES).collect())
}

/// Some light polynomials, derived from these, whose signs differ at the two points.
pub(super) fn separating(
    columns: &[Polynomial],
    [a, b]: [&Sample; 2],
    budget: Budget,
) -> Result<Vec<Polynomial>, Exhausted> {
    let mut harvest = Harvest { found: BTreeSet::new(), budget };
    for sources in lightest(columns, columns.len()).chunks(SOURCES) {
        harvest.derived_from(sources)?;
        let derived = harvest.lightest_first().collect_vec();
        let differs =
            a.signs(&derived, budget)?.into_iter().zip(b.signs(&derived, budget)?).map(|(a, b)| a != b);
        let found = derived.into_iter().zip(differs).filter_map(|(p, differs)| differs.then_some(p));
        let found = found.take(SEPARATORS).collect_vec();
        if !found.is_empty() {
            return Ok(found);
        }
    }
    Ok(Vec::new())
}
