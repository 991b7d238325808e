//! `compare`, in each of its formats.

use serde_json::json;

use crate::common::{fails, json, ok, run_with, snapshot};

const CLASSICS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/data/classics.jsonl");

#[test]
fn the_table_of_classic_curves_is_as_recorded() {
    snapshot("compare_classics", &ok(&["compare", CLASSICS, "--digits", "6"]));
}

#[test]
fn each_figure_is_the_one_that_reparam_gives() {
    let path = "M0 0C1 2 2 -2 3 0Q4 2 0 3";
    let maps: [&[&str]; 4] = [
        &["--method", "mobius"],
        &[],
        &["--continuity", "c1", "--across-joins"],
        &["--continuity", "c1-near", "--across-joins"],
    ];
    let choices: [&[&str]; 4] = [
        &["--digits", "20"],
        &["--target", "0.999"],
        &["--pieces", "5", "--speed", "length"],
        &["--knots", "0.25", "--speed", "blend", "--radius", "2"],
    ];
    for options in choices {
        let args = [&["compare", "-", "--format", "csv", "--across-joins"], options].concat();
        let table = run_with(&args, json!({"path": path}).to_string()).out;
        let fields: Vec<&str> = table.lines().nth(1).unwrap().split(',').skip(6).collect();
        for (k, map) in maps.into_iter().enumerate() {
            let result = json(&[&["reparam", "--path", path], options, map].concat());
            let segments = result["segments"].as_array().unwrap();
            let pieces: usize = segments.iter().map(|x| x["alpha"].as_array().unwrap().len()).sum();
            assert_eq!(fields[0], result["u_original"]["mid"]);
            assert_eq!(fields[1 + k], result["u_final"]["mid"], "{options:?} {map:?}");
            assert_eq!(fields[5 + k], pieces.to_string());
        }
    }
}

#[test]
fn a_bad_line_is_reported_and_loses_no_other() {
    let lines = [
        "(t, t^3)",
        "(t, 1/t)",
        "",
        r#"{"id": 7, "curve": "(t, t^3)", "target": 0.9999, "colour": "red"}"#,
        r#"{"curve": "(t, t^3)", "method": "mobius"}"#,
        r#"{"name": "a_b | \"c\", 50%", "bezier": "0 0; 1 1; 2 0", "speed": "blend"}"#,
        r#"{"path": "M0 0Q1 0 1 1Q1 3 0 2"}"#,
        "{",
    ];
    let mut tables = String::new();
    for format in ["text", "csv", "markdown", "latex"] {
        let run =
            run_with(&["compare", "-", "--digits", "4", "--format", format], lines.join("\n"));
        assert_eq!(run.status, 1);
        for cause in [
            "line 2: the curve has a pole",
            "line 5: a comparison takes no `method`",
            "line 8: ",
            "colour",
        ] {
            assert!(run.err.contains(cause), "{}", run.err);
        }
        assert!(!run.err.contains("name"), "{}", run.err);
        tables += &(run.out + "\n");
    }
    snapshot("compare_formats", &tables);
}

#[test]
fn options_that_a_table_cannot_honour_are_refused() {
    fails(&["compare", CLASSICS, "--method", "mobius"], 2, "--method");
    fails(&["compare", CLASSICS, "--continuity", "c1"], 2, "--continuity");
    fails(&["compare", CLASSICS, "--bounds"], 2, "--bounds");
    fails(&["compare", CLASSICS, "--target", "2"], 2, "between 0 and 1");
    fails(&["compare", CLASSICS, "--radius", "2"], 2, "`blend`");
    fails(&["compare", "missing.jsonl"], 2, "cannot read");
    let many =
        run_with(&["compare", "-", "--limit", "result-bytes=20000"], "(t, t^2)\n".repeat(50));
    assert!(many.status == 3 && many.err.contains("bytes in the table"), "{many:?}");
}

#[test]
fn the_format_follows_the_ending_of_the_file() {
    let folder = tempfile::tempdir().unwrap();
    for (name, start) in [("a.tex", r"\begin{tabular}"), ("a.md", "| curve"), ("a.csv", "line,")] {
        let path = folder.path().join(name);
        assert_eq!(run_with(&["compare", "-", "-o", path.to_str().unwrap()], "(t, t^2)").status, 0);
        assert!(std::fs::read_to_string(path).unwrap().starts_with(start));
    }
}
