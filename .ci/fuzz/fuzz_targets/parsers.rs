//! Every reader of text must return, and a curve's echo must read back as the same curve.
#![no_main]

use arcangle::{Limit, Limits, Options, Parser, ShapeReparameterization, SpeedKind};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // Small limits keep the time in the parsers.
    let small = [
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
    let limits =
        small.into_iter().fold(Limits::new(), |limits, (limit, value)| limits.with(limit, value));
    let (parser, options) = (Parser::new().limits(limits.clone()), Options::new().limits(limits));
    let _ = parser.shape_file(bytes, None);
    let Ok(text) = Parser::decode(bytes) else { return };
    if let Ok(curve) = parser.curve(&text) {
        assert_eq!(Parser::new().curve(&curve.to_string()), Ok(curve));
    }
    if let Ok(Some(echo)) = parser.shape(&text).map(|shape| shape.formula()) {
        Parser::new().shape(&echo).unwrap();
    }
    if let Ok(t) = parser.parameter(&text) {
        assert_eq!(Parser::new().parameter(&t.to_string()), Ok(t));
    }
    let _ = (
        parser.equation(&text),
        parser.integrand(&text),
        parser.range(&text),
        parser.max_angle(&text),
        parser.amounts(&text, SpeedKind::Angular),
        parser.amounts(&text, SpeedKind::Length),
    );
    let _ = (parser.svg_path(&text), parser.shape_request(&text, &options));
    let _ =
        [parser.point_table(&text), parser.point_list(&text)].map(|points| points?.bezier_shape());
    let _ =
        (arcangle::verify(&text, &options), ShapeReparameterization::from_json(&text, &options));
});
