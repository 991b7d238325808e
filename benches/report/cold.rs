//! What a user waits for: whole new processes, from text to the last byte of output.

use std::process::Command;

use arcangle::Curve;
use arcangle_benches::beziers;
use itertools::Itertools;
use serde_json::Value;

use crate::peers::PEERS;
use crate::{race, table, time};

const TEMPORARY: &str = env!("CARGO_TARGET_TMPDIR");

/// A program with its arguments.
struct Job(Command);

impl Job {
    fn ours(args: &[&str]) -> Self {
        Self::on_threads("1", args)
    }

    fn on_threads(threads: &str, args: &[&str]) -> Self {
        let mut command = Command::new(format!("{TEMPORARY}/../release/arcangle"));
        command.args(["--threads", threads]).args(args);
        Self(command)
    }

    fn pari(script: &str) -> Self {
        let mut command = Command::new("gp");
        command.args([
            "-q",
            "-f",
            "-s",
            "512M",
            "--default",
            "nbthreads=1",
            &saved("peer.gp", &format!("{script}\nquit\n")),
        ]);
        Self(command)
    }

    fn output(&mut self) -> String {
        let output = self.0.output().expect("`make bench` has built or installed it");
        assert!(
            output.status.success(),
            "{:?}: {}",
            self.0,
            String::from_utf8_lossy(&output.stderr)
        );
        String::from_utf8(output.stdout).unwrap()
    }
}

fn saved(name: &str, text: &str) -> String {
    let path = format!("{TEMPORARY}/{name}");
    std::fs::write(&path, text).unwrap();
    path
}

/// The seconds of both jobs, and what they write.
fn pair(mut first: Job, mut second: Job) -> ([f64; 2], [String; 2]) {
    let mut a = String::new();
    let mut b = String::new();
    (race([&mut || a = first.output(), &mut || b = second.output()]), [a, b])
}

/// Prints a row, once most of the peer's answers show that it does the same job.
fn versus(work: &str, peer: &str, jobs: [Job; 2], answers: [&dyn Fn(&str) -> f64; 2]) {
    let [ours, theirs] = jobs;
    let ([ours, theirs], texts) = pair(ours, theirs);
    let [a, b] = [0, 1].map(|i| {
        texts[i].lines().filter(|line| !line.starts_with('z')).map(answers[i]).collect_vec()
    });
    assert!(
        2 * a.iter().zip_eq(&b).filter(|(a, b)| (*a / *b - 1.0).abs() < 1e-6).count() > a.len(),
        "{peer} disagrees"
    );

    println!("| {work} | {} | {peer} | {} | {:.1} |", time(ours), time(theirs), theirs / ours);
}

pub(crate) fn peers() {
    table("Beside the peers, cold", &["Work", "arcangle", "Peer", "its time", "ratio"]);
    let figure = |key: &'static str| {
        move |line: &str| {
            serde_json::from_str::<Value>(line).unwrap()[key]["mid"]
                .as_str()
                .unwrap()
                .parse()
                .unwrap()
        }
    };
    let plain = |line: &str| line.replace(" E", "e").parse().unwrap();
    for (digits, count) in [(15, 2000), (100, 500), (1000, 25)] {
        let curves = beziers(3, 2, count);
        let calls = curves
            .iter()
            .map(|curve| format!("print(uniformity({}, rule))", &curve[1..curve.len() - 1]))
            .join("\n");
        let script = format!(
            "read(\"{PEERS}/peer.gp\");\ndefault(realprecision, {digits});\nrule = intnumgaussinit();\n{calls}"
        );
        let ours = Job::ours(&[
            "batch",
            &saved("cubics.txt", &curves.join("\n")),
            "--digits",
            &digits.to_string(),
        ]);
        let work = format!("`batch` of {count} plane cubics, {digits} digits");
        versus(
            &work,
            "the PARI/GP script",
            [ours, Job::pari(&script)],
            [&figure("u_final"), &plain],
        );
    }
    let cubic = beziers(3, 2, 1).remove(0);
    let slope = format!("[{}]'", &cubic[1..cubic.len() - 1]);
    for (work, curve, speed, square) in [
        (
            "(t, t², t³)",
            "(t, t^2, t^3)",
            "angular",
            "4*(9*t^4 + 9*t^2 + 1)/(9*t^4 + 4*t^2 + 1)^2".into(),
        ),
        ("length of a cubic", &cubic, "length", format!("{slope} * {slope}~")),
    ] {
        let ours = Job::ours(&[
            "reparam", curve, "--speed", speed, "--digits", "1000", "--format", "json",
        ]);
        let script = format!(
            "default(realprecision, 1000);\nf = {square};\nprint(intnum(s = 0, 1, sqrt(subst(f, t, s))))"
        );
        versus(
            &format!("{work}, 1000 digits"),
            "`intnum`, for μ alone",
            [ours, Job::pari(&script)],
            [&figure("mu"), &plain],
        );
    }
    let curve: Curve = cubic.parse().unwrap();
    let mut scipy = crate::peers::python();
    let coeffs =
        curve.coordinates().iter().flat_map(|x| x.numerator().coeffs()).map(ToString::to_string);
    scipy.args([&format!("{PEERS}/lengths.py"), "10000"]).args(coeffs);
    let ours = Job::ours(&["sample", &cubic, "--speed", "length", "--exact", "--count", "10000"]);
    let t = |line: &str| line.split([',', ' ']).nth(1).unwrap().parse().unwrap();
    versus(
        "10,000 equal lengths, 15 digits",
        "SciPy's `quad` and `brentq`",
        [ours, Job(scipy)],
        [&t, &t],
    );
}

