//! How much work each step of an elimination gets, and why.
//!
//! Work is counted by [`takebe_algebra::work`], in units of about a nanosecond. No figure here bears on
//! whether an answer is right; they decide which method finds it, how soon, and how short it is.

use takebe_algebra::Interpolation;

use crate::{Budget, Formula};

const MILLISECOND: u64 = 1_000_000;
const SECOND: u64 = 1000 * MILLISECOND;

// The opening: one process tries each method briefly. It settles most questions.

/// The least that a method is given. With less, hardly any finishes.
pub(crate) const LEAST: u64 = 2 * MILLISECOND;
/// The rounds of the opening before the race starts. A third would keep the other cores waiting.
pub(crate) const OPENING_ROUNDS: u32 = 2;
/// One round of the opening, for all goals together: some hundreds of cases at [`LEAST`].
pub(crate) const OPENING_ROUND: u64 = 300 * MILLISECOND;
/// Each of the special methods, on the question as it was asked. They know at once if they do not suit it.
pub(crate) const SPECIAL: u64 = 150 * MILLISECOND;
/// The shadow of an assumption on the question's own variables, which is only a help.
pub(crate) const SHADOW: u64 = 128 * MILLISECOND;

/// What each method gets in a round. A fourfold growth loses a third to the rounds that failed.
pub(crate) fn effort(round: u32) -> u64 {
    4u64.saturating_pow(round).saturating_mul(LEAST)
}

/// The first result of these entrants under growing efforts. The first entrant gets what is left at the end.
pub(crate) fn in_rounds<E, T>(
    entrants: &[E],
    budget: Budget,
    mut run: impl FnMut(&E, Budget) -> Option<T>,
) -> Option<T> {
    let count = entrants.len() as u64;
    for work in
        (0..).map(effort).take_while(|work| count > 1 && work.saturating_mul(2 * count) < budget.left())
    {
        if let Some(result) = entrants.iter().find_map(|entrant| run(entrant, Budget::new(work))) {
            return Some(result);
        }
    }
    run(entrants.first()?, budget)
}

// The race: all methods go on side by side, in waves of tasks.

/// The race's first allowance, which gives each method about twice what the opening did.
pub(crate) const FIRST_ALLOWANCE: u64 = 160 * MILLISECOND;

/// The allowance after this one. Attempts wait for one another at each step. Doubling costs a race a twelfth more work
/// than small steps would, since the attempts after the winner do not use their last share.
pub(crate) fn next_allowance(allowance: u64) -> u64 {
    allowance.saturating_mul(2).max(FIRST_ALLOWANCE)
}

/// A wave with less work than this runs where it was planned: handing it out would take longer.
pub(crate) const WORTH_HANDING_OUT: u64 = 25 * MILLISECOND;
/// So does a lone task with less than this, which would not be missed after a crash.
pub(crate) const WORTH_STORING: u64 = SECOND;

/// The budget from which a task is long, in a wave with this much.
pub(crate) fn long_step(wave: u64) -> u64 {
    (wave / 16).max(100 * MILLISECOND)
}

/// A step that must start over waits until it can have this many times its last budget.
pub(crate) const RESTART_GROWTH: u64 = 3;
/// The goals that a method may hand over to the race. More would each get too little.
pub(crate) const MOST_GOALS: usize = 64;

/// The work that a method spends on a goal of its own making before it hands that over.
pub(crate) fn before_handing_over(budget: Budget) -> Budget {
    budget.at_most(LEAST.max(budget.left() / 16))
}

/// The work of one task of a decomposition that has had this much. A young one takes small steps. Then they grow until
/// a task's journey is a small part of it, and from there on they leave tasks for 64 cores.
pub(crate) fn slice(spent: u64) -> u64 {
    (spent / 8).clamp(8 * MILLISECOND, 20 * MILLISECOND).max(spent / 64).min(2 * SECOND)
}

/// The least work that pays for a task of its own, where a step could go on by itself.
pub(crate) const ERRAND: u64 = 15 * MILLISECOND;

/// A projection that takes more is left to a task of its own, which starts with three times as much.
pub(crate) const PATIENCE: u64 = 10 * MILLISECOND;
pub(crate) const FIRST_PROJECTION: u64 = RESTART_GROWTH * PATIENCE;

/// A projection that took less than this is cheaper to repeat than to store.
pub(crate) const WORTH_KEEPING: u64 = MILLISECOND / 4;

/// A polynomial with no more terms is factored sooner than it is looked up. For a resultant it is half as many.
pub(crate) const FEW_TERMS: usize = 24;

/// The fraction of an interpolation's work that a chain of subresultants gets, before the resultant is divided.
pub(crate) const SPARSE_TRY: u64 = 32;

/// The number of images that a resultant is made in. Each must pay for passing on its terms.
pub(crate) fn images(resultant: &Interpolation) -> usize {
    let least = (60 * MILLISECOND).max(resultant.terms().saturating_mul(2000));
    usize::try_from(resultant.work() / least).unwrap_or(usize::MAX).min(resultant.most_parts())
}

// Shortening.

