//! Every figure of the reference curves, digit for digit, by both routes.

use arcangle::{Integrator, Isolation, Method, Options};
use arcangle_tests::{figures, number, reference_input, references};
use serde_json::Value;

fn check(case: &Value, adjust: impl Fn(Options) -> Options) {
    let (curve, options) = reference_input(case);
    let result = arcangle::reparameterize(&curve, &adjust(options.clone())).unwrap();
    let name = &case["name"];
    let mut compared = 0;
    for (key, ours) in figures(&result) {
        let expected = match &case[key] {
            Value::Null => continue,
            Value::Array(list) => list.clone(),
            single => vec![single.clone()],
        };
        assert_eq!(ours.len(), expected.len(), "{name}: {key}");
        for (ours, expected) in ours.iter().zip(expected) {
            assert_eq!(
                ours.midpoint(),
                number(expected.as_str().unwrap()),
                "{name}: {key} is {ours}, not {expected}"
            );
            compared += 1;
        }
    }
    assert!(compared >= 3, "{name}");
    if let Some(expected) = case["u_mobius_only"].as_str() {
        assert_eq!(Value::from(result.multiplicity()), case["multiplicity"], "{name}");
        let mobius =
            arcangle::reparameterize(&curve, &adjust(options.method(Method::Mobius))).unwrap();
        assert_eq!(mobius.u_final().midpoint(), number(expected), "{name} without radicals");
    }
}

#[test]
fn all_hold_by_descartes_and_the_closed_form() {
    assert_eq!(references().len(), 37);
    references().iter().for_each(|case| check(case, |options| options));
}

#[test]
fn all_below_1000_digits_hold_by_sturm_and_quadrature() {
    for case in references().iter().filter(|case| case["digits"] != 1000) {
        check(case, |options| {
            options.integrator(Integrator::Quadrature).isolation(Isolation::Sturm)
        });
    }
}

#[test]
fn all_hold_by_series() {
    references()
        .iter()
        .for_each(|case| check(case, |options| options.integrator(Integrator::Series)));
}

#[test]
fn a_space_curve_passes_the_limit_of_quadrature_and_is_checked_there() {
    let result = arcangle_tests::solve("(t, t^2, t^3)", &Options::new().digits(3100));
    assert!(result.mu().to_string().starts_with("1.45091089986403"));
    let verification = arcangle::verify(&result.to_json(), &Options::new()).unwrap();
    assert!(verification.is_ok() && verification.notes()[0].to_string().contains("other panels"));
}
