//! Every reader of text must return, and a curve's echo must read back as the same curve.
#![no_main]

use arcangle::{Limit, Limits, Options, Parser, ShapeReparameterization, SpeedKind};

/// Small limits keep the time in the parsers.
const SMALL_LIMITS: [(Limit, u64); 9] = [
    (Limit::Degree, 6),
    (Limit::CoefficientBits, 200),
    (Limit::Digits, 40),
    (Limit::Expansion, 3_000_000),
    (Limit::ExtraBits, 500),
    (Limit::FieldDegree, 4),
    (Limit::Frequency, 12),
    (Limit::Pieces, 12),
    (Limit::Segments, 12),
];

/// A curve with an irrational zero, one in sines, one on a half line, and a path.
const CURVES: [&str; 4] = [
    "(t, t^4 - 3t^2)",
    "(2cos t, sin t)",
    r#"{"curve": "(1/t, 1/t^3)", "domain": "1,inf"}"#,
    r#"{"path": "M0 0Q1 0 1 1L2 2"}"#,
];

/// Whatever is read must print as a text that is read again, and as the same thing.
fn check_echoes(parser: &Parser, text: &str) {
    if let Ok(curve) = parser.curve(text) {
        assert_eq!(Parser::new().curve(&curve.to_string()), Ok(curve));
    }
    if let Ok(Some(echo)) = parser.shape(text).map(|shape| shape.formula()) {
        Parser::new().shape(&echo).unwrap();
    }
    if let Ok(t) = parser.parameter(text) {
        assert_eq!(Parser::new().parameter(&t.to_string()), Ok(t));
    }
}

/// Each of these may fail, but must return.
fn run_other_readers(parser: &Parser, options: &Options, text: &str) {
    _ = parser.equation(text);
    _ = parser.integrand(text);
    _ = parser.range(text);
    _ = parser.max_angle(text);
    _ = parser.amounts(text, SpeedKind::Angular);
    _ = parser.amounts(text, SpeedKind::Length);
    _ = parser.svg_path(text);
    _ = parser.shape_request(text, options);
    _ = parser.point_table(text).and_then(|points| points.bezier_shape());
    _ = parser.point_list(text).and_then(|points| points.bezier_shape());
    _ = arcangle::verify(text, options);
    _ = ShapeReparameterization::from_json(text, options);
    _ = arcangle::UniformMap::from_json(text, options);
}

/// The text as a map of each kind of curve, and as each kind of claim. A score must pass `verify`.
fn run_judges(parser: &Parser, options: &Options, text: &str) {
    let options = options.clone().digits(3);
    for request in CURVES {
        let (shape, _) = parser.shape_request(request, &options).unwrap();
        if let Ok(score) = shape.score_map(text, &options) {
            assert!(arcangle::verify(&score.to_json(), &options).ok().is_none_or(|x| x.is_ok()));
        }
    }
    let escape = |c: char| {
        if c < ' ' || c == '"' || c == '\\' { format!("\\u{:04x}", c as u32) } else { c.into() }
    };
    let quoted: String = text.chars().map(escape).collect();
    for key in ["u_final", "omega"] {
        _ = arcangle::verify(&format!(r#"{{"curve": "(t, t^2)", "{key}": "{quoted}"}}"#), &options);
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut limits = Limits::new();
    for (limit, value) in SMALL_LIMITS {
        limits = limits.with(limit, value);
    }
    let parser = Parser::new().limits(limits.clone());
    _ = parser.shape_file(bytes, None);
    if let Ok(text) = Parser::decode(bytes) {
        check_echoes(&parser, &text);
        let options = Options::new().limits(limits);
        run_other_readers(&parser, &options, &text);
        run_judges(&parser, &options, &text);
    }
});