/// An answer with no more atoms is read at a glance, and is not worth a search for a shorter one.
const FEW_ATOMS: usize = 4;
/// An answer with more atoms, or more weight, is of little use to a person.
const READABLE_ATOMS: usize = 40;
pub(crate) const READABLE_WEIGHT: u64 = 10_000;
/// A border of more weight fills twenty lines, and the polynomials that part its branches are as heavy.
pub(crate) const HEAVY_BORDER: u64 = READABLE_WEIGHT / 4;
/// The look at an answer's border. It may save seconds.
pub(crate) const BORDER: u64 = 50 * MILLISECOND;

/// An answer with no more atoms, and of no great weight, is only searched for in its own polynomials.
pub(crate) const SEVERAL_ATOMS: usize = 12;

/// The first pass over an answer. A decomposition of a few variables takes some milliseconds an atom.
pub(crate) fn first_shortening(atoms: usize) -> u64 {
    (12 * MILLISECOND).saturating_mul(atoms as u64).min(200 * MILLISECOND)
}

/// A decomposition of an answer that is tried before the first pass is handed out. It is enough for most.
pub(crate) const QUICK_SHORTENING: u64 = 16 * MILLISECOND;

/// An intermediate result. There may be many, so each gets a small part of what an answer would.
pub(crate) fn intermediate_shortening(atoms: usize, budget: Budget) -> Budget {
    Budget::new(
        (3 * MILLISECOND / 2).saturating_mul(atoms as u64).min(75 * MILLISECOND).min(budget.left() / 8),
    )
}

/// Whether an answer is of little use to a person, and might be shorter. A polyhedron has the facets that it
/// has, and heavy polynomials can be traded for light ones only where the proof is in the plane.
pub(crate) fn is_unreadable(answer: &Formula) -> bool {
    let (atoms, weight) = answer.size();
    let is_facet = |part: &Formula| part.as_atom().is_some_and(|atom| atom.polynomial.total_degree() == 1);
    atoms > READABLE_ATOMS && !answer.conjuncts().iter().all(is_facet)
        || weight > READABLE_WEIGHT && atoms > 2 * FEW_ATOMS && answer.free_variables().len() <= 2
}

/// The work until which a race goes on when its first answer, found with this much, is unreadable. Who has
/// waited for an answer will wait as long again to be able to read it, and twice that if it was a short wait.
pub(crate) fn for_a_better_answer(spent: u64) -> u64 {
    spent.saturating_mul(2).saturating_add(spent.min(SECOND))
}

/// The whole search for a shorter form of an answer whose elimination took this much. In more than three
/// variables, a proof about polynomials of high degree is seldom found, so little is spent on one.
pub(crate) fn shortening(answer: &Formula, elimination: u64) -> u64 {
    let atoms = answer.size().0;
    let is_hopeless =
        answer.free_variables().len() > 3 && answer.atoms().any(|atom| atom.polynomial.total_degree() > 4);
    let for_each = if is_hopeless { 8 * MILLISECOND } else { 30 * MILLISECOND };
    if is_unreadable(answer) {
        (if is_hopeless { SECOND / 4 } else { 3 * SECOND }).max(elimination / if is_hopeless { 4 } else { 2 })
    } else if (FEW_ATOMS + 1..=READABLE_ATOMS).contains(&atoms) {
        (for_each * atoms as u64).max(if atoms > SEVERAL_ATOMS { elimination / 4 } else { 0 })
    } else {
        0
    }
}

/// A first look for a point that refutes a conjecture. Most wrong ones fall within it.
pub(crate) const QUICK_REFUTATION: u64 = 8 * MILLISECOND;
/// Making one candidate for an atom. What costs more would be too long to read.
pub(crate) const CANDIDATE: u64 = 3 * MILLISECOND;

// Witnesses.

/// The search for a witness of a sentence whose decision took this much. It must not hold up the verdict.
pub(crate) fn witness(decision: u64) -> u64 {
    decision.saturating_mul(2).max(SECOND / 2)
}

/// The first try at each value of a witness, and all those tries. They give the simplest values.
pub(crate) const FIRST_VALUE: u64 = 16 * MILLISECOND;
pub(crate) const FIRST_VALUES: u64 = 64 * MILLISECOND;

// Optima.

/// A first try at the objective's range. It settles problems that have many faces, but that rewriting solves.
pub(crate) const EASY_RANGE: u64 = 24 * MILLISECOND;
/// Listing the faces. If that is slow, their systems are hopeless.
pub(crate) const LISTING_FACES: u64 = 300 * MILLISECOND;
/// The first try at the critical points of a face, and the tries of one task. Most faces take far less.
pub(crate) const FIRST_FACE: u64 = 8 * MILLISECOND;
pub(crate) const FACES_TOGETHER: u64 = 128 * MILLISECOND;
/// The work by which an entrant starts later than a more promising one. The opening of an elimination that is
/// hard takes ten times as much, and cannot be interrupted.
pub(crate) const HANDICAP: u64 = 40 * MILLISECOND;

/// The first try at any point with the optimal value.
pub(crate) const FIRST_WITNESS: u64 = 80 * MILLISECOND;

/// The first try at a critical point, if this much went into its value. Each coordinate may take as much again.
pub(crate) fn first_point(value: u64) -> u64 {
    value.saturating_mul(8).max(400 * MILLISECOND)
}

/// All the tries at a point, for an optimum that took this much. The point is part of the answer, but not the chief one.
pub(crate) fn optimal_point(optimum: u64) -> u64 {
    optimum.saturating_mul(4).max(10 * SECOND)
}
