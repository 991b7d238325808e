//! Comparing each kind of claim with its certified value.

use std::cmp::Ordering;
use std::collections::HashMap;

use arcangle_algebra::{IntPoly, Isolation, RootFinder};
use rug::Rational;

use crate::algorithm::fit::Fit;
use crate::algorithm::knots::Knot;
use crate::base::error::{Error, ErrorKind};
use crate::base::options::Options;
use crate::curve::segment::Segment;
use crate::number::decimal::Decimal;
use crate::number::extended::Extended;
use crate::number::real::Real;
use crate::number::site::Site;
use crate::read::json::{Json, Object};
use crate::read::keys::only_keys;
use crate::read::parser::Parser;
use crate::read::restore::infinite_claim;
use crate::result::bounds::speed_extremes;
use crate::result::whole::Whole;
use crate::tasks::verify::report::Finding;
use crate::tasks::verify::verdict::{Verdict, distance, units_off};

pub(super) struct Judge {
    parser: Parser,
    /// Whether the file is one of ours, in which no figure may be off at all.
    pub(super) is_strict: bool,
    /// Where in the file the figures are.
    pub(super) prefix: String,
    pub(super) findings: Vec<Finding>,
    /// The digits that the options give each figure, and the first other number of them met.
    pub(super) digits: Option<u32>,
    met: Option<u32>,
}

/// A number as a file claims it.
enum Claim {
    Printed(Decimal),
    Enclosure(Real),
    Fraction(Rational),
}

