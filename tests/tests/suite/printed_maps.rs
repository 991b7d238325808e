//! A map keeps its result's promises as it is printed, and no uniformity hides behind a 1.

use arcangle::rug::Rational;
use arcangle::{Map, Notation, Options, Shape, ShapeReparameterization, SpeedKind, Syntax};
use arcangle_tests::{number, request};
use itertools::{Itertools, izip};

/// The numbers of one piece in a formula for reading.
struct Piece {
    origin: String,
    /// Whether the origin is its right end.
    is_from_right: bool,
    odds: Rational,
}

/// Reads `0.4 + 0.6*(z - z1)/(z - z1 + 1.8*(1 - z))  for …`.
fn piece(line: &str) -> Piece {
    let formula = line.split("  for ").next().unwrap();
    let first = formula.split(' ').next().unwrap();
    let has_origin = !first.contains(['*', 'z']);
    let odds = formula
        .rsplit_once("*(")
        .or(formula.rsplit_once("*z"))
        .unwrap()
        .0
        .rsplit(' ')
        .next()
        .unwrap();
    Piece {
        origin: if has_origin { first } else { "0" }.into(),
        is_from_right: if has_origin {
            formula[first.len()..].starts_with(" - ")
        } else {
            first.starts_with('-')
        },
        odds: number(odds),
    }
}

/// T without its ends, Z with them, and the odds α/(1 − α), all as they are printed.
struct Printed {
    knots: Vec<String>,
    z: Vec<Rational>,
    odds: Vec<Rational>,
}

impl Printed {
    fn new(r: &Map) -> Self {
        let text = r.to_string();
        let (formulas, breakpoints) = text.split_once("\nwhere ").unwrap();
        let pieces = formulas.lines().map(piece).collect_vec();
        let inner = breakpoints.split(", ").map(|z| number(z.split_once(" = ").unwrap().1));
        // A knot at which no piece starts lies a step before the anchor that follows it.
        let start = |(piece, line): (&Piece, &str)| match line
            .split_once(" - ")
            .filter(|_| piece.is_from_right)
        {
            Some((_, rest)) if piece.origin != "0" => {
                (number(&piece.origin) - number(rest.split('*').next().unwrap())).to_string()
            }
            Some(_) => line.split('*').next().unwrap().into(),
            None => piece.origin.clone(),
        };
        let odds = |piece: &Piece| {
            if piece.is_from_right { piece.odds.clone().recip() } else { piece.odds.clone() }
        };
        Self {
            knots: pieces.iter().zip(formulas.lines()).map(start).skip(1).collect(),
            z: [0.into()].into_iter().chain(inner).chain([1.into()]).collect(),
            odds: pieces.iter().map(odds).collect(),
        }
    }

    /// A lower bound of the uniformity under these very numbers.
    fn uniformity(&self, curve: &Shape) -> Rational {
        let z = self.z.iter().map(Into::into).collect_vec();
        let alpha =
            self.odds.iter().map(|odds| (odds / (odds.clone() + 1u32)).into()).collect_vec();
        curve
            .score(&self.knots, &z, &alpha, &Options::new().digits(40))
            .unwrap()
            .u_final()
            .bounds()
            .0
    }
}

fn solve(curve: &str, options: &Options) -> ShapeReparameterization {
    request(curve, options)
}

#[test]
fn a_printed_map_reaches_its_target_at_any_digits() {
    let curves = ["(t, t^3)", "(t, t^4 - 3t^2)", "(t^2 + t, t^3 - t/5)"];
    let targets = ["0.999", "0.9999999", "0.99999999999"];
    for (curve, target, digits) in itertools::iproduct!(curves, targets, [1, 4, 7]) {
        let result = solve(curve, &Options::new().digits(digits).target(number(target)));
        let r = result.r().unwrap();
        let u = Printed::new(&r).uniformity(result.shape());
        assert!(u >= number(target), "{curve} at {digits} digits: {} for {target}", u.to_f64());
        // It gets the digits that it needs, and not many more.
        assert!(
            (digits..=digits.max(target.len() as u32 + 2)).contains(&r.digits()),
            "{}",
            r.digits()
        );
        assert_eq!(result.digits(), digits);
    }
}

#[test]
fn a_printed_map_keeps_within_its_bounds() {
    for (digits, pieces) in itertools::iproduct!([2, 5, 8], [2, 7, 30]) {
        let result = solve("(t, t^2)", &Options::new().digits(digits).pieces(pieces).bounds(true));
        let (lower, upper) = result.speed_bounds().unwrap();
        let printed = Printed::new(&result.r().unwrap());
        let t =
            [0.into()].into_iter().chain(printed.knots.iter().map(|t| number(t))).chain([1.into()]);
        for ((a, b), (from, to), odds) in izip!(
            t.tuple_windows::<(Rational, _)>(),
            printed.z.iter().tuple_windows(),
            &printed.odds
        ) {
            for sigma in (0..=50).map(|k| Rational::from((k, 50))) {
                let step = b.clone() - &a;
                let t = step.clone() * &sigma + &a;
                let rate =
                    (1u32 + (odds.clone() - 1u32) * sigma).square() / odds / (to.clone() - from);
                let speed = 2u32 / (1u32 + t.square() * 4u32) * step * rate;
                assert!(
                    lower.midpoint() <= speed && speed <= upper.midpoint(),
                    "{digits} digits, {pieces} pieces"
                );
            }
        }
    }
}

