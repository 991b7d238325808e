//! A map as a NURBS and as C.

use crate::common::{fails, ok, run, run_with};

#[test]
fn a_nurbs_is_read_back_as_a_curve_of_constant_speed() {
    let curve = ["--bezier", "0 0; 1 2; 3 3; 4 0", "--speed", "length"];
    let written = run(&[&["uniform", "--error", "1e-6", "--format", "nurbs"], &curve[..]].concat());
    assert!(written.out.starts_with(r#"{"degree":24,"#) && written.err.contains("within"));
    let again = ["sample", "--file", "-", "--speed", "length", "--exact", "--count", "5"];
    let read = run_with(&again, written.out);
    assert!(read.status == 0 && !read.err.contains("key"), "{read:?}");
    for line in read.out.lines().skip(1) {
        let row: Vec<f64> = line.split(',').map(|x| x.parse().unwrap()).collect();
        assert!((row[0] - row[1]).abs() < 1e-6, "{line}");
    }
}

#[test]
fn a_radical_is_refused_with_the_ways_around_it() {
    for command in [&["reparam"][..], &["uniform", "--error", "1e-3"]] {
        for way in ["--speed blend", "--method mobius"] {
            fails(&[command, &["(t, t^3)", "--format", "nurbs"]].concat(), 2, way);
        }
        ok(&[command, &["(t, t^3)", "--format", "nurbs", "--speed", "blend"]].concat());
    }
    ok(&["reparam", "(t, t^3)", "--format", "nurbs", "--method", "mobius"]);
}

#[test]
fn the_options_of_c_go_with_c() {
    for command in [&["reparam", "(t, t^3)"][..], &["uniform", "(t, t^3)", "--error", "1e-3"]] {
        let source = ok(&[command, &["--format", "c", "--prefix", "cam", "--map-only"]].concat());
        assert!(source.contains("double cam_r(double z)") && !source.contains("p_r"));
        fails(&[command, &["--format", "c", "--prefix", "2d"]].concat(), 2, "identifier");
        fails(&[command, &["--prefix", "cam"]].concat(), 2, "--format c");
        fails(&[command, &["--format", "json", "--map-only"]].concat(), 2, "--format c");
    }
}
