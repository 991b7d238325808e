//! Definite integrals of a rational function times the square root of another.

use arcangle_algebra::{IntPoly, RationalFunction, RealAlgebraic, RealRoot};
use arcangle_integrate::{Ball, PartialFractions, Quadrature};
use itertools::Itertools;
use rug::{Complete, Rational};

use crate::algorithm::knots::between;
use crate::algorithm::solution::sum;
use crate::algorithm::speed::split_square;
use crate::base::error::{Error, ErrorKind};
use crate::base::limits::Limit;
use crate::base::options::{Integrator, Options};
use crate::curve::integrand::Integrand;
use crate::curve::segment::check_order;
use crate::number::certify::{Attempt, certify, describe};
use crate::number::real::Real;

/// Writes √(P/Q) as |h/Q|·√f with f squarefree, and returns h/Q and f.
fn extract_square(radicand: &RationalFunction) -> Result<(RationalFunction, IntPoly), Error> {
    let (h, f) = split_square(&(radicand.numerator() * radicand.denominator()));
    Ok((RationalFunction::new(h, radicand.denominator().clone())?, f))
}

/// The function rational·√f over intervals on which it is analytic, each with a sign.
struct Part {
    rational: RationalFunction,
    f: IntPoly,
    intervals: Vec<([RealAlgebraic; 2], i64)>,
}

impl Part {
    /// The part between a simple zero of f at `end` and a rational point. With x = end + w·s², the
    /// root's singularity becomes a factor s. `None` means that a pole at the end remains.
    fn substituted(
        &self,
        end: &Rational,
        inner: &Rational,
        sign: i64,
    ) -> Result<Option<Self>, Error> {
        let width = (inner - end).complete();
        let x = &(&RationalFunction::variable().pow(2) * &RationalFunction::constant(&width))
            + &RationalFunction::constant(end);
        let (outside, f) = extract_square(&RationalFunction::from(self.f.clone()).compose(&x)?)?;
        // dx/ds and the factor outside have no root for 0 < s ≤ 1, so one point tells their sign.
        let factor = &outside * &x.derivative();
        let sign = sign * factor.eval(&1.into())?.cmp0() as i64;
        let rational = &self.rational.compose(&x)? * &factor;
        let unit = [0, 1].map(|s| Rational::from(s).into());
        Ok(rational.eval(&0.into()).is_ok().then(|| Self {
            rational,
            f,
            intervals: vec![(unit, sign)],
        }))
    }

    fn enclose(&self, attempt: &Attempt<'_>) -> Result<Ball, Error> {
        let (above, below, context) =
            (self.rational.numerator(), self.rational.denominator(), &attempt.context);
        let total = |integral: &dyn Fn(&Ball, &Ball) -> Result<Ball, arcangle_integrate::Error>| {
            let term = |(ends, sign): &([RealAlgebraic; 2], i64)| {
                let [a, b] =
                    ends.each_ref().map(|end| Ball::from_algebraic(end, attempt.precision()));
                Ok::<_, Error>(integral(&a, &b)? * *sign)
            };
            Ok(sum(&self.intervals.iter().map(term).collect::<Result<Vec<_>, _>>()?))
        };
        if self.f.is_constant() && attempt.options.integrator == Integrator::ClosedForm {
            let (fractions, root) = (
                PartialFractions::new(above, below, context)?,
                Ball::from_integer(self.f.leading(), attempt.precision()).sqrt(),
            );
            return total(&|a, b| Ok(fractions.integral(a, b)? * &root));
        }
        let accuracy = attempt.quadrature_accuracy(true)?;
        let weight = Quadrature::with_radicand(below, &self.f, context)?.aim_at(accuracy);
        total(&|a, b| weight.integral(above, a, b))
    }
}

/// An integral's exact preparation.
struct Setting<'a> {
    domain: [&'a Rational; 2],
    variable: &'a str,
    options: &'a Options,
}