/// A claimed bound is told from the true extreme unless their squares agree to this many bits.
const BOUND_BITS: i32 = 32;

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
        Self {
            parser,
            is_strict,
            prefix: String::new(),
            findings: Vec::new(),
            digits: None,
            met: None,
        }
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
            only_keys(&json.object()?, &["mid", "rad"])?;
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
                    Ok(Claim::Printed(x)) => x.length(),
                    Ok(Claim::Enclosure(Real { mid, rad })) => {
                        mid.length()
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

    /// Whether the radius is as small as the digit contract says. It also notes the digits.
    fn keeps_contract(&mut self, x: &Real) -> bool {
        let (length, is_zero) = (x.mid.length(), x.mid.mantissa.is_zero());
        if !x.is_exact() && !is_zero && self.met.is_none_or(|met| Some(met) == self.digits) {
            self.met = Some(length);
        }
        let exponent = if is_zero {
            x.mid.exponent.min(-(self.digits.unwrap_or(0) as i32))
        } else {
            x.mid.exponent
        };
        x.is_exact() || x.radius() < Decimal { exponent, ..Decimal::default() }.unit()
    }

    /// Judges whether the figures since the last call have the digits that the options say.
    pub(super) fn close_digits(&mut self) {
        if let Some((digits, met)) = self.digits.zip(self.met.take()) {
            self.add("digits", digits, met, holds(digits == met));
        }
    }

    /// Judges whether the listed segments are those of the curve above them.
    pub(super) fn same_segments(&mut self, listed: &[Segment], curves: &[Segment]) -> bool {
        let show = |curve: &Segment| format!("{} on {}", curve.formula, curve.range_text());
        let differs =
            |(_, (a, b)): &(usize, (&Segment, &Segment))| !a.is_same(b, &self.parser.limits);
        match listed.iter().zip(curves).enumerate().find(differs) {
            _ if listed.len() != curves.len() => {
                self.add("length of segments", listed.len(), curves.len(), holds(false))
            }
            Some((i, (a, b))) => {
                self.add(&format!("segments[{i}].curve"), show(a), show(b), holds(false))
            }
            None => return true,
        }
        false
    }

    fn real(&mut self, figure: &str, json: Json<'_>, truth: &Real) -> Result<(), Error> {
        let (claimed, digits, verdict) = match self
            .claim(json)
            .map_err(|error| error.within(figure))?
        {
            Claim::Fraction(x) => (x.to_string(), 12, lies_within(truth, &x, &Rational::new())),
            Claim::Printed(x) => {
                let verdict = match Verdict::of_decimal(&x, truth) {
                    Verdict::Off { units } if self.is_strict => Verdict::Wrong { units },
                    verdict => verdict,
                };
                (x.to_string(), x.length(), verdict)
            }
            Claim::Enclosure(x) => {
                let verdict = match (
                    lies_within(truth, &x.midpoint(), &x.radius()),
                    units_off(&x.mid, truth),
                ) {
                    _ if self.is_strict && !self.keeps_contract(&x) => holds(false),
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
                    x.mid.length(),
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

    pub(super) fn named<'a>(
        &mut self,
        object: &Object<'_>,
        mut figures: impl Iterator<Item = (&'a str, &'a Real)>,
    ) -> Result<(), Error> {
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

    /// Judges T, whose ends may be infinite.
    pub(super) fn knots(&mut self, object: &Object<'_>, truths: &[Extended]) -> Result<(), Error> {
        for ((figure, json), truth) in
            self.items(object, "T", truths.len())?.into_iter().zip(truths)
        {
            match (infinite_claim(json), truth.finite()) {
                (None, Some(truth)) => self.real(&figure, json, truth)?,
                (claim, _) => {
                    let claimed =
                        claim.as_ref().map_or("a finite number".into(), ToString::to_string);
                    self.add(&figure, claimed, truth, holds(claim.as_ref() == Some(truth)));
                }
            }
        }
        Ok(())
    }

    /// Judges the formula of a segment's chart, as it is written.
    pub(super) fn chart(&mut self, object: &Object<'_>, curve: &Segment) -> Result<(), Error> {
        if let Some(claimed) = object.read("chart", Json::text)? {
            let truth = curve
                .chart
                .formula(curve.chart_variable())
                .unwrap_or_else(|| curve.chart_variable().into());
            self.add(
                "chart",
                &claimed,
                &truth,
                holds(claimed.replace(' ', "") == truth.replace(' ', "")),
            );
        }
        Ok(())
    }

    pub(super) fn multiplicities(
        &mut self,
        object: &Object<'_>,
        knots: &[Knot],
    ) -> Result<(), Error> {
        for ((figure, json), truth) in self
            .items(object, "multiplicity", knots.len())?
            .into_iter()
            .zip(knots.iter().map(Knot::multiplicity))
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
        (truth, curve): (&Site, &Segment),
        finder: &RootFinder,
        known: &mut HashMap<String, IntPoly>,
    ) -> Result<(String, bool), Error> {
        if !json.is_object() {
            let claimed = self.parser.parameter(&json.text()?)?;
            let is_right = curve.site(&claimed, &self.parser.limits)?.as_ref() == Ok(truth);
            return Ok((claimed.to_string(), is_right));
        }
        let (p, (low, high)) = self.parser.json_root(json, known)?;
        let Some(truth) = truth.as_algebraic() else {
            return Ok(("an algebraic number".into(), false));
        };
        let is_root = !p.is_zero()
            && truth.cmp_rational(&low).is_ge()
            && truth.cmp_rational(&high).is_le()
            && truth.is_root_of(&p);
        // Our own bounds isolate the root of our own polynomial, so any interval within them does.
        let is_within_ours =
            p == truth.polynomial() && matches!(truth.bounds(), (a, b) if a <= low && high <= b);
        let is_right = is_root
            && (is_within_ours || low == high || finder.roots_in(&p, &low, &high)?.len() == 1);
        Ok((format!("a root of degree {}", p.degree()), is_right))
    }

    pub(super) fn exact_knots(
        &mut self,
        object: &Object<'_>,
        knots: Vec<(&Site, &Segment)>,
        options: &Options,
    ) -> Result<(), Error> {
        let finder = options.root_finder().isolation(Isolation::Descartes);
        let mut known = HashMap::new();
        for ((figure, json), (value, curve)) in
            self.items(object, "exact_knots", knots.len())?.into_iter().zip(knots)
        {
            let (claimed, is_right) = self
                .exact_knot(json, (value, curve), &finder, &mut known)
                .map_err(|error| error.within(&figure))?;
            self.add(&figure, claimed, curve.describe(value), holds(is_right));
        }
        Ok(())
    }

    /// Whether the map meets the target or has the pieces that its options ask for.
    pub(super) fn goal(&mut self, fit: &Fit) -> Result<(), Error> {
        let (options, u) = (&fit.problem.options, &fit.figures.u[2]);
        let (joint, place) = &fit.joint;
        if let Some(target) = options.target.as_ref().filter(|_| joint.plans.len() > 1) {
            // Segments that are tied together meet their target together.
            if *place == 0 {
                let outcome = joint.compare(target)?.0.map(Ordering::is_ge);
                let certified = if outcome == Some(false) { "less" } else { "no less" };
                self.add(
                    "target",
                    format!("at least {target}"),
                    certified,
                    outcome.map_or(Verdict::Undecided, holds),
                );
            }
        } else if let Some(target) = &options.target {
            // No uniformity exceeds 1, so this interval is as good as [target, ∞).
            let verdict = match lies_within(u, &2.into(), &Rational::from(2 - target)) {
                Verdict::Undecided => joint
                    .compare(target)?
                    .0
                    .map_or(Verdict::Undecided, |order| holds(order.is_ge())),
                verdict => verdict,
            };
            self.add("target", format!("at least {target}"), shown(u, 12), verdict);
        }
        if let Some(pieces) = options.pieces.filter(|_| !fit.problem.speed.is_zero()) {
            self.add("pieces", pieces, fit.pieces(), holds(pieces == fit.pieces()));
        }
        Ok(())
    }

    /// A bound holds if the speed is proved never to pass it, and is wrong if some value does.
    pub(super) fn bounds(&mut self, object: &Object<'_>, whole: Whole<'_>) -> Result<(), Error> {
        const KEYS: [&str; 2] = ["lower", "upper"];
        let read = |json: Json<'_>| {
            let bounds = json.object()?;
            only_keys(&bounds, &KEYS)?;
            match KEYS.map(|key| bounds.read(key, |json| self.claim(json))) {
                [Ok(None), Ok(None)] => Err(Error::invalid("it has neither `lower` nor `upper`")),
                [lower, upper] => Ok([lower?, upper?]),
            }
        };
        let Some(claims) = object.read("speed_bounds", read)? else { return Ok(()) };
        let (ours, squares) = speed_extremes(whole, BOUND_BITS)?;
        for (side, claim) in claims.into_iter().enumerate() {
            let (claimed, value, is_exact) = match claim {
                None => continue,
                Some(Claim::Printed(x)) => (x.to_string(), x.to_rational(), true),
                Some(Claim::Fraction(x)) => (x.to_string(), x, true),
                // Every point of a ball must be a bound.
                Some(Claim::Enclosure(x)) => (
                    x.to_string(),
                    if side == 0 { x.bounds().1 } else { x.bounds().0 },
                    x.is_exact(),
                ),
            };
            // With its sign kept, the square rises with the value.
            let (square, [low, high]) = (value.clone().abs() * value, &squares[side]);
            let (is_proved, is_refuted) = if side == 0 {
                (square <= *low, square > *high)
            } else {
                (square >= *high, square < *low)
            };
            let verdict = match () {
                () if is_refuted || (self.is_strict && !is_exact) => holds(false),
                () if is_proved => holds(true),
                () => Verdict::Undecided,
            };
            self.add(&format!("speed_bounds.{}", KEYS[side]), claimed, &ours[side], verdict);
        }
        Ok(())
    }
}
