//! Many steps of a recurrence at once, as an exact product of matrices by binary splitting.
//!
//! A block leaves the exact terms that follow from its first window. Only the last window is
//! rounded, and each sum once. So a block of at least 2r steps stays within the errors that
//! [`Recurrence::residual`] and [`Sums`] allow for as many single steps: the r rounded terms
//! differ from those in the sums by less than a unit each.

use itertools::Itertools;
use rug::{Assign, Complete, Integer};

use crate::series::recurrence::{Recurrence, Sums, Window};
use crate::{Context, Error};

/// The steps that are multiplied out one by one.
const LEAF: usize = 16;

type Row = Vec<Integer>;

/// A row over its denominator.
type Sum = (Row, Integer);

/// What some steps do to a window.
struct Block {
    /// The new window is these rows times the old one, over the divisor.
    rows: Vec<Row>,
    divisor: Integer,
    /// Each sum gains its row times the old window, over the divisor times its own.
    sums: Vec<Sum>,
}

fn dot<'a>(
    a: impl IntoIterator<Item = &'a Integer>,
    b: impl IntoIterator<Item = &'a Integer>,
) -> Integer {
    Integer::dot(a.into_iter().zip(b)).complete()
}

/// Rows times a square matrix. Winograd's pairing halves the products, as integers commute:
/// a₀b₀ + a₁b₁ = (a₀ + b₁)(a₁ + b₀) − a₀a₁ − b₀b₁.
fn product<'a>(left: impl Iterator<Item = &'a Row>, right: &[Row]) -> Vec<Row> {
    let columns =
        (0..right.len()).map(|j| right.iter().map(|row| &row[j]).collect_vec()).collect_vec();
    let own =
        |x: &[&Integer]| dot(x.iter().copied().step_by(2), x.iter().copied().skip(1).step_by(2));
    let (columns, [mut first, mut second]) =
        (columns.iter().map(|b| (b, own(b))).collect_vec(), [(); 2].map(|()| Integer::new()));
    let row = |a: &Row| {
        let a_own = own(&a.iter().collect_vec());
        let entry = |(b, b_own): &(&Vec<&Integer>, Integer)| {
            let mut sum = -(&a_own + b_own).complete();
            for pair in a.chunks(2).zip(b.chunks(2)) {
                if let ([a0, a1], [b0, b1]) = pair {
                    first.assign(a0 + *b1);
                    second.assign(a1 + *b0);
                    sum += &first * &second;
                } else {
                    sum += &pair.0[0] * pair.1[0];
                }
            }
            sum
        };
        columns.iter().map(entry).collect()
    };
    left.map(row).collect()
}

impl Block {
    /// The steps from the window at `from` to that at `to`, with `count` sums.
    fn new(
        recurrence: &Recurrence,
        from: usize,
        to: usize,
        count: usize,
        context: &Context,
    ) -> Result<Self, Error> {
        context.check()?;
        if to - from <= LEAF {
            return Ok(Self::leaf(recurrence, from, to, count));
        }
        let middle = from.midpoint(to);
        Ok(Self::new(recurrence, from, middle, count, context)?
            .then(&Self::new(recurrence, middle, to, count, context)?))
    }

    fn leaf(recurrence: &Recurrence, from: usize, to: usize, count: usize) -> Self {
        let (order, mut step) = (recurrence.order(), recurrence.row(from));
        let unit = |i: usize| (0..order).map(|j| Integer::from(i == j)).collect_vec();
        let (mut rows, mut divisor) = ((0..order).map(unit).collect_vec(), Integer::from(1));
        let mut sums = vec![(unit(order), Integer::from(1)); count];
        for n in from + 1..=to {
            let next =
                (0..order).map(|j| dot(&step.1, rows.iter().map(|row| &row[j]))).collect_vec();
            rows.pop();
            rows.iter_mut()
                .chain(sums.iter_mut().map(|sum| &mut sum.0))
                .flatten()
                .for_each(|x| *x *= &step.0);
            for (j, (row, below)) in sums.iter_mut().enumerate().skip(n % 2).step_by(2) {
                for (x, y) in row.iter_mut().zip(&next) {
                    *x *= n + j + 1;
                    *x += y * &*below;
                }
                *below *= n + j + 1;
            }
            rows.insert(0, next);
            divisor *= &step.0;
            recurrence.next_row(&mut step);
        }
        Self { rows, divisor, sums }
    }