impl Setting<'_> {
    /// The ends of the domain, and between them the roots of p inside it.
    fn cut_at_roots(&self, p: &IntPoly) -> Result<Vec<RealAlgebraic>, Error> {
        let [a, b] = self.domain.map(|end| RealAlgebraic::from(end.clone()));
        let roots = self.options.root_finder().roots_in(p, self.domain[0], self.domain[1])?;
        let inside = roots
            .into_iter()
            .map(RealRoot::into_value)
            .filter(|x| *x != a && *x != b)
            .collect_vec();
        Ok([a].into_iter().chain(inside).chain([b]).collect())
    }

    fn check_radicand(&self, radicand: &RationalFunction) -> Result<(), Error> {
        let (_, odd_part) = extract_square(radicand)?;
        match self
            .cut_at_roots(&odd_part)?
            .iter()
            .tuple_windows()
            .find(|(a, b)| odd_part.sign_at(&between(a, b)).is_lt())
        {
            Some((a, b)) => Err(Error::invalid(format!(
                "the radicand is negative between {0} = {1} and {0} = {2}",
                self.variable,
                describe(a),
                describe(b)
            ))),
            None => Ok(()),
        }
    }

    fn pole(&self, place: &RealAlgebraic) -> Error {
        Error::new(
            ErrorKind::Pole,
            format!(
                "the integrand has a pole at {} = {}, in the domain",
                self.variable,
                describe(place)
            ),
        )
    }

    fn parts(&self, integrand: &Integrand) -> Result<Vec<Part>, Error> {
        let (outside, f) = extract_square(&integrand.radicand)?;
        let mut main = Part { rational: &integrand.factor * &outside, f, intervals: Vec::new() };
        if let [_, pole, _, ..] = &self.cut_at_roots(main.rational.denominator())?[..] {
            return Err(self.pole(pole));
        } else if outside.is_zero() {
            return Ok(Vec::new());
        }
        // The absolute value changes its sign only at these points.
        let signed = outside.numerator() * outside.denominator();
        let cuts = self.cut_at_roots(&signed)?.into_iter().tuple_windows();
        main.intervals = cuts
            .map(|(a, b)| (signed.sign_at(&between(&a, &b)) as i64, [a, b]))
            .map(|(sign, ends)| (ends, sign))
            .collect();

        let mut parts = Vec::new();
        for (side, end) in self.domain.into_iter().enumerate() {
            if main.f.sign_at(end).is_eq() {
                let index = side * (main.intervals.len() - 1);
                let ([a, b], sign) = &main.intervals[index];
                // A linear radicand becomes rational under the substitution, on the whole interval.
                let far = [b, a][side].as_rational().filter(|_| {
                    main.f.degree() == 1 && main.rational.eval(self.domain[1 - side]).is_ok()
                });
                let inner = far.cloned().unwrap_or_else(|| between(a, b));
                parts.push(
                    main.substituted(end, &inner, *sign)?
                        .ok_or_else(|| self.pole(&end.clone().into()))?,
                );
                main.intervals[index].0[side] = inner.into();
            } else if main.rational.eval(end).is_err() {
                return Err(self.pole(&end.clone().into()));
            }
        }
        main.intervals.retain(|([a, b], _)| a != b);
        parts.extend((!main.intervals.is_empty()).then_some(main));
        Ok(parts)
    }
}

/// The integral over [a, b]. The options' digits, route, limits and cancel flag apply.
///
/// The radicand may have zeros of even multiplicity inside, and any zero at an end. An end may be
/// singular like 1/√x. Any other pole in the domain, or a negative radicand, is an error that
/// gives its place.
///
/// ```
/// use arcangle::{Options, Parser};
///
/// let half_disc = Parser::new().integrand("2 sqrt(1 - x^2)")?;
/// let area = arcangle::integrate(&half_disc, (&(-1).into(), &1.into()), &Options::new())?;
/// assert_eq!(area.to_string(), "3.14159265358979");
/// # Ok::<(), arcangle::Error>(())
/// ```
pub fn integrate(
    integrand: &Integrand,
    (a, b): (&Rational, &Rational),
    options: &Options,
) -> Result<Real, Error> {
    let (limits, degree) =
        (&options.limits, integrand.factor.degree() + integrand.radicand.degree());
    options.check_digits()?;
    check_order(a, b)?;
    integrand
        .conditions
        .iter()
        .chain([&integrand.factor, &integrand.radicand])
        .try_for_each(|f| limits.check_function(f))?;
    limits.check_domain([a, b], degree)?;
    limits.check_result(degree, options.digits)?;
    // The substitution at an end multiplies the coefficients by powers of the end's own digits.
    let end_bits = [a, b]
        .iter()
        .map(|x| x.numer().significant_bits() + x.denom().significant_bits())
        .max()
        .unwrap_or(0);
    if integrand.radicand.degree() > 0 {
        limits.check(
            Limit::PolynomialBits,
            degree.pow(2) as u64 * u64::from(end_bits),
            "the number of bits in a polynomial moved onto the domain",
        )?;
    }
    let setting = Setting { domain: [a, b], variable: &integrand.variable, options };
    integrand
        .conditions
        .iter()
        .unique()
        .try_for_each(|radicand| setting.check_radicand(radicand))?;
    let parts = setting.parts(integrand)?;
    certify(options, options.digits, 40 + 2 * degree as u32, |attempt| {
        attempt.round_signed(&sum(&parts
            .iter()
            .map(|part| part.enclose(attempt))
            .collect::<Result<Vec<_>, _>>()?))
    })
}
