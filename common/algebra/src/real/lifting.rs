//! The real roots of a polynomial over a point, in Lazard's sense.
//!
//! Where a polynomial vanishes on the whole line over a point, Lazard divides it by (x − α) for each
//! coordinate x = α in turn, as often as he can, and takes the roots of what is left. Differentiating by x
//! leaves the same, up to a constant.

use rug::{Integer, Rational};

use super::ball::Ball;
use super::descartes::{Approximable, isolate};
use super::root::rational_root;
use super::{Point, Root};
use crate::Polynomial;
use crate::work::Exhausted;

/// A polynomial on the line over a point.
struct Fibre<'a> {
    point: &'a Point,
    polynomial: &'a Polynomial,
    /// Its gcd with its derivative, if that is not constant. Only approximations are divided by it, since
    /// the exact quotient has far larger coefficients.
    repeated: Option<&'a Polynomial>,
    variable: usize,
}

impl Approximable for Fibre<'_> {
    fn coefficients(&self, precision: u32) -> Result<Vec<Ball>, Exhausted> {
        let approximate = |polynomial| self.point.approximate(polynomial, Some(self.variable), precision);
        let mut rest = approximate(self.polynomial)?;
        let Some(mut divisor) = self.repeated.map(approximate).transpose()? else { return Ok(rest) };
        let leading = divisor.pop().unwrap_or_default();
        let Some(monic) = divisor.iter().map(|c| c.over(&leading, precision)).collect::<Option<Vec<_>>>()
        else {
            return self.coefficients(2 * precision);
        };
        for top in (monic.len()..rest.len()).rev() {
            for (i, coefficient) in monic.iter().enumerate() {
                let product = coefficient.times(&rest[top], precision);
                rest[top - monic.len() + i].add_multiple(&Integer::from(-1), &product);
            }
        }
        Ok(rest.split_off(monic.len()))
    }

    fn vanishes(&self, x: &Rational) -> Result<bool, Exhausted> {
        Ok(self.point.sign(&self.polynomial.specialize(&[(self.variable, x)]))?.is_eq())
    }
}

impl Point {
    /// The distinct real roots in `variable`, ascending, of a polynomial whose other variables are later
    /// ones and set. None if it vanishes on the whole line.
    pub fn roots(&self, polynomial: &Polynomial, variable: usize) -> Result<Option<Vec<Root>>, Exhausted> {
        let trimmed = self.trim(&self.specialize(polynomial, Some(variable)), variable)?;
        if trimmed.is_zero() { Ok(None) } else { self.isolate(&trimmed, variable).map(Some) }
    }

    /// The partial derivative whose roots over this point are the polynomial's in Lazard's sense.
    pub fn lazard_residue(&self, polynomial: &Polynomial, variable: usize) -> Result<Polynomial, Exhausted> {
        let mut residue = polynomial.clone();
        for earlier in polynomial.variables().into_iter().rev().filter(|&earlier| earlier != variable) {
            while !residue.is_zero() && self.vanishes_over(&residue, earlier)? {
                residue = residue.derivative(earlier);
            }
        }
        Ok(residue)
    }

    /// Whether the polynomial is zero once `variable` and all later ones have their values.
    fn vanishes_over(&self, polynomial: &Polynomial, variable: usize) -> Result<bool, Exhausted> {
        let Some(main) = polynomial.main_variable().filter(|&main| main < variable) else {
            return Ok(self.sign(polynomial)?.is_eq());
        };
        for coefficient in polynomial.coefficients(main) {
            if !self.vanishes_over(&coefficient, variable)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn isolate(&self, trimmed: &Polynomial, variable: usize) -> Result<Vec<Root>, Exhausted> {
        if trimmed.degree(variable) == 0 {
            return Ok(Vec::new());
        }
        if let Some(value) = rational_root(trimmed) {
            return Ok(vec![value.into()]);
        }
        let attempt = |polynomial, repeated, squarefree| -> Result<Option<Vec<Root>>, Exhausted> {
            let fibre = Fibre { point: self, polynomial, repeated, variable };
            let root = |bounds| Root::new(polynomial, variable, bounds);
            Ok(isolate(&fibre, squarefree, self.budget)?.map(|all| all.into_iter().map(root).collect()))
        };
        let (linear, alone) = (trimmed.degree(variable) == 1, trimmed.variables().len() == 1);
        let is_squarefree = linear || alone && trimmed.is_squarefree_modulo_a_prime(variable);
        if (is_squarefree || !alone)
            && let Some(roots) = attempt(trimmed, None, is_squarefree)?
        {
            return Ok(roots);
        }
        let reduced = self.reduce(trimmed, variable)?;
        let repeated = self.gcd(&reduced, &reduced.derivative(variable), variable)?;
        if let Some(squarefree) =
            reduced.exact_quotient(&repeated).filter(|_| alone || repeated.is_constant())
        {
            return Ok(attempt(&squarefree, None, true)?.unwrap_or_default());
        }
        let mut roots = attempt(&reduced, Some(&repeated), true)?.unwrap_or_default();
        // A multiple root needs a polynomial of which it is a simple one.
        let multiple = self.isolate(&repeated, variable)?;
        let places = multiple.iter().map(|root| self.locate(root, &roots)).collect::<Result<Vec<_>, _>>()?;
        for (root, place) in multiple.into_iter().zip(places) {
            root.remember_multiple(trimmed);
            roots[place] = root;
        }
        Ok(roots)
    }

    /// The place of a number among roots, one of which it is. It lies in no other's closed interval.
    pub(super) fn locate(&self, number: &Root, roots: &[Root]) -> Result<usize, Exhausted> {
        loop {
            let (lower, upper) = number.bounds();
            let meets = |root: &Root| root.state().lower <= upper && lower <= root.state().upper;
            let places: Vec<_> = (0..roots.len()).filter(|&place| meets(&roots[place])).collect();
            if let [place] = places[..] {
                return Ok(place);
            }
            self.budget.spend(100)?;
            self.narrow(number, 16)?;
        }
    }
}
