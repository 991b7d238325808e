//! The same curves through PARI/GP, Arb and arcangle, on one thread.

use std::io::Write;
use std::process::{Command, Stdio};

use arcangle::rug::{Integer, Rational};
use arcangle::{Options, Parser, Real};
use arcangle_benches::{beziers, job};
use itertools::Itertools;

use crate::{pool, seconds, table, time};

const PEERS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/peers");
const ARB: &str = concat!(env!("CARGO_TARGET_TMPDIR"), "/arb-peer");

/// A peer's u_final for each curve, and its seconds for all.
fn run(command: &mut Command, input: &str) -> (Vec<Rational>, f64) {
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .expect("the peer is installed");
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        scope.spawn(move || stdin.write_all(input.as_bytes()).unwrap());
        child.wait_with_output().unwrap()
    });
    let text = String::from_utf8(output.stdout).unwrap().replace(" E", "e");
    let mut numbers = text.lines().map(|line| Parser::new().number(line).unwrap()).collect_vec();
    let seconds = numbers.pop().expect("the peer printed its time").to_f64();
    (numbers, seconds)
}

fn pari(curves: &[String], digits: u32) -> (Vec<Rational>, f64) {
    let list = curves.iter().map(|curve| format!("[{}]", &curve[1..curve.len() - 1])).join(", ");
    let script = format!(
        "read(\"{PEERS}/peer.gp\"); curves = [{list}];\n\
         best = vecmin(vector(if({digits} < 1000, 4, 1), i, timed(curves, {digits})));\n\
         default(realprecision, {digits}); rule = intnumgaussinit();\n\
         foreach(curves, c, print(uniformity(c[1], c[2], rule))); print(best / 1000);\n"
    );
    run(Command::new("gp").args(["-q", "-f", "-s", "512M", "--default", "nbthreads=1"]), &script)
}

fn build_arb() {
    // FLINT 3 includes Arb; before that it was a library of its own.
    let flags = [&["-lflint-arb", "-lflint"][..], &["-I/usr/include/flint", "-lflint"]];
    let compile = |flags: &&[&str]| {
        let mut cc = Command::new("cc");
        cc.args(["-O2", "-w", &format!("{PEERS}/arb.c"), "-o", ARB])
            .args(*flags)
            .args(["-lgmp", "-lm"])
            .status()
            .unwrap()
            .success()
    };
    assert!(flags.iter().any(compile), "the Arb peer does not compile");
}

/// How many of a peer's answers differ from ours by more than 10^−places.
fn misses(ours: &[Real], theirs: &[Rational], places: u32) -> usize {
    let scale = Integer::from(Integer::u_pow_u(10, places));
    ours.iter().zip_eq(theirs).filter(|(a, b)| (a.midpoint() - *b).abs() * &scale > 1).count()
}

pub(crate) fn report() {
    build_arb();
    table(
        "Peers",
        &["Work", "arcangle", "PARI/GP", "ratio (bar)", "PARI/GP wrong", "Arb", "ratio (bar)"],
    );
    // Name, degree, dimension, digits, curves, and the bars against PARI/GP and Arb.
    let rows = [
        ("plane cubics", 3, 2, 15, 1000, Some(1), 10),
        ("plane cubics", 3, 2, 100, 300, Some(3), 30),
        ("plane cubics", 3, 2, 1000, 12, Some(15), 300),
        ("space quintics", 5, 3, 100, 30, None, 5),
        ("space quintics", 5, 3, 1000, 2, None, 5),
        ("plane, degree 20", 20, 2, 30, 10, None, 10),
        ("plane, degree 50", 50, 2, 30, 2, None, 10),
    ];
    for (name, degree, dimension, digits, count, pari_bar, arb_bar) in rows {
        let (curves, options) = (beziers(degree, dimension, count), Options::new().digits(digits));
        let solve =
            || curves.iter().map(|curve| job(curve, &options).u_final().clone()).collect_vec();
        let (answers, mut ours, mut script) = (solve(), f64::INFINITY, (Vec::new(), f64::INFINITY));
        // Taking turns gives both the machine's quiet moments.
        for _ in 0..if pari_bar.is_some() { 4 } else { 1 } {
            ours = ours.min(pool(1).install(|| seconds(solve)));
            if pari_bar.is_some() {
                script =
                    std::cmp::min_by(script, pari(&curves, digits), |a, b| a.1.total_cmp(&b.1));
            }
        }
        let against = |theirs: f64, bar: u32| {
            let verdict = if theirs / ours >= f64::from(bar) { "" } else { ", missed" };
            format!("{} | {:.1} ({bar}{verdict})", time(theirs / count as f64), theirs / ours)
        };
        let pari_cells = pari_bar.map_or("| |".into(), |bar| {
            let (theirs, seconds) = script;
            // The script proves nothing, but most of its answers must show that it does the same job.
            assert!(2 * misses(&answers, &theirs, 6) < count, "PARI/GP disagrees");
            format!(
                "{} | {} of {count}",
                against(seconds, bar),
                misses(&answers, &theirs, digits - 2)
            )
        });
        let (theirs, arb_seconds) =
            run(Command::new(ARB).arg(digits.to_string()), &(curves.join("\n") + "\n"));
        assert_eq!(misses(&answers, &theirs, digits), 0, "Arb disagrees");
        println!(
            "| {name}, {digits} digits | {} | {pari_cells} | {} |",
            time(ours / count as f64),
            against(arb_seconds, arb_bar)
        );
    }
}