#[test]
fn the_shares_of_a_path_get_the_digits_that_its_target_needs() {
    let path = r#"{"path": "M0 0Q1 1 2 0Q4 -1 5 3L6 6Q9 9 9 0"}"#;
    let target = number("0.9999999");
    let result = solve(path, &Options::new().digits(2).target(&target));
    let maps = result.segment_maps().unwrap();
    let shares = maps
        .starts(Syntax::Text)
        .iter()
        .map(|z| number(z))
        .tuple_windows()
        .map(|(a, b)| b - a)
        .collect_vec();
    let exact = solve(path, &Options::new().digits(40));
    let mut eta = Rational::new();
    for (segment, r, share) in
        izip!(exact.segments(), maps.maps(), shares).filter(|(_, _, share)| *share > 0)
    {
        eta +=
            segment.mu().midpoint().square() / Printed::new(r).uniformity(&segment.shape()) / share;
    }
    assert!(exact.mu().midpoint().square() / eta >= target);
}

#[test]
fn phi_and_m_get_the_same_digits() {
    let result = solve("(t, t^3)", &Options::new().digits(3).target(0.9999999));
    let digits = [result.phi(), result.mobius()].map(|map| map.unwrap().digits());
    assert!(digits[0] == digits[1] && digits[0] > 5, "{digits:?}");
}

#[test]
fn a_stored_result_that_claims_too_much_prints_no_map() {
    let text = solve("(t, t^3)", &Options::new().target(0.999))
        .to_json()
        .replace("999/1000", "99999/100000");
    let error =
        ShapeReparameterization::from_json(&text, &Options::new()).unwrap().r().unwrap_err();
    assert!(error.to_string().contains("no rounding"), "{error}");
}

#[test]
fn c_is_refused_where_doubles_leave_the_bounds() {
    // Doubles know the length of the last piece to two digits, and its speed must hold to seven.
    // They shorten it for the first knot, and lengthen it for the second.
    for knot in ["1 - 3e-15", "1 - 2.95e-15"] {
        let options = Options::new().speed(SpeedKind::Length).knots([number(knot)]);
        assert!(solve("(3t, 4t)", &options).script(Syntax::C).is_ok());
        let bounded = solve("(3t, 4t)", &options.bounds(true));
        assert!(bounded.script(Syntax::C).unwrap_err().to_string().contains("doubles"));
        assert!(bounded.script(Syntax::Sympy).is_ok());
    }
}

#[test]
fn c_is_refused_where_doubles_move_the_knots_too_far() {
    let script = |start: i64, options: &Options| {
        let curve: Shape = format!("(t - {start}, (t - {start})^2)").parse().unwrap();
        let curve = curve.with_domain(start, start + 1).unwrap();
        curve.reparameterize(options).unwrap().script(Syntax::C)
    };
    let bounded = Options::new().target(0.9999).bounds(true);
    assert!(script(1000, &bounded).is_ok());
    assert!(script(10i64.pow(13), &bounded).unwrap_err().to_string().contains("doubles"));
    // Here neighbouring knots become one double.
    assert!(script(10i64.pow(17), &Options::new().target(0.9999)).is_err());
}

#[test]
fn a_uniformity_that_is_rounded_to_one_comes_with_its_shortfall() {
    for curve in ["(t, t^3)", "(2cos t, sin t)", r#"{"path": "M0 0Q1 1 2 0Q4 -1 5 3"}"#] {
        let options = Options::new().pieces(12);
        let result = solve(curve, &options.clone().digits(3));
        let truth = 1u32 - solve(curve, &options.digits(30)).u_final().midpoint();
        let before = result.uniformity_original();
        let after = result.uniformity_final();
        let (low, high) = after.shortfall().unwrap().bounds();
        assert!(
            before.shortfall().is_none()
                && low < truth
                && truth < high
                && high < low * number("1.02")
        );
        assert!(after.to_string().starts_with("1.00 (1 - u = "), "{after}");
        for text in [result.script(Syntax::Sympy).unwrap(), result.plot(5).unwrap()] {
            assert!(text.contains(&after.to_string()));
        }

        let text = result.to_json();
        assert_eq!(
            ShapeReparameterization::from_json(&text, &Options::new()).unwrap().to_json(),
            text
        );
        assert!(arcangle::verify(&text, &Options::new()).unwrap().is_ok());
        let mut spoilt: serde_json::Value = serde_json::from_str(&text).unwrap();
        spoilt["shortfall_final"]["mid"] = "1.23e-20".into();
        assert!(!arcangle::verify(&spoilt.to_string(), &Options::new()).unwrap().is_ok());
    }
}

#[test]
fn latex_sets_a_shortfall_beside_its_uniformity() {
    let steps = solve("(t, t^2/1000)", &Options::new().digits(3)).explain(Notation::Latex).unwrap();
    assert!(steps.contains(r"\doteq 1.00\ (1 - u = 1.4 \cdot 10^{-12})"), "{steps}");
}

#[test]
fn a_label_shows_the_nines_of_a_uniformity_that_it_shortens() {
    let result = solve("(t, t^3)", &Options::new().target(0.99999999));
    assert!(result.plot(5).unwrap().contains("uniformity 0.99999999"));
    let claims = r#"{"curve": "(t, t^3)", "target": "0.9999999999", "u_final": "1.0"}"#;
    let verification = arcangle::verify(claims, &Options::new()).unwrap();
    assert!(verification.findings().iter().all(|x| x.certified().starts_with("0.9999999999")));
}
