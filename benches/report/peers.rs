//! The same curves through Arb and arcangle, on one thread and with warm caches.

use std::io::Write;
use std::process::{Command, Stdio};

use arcangle::rug::{Integer, Rational};
use arcangle::{Options, Parser, Real};
use arcangle_benches::{beziers, job};
use itertools::Itertools;

use crate::{one_thread, seconds, table, time};

pub(crate) const PEERS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/peers");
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
    table("Beside Arb, warm", &["Work", "arcangle", "Arb", "ratio"]);
    for (name, degree, dimension, digits, count) in [
        ("plane cubics", 3, 2, 15, 300),
        ("plane cubics", 3, 2, 100, 100),
        ("plane cubics", 3, 2, 1000, 6),
        ("space quintics", 5, 3, 100, 30),
        ("space quintics", 5, 3, 1000, 2),
        ("plane, degree 20", 20, 2, 30, 5),
        ("plane, degree 50", 50, 2, 30, 1),
    ] {
        let curves = beziers(degree, dimension, count);
        let options = Options::new().digits(digits);
        let solve =
            || curves.iter().map(|curve| job(curve, &options).u_final().clone()).collect_vec();
        let ours = one_thread().install(|| seconds(solve)) / count as f64;
        let (answers, theirs) =
            run(Command::new(ARB).arg(digits.to_string()), &(curves.join("\n") + "\n"));
        assert_eq!(misses(&solve(), &answers, digits), 0, "Arb disagrees");
        let theirs = theirs / count as f64;

        println!(
            "| {name}, {digits} digits | {} | {} | {:.1} |",
            time(ours),
            time(theirs),
            theirs / ours
        );
    }
}

/// The Python of the environment that `make bench` has installed the package in.
pub(crate) fn python() -> Command {
    Command::new(concat!(env!("CARGO_TARGET_TMPDIR"), "/../venv/bin/python"))
}

pub(crate) fn measure() {
    table("Queries of a measure", &["Work", "arcangle", "Beside", "its time", "ratio"]);
    assert!(python().arg(format!("{PEERS}/queries.py")).status().unwrap().success());
}

/// OpenCascade is large, so it has an environment of its own.
pub(crate) fn constant_speed() {
    let folder = env!("CARGO_TARGET_TMPDIR");
    let status = Command::new(format!("{folder}/../opencascade/bin/python"))
        .args([
            &format!("{PEERS}/constant_speed.py"),
            &format!("{folder}/../release/arcangle"),
            folder,
        ])
        .env("OPENBLAS_NUM_THREADS", "1")
        .status();
    assert!(status.expect("`make bench` has installed it").success());
}
