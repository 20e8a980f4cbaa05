//! The greedy cover itself, over numbered literals.
//!
//! Every step has a dual, with true and false exchanged: `truth` names the side that is being described.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::cells::Cells;
use crate::simplify::factor_out;
use crate::{Budget, Exhausted, Formula};

/// The most cells that are tried as the seed of each implicant.
const SEEDS: usize = 12;
/// The cells times the literals that one seed is worth. Larger tables get fewer seeds.
const TABLE_PER_SEED: usize = 200_000;

/// The cells on all of which a condition is false, and those on all of which it is true.
pub(super) type Literal = [Cells; 2];

/// A literal's merit, and its number.
type Merit = (u128, Reverse<usize>);

/// A formula over numbered literals.
#[derive(Clone)]
pub(super) enum Shape {
    Literal(usize),
    /// A conjunction if the flag is set, else a disjunction.
    Junction(bool, Vec<Shape>),
}

/// How often the literals that all of one side satisfies are taken out, before a normal form does the rest.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Nesting {
    /// From the two sides in turn, while there are any.
    Deep,
    Once,
    Never,
}

/// The problem of telling the true cells from the false ones.
pub(super) struct Cover<'a> {
    /// Of two that do equally well, the earlier is taken.
    literals: &'a [Literal],
    /// The false cells and the true ones.
    sides: [Cells; 2],
    seeds: usize,
    budget: Budget,
}

impl Shape {
    /// The number of literals, with repeats.
    pub(super) fn len(&self) -> usize {
        match self {
            Self::Literal(_) => 1,
            Self::Junction(_, parts) => parts.iter().map(Self::len).sum(),
        }
    }

    pub(super) fn formula(
        &self,
        literal: &mut impl FnMut(usize) -> Result<Formula, Exhausted>,
    ) -> Result<Formula, Exhausted> {
        match self {
            Self::Literal(number) => literal(*number),
            Self::Junction(all, parts) => Ok(factor_out(
                *all,
                parts.iter().map(|part| part.formula(literal)).collect::<Result<_, _>>()?,
            )),
        }
    }
}

impl<'a> Cover<'a> {
    /// Each true cell must differ from each false one in some literal.
    pub(super) fn new(literals: &'a [Literal], truths: &[bool], budget: Budget) -> Self {
        let sides = [false, true].map(|truth| Cells::new(truths.len(), |cell| truths[cell] == truth));
        let seeds = (SEEDS * TABLE_PER_SEED / (literals.len() * truths.len()).max(1)).clamp(2, SEEDS);
        Self { literals, sides, seeds, budget }
    }

    /// A shape that is right on all cells, found by describing those with this truth.
    pub(super) fn solve(&self, truth: bool, nesting: Nesting) -> Result<Shape, Exhausted> {
        let [inside, outside] = [truth, !truth].map(|side| &self.sides[usize::from(side)]);
        let mut shape = self.nested(truth, inside, outside, nesting)?;
        while self.prune(&mut shape, &self.sides)? {}
        Ok(shape)
    }

    fn cells(&self, literal: usize, truth: bool) -> &Cells {
        &self.literals[literal][usize::from(truth)]
    }

    /// A shape that is `truth` on `inside` and the opposite on `outside`.
    fn nested(
        &self,
        truth: bool,
        inside: &Cells,
        outside: &Cells,
        nesting: Nesting,
    ) -> Result<Shape, Exhausted> {
        if nesting == Nesting::Never {
            return self.normal_form(truth, inside, outside);
        }
        let (necessary, rest) = self.necessary(truth, inside, outside)?;
        let mut parts: Vec<_> = necessary.into_iter().map(Shape::Literal).collect();
        if !rest.is_empty() {
            let turn = nesting == Nesting::Deep && !self.necessary(!truth, &rest, inside)?.0.is_empty();
            parts.push(if turn {
                self.nested(!truth, &rest, inside, nesting)?
            } else {
                self.normal_form(truth, inside, &rest)?
            });
        }
        Ok(Shape::Junction(truth, parts))
    }

    /// Literals that are `truth` on all of `inside`, and the part of `outside` that they do not exclude.
    fn necessary(
        &self,
        truth: bool,
        inside: &Cells,
        outside: &Cells,
    ) -> Result<(Vec<usize>, Cells), Exhausted> {
        let usable: Vec<_> =
            (0..self.literals.len()).filter(|&l| self.cells(l, truth).includes(inside)).collect();
        let (mut chosen, mut rest) = (Vec::new(), outside.clone());
        while let Some((1.., Reverse(best))) =
            usable.iter().map(|&l| (self.cells(l, !truth).shared(&rest), Reverse(l))).max()
        {
            self.budget.check()?;
            rest = rest.without(self.cells(best, !truth));
            chosen.push(best);
        }
        Ok((chosen, rest))
    }