    fn then(self, later: &Self) -> Self {
        let mut rows =
            product(later.rows.iter().chain(later.sums.iter().map(|sum| &sum.0)), &self.rows);
        let gains = rows.split_off(self.rows.len()).into_iter().zip(&later.sums);
        let sum = |((row, below), (gain, (_, later_below))): (Sum, (Row, &Sum))| {
            let scale = (&later.divisor * later_below).complete();
            (
                row.into_iter().zip(gain).map(|(x, y)| x * &scale + y * &below).collect(),
                below * later_below,
            )
        };
        Self {
            rows,
            sums: self.sums.into_iter().zip(gains).map(sum).collect(),
            divisor: self.divisor * &later.divisor,
        }
    }

    fn apply(&self, window: &mut Window, sums: &mut Sums) {
        for (total, (row, below)) in sums.totals.iter_mut().zip(&self.sums) {
            *total += dot(row, &window.terms) / (below * &self.divisor).complete();
        }
        window.terms =
            self.rows.iter().map(|row| dot(row, &window.terms) / &self.divisor).collect();
    }
}

/// Moves a window on by one block.
fn leap(
    recurrence: &Recurrence,
    window: &mut Window,
    sums: &mut Sums,
    steps: usize,
    context: &Context,
) -> Result<(), Error> {
    Block::new(recurrence, window.n, window.n + steps, sums.totals.len(), context)?
        .apply(window, sums);
    window.n += steps;
    Ok(())
}

/// Moves a window on in blocks, for as long as its terms are so long that this pays.
pub(super) fn advance(
    recurrence: &Recurrence,
    window: &mut Window,
    sums: &mut Sums,
    context: &Context,
) -> Result<(), Error> {
    let (order, mut before) = (recurrence.order(), usize::MAX);
    loop {
        // A block costs r³ products of its own length, and a step r short ones of the terms' length.
        let length = window.length() as usize;
        let steps = length / 2 / (recurrence.a[0].significant_bits() as usize + 24);
        if !recurrence.is_exact()
            || length >= before
            || length < 2000 * order.pow(3)
            || steps < 2 * order
        {
            return Ok(());
        }
        leap(recurrence, window, sums, steps, context)?;
        before = length;
    }
}

#[cfg(test)]
mod tests {
    use arcangle_algebra::IntPoly;

    use super::*;
    use crate::BallPoly;

    #[test]
    fn blocks_give_the_sums_of_single_steps() {
        for (a, b) in [
            (&[14, 3][..], &[5][..]),
            (&[50, -7, 4], &[3, 1]),
            (&[90, 9, -8, 3], &[-9, 4, 2]),
            (&[200, 0, 9, 0, 3], &[0, 9, 0, 6]),
        ] {
            let [a, b] =
                [a, b].map(|p| BallPoly::from_int_poly(&IntPoly::new(p.iter().copied()), 64));
            let (recurrence, context) = (Recurrence::new(&a, &b, 60).0, Context::new(64));
            let [single, split] = [&[][..], &[77, 16, 130]].map(|blocks| {
                let (mut window, mut sums) = (Window::new(&recurrence, 2000), Sums::new(3));
                blocks.iter().for_each(|&steps| {
                    leap(&recurrence, &mut window, &mut sums, steps, &context).unwrap()
                });
                recurrence.finish(&mut window, &context, |n, y| sums.add(n, y)).unwrap();
                sums.finish().collect_vec()
            });
            assert!(single[0].significant_bits() > 1980);
            assert!(single.into_iter().zip(split).all(|(x, y)| (x - y).abs() < 500));
        }
    }
}
