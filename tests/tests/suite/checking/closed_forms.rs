//! The simplified forms of `explain`, on classic curves. PARI/GP and SymPy evaluate them in the
//! Python tests.

use arcangle::{Notation, Options};
use arcangle_tests::request;

/// The explanation of a curve with some more JSON keys, with its long lines joined again.
fn explained(curve: &str, keys: &str, notation: Notation) -> String {
    let kind = match curve.chars().next() {
        Some('(') => "curve",
        Some('M') => "path",
        _ => "bezier",
    };
    let text = format!(r#"{{"{kind}": "{curve}"{keys}}}"#);
    let result = request(&text, &Options::new().digits(4));
    result.explain(notation).unwrap().replace("\n      ", " ")
}

fn assert_lines(keys: &str, cases: &[(&str, &str)]) {
    for (curve, line) in cases {
        let text = explained(curve, keys, Notation::Text);
        assert!(text.contains(line), "{line} in {text}");
    }
}

#[test]
fn angles_are_collected() {
    assert_lines(
        "",
        &[
            ("0 0; 1 2; 3 3; 4 0", "μ = 3*π/4 ≐"),
            ("0 0; 13 27; 41 5", "μ = π - arctan(521/115) ≐"),
            ("(t, t^4 - 3t^2)", "μ = 2*arctan(2*sqrt(2)) - arctan(2) ≐"),
            ("M1 0 Q3 0 3 1 Q3 5 1 4 Q-1 3 -1 1 Q-1 0 1 0", "μ₂ + μ₃ = 2*π ≐"),
        ],
    );
    assert_lines(r#", "domain": "0,1""#, &[("(cos t, sin t)", "μ = 1\n")]);
}

#[test]
fn an_algebraic_figure_is_given_as_such() {
    assert_lines(
        "",
        &[
            ("(t, t^3)", "α₀ = 1/(1 + sqrt(C₀/A₀)) = 4 - 2*sqrt(3) ≐ 0.5359"),
            ("(t, t^2)", "= (5 - sqrt(5))/4 ≐"),
            ("(t, t^4)", "= 3 - sqrt(6) ≐"),
            ("(t, t^9)", "sqrt(C₀/A₀)) = 4/7 ≐"),
            ("(t, sqrt(2) t^2)", "sqrt(C₀/A₀)) = 3/4 ≐"),
            ("(2cos t, sin t)", "u(p) = μ^2/η = 4/5 ≐"),
            ("(2cos t, sin t)", "x₃ = sqrt(sqrt(3) - 1) ≐"),
        ],
    );
}

#[test]
fn a_symmetry_needs_no_primitive_but_does_need_mirrored_knots() {
    let quartic = |keys: &str| {
        explained("(t, t^4 - 3t^2)", &format!(r#", "domain": "-1,1"{keys}"#), Notation::Text)
    };
    assert!(quartic("").contains("z₂ = z₁ + sqrt(M₁)/R = 1/2 ≐"));
    let mobius = |knots: &str| quartic(&format!(r#", "method": "mobius", "knots": [{knots}]"#));
    assert!(mobius(r#""-1/5", "1/5""#).contains("sqrt(C₁/A₁)) = 1/2 ≐"));
    assert!(!mobius(r#""-1/5", "1/4""#).contains("= 1/2"));
}

#[test]
fn a_length_with_the_root_of_a_quadratic_is_elementary() {
    assert_lines(
        r#", "speed": "length""#,
        &[
            ("(t^2, t^3)", "μ = G(t₁) - G(t₀) = (13*sqrt(13) - 8)/27 ≐"),
            ("(t, t^2)", "= sqrt(5)/2 + ln(2 + sqrt(5))/4 ≐"),
            ("(t^2, t^4)", "= sqrt(5)/2 + ln(2 + sqrt(5))/4 ≐"),
            ("(3t^2, t^3 - 3t)", "u(p) = μ^2/η = 20/21 ≐"),
            ("(cos(t)^3, sin(t)^3)", "μ = μ₀ + μ₁ = 6\n"),
            ("((1 + cos t) cos t, (1 + cos t) sin t)", "μ = μ₀ + μ₁ = 8\n"),
            ("(t^2/(1 + t^2), t^3/(1 + t^2))", "G(t) = sqrt(t^2 + 4) + sqrt(3)*ln("),
            ("(t, t^3)", "μ = ∫[t₀, t₁] ω dt ≐"),
        ],
    );
}

#[test]
fn primitives_are_real_where_the_denominator_splits() {
    for curve in ["(t, t^3)", "(t, t^4)", "(2cos t, sin t)", "(t^2 - 1, t^3 - t)", "(t, 1e-300t^2)"]
    {
        assert!(!explained(curve, "", Notation::Text).contains('ρ'), "{curve}");
    }
    let text = explained("0 0; 1 2; 3 3; 4 0", "", Notation::Text);
    assert!(text.contains('Σ') && text.contains("between 0.61 and 0.62"), "{text}");
}

#[test]
fn each_notation_has_the_value() {
    for (notation, line) in [
        (Notation::Latex, r"= \frac{13\,\sqrt{13} - 8}{27} \doteq"),
        (Notation::Markdown, r"= \frac{13\,\sqrt{13} - 8}{27} \doteq"),
        (Notation::Sympy, "\nmu = (13*sqrt(13) - 8)/27\n"),
        (Notation::Gp, "\nmu = (13*sqrt(13) - 8)/27;\n"),
    ] {
        let text = explained("(t^2, t^3)", r#", "speed": "length""#, notation);
        assert!(text.replace(r"\allowbreak ", "").contains(line), "{text}");
    }
}

#[test]
fn many_pieces_keep_their_recipes() {
    let text = explained("(t, t^2)", r#", "pieces": 33"#, Notation::Text);
    assert!(text.contains("α₀ = 1/(1 + sqrt(C₀/A₀)) ≐") && text.contains("μ = arctan(2) ≐"));
}

/// Each form is checked against its ball, so a wrong one would be an error here.
#[test]
fn every_small_bezier_curve_is_explained() {
    let mut state = 1u32;
    let mut coordinate = || {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (state >> 24) as i32 % 5 - 2
    };
    for i in 0..48 {
        let points: Vec<_> =
            (0..3 + i % 2).map(|_| format!("{} {}", coordinate(), coordinate())).collect();
        let keys = ["", r#", "speed": "length""#, r#", "method": "mobius""#][i % 3];
        let text = explained(&format!("0 3; {}", points[1..].join("; ")), keys, Notation::Text);
        assert!(text.contains("u(p∘r)"), "{text}");
    }
}
