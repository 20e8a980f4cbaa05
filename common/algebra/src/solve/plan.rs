//! What the first primes teach, the images that later ones give, and their lifting.

use std::ops::Range;

use itertools::Itertools;
use rug::Integer;
use serde::{Deserialize, Serialize};

use super::quotient::{Degrees, Quotient};
use super::staircase::standard_monomials;
use super::system::Purpose;
use super::{Failure, Representation, System};
use crate::groebner::f4::{Basis, Trace};
use crate::modular::batch::{Batch, PRIME_BITS, Residues, WIDTH, draw_prime};
use crate::modular::lift;
use crate::work::{Budget, Exhausted, meter};

/// The work for which a representation is checked exactly even if Newton's method could do without.
const CHEAP_CHECK: u64 = 3_000_000;

/// The work of all images beyond which a second core is worth more than a batch to spare.
const LONG_IMAGES: u64 = 50_000_000;

/// A separating form, and the steps that lead to the representation modulo a prime.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Plan {
    pub(super) system: System,
    pub(super) attempt: u64,
    pub(super) form: Vec<Integer>,
    trace: Trace,
    standard: Vec<Vec<u32>>,
    pub(super) degrees: Degrees,
    /// The work that finding it took. An image takes about as much, or a few times that.
    work: u64,
}

/// A representation modulo the lucky primes of a batch: for each, the prime and the coefficients.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Image {
    residues: Vec<(u64, Vec<u64>)>,
    /// The work that it took, and the replay's part of that.
    work: u64,
    replay_work: u64,
}

/// What some images give.
#[derive(Debug)]
pub enum Lifted {
    /// A representation that holds modulo a fresh batch of primes.
    Found(Representation),
    /// Nothing yet. These batches should be added.
    Needs(Range<u64>),
    /// The plan's own prime was unlucky, so another attempt is needed.
    Unlucky,
}

impl Image {
    /// The image of a monic polynomial and of some of lower degree, each from its highest power down.
    pub(super) fn new(batch: &Batch, polynomials: &[Vec<Residues>]) -> Self {
        let length = |place: usize| polynomials[0].len() - usize::from(place > 0);
        let coefficients = polynomials.iter().enumerate().flat_map(|(place, p)| {
            (0..length(place))
                .rev()
                .map(|power| batch.representatives(p.get(power).copied().unwrap_or_default()))
        });
        let coefficients = coefficients.collect_vec();
        let lane = |lane| (batch.prime(lane), coefficients.iter().map(|c| c[lane]).collect());
        Self { residues: batch.lucky_lanes().map(lane).collect(), ..Self::default() }
    }

    /// The polynomials over Z that have these images, if the primes suffice. The first has this degree.
    pub(super) fn lift(
        images: &[Self],
        degree: usize,
        budget: Budget,
    ) -> Result<Option<Vec<Vec<Integer>>>, Exhausted> {
        let images = images.iter().flat_map(|image| &image.residues).unique_by(|(prime, _)| *prime);
        let images = images.map(|(prime, coefficients)| (*prime, &coefficients[..])).collect_vec();
        Ok(lift::numerators(&images, budget)?.map(|mut rest| {
            let mut polynomials = Vec::new();
            while rest.len() > degree + 1 {
                polynomials.push(rest.drain(rest.len() - degree..).rev().collect());
            }
            polynomials.push(rest.into_iter().rev().collect());
            polynomials.reverse();
            polynomials
        }))
    }

    /// Whether the primes would suffice for fractions whose parts have this many bits.
    pub(super) fn suffice(images: &[Self], bits: Integer) -> bool {
        images.iter().map(|image| PRIME_BITS * image.residues.len() as u64).sum::<u64>() > 2 * bits + 1000
    }
}

/// The forms to try: the last variable, which keeps the equations as sparse as they are, and then sums with
/// distinct coefficients from a range that grows.
fn form(system: &System, number: u32) -> Vec<Integer> {
    let variables = system.unknowns;
    if number == 0 {
        return (0..variables).map(|variable| Integer::from(variable + 1 == variables)).collect();
    }
    let (mut rng, bound) =
        (system.rng(Purpose::Form, [number.into(), 0]), (variables as i64) << (2 * number.min(20)));
    let coefficients = std::iter::repeat_with(|| rng.i64(-bound..=bound)).filter(|&c| c != 0).unique();
    coefficients.take(variables).map(Integer::from).collect()
}

fn degrees(batch: &Batch, basis: Basis, standard: &[Vec<u32>], budget: Budget) -> Result<Degrees, Exhausted> {
    if standard.is_empty() {
        return Ok(Degrees::default());
    }
    Ok(Quotient::new(batch, basis, standard, budget)?.spectrum(budget)?.degrees)
}

impl Plan {
    /// None if the solutions are infinitely many modulo a prime. Each attempt has other primes.
    pub fn new(system: &System, attempt: u64, budget: Budget) -> Result<Option<Self>, Failure> {
        let mut rng = system.rng(Purpose::Learning, [attempt, 0]);
        // The degrees for a form so random that it separates the solutions and is general at each.
        let mut general: Option<Degrees> = None;
        let mut form_number = 0;
        loop {
            let Some(plan) = Self::learn(system, attempt, form(system, form_number), &mut rng, budget)?
            else {
                return Ok(None);
            };
            let degrees = plan.degrees;
            if degrees.eliminant == degrees.minimal {
                if degrees.minimal == degrees.quotient {
                    return Ok(Some(plan));
                }
                form_number += 1;
                continue;
            }
            let agrees = |general: &Degrees| general.quotient == degrees.quotient;
            if general.filter(agrees).is_none() {
                general = Self::general_degrees(system, attempt, &mut rng, budget)?.filter(agrees);
            }
            if general == Some(degrees) {
                return Ok(Some(plan));
            }
            // Where the quotients differ, a prime is to blame and not the form.
            form_number += u32::from(general.is_some());
        }
    }

