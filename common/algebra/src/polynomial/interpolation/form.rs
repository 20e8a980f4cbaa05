//! The polynomials that are interpolated, as functions of their entries, and the bounds that they obey.

use itertools::Itertools;
use rug::Integer;
use serde::{Deserialize, Serialize};

use super::vectors::{ONE, Quotient};
use super::{euclid, gauss};
use crate::modular::{Lanes, VectorField};
use crate::{Coefficient, Terms};

/// Lengths of rows are rounded up to this many binary places of their logarithms.
const PLACES: u32 = 4;

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) enum Form {
    /// Sⱼ, which for j = 0 is the resultant. The entries are the m + 1 and then the n + 1 coefficients of two
    /// polynomials, each from its constant; and last, unless j = 0, their variable.
    Subresultant { m: usize, n: usize, j: usize },
    /// The entries come row after row.
    Determinant { size: usize },
}

impl Form {
    /// The values at some points, given those of the entries, which are overwritten.
    pub(super) fn values(self, field: VectorField, entries: &mut [Lanes]) -> Quotient {
        match self {
            Self::Subresultant { m, n, j } => {
                let (f, rest) = entries.split_at_mut(m + 1);
                let (g, x) = rest.split_at_mut(n + 1);
                euclid::subresultant(field, [f, g], j, x.first().unwrap_or(&ONE))
            }
            Self::Determinant { size } => gauss::determinant(field, size, entries),
        }
    }

    /// About the number of short sums of products in [`Self::values`].
    pub(super) fn operations(self) -> u64 {
        match self {
            Self::Subresultant { m, n, .. } => euclid::operations(m, n),
            Self::Determinant { size } => gauss::operations(size),
        }
    }

    /// A bound on the degree in some grading, given the degrees of the entries that are not zero.
    pub(super) fn degree(self, degrees: &[Option<i64>]) -> i128 {
        match self {
            Self::Subresultant { m, n, j } => {
                let (f, g, x) = (&degrees[..=m], &degrees[m + 1..m + n + 2], degrees.get(m + n + 2));
                let x = i128::from(x.copied().flatten().unwrap_or(0));
                (0..=j as i128).map(|i| minor_degree(f, g, j as i128, i) + i * x).max().unwrap_or(0)
            }
            Self::Determinant { size } => determinant_degree(size, degrees),
        }
    }

    /// A bound on the bits of the coefficients. None exceeds the largest value on the unit torus, where an
    /// entry is at most its 1-norm, and Hadamard's inequality bounds that value (Goldstein and Graham).
    pub(super) fn bits(self, entries: &[Terms]) -> u64 {
        let squares = entries.iter().map(|entry| norm(entry).square()).collect_vec();
        let logarithm = match self {
            Self::Subresultant { m, n, j } => {
                logarithm(squares[..=m].iter().sum()) * (n - j) as u64
                    + logarithm(squares[m + 1..m + n + 2].iter().sum()) * (m - j) as u64
            }
            Self::Determinant { size } => {
                let rows = squares.chunks(size).map(|row| logarithm(row.iter().sum()));
                let columns = (0..size).map(|first| logarithm(squares[first..].iter().step_by(size).sum()));
                rows.sum::<u64>().min(columns.sum())
            }
        };
        logarithm.div_ceil(2 << PLACES)
    }
}

fn norm(entry: &Terms) -> Integer {
    entry.iter().fold(Integer::new(), |sum, (_, coefficient)| match coefficient {
        Coefficient::Small(value) => sum + value.unsigned_abs(),
        Coefficient::Big(value) => sum + &*value.as_abs(),
    })
}

/// A number above 2^PLACES · log₂ of this one.
fn logarithm(number: Integer) -> u64 {
    let shift = number.significant_bits().saturating_sub(u8::BITS);
    let head = (number >> shift).to_u128_wrapping();
    // The head is rounded up, and its power is at most 2¹²⁸.
    let bits = (head + 1).checked_pow(1 << PLACES).map_or(u128::BITS, u128::ilog2) + 1;
    (u64::from(shift) << PLACES) + u64::from(bits)
}

