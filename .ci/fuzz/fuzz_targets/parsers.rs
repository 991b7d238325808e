//! Every reader of text must return, and a curve's echo must read back as the same curve.
#![no_main]

use arcangle::{Limit, Limits, Options, Parser, SplineReparameterization};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // Small limits keep the time in the parsers.
    let small = [
        (Limit::Degree, 6),
        (Limit::CoefficientBits, 200),
        (Limit::Digits, 40),
        (Limit::ExtraBits, 500),
        (Limit::Pieces, 12),
        (Limit::Segments, 12),
    ];
    let limits =
        small.into_iter().fold(Limits::new(), |limits, (limit, value)| limits.with(limit, value));
    let (parser, options) = (Parser::new().limits(limits.clone()), Options::new().limits(limits));
    let _ = parser.file(bytes, None);
    let Ok(text) = Parser::decode(bytes) else { return };
    if let Ok(curve) = parser.curve(&text) {
        assert_eq!(Parser::new().curve(&curve.to_string()), Ok(curve));
    }
    let _ = (
        parser.polynomial(&text),
        parser.integrand(&text),
        parser.domain(&text),
        parser.max_angle(&text),
    );
    let _ = (parser.svg_path(&text), parser.request(&text, &options));
    let _ = [parser.point_table(&text), parser.point_list(&text)].map(|points| points?.bezier());
    let _ =
        (arcangle::verify(&text, &options), SplineReparameterization::from_json(&text, &options));
});
