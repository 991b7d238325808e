//! `reparam` and `paper`.

use crate::common::{fails, json, ok, run, snapshot};
use serde_json::json;

#[test]
fn each_table_of_the_paper_is_as_recorded() {
    let output = ok(&["paper"]);
    let names = [
        "formulas",
        "figures",
        "maps",
        "composition",
        "printed_map",
        "section5",
        "other_maps",
        "jumps",
        "promise",
        "errata",
    ];
    let tables: Vec<&str> = output.split("\n## ").skip(1).collect();
    assert_eq!(tables.len(), names.len());
    names.iter().zip(tables).for_each(|(name, table)| snapshot(&format!("paper_{name}"), table));
}

#[test]
fn the_text_fits_one_screen_for_a_cubic() {
    let text = ok(&["reparam", "((t-1/3)^2, (t-1/3)^3 + t/100)"]);
    assert!(text.lines().count() <= 24, "{text}");
    snapshot("reparam_text", &text);
}

#[test]
fn the_json_starts_with_its_schema_and_echoes_its_input() {
    let args = ["reparam", "x = s, y = s³", "--domain=-1,1/2", "--digits", "5"];
    assert!(ok(&[&args[..], &["--format", "json"]].concat()).starts_with(r#"{"schema":1,"#));
    let result = json(&args);
    assert_eq!((&result["curve"], &result["domain"]), (&json!("(s, s^3)"), &json!(["-1", "1/2"])));
    assert_eq!(
        (&result["options"]["digits"], &result["multiplicity"]),
        (&json!(5), &json!([0, 0, 1, 0, 0]))
    );
    assert_eq!(result["T"][1], json!({"mid": "-0.43869", "rad": "2e-6"}));
    assert_eq!(
        (&result["T"][2], &result["exact_knots"][4]),
        (&json!({"mid": "0", "rad": "0"}), &json!("1/2"))
    );
    assert_eq!(result["exact_knots"][1]["polynomial"], "27*s^4 - 1");
}

#[test]
fn special_curves_get_a_result_and_a_note() {
    let line = json(&["reparam", "(t^3, 2t^3 + 1)"]);
    assert_eq!(
        (&line["u_final"], &line["mu"]["mid"]),
        (&json!({"mid": "1", "rad": "0"}), &json!("0"))
    );
    let cases = [
        ("(t^3, 2t^3 + 1)", "straight line"),
        ("((t - 1/3)^2, (t - 1/3)^5)", "cusp at t = 1/3"),
        ("(t^3, t^4)", "stationary point at t = 0"),
        ("(t, t^3/(10t + 1))", "worse than the input"),
    ];
    for (curve, note) in cases {
        assert!(json(&["reparam", curve])["notes"].to_string().contains(note), "{curve}");
        assert!(run(&["reparam", curve]).err.contains(note), "{curve}");
    }
    assert_eq!(run(&["reparam", "(t, t^3)"]).err, "");
}

#[test]
fn bad_input_exits_with_2_and_names_the_cause() {
    fails(&["reparam", "(t, 1/(2t^2 - 1))"], 2, "pole at t = 0.707106781186548");
    fails(&["reparam", "(t, 1/t)"], 2, "pole at t = 0");
    fails(&["reparam", "(t, t^^3)"], 2, "  (t, t^^3)\n        ^");
    fails(&["reparam", "(1, 2)"], 2, "single point");
    fails(&["reparam", "(t, t^2)", "--domain=1,0"], 2, "must start below");
    fails(&["reparam", "(t, t^2)", "--digits", "0"], 2, "digit");
}

#[test]
fn a_blend_echoes_its_radius_and_refuses_a_wrong_one() {
    let blend = |command, more: &[&'static str]| {
        [&[command, "(t, t^3)", "--speed", "blend"], more].concat()
    };
    assert!(ok(&blend("reparam", &[])).contains("\nradius             1.2\nblended total "));
    assert_eq!(json(&blend("reparam", &["--radius", "0.5"]))["options"]["radius"], "1/2");
    assert!(ok(&blend("score", &["--alpha", "0.5", "--radius", "1/3"])).contains("1/3"));
    assert!(run(&blend("sample", &["--format", "svg"])).err.contains("the radius 1.2"));
    fails(&blend("reparam", &["--radius", "-1"]), 2, "must be positive");
    fails(&blend("reparam", &["--radius", "inf"]), 2, "--radius");
    fails(&["batch", "-", "--radius", "1"], 2, "only with the speed `blend`");
    fails(&["sample", "(t, t^3)", "--max-angle", "5deg", "--radius", "1"], 2, "--radius");
}
