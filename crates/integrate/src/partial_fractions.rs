//! Partial fractions of a real rational function, over the complex roots of its denominator.

use std::sync::Arc;

use arcangle_algebra::{FieldPoly, IntPoly};
use itertools::Itertools;

use crate::complex_poly::GaussianPoly;
use crate::complex_roots::{gaussian_roots, roots_of_factor};
use crate::{Ball, BallPoly, ComplexBall, Context, Error, Span};

/// A real pole, or one of two conjugate poles.
#[derive(Debug)]
pub(crate) struct Pole {
    pub(crate) at: ComplexBall,
    pub(crate) is_real: bool,
    /// No expansion over this pole has a higher order.
    pub(crate) order: usize,
}

/// A rational function as a polynomial plus Σ c/(t − ρ)ᵏ, which integrates in closed form.
///
/// Numerator and denominator need not be coprime, and poles may be repeated. The terms cancel
/// when poles are far away or clustered; the balls then widen, and more precision narrows them.
/// The [crate documentation](crate) has an example.
#[derive(Clone, Debug)]
pub struct PartialFractions {
    pub(crate) poles: Arc<[Pole]>,
    /// For each pole, the coefficients of 1/(t − ρ), 1/(t − ρ)², …
    pub(crate) terms: Vec<Vec<ComplexBall>>,
    pub(crate) polynomial: BallPoly,
    /// Its product with any lower power of t vanishes at infinity, and so has no polynomial part.
    pub(crate) decay: usize,
    pub(crate) context: Context,
}

/// A denominator with its roots. Pole i is a simple root of `factors[owners[i]]`.
struct Denominator<'a> {
    poly: &'a FieldPoly,
    factors: Vec<(FieldPoly, u32)>,
    poles: Arc<[Pole]>,
    owners: Vec<usize>,
}

/// Divides a truncated power series by another that is at least as long.
fn divide_series(series: &mut [ComplexBall], divisor: &[ComplexBall]) {
    let inverse = divisor[0].recip();
    for k in 0..series.len() {
        series[k] = (1..=k).fold(series[k].clone(), |rest, j| rest - &divisor[j] * &series[k - j])
            * &inverse;
    }
}

impl<'a> Denominator<'a> {
    /// Prepares for expansions over powers of `poly` up to `max_power`.
    fn new(poly: &'a FieldPoly, max_power: u32, context: &Context) -> Result<Self, Error> {
        if poly.is_zero() {
            return Err(arcangle_algebra::Error::DivisionByZero.into());
        }
        let factors = poly.squarefree_factors();
        let (mut poles, mut owners) = (Vec::new(), Vec::new());
        for (owner, (factor, multiplicity)) in factors.iter().enumerate() {
            for root in roots_of_factor(factor, *multiplicity, context)? {
                let at = root.value.with_precision(context.precision());
                poles.push(Pole {
                    at,
                    is_real: root.is_real,
                    order: (multiplicity * max_power) as usize,
                });
                owners.push(owner);
            }
        }
        Ok(Self { poly, factors, poles: poles.into(), owners })
    }

    /// Expands numerator / denominator^power.
    ///
    /// At a pole ρ of order k, the coefficients are the first k of the Taylor series of the
    /// function times (t − ρ)ᵏ. The factor that vanishes at ρ does so exactly, so dividing it by
    /// t − ρ just drops its constant term.
    fn expand(
        &self,
        numerator: &FieldPoly,
        power: u32,
        context: &Context,
    ) -> Result<PartialFractions, Error> {
        let precision = context.precision();
        let scale =
            Ball::from_element(&self.poly.content(&self.factors), precision).pow(power).recip();
        let above = GaussianPoly::real(numerator).enclose(precision);
        let below = self
            .factors
            .iter()
            .map(|(factor, _)| GaussianPoly::real(factor).enclose(precision))
            .collect_vec();
        let products = 16 * (numerator.degree() + self.poly.degree());
        let terms = context.map(self.poles.len(), products, |i| {
            let (at, owner) = (&self.poles[i].at, self.owners[i]);
            let order = (self.factors[owner].1 * power) as usize;
            let mut series = above.taylor(at, order);
            for (j, (factor, (_, multiplicity))) in below.iter().zip(&self.factors).enumerate() {
                let skip = usize::from(j == owner);
                let divisor = factor.taylor(at, order + skip);
                for _ in 0..multiplicity * power {
                    context.check()?;
                    divide_series(&mut series, &divisor[skip..]);
                }
            }
            Ok::<_, Error>(series.iter().rev().map(|c| c * &scale).collect())
        })?;
        let mut polynomial = BallPoly::new([]);
        if numerator.degree() >= self.poly.degree() * power as usize {
            let quotient = numerator.div_rem(&self.poly.pow(power))?.0;
            polynomial = BallPoly::from_field_poly(&quotient, precision);
        }
        Ok(PartialFractions {
            poles: Arc::clone(&self.poles),
            terms,
            polynomial,
            decay: (self.poly.degree() * power as usize).saturating_sub(numerator.degree()),
            context: context.clone(),
        })
    }
}

