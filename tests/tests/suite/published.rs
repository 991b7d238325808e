//! Figures that others have published: constants of the OEIS, and total curvatures by John D. Cook.
//! `docs/published.md` has the credits.

use arcangle::{Options, Parser, Real, Sampling, SpeedKind};
use arcangle_tests::number;
use rayon::prelude::*;
use serde_json::{Value, json};

/// The digits beyond the published ones, which settle how those were cut.
const MORE_DIGITS: u32 = 8;

/// Our value for a case: an integral, the parameter at a length, or a curve's μ.
fn compute(case: &Value, options: &Options) -> Result<Real, arcangle::Error> {
    let parser = Parser::new();
    if let Some(integrand) = case["integrand"].as_str() {
        let range = parser.range(case["domain"].as_str().unwrap())?;
        return parser.integrand(integrand)?.integrate(range, options);
    }
    let request = json!({"curve": case["curve"], "domain": case["domain"], "speed": case["speed"]});
    let (shape, options) = parser.shape_request(&request.to_string(), options)?;
    let Some(length) = case["at"].as_str() else {
        return Ok(shape.reparameterize(&options)?.mu().clone());
    };
    let mut marks =
        shape.sample(&Sampling::at([number(length)]), &options.speed(SpeedKind::Length))?;
    Ok(marks.next().unwrap()?.t().finite().unwrap().clone())
}

#[test]
fn every_published_digit_is_reproduced() {
    let cases: Vec<Value> =
        serde_json::from_str(include_str!("../../data/published.json")).unwrap();
    assert_eq!(cases.len(), 21);
    cases.par_iter().for_each(|case| {
        let published = case["published"].as_str().unwrap();
        let options = Options::new().digits(published.len() as u32 + MORE_DIGITS);
        let (low, high) = compute(case, &options).unwrap().bounds();

        let places = published.split_once('.').unwrap().1.len();
        let unit = number(&format!("1e-{places}"));
        let least = match case["last_digit"].as_str().unwrap() {
            "truncated" => number(published),
            _ => number(published) - unit.clone() / 2,
        };
        assert!(least < low && high < least + unit, "{}", case["name"]);

        let shown = &published[..published.len().min(12)];
        let page = include_str!("../../../docs/published.md");
        let source = case["source"].as_str().unwrap();
        assert!(page.lines().any(|line| line.contains(shown) && line.contains(source)));
    });
}