/// In the coefficient of xⁱ in Sⱼ, each term has a = n − j coefficients of f and b = m − j of g, whose indices add
/// up to w = ab + (a + b − 1)j + i. So if x is given any degree t, that coefficient's is at most
/// a·deg f + b·deg g − t·w. The best t is a slope of a Newton polygon.
fn minor_degree(f: &[Option<i64>], g: &[Option<i64>], j: i128, i: i128) -> i128 {
    let (a, b) = (g.len() as i128 - 1 - j, f.len() as i128 - 1 - j);
    let w = a * b + (a + b - 1) * j + i;
    let polygons = [f, g].map(upper_hull);
    let edges = polygons.iter().flat_map(|polygon| polygon.windows(2));
    let bound = |(rise, run): (i128, i128)| {
        let [f, g] =
            [0, 1].map(|side| polygons[side].iter().map(|(i, d)| run * d + rise * i).max().unwrap_or(0));
        (a * f + b * g - rise * w).div_euclid(run)
    };
    edges.map(|edge| bound((edge[0].1 - edge[1].1, edge[1].0 - edge[0].0))).fold(bound((0, 1)), i128::min)
}

/// The upper vertices of the convex hull of the points (index, degree).
fn upper_hull(degrees: &[Option<i64>]) -> Vec<(i128, i128)> {
    let mut hull: Vec<(i128, i128)> = Vec::with_capacity(degrees.len());
    for (x, y) in degrees.iter().zip(0..).filter_map(|(degree, x)| Some((x, i128::from((*degree)?)))) {
        while matches!(hull[..], [.., (x0, y0), (x1, y1)] if (y1 - y0) * (x - x0) <= (y - y0) * (x1 - x0)) {
            hull.pop();
        }
        hull.push((x, y));
    }
    hull
}

/// The largest sum of degrees along a permutation (Jacobi's bound), by the Hungarian method. Throughout, an entry's
/// degree is at most its row's share plus its column's, so the sum of the shares is a bound.
fn determinant_degree(size: usize, degrees: &[Option<i64>]) -> i128 {
    let row_degree = |row: &[Option<i64>]| row.iter().flatten().max().map_or(0, |&degree| degree.into());
    let (mut rows, mut columns) =
        (degrees.chunks(size).map(row_degree).collect::<Vec<i128>>(), vec![0; size]);
    let mut owners: Vec<Option<usize>> = vec![None; size];
    for start in 0..size {
        // For each column outside the tree, its least slack and the column whose owner has that slack.
        let mut nearest: Vec<Option<(i128, Option<usize>)>> = vec![None; size];
        let (mut in_tree, mut parents) = (vec![false; size], vec![None; size]);
        let (mut row, mut last) = (start, None);
        let mut free = loop {
            for column in (0..size).filter(|&column| !in_tree[column]) {
                let slack =
                    degrees[row * size + column].map(|d| (rows[row] + columns[column] - i128::from(d), last));
                nearest[column] = nearest[column].into_iter().chain(slack).min();
            }
            // Without a permutation that avoids all zeros, the determinant is 0 and any bound holds.
            let candidates = (0..size).filter_map(|c| Some((nearest[c]?.0, owners[c].is_some(), c)));
            let Some((slack, _, next)) = candidates.min() else { return 0 };
            rows[start] -= slack;
            for column in 0..size {
                if let Some(owner) = owners[column].filter(|_| in_tree[column]) {
                    rows[owner] -= slack;
                    columns[column] += slack;
                }
                nearest[column].iter_mut().for_each(|near| near.0 -= slack);
            }
            (in_tree[next], parents[next]) = (true, nearest[next].take().and_then(|near| near.1));
            let Some(owner) = owners[next] else { break next };
            (row, last) = (owner, Some(next));
        };
        while let Some(parent) = parents[free] {
            (owners[free], free) = (owners[parent], parent);
        }
        owners[free] = Some(start);
    }
    rows.iter().chain(&columns).sum()
}