    /// The plan for a form, with the degrees that one prime gives.
    fn learn(
        system: &System,
        attempt: u64,
        mut form: Vec<Integer>,
        rng: &mut fastrand::Rng,
        budget: Budget,
    ) -> Result<Option<Self>, Failure> {
        form.resize(system.ring().variables(), Integer::new());
        let ((ring, generators), start) = (system.with_form(&form), meter());
        let batch = Batch::new([draw_prime(rng); WIDTH]);
        let (trace, basis) = Trace::learn(ring, &generators, &batch, budget)?;
        let Some(standard) = standard_monomials(ring.variables(), &trace.leads().collect_vec(), budget)?
        else {
            return Ok(None);
        };
        batch.keep_first_lane();
        let degrees = degrees(&batch, basis, &standard, budget)?;
        Ok(Some(Self {
            system: system.clone(),
            attempt,
            form,
            trace,
            standard,
            degrees,
            work: meter() - start,
        }))
    }

    /// The degrees for a random form, by a whole batch of primes.
    fn general_degrees(
        system: &System,
        attempt: u64,
        rng: &mut fastrand::Rng,
        budget: Budget,
    ) -> Result<Option<Degrees>, Failure> {
        let form = (0..system.unknowns).map(|_| rng.u64(..).into()).collect();
        let Some(plan) = Self::learn(system, attempt, form, rng, budget)? else { return Ok(None) };
        let batch = system.batch(Purpose::Image, [attempt, rng.u64(..)]);
        let basis = plan.replay(&batch, budget)?;
        Ok(basis.map(|basis| degrees(&batch, basis, &plan.standard, budget)).transpose()?)
    }

    pub(super) fn replay<'a>(
        &self,
        batch: &'a Batch,
        budget: Budget,
    ) -> Result<Option<Basis<'a>>, Exhausted> {
        let (ring, generators) = self.system.with_form(&self.form);
        self.trace.replay(ring, &generators, batch, budget)
    }

    /// The image modulo the batch of primes with this number. It is empty unless it has the plan's degrees.
    pub fn image(&self, batch: u64, budget: Budget) -> Result<Image, Failure> {
        let (start, batch) = (meter(), self.system.batch(Purpose::Image, [self.attempt, batch]));
        let basis = self.replay(&batch, budget)?;
        let replay_work = meter() - start;
        let polynomials = match basis {
            None => None,
            Some(_) if self.standard.is_empty() => Some(vec![vec![Residues::ONE]]),
            Some(basis) => {
                Quotient::new(&batch, basis, &self.standard, budget)?.representation(self.degrees, budget)?
            }
        };
        let image = polynomials.map_or_else(Image::default, |all| Image::new(&batch, &all));
        Ok(Image { work: meter() - start, replay_work, ..image })
    }

    /// About the work that one more image takes.
    pub fn image_work(&self, images: &[Image]) -> u64 {
        images.iter().map(|image| image.work).max().unwrap_or(self.work)
    }

    /// The system.
    pub fn system(&self) -> &System {
        &self.system
    }

    /// Lifts the images of the batches that have been asked for, which at first are none.
    pub fn lift(&self, images: &[Image], budget: Budget) -> Result<Lifted, Failure> {
        let (count, lucky) =
            (images.len() as u64, images.iter().filter(|image| !image.residues.is_empty()).count());
        if lucky > 0
            && let Some(polynomials) = Image::lift(images, self.degrees.eliminant, budget)?
        {
            let mut found = Representation::new(self.form.clone(), polynomials, self.degrees.quotient);
            found.replay_work = images.iter().map(|image| image.replay_work).max().unwrap_or(0);
            let (equations, fresh) =
                (self.system.equations(), self.system.batch(Purpose::Check, [self.attempt, count]));
            if found.holds_modulo(fresh, equations, budget)? {
                // Newton's method proves only simple solutions of as many equations as unknowns.
                let is_regular = self.system.is_square() && found.is_radical();
                match found.verify(equations, if is_regular { budget.at_most(CHEAP_CHECK) } else { budget }) {
                    Ok(false) => return Ok(Lifted::Unlucky),
                    Ok(true) => {}
                    Err(Exhausted) if is_regular => budget.check()?,
                    Err(Exhausted) => return Err(Exhausted.into()),
                }
                return Ok(Lifted::Found(found));
            }
        }
        if 2 * lucky < images.len() || Image::suffice(images, self.system.representation_bits(&self.form)) {
            return Ok(Lifted::Unlucky);
        }
        // A fifth more wastes a tenth on average. An even number keeps two cores busy.
        let more = (count / 5).max(1).next_multiple_of(
            if self.image_work(images).saturating_mul(count + 1) > LONG_IMAGES { 2 } else { 1 },
        );
        Ok(Lifted::Needs(count..count + more))
    }
}