pub(crate) fn costs() {
    table("Costs, cold", &["Work", "time", "Beside", "its time", "ratio"]);
    let row = |work: &str, beside: &str, first: &[&str], second: &[&str]| {
        let [slow, fast] = pair(Job::ours(first), Job::ours(second)).0;

        println!("| {work} | {} | {beside} | {} | {:.1} |", time(slow), time(fast), slow / fast);
    };
    for degree in [50, 100] {
        let reparam = ["reparam", &beziers(degree, 2, 1)[0], "--format", "json"];
        let file = saved("result.json", &Job::ours(&reparam).output());
        row(&format!("`verify`, degree {degree}"), "`reparam`", &["verify", &file], &reparam);
    }
    let integral = |domain| ["integrate", "x*sqrt(1+x^2)", "--digits", "1000", domain];
    row(
        "∫ x·√(1 + x²) on [−1, 1], 1000 digits",
        "on [−1, 2]",
        &integral("--domain=-1,1"),
        &integral("--domain=-1,2"),
    );
    let sample = |count| ["sample", "(t, t^101)", "--domain=-1,1", "--exact", "--count", count];
    row(
        "3 points at equal turning on (t, t¹⁰¹), for t in [−1, 1]",
        "4 points",
        &sample("3"),
        &sample("4"),
    );
}

pub(crate) fn threads() {
    table(
        "Threads, cold",
        &["Work", "one thread", "two threads", "ratio", "gain of two separate jobs"],
    );
    let rows = [
        ("the paper's curve, 100,000 digits", "(t, t^3)".into(), "100000"),
        ("a plane cubic, 10,000 digits", beziers(3, 2, 1).remove(0), "10000"),
        ("a space quintic, 1000 digits", beziers(5, 3, 1).remove(0), "1000"),
        ("plane, degree 50, 300 digits", beziers(50, 2, 1).remove(0), "300"),
        ("plane, degree 50, 30 digits", beziers(50, 2, 1).remove(0), "30"),
        ("plane, degree 100, 30 digits", beziers(100, 2, 1).remove(0), "30"),
        ("a plane cubic, 15 digits", beziers(3, 2, 1).remove(0), "15"),
    ];
    for (name, curve, digits) in rows {
        let args = ["reparam", &curve, "--digits", digits, "--format", "json"];
        let run = |threads| Job::on_threads(threads, &args).output();
        assert!(run("1") == run("2"), "the output depends on the threads");
        // Two separate jobs at once show the most that the machine's second core can give.
        let mut both = || std::thread::scope(|scope| drop((scope.spawn(|| run("1")), run("1"))));
        let [one, two, both] = race([&mut || drop(run("1")), &mut || drop(run("2")), &mut both]);
        println!(
            "| {name} | {} | {} | {:.2} | {:.2} |",
            time(one),
            time(two),
            one / two,
            2.0 * one / both
        );
    }
}
