//! Comparing each kind of claim with its certified value.

use arcangle_algebra::{Isolation, RealAlgebraic, RootFinder};
use itertools::Itertools;
use rug::Rational;

use crate::base::error::{Error, ErrorKind};
use crate::base::limits::{Limit, Limits};
use crate::number::certify::describe;
use crate::number::decimal::Decimal;
use crate::number::real::Real;
use crate::read::json::{Json, Object};
use crate::read::parser::Parser;
use crate::result::segment::Reparameterization;
use crate::result::whole::SUMMARY_KEYS;
use crate::tasks::verify::Finding;
use crate::tasks::verify::verdict::{Verdict, distance, units_off};

pub(super) struct Judge {
    parser: Parser,
    /// Whether the file is one of ours, in which no figure may be off at all.
    pub(super) is_strict: bool,
    /// Where in the file the figures are.
    pub(super) prefix: String,
    pub(super) findings: Vec<Finding>,
}

/// A number as a file claims it.
enum Claim {
    Printed(Decimal),
    Enclosure(Real),
    Fraction(Rational),
}

fn length(decimal: &Decimal) -> u32 {
    decimal.mantissa.as_abs().to_string().len() as u32
}

fn holds(is_right: bool) -> Verdict {
    if is_right { Verdict::Holds } else { Verdict::Wrong { units: 0 } }
}

/// Whether the true value is within `radius` of `center`.
fn lies_within(truth: &Real, center: &Rational, radius: &Rational) -> Verdict {
    let is_proved = (center - truth.midpoint()).abs() + truth.radius() <= *radius;
    if !is_proved && distance(center, truth) <= *radius {
        Verdict::Undecided
    } else {
        holds(is_proved)
    }
}

/// The true value with a few more digits than the claim, and still within one unit of the truth.
fn shown(truth: &Real, claimed_digits: u32) -> String {
    if truth.is_exact() { truth.to_string() } else { truth.abridged((claimed_digits + 3).max(8)) }
}

impl Judge {
    pub(super) fn new(parser: Parser, is_strict: bool) -> Self {
        Self { parser, is_strict, prefix: String::new(), findings: Vec::new() }
    }

    fn add(
        &mut self,
        figure: &str,
        claimed: impl ToString,
        certified: impl ToString,
        verdict: Verdict,
    ) {
        let figure = format!("{}{figure}", self.prefix);
        self.findings.push(Finding {
            figure,
            claimed: claimed.to_string(),
            certified: certified.to_string(),
            verdict,
        });
    }

    fn claim(&self, json: Json<'_>) -> Result<Claim, Error> {
        if json.is_object() {
            return self.parser.json_real(json).map(Claim::Enclosure);
        }
        let text = json.text()?;
        if text.contains('/') {
            self.parser.number(&text).map(Claim::Fraction)
        } else {
            self.parser.decimal(&text).map(Claim::Printed)
        }
    }