    /// A disjunctive normal form if `truth`, else a conjunctive one.
    fn normal_form(&self, truth: bool, inside: &Cells, outside: &Cells) -> Result<Shape, Exhausted> {
        let (mut terms, mut rest) = (Vec::new(), inside.clone());
        while !rest.is_empty() {
            let seeds = rest.iter().step_by(rest.count().div_ceil(self.seeds));
            let merits: Vec<_> =
                (0..self.literals.len()).map(|l| self.merit(l, truth, &rest, outside)).collect();
            let implicants = seeds
                .map(|seed| self.implicant(truth, seed, &merits, [&rest, outside]))
                .collect::<Result<Vec<_>, _>>()?;
            let best = implicants
                .into_iter()
                .min_by_key(|(term, covered)| Reverse(1024 * covered.count() / (term.len() + 1)));
            let Some((term, covered)) = best else { break };
            rest = rest.without(&covered);
            terms.push(Shape::Junction(truth, term.into_iter().map(Shape::Literal).collect()));
        }
        Ok(Shape::Junction(!truth, terms))
    }

    /// A literal is good for an implicant if it keeps much of `inside` and excludes much of `outside`.
    fn merit(&self, literal: usize, truth: bool, inside: &Cells, outside: &Cells) -> Merit {
        let kept = self.cells(literal, truth).shared(inside) as u128;
        (self.cells(literal, !truth).shared(outside) as u128 * kept * kept, Reverse(literal))
    }

    /// Literals that are `truth` on the seed and together exclude `outside`, and what they keep of `inside`.
    fn implicant(
        &self,
        truth: bool,
        seed: usize,
        merits: &[Merit],
        [inside, outside]: [&Cells; 2],
    ) -> Result<(Vec<usize>, Cells), Exhausted> {
        let usable = merits.iter().filter(|(_, Reverse(l))| self.cells(*l, truth).contains(seed));
        let mut usable: BinaryHeap<_> = usable.copied().collect();
        let (mut term, mut kept, mut rest) = (Vec::new(), inside.clone(), outside.clone());
        while !rest.is_empty() {
            self.budget.spend(4 * usable.len() as u64)?;
            // Merits only fall, so one that is still ahead of the others' old ones is the greatest.
            let best = loop {
                let (_, Reverse(literal)) = usable.pop().expect("cells of different truth differ in a sign");
                let merit = self.merit(literal, truth, &kept, &rest);
                match merit {
                    (0, _) => {}
                    _ if usable.peek().is_none_or(|next| merit > *next) => break literal,
                    _ => usable.push(merit),
                }
            };
            (kept, rest) = (kept.and(self.cells(best, truth)), rest.without(self.cells(best, !truth)));
            term.push(best);
        }
        for i in (0..term.len()).rev() {
            let others = term.iter().filter(|&&l| l != term[i]);
            if others.fold(outside.clone(), |rest, &l| rest.without(self.cells(l, !truth))).is_empty() {
                term.remove(i);
            }
        }
        let kept = term.iter().fold(inside.clone(), |kept, &l| kept.and(self.cells(l, truth)));
        Ok((term, kept))
    }

    /// The cells among these on which the shape surely has this truth.
    fn having(&self, shape: &Shape, truth: bool, among: &Cells) -> Cells {
        match shape {
            _ if among.is_empty() => among.clone(),
            Shape::Literal(literal) => among.and(self.cells(*literal, truth)),
            Shape::Junction(all, parts) if *all == truth => {
                parts.iter().fold(among.clone(), |kept, part| self.having(part, truth, &kept))
            }
            Shape::Junction(_, parts) => among.without(
                &parts
                    .iter()
                    .fold(among.clone(), |rest, part| rest.without(&self.having(part, truth, &rest))),
            ),
        }
    }

    /// Shortens a shape that must be false on `sides[0]` and true on `sides[1]`. Says whether it did.
    fn prune(&self, shape: &mut Shape, sides: &[Cells; 2]) -> Result<bool, Exhausted> {
        let Shape::Junction(all, parts) = shape else { return Ok(false) };
        let (all, mut changed) = (*all, false);
        // The cells that each part decides, and what is left for some parts to do, given the others.
        let decided_by = |part: &Shape| self.having(part, !all, &sides[usize::from(!all)]);
        let mut decided: Vec<_> = parts.iter().map(decided_by).collect();
        let duty = |decided: &[Cells], places: &[usize]| {
            let others = decided.iter().enumerate().filter(|(i, _)| !places.contains(i));
            let mut duty = sides.clone();
            others.for_each(|(_, other)| duty[usize::from(!all)].remove(other));
            duty
        };
        for i in (0..parts.len()).rev() {
            self.budget.check()?;
            let own = duty(&decided, &[i]);
            if own[usize::from(!all)].is_empty() {
                parts.remove(i);
                decided.remove(i);
                changed = true;
                continue;
            }
            if let Some(literal) = self.single(&own) {
                changed |= !matches!(parts[i], Shape::Literal(old) if old == literal);
                parts[i] = Shape::Literal(literal);
            } else {
                changed |= self.prune(&mut parts[i], &own)?;
            }
            decided[i] = decided_by(&parts[i]);
        }
        for (i, j) in (0..parts.len().min(SEEDS)).flat_map(|j| (0..j).map(move |i| (i, j))) {
            if let Some(literal) = self.single(&duty(&decided, &[i, j])) {
                parts[i] = Shape::Literal(literal);
                parts.remove(j);
                return Ok(true);
            }
        }
        Ok(changed)
    }

    /// The simplest literal that is false on `sides[0]` and true on `sides[1]`.
    fn single(&self, sides: &[Cells; 2]) -> Option<usize> {
        self.literals.iter().position(|literal| (0..2).all(|side| literal[side].includes(&sides[side])))
    }
}
