//! Integrals of partial fractions over one interval, in closed form.

use std::borrow::Cow;
use std::sync::Arc;

use itertools::{Itertools, izip};

use crate::partial_fractions::Pole;
use crate::{Ball, BallPoly, ComplexBall, Context, Error, PartialFractions};

/// An interval with the integrals of 1/(t − ρ)ᵏ over it, made by [`PartialFractions::span`].
///
/// Every function with the same poles, and every moment of it, is a dot product with this table.
#[derive(Clone, Debug)]
pub struct Span {
    poles: Arc<[Pole]>,
    a: Ball,
    b: Ball,
    /// For each pole and k = 1, 2, …; doubled for a pole that stands for its conjugate too.
    table: Vec<Vec<ComplexBall>>,
}

/// A function as Σ c/(t − ρ)ᵏ plus a polynomial in s = t − γ.
#[derive(Clone)]
struct Anchored {
    terms: Vec<Vec<ComplexBall>>,
    polynomial: Vec<Ball>,
}

impl Span {
    pub(crate) fn new(
        poles: &Arc<[Pole]>,
        a: &Ball,
        b: &Ball,
        context: &Context,
    ) -> Result<Self, Error> {
        let table = context.map(poles.len(), 300, |i| {
            let pole = &poles[i];
            let (from_a, from_b) = (&pole.at - a, &pole.at - b);
            let at_a = -from_a.recip();
            // Seen from a point off the segment, the segment subtends less than π, so the
            // continuous logarithm changes by the principal logarithm of the quotient. From a
            // point on it the quotient lies on the cut, and the ball is infinite.
            let mut row = vec![(-(&from_b * &at_a)).ln()];
            if pole.order > 1 {
                let at_b = -from_b.recip();
                let (mut power_a, mut power_b) = (at_a.clone(), at_b.clone());
                row.push(&at_a - &at_b);
                for k in 2..pole.order as i64 {
                    (power_a, power_b) = (power_a * &at_a, power_b * &at_b);
                    row.push(
                        &(&power_a - &power_b) * &Ball::from_i64(k, context.precision()).recip(),
                    );
                }
            }
            if !pole.is_real {
                row.iter_mut().for_each(|entry| *entry = entry.shift(1));
            }
            Ok::<_, Error>(row)
        })?;
        Ok(Self { poles: Arc::clone(poles), a: a.clone(), b: b.clone(), table })
    }

    /// This span if it was made for the function's poles, and a new one otherwise.
    fn suited_to(&self, f: &PartialFractions) -> Result<Cow<'_, Self>, Error> {
        Ok(if Arc::ptr_eq(&self.poles, &f.poles) {
            Cow::Borrowed(self)
        } else {
            Cow::Owned(f.span(&self.a, &self.b)?)
        })
    }

    /// The integral of the pole terms plus that of a polynomial in t − anchor.
    fn sum(&self, terms: &[Vec<ComplexBall>], polynomial: &[Ball], anchor: &Ball) -> Ball {
        let pairs = terms.iter().zip(&self.table).flat_map(|(coeffs, row)| coeffs.iter().zip(row));
        let sum =
            pairs.map(|(c, integral)| c.re_of_product(integral)).reduce(|sum, term| sum + term);
        let sum = sum.unwrap_or_else(|| Ball::from_i64(0, anchor.precision()));
        if polynomial.is_empty() {
            return sum;
        }
        let antiderivative = BallPoly::new(polynomial.iter().zip(1i64..).map(|(c, k)| c / k));
        let [at_a, at_b] =
            [&self.a - anchor, &self.b - anchor].map(|s| antiderivative.eval(&s) * s);
        sum + (at_b - at_a)
    }

    /// The integral of `f` over the span.
    pub fn integral(&self, f: &PartialFractions) -> Result<Ball, Error> {
        Ok(self.suited_to(f)?.sum(
            &f.terms,
            &f.polynomial.coeffs,
            &Ball::from_i64(0, f.context.precision()),
        ))
    }

    /// The integrals of f(t)·(t − anchor)ᵉ over the span, for each e in `powers`.
    ///
    /// For e < 0, the Taylor terms of f at the anchor below order −e are left out, so that the
    /// integrand has no pole there. If f vanishes to that order, they are zero and the result is
    /// the plain integral, although the anchor is known only as a ball.
    pub fn moments<const N: usize>(
        &self,
        f: &PartialFractions,
        anchor: &Ball,
        powers: [i32; N],
    ) -> Result<[Ball; N], Error> {
        let span = self.suited_to(f)?;
        let offsets = f.poles.iter().map(|pole| &pole.at - anchor).collect_vec();
        let start =
            Anchored { terms: f.terms.clone(), polynomial: f.polynomial.shifted(anchor).coeffs };
        let mut moments = powers.map(|_| Ball::whole(2));
        let mut record = |power: i32, g: &Anchored| {
            if powers.contains(&power) {
                let sum = span.sum(&g.terms, &g.polynomial, anchor);
                moments
                    .iter_mut()
                    .zip(powers)
                    .filter(|(_, e)| *e == power)
                    .for_each(|(slot, _)| *slot = sum.clone());
            }
            f.context.check()
        };
        record(0, &start)?;
        let (lowest, highest) =
            powers.iter().fold((0, 0), |(low, high), &e| (e.min(low), e.max(high)));
        if lowest < 0 {
            let (mut g, inverses) =
                (start.clone(), offsets.iter().map(ComplexBall::recip).collect_vec());
            for power in (lowest..0).rev() {
                g.divide(&inverses);
                record(power, &g)?;
            }
        }
        let mut g = start;
        for power in 1..=highest {
            if power as usize >= f.decay {
                g.carry_residues(&f.poles);
            }
            g.multiply(&offsets);
            record(power, &g)?;
        }
        Ok(moments)
    }
}

impl Anchored {
    /// Multiplies the polynomial by s, and adds the constant that [`Self::multiply`] leaves out.
    fn carry_residues(&mut self, poles: &[Pole]) {
        let residues = poles
            .iter()
            .zip(&self.terms)
            .map(|(pole, row)| row[0].re().shift((!pole.is_real).into()));
        let constant = residues.reduce(|sum, residue| sum + residue);
        self.polynomial.insert(0, constant.unwrap_or_else(|| Ball::from_i64(0, 2)));
    }

    /// Multiplies the pole terms by s. With δ = ρ − γ, s/(t − ρ)ᵏ = δ/(t − ρ)ᵏ + 1/(t − ρ)ᵏ⁻¹.
    fn multiply(&mut self, offsets: &[ComplexBall]) {
        for (row, offset) in izip!(&mut self.terms, offsets) {
            for k in 0..row.len() {
                let product = &row[k] * offset;
                row[k] = match row.get(k + 1) {
                    Some(next) => product + next,
                    None => product,
                };
            }
        }
    }

    /// Replaces f by the divided difference (f(t) − f(γ))/s, which undoes [`Self::multiply`].
    fn divide(&mut self, inverse_offsets: &[ComplexBall]) {
        self.polynomial.drain(..self.polynomial.len().min(1));
        for (row, inverse) in izip!(&mut self.terms, inverse_offsets) {
            for k in (0..row.len()).rev() {
                row[k] = match row.get(k + 1) {
                    Some(next) => (&row[k] - next) * inverse,
                    None => &row[k] * inverse,
                };
            }
        }
    }
}