    /// The most significant digits of any claim among these values and lists.
    pub(super) fn most_digits<'a>(
        &self,
        values: impl Iterator<Item = Json<'a>>,
    ) -> Result<u32, Error> {
        let mut most = 0;
        for value in values {
            for item in if value.is_list() { value.list()? } else { vec![value] } {
                // A claim that cannot be read is reported, with its key, when it is judged.
                most = most.max(match self.claim(item) {
                    Ok(Claim::Printed(x)) => length(&x),
                    Ok(Claim::Enclosure(Real { mid, rad })) => {
                        length(&mid)
                            + if rad.mantissa.is_zero() {
                                0
                            } else {
                                (mid.exponent - rad.exponent - 1).max(0) as u32
                            }
                    }
                    // A wrong fraction can match as many digits as it has above and below the line.
                    Ok(Claim::Fraction(x)) => {
                        (x.numer().significant_bits() + x.denom().significant_bits()) / 3
                    }
                    Err(error) if error.kind() == ErrorKind::Limit => return Err(error),
                    Err(_) => 0,
                });
            }
        }
        Ok(most)
    }

    fn real(&mut self, figure: &str, json: Json<'_>, truth: &Real) -> Result<(), Error> {
        let (claimed, digits, verdict) = match self
            .claim(json)
            .map_err(|error| error.within(figure))?
        {
            Claim::Fraction(x) => (x.to_string(), 12, lies_within(truth, &x, &Rational::new())),
            Claim::Printed(x) => (x.to_string(), length(&x), Verdict::of_decimal(&x, truth)),
            Claim::Enclosure(x) => {
                let verdict = match (
                    lies_within(truth, &x.midpoint(), &x.radius()),
                    units_off(&x.mid, truth),
                ) {
                    (Verdict::Holds, 0) => Verdict::Correct,
                    // Another tool's ball need not have a correctly rounded midpoint.
                    (verdict, units) if !verdict.is_wrong() && (units == 0 || !self.is_strict) => {
                        verdict
                    }
                    (_, units) => Verdict::Wrong { units },
                };
                (
                    if x.is_exact() {
                        x.to_string()
                    } else {
                        format!("{x} ± {}", x.radius_text())
                    },
                    length(&x.mid),
                    verdict,
                )
            }
        };
        self.add(figure, claimed, shown(truth, digits), verdict);
        Ok(())
    }

    /// The items of a claimed list, or none if it is absent or has the wrong length.
    fn items<'a>(
        &mut self,
        object: &Object<'a>,
        key: &str,
        count: usize,
    ) -> Result<Vec<(String, Json<'a>)>, Error> {
        let Some(items) = object.read(key, Json::list)? else { return Ok(Vec::new()) };
        if items.len() != count {
            self.add(&format!("length of {key}"), items.len(), count, holds(false));
            return Ok(Vec::new());
        }
        Ok(items.into_iter().enumerate().map(|(i, item)| (format!("{key}[{i}]"), item)).collect())
    }

    pub(super) fn summary(
        &mut self,
        object: &Object<'_>,
        mu: &Real,
        u: &[Real; 3],
    ) -> Result<(), Error> {
        let mut figures = SUMMARY_KEYS.into_iter().zip([mu].into_iter().chain(u));
        figures.try_for_each(|(key, truth)| {
            object.get(key).map_or(Ok(()), |json| self.real(key, json, truth))
        })
    }

    pub(super) fn reals(
        &mut self,
        object: &Object<'_>,
        key: &str,
        truths: &[Real],
    ) -> Result<(), Error> {
        self.items(object, key, truths.len())?
            .into_iter()
            .zip(truths)
            .try_for_each(|((figure, json), truth)| self.real(&figure, json, truth))
    }

    pub(super) fn multiplicities(
        &mut self,
        object: &Object<'_>,
        result: &Reparameterization,
    ) -> Result<(), Error> {
        for ((figure, json), truth) in self
            .items(object, "multiplicity", result.pieces() + 1)?
            .into_iter()
            .zip(result.multiplicity())
        {
            let claimed = json
                .text()
                .and_then(|text| self.parser.number(&text))
                .map_err(|error| error.within(&figure))?;
            self.add(&figure, &claimed, truth, holds(claimed == truth));
        }
        Ok(())
    }

    /// A claimed exact knot as text, and whether it is this one.
    fn exact_knot(
        &self,
        json: Json<'_>,
        truth: &RealAlgebraic,
        finder: &RootFinder,
    ) -> Result<(String, bool), Error> {
        if !json.is_object() {
            let claimed = self.parser.number(&json.text()?)?;
            return Ok((claimed.to_string(), truth.cmp_rational(&claimed).is_eq()));
        }
        let object = json.object()?;
        // A knot's polynomial has up to twelve times the curve's degree and bits.
        let raise = |limits: Limits, (limit, factor): (Limit, u64)| {
            limits.clone().with(limit, limits.get(limit).saturating_mul(factor))
        };
        let factors = [
            (Limit::Degree, 12),
            (Limit::CoefficientBits, 12),
            (Limit::PolynomialBits, 144),
            (Limit::Expansion, 12),
            (Limit::InputBytes, 12),
        ];
        let parser =
            Parser::new().limits(factors.into_iter().fold(self.parser.limits.clone(), raise));
        let p = object
            .require("polynomial", |json| parser.polynomial(&json.text()?))?
            .numerator()
            .clone();
        let (low, high) = object.require("interval", |json| {
            Parser::pair(parser.each_number(
                json.list()?.into_iter().map(Json::text).collect::<Result<Vec<_>, _>>()?,
            )?)
        })?;
        let is_root = !p.is_zero()
            && truth.cmp_rational(&low).is_ge()
            && truth.cmp_rational(&high).is_le()
            && truth.is_root_of(&p);
        // Our own bounds isolate the root of our own polynomial, so any interval within them does.
        let is_within_ours =
            p == truth.polynomial() && matches!(truth.bounds(), (a, b) if a <= low && high <= b);
        let is_right = is_root && (is_within_ours || finder.roots_in(&p, &low, &high)?.len() == 1);
        Ok((format!("a root of degree {}", p.degree()), is_right))
    }

    pub(super) fn exact_knots(
        &mut self,
        object: &Object<'_>,
        result: &Reparameterization,
    ) -> Result<(), Error> {
        let finder = result.fit.problem.options.root_finder().isolation(Isolation::Descartes);
        for ((figure, json), truth) in self
            .items(object, "exact_knots", result.pieces() + 1)?
            .into_iter()
            .zip(result.exact_knots())
        {
            let (claimed, is_right) =
                self.exact_knot(json, truth, &finder).map_err(|error| error.within(&figure))?;
            self.add(&figure, claimed, describe(truth), holds(is_right));
        }
        Ok(())
    }

    /// Whether the map meets the target or has the pieces that its options ask for.
    pub(super) fn goal(&mut self, result: &Reparameterization) {
        let options = &result.fit.problem.options;
        if let Some(target) = &options.target {
            // No uniformity exceeds 1, so this interval is as good as [target, ∞).
            self.add(
                "target",
                format!("at least {target}"),
                shown(result.u_final(), 12),
                lies_within(result.u_final(), &2.into(), &Rational::from(2 - target)),
            );
        }
        if let Some(pieces) = options.pieces.filter(|_| !result.fit.problem.speed.is_zero()) {
            self.add("pieces", pieces, result.pieces(), holds(pieces == result.pieces()));
        }
    }

    /// A looser bound than ours holds. One that is tighter by more than our own slack of two units
    /// in the seventh digit is refuted.
    pub(super) fn bounds(&mut self, claims: &Object<'_>, truths: &[Real; 2]) -> Result<(), Error> {
        for ((key, side), truth) in [("lower", 1), ("upper", -1)].into_iter().zip_eq(truths) {
            let Some(claim) = claims.read(key, |json| self.claim(json))? else { continue };
            let (claimed, value) = match claim {
                Claim::Printed(x) | Claim::Enclosure(Real { mid: x, .. }) => {
                    (x.to_string(), x.to_rational())
                }
                Claim::Fraction(x) => (x.to_string(), x),
            };
            let unit = Decimal {
                exponent: truth.mid.exponent + length(&truth.mid) as i32 - 7,
                ..Decimal::default()
            }
            .unit();
            let excess: Rational = (value - truth.midpoint()) * side / unit;
            let verdict = match excess.clone().ceil().numer().to_u64() {
                _ if excess <= 0 => Verdict::Holds,
                Some(units @ ..=2) if !truth.mid.mantissa.is_zero() => Verdict::Off { units },
                units => Verdict::Wrong { units: units.unwrap_or(u64::MAX) },
            };
            self.add(&format!("speed_bounds.{key}"), claimed, truth, verdict);
        }
        Ok(())
    }
}