impl PartialFractions {
    /// Expands numerator / denominator. Fails if the denominator is zero.
    pub fn new(
        numerator: &IntPoly,
        denominator: &IntPoly,
        context: &Context,
    ) -> Result<Self, Error> {
        Self::over_field(&numerator.clone().into(), &denominator.clone().into(), context)
    }

    /// [The same](Self::new), over a number field.
    pub fn over_field(
        numerator: &FieldPoly,
        denominator: &FieldPoly,
        context: &Context,
    ) -> Result<Self, Error> {
        Denominator::new(denominator, 1, context)?.expand(numerator, 1, context)
    }

    /// Expands numerator / denominator and its square, which can then share each [`Span`].
    pub fn with_square(
        numerator: &IntPoly,
        denominator: &IntPoly,
        context: &Context,
    ) -> Result<[Self; 2], Error> {
        Self::with_square_over_field(
            &numerator.clone().into(),
            &denominator.clone().into(),
            context,
        )
    }

    /// [The same](Self::with_square), over a number field.
    pub fn with_square_over_field(
        numerator: &FieldPoly,
        denominator: &FieldPoly,
        context: &Context,
    ) -> Result<[Self; 2], Error> {
        let denominator = Denominator::new(denominator, 2, context)?;
        Ok([
            denominator.expand(numerator, 1, context)?,
            denominator.expand(&numerator.pow(2), 2, context)?,
        ])
    }

    /// Expands θ′ = (xy′ − yx′)/(x² + y²), the rate at which the vector (x, y) turns, and θ′².
    ///
    /// This is [`with_square`](Self::with_square), but usually from a polynomial of half the
    /// degree and without evaluating any: θ′ = Im Σ 1/(t − ρ) over the roots of x + iy.
    pub fn turning_with_square(
        x: &IntPoly,
        y: &IntPoly,
        context: &Context,
    ) -> Result<[Self; 2], Error> {
        Self::turning_over_field(&x.clone().into(), &y.clone().into(), context)
    }

    /// [The same](Self::turning_with_square), over a number field.
    #[doc(hidden)]
    pub fn turning_over_field(
        x: &FieldPoly,
        y: &FieldPoly,
        context: &Context,
    ) -> Result<[Self; 2], Error> {
        let norm = &(x * x) + &(y * y);
        if norm.is_constant() || !norm.gcd(&norm.derivative()).is_constant() {
            return Self::with_square_over_field(
                &(&(x * &y.derivative()) - &(y * &x.derivative())),
                &norm,
                context,
            );
        }
        // The norm is squarefree, so the roots are simple, and none is real or another's conjugate.
        let precision = context.precision();
        let roots = gaussian_roots(GaussianPoly { re: x, im: Some(y) }, context)?;
        let poles: Arc<[Pole]> = roots
            .iter()
            .map(|root| Pole { at: root.with_precision(precision), is_real: false, order: 2 })
            .collect();
        // Near ρ, 2iθ′ = 1/(t − ρ) + h + …, where h = Σ 1/(ρ − σ) − Σ 1/(ρ − σ̄) over the other
        // roots and all conjugates. So θ′² = −1/4 / (t − ρ)² − h/2 / (t − ρ) + …
        let pairs = context.map(poles.len(), 10 * poles.len(), |i| {
            let pair = |other: &Pole| {
                ((&poles[i].at - &other.at).recip(), (&poles[i].at - other.at.conj()).recip())
            };
            Ok::<_, Error>(poles[..i].iter().map(pair).collect_vec())
        })?;
        let h = context.map(poles.len(), 8 * poles.len(), |i| {
            let own = ComplexBall::from(poles[i].at.im().recip().shift(-1)).times_i();
            let h = pairs[i].iter().fold(own, |h, (direct, mirrored)| h + direct - mirrored);
            let later = pairs[i + 1..].iter().map(|row| &row[i]);
            Ok::<_, Error>(later.fold(h, |h, (direct, mirrored)| h - direct + mirrored.conj()))
        })?;
        let minus_one = ComplexBall::from(Ball::from_i64(-1, precision));
        let first = vec![vec![minus_one.shift(-1).times_i()]; poles.len()];
        let second = h.into_iter().map(|h| vec![-h.shift(-1), minus_one.shift(-2)]).collect();
        // The leading terms of xy′ − yx′ cancel, so θ′ falls like 1/t².
        let expansion = |terms, decay| Self {
            poles: Arc::clone(&poles),
            terms,
            polynomial: BallPoly::new([]),
            decay,
            context: context.clone(),
        };
        Ok([expansion(first, 2), expansion(second, 4)])
    }

    /// The logarithms that integrals from a to b need. They are most of an integral's cost.
    pub fn span(&self, a: &Ball, b: &Ball) -> Result<Span, Error> {
        Span::new(&self.poles, a, b, &self.context)
    }

    /// The integral from a to b. A root of the denominator between them gives the whole line.
    pub fn integral(&self, a: &Ball, b: &Ball) -> Result<Ball, Error> {
        self.span(a, b)?.integral(self)
    }
}
