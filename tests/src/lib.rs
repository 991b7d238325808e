//! What the whole-library tests share: the reference values and a few assertions.

pub mod soak;

use arcangle::rug::Rational;
use arcangle::{Curve, Options, Parser, Real, Reparameterization};
use proptest::test_runner::{Config, RngSeed};
use serde_json::Value;

/// The Rust examples of the manual run as doctests.
#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
#[doc = include_str!("../../docs/libraries.md")]
struct Manual;

/// A proptest configuration that draws the same cases every time.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// An exact number from its text.
pub fn number(text: &str) -> Rational {
    Parser::new().number(text).unwrap()
}

/// The result for a formula on [0, 1].
pub fn solve(curve: &str, options: &Options) -> Reparameterization {
    arcangle::reparameterize(&curve.parse().unwrap(), options).unwrap()
}

/// The cases of `data/curves.json`.
pub fn references() -> Vec<Value> {
    serde_json::from_str(include_str!("../data/curves.json")).unwrap()
}

/// A reference case's curve on its domain, and its speed and digits.
pub fn reference_input(case: &Value) -> (Curve, Options) {
    let text = |value: &Value| value.as_str().unwrap().to_owned();
    let [a, b] = [0, 1].map(|i| number(&text(&case["domain"][i])));
    let options = Options::new()
        .digits(case["digits"].as_u64().unwrap() as u32)
        .speed(text(&case["speed"]).parse().unwrap());
    (text(&case["curve"]).parse::<Curve>().unwrap().with_domain(a, b).unwrap(), options)
}

/// Every figure of a result under its JSON key.
pub fn figures(result: &Reparameterization) -> [(&'static str, &[Real]); 13] {
    let one = std::slice::from_ref;
    [
        ("mu", one(result.mu())),
        ("u_original", one(result.u_original())),
        ("u_radical", one(result.u_radical())),
        ("u_final", one(result.u_final())),
        ("T", result.t()),
        ("S", result.s()),
        ("Z", result.z()),
        ("alpha", result.alpha()),
        ("L", result.l()),
        ("A", result.a()),
        ("B", result.b()),
        ("C", result.c()),
        ("M", result.m()),
    ]
}

/// Whether two certified values can be the same number.
pub fn agree(a: &Real, b: &Real) -> bool {
    (a.midpoint() - b.midpoint()).abs() <= a.radius() + b.radius()
}
