//! Times arcangle beside its peers and over growing inputs, and prints tables in Markdown.
//!
//! Arguments name the sections to run. With none, all run and the plot is drawn.
#![allow(clippy::print_stdout)]

mod cold;
mod flatten;
mod growth;
mod peers;
mod ratios;

use std::time::Instant;

/// The seconds that one call of each job takes, after one to warm the caches.
///
/// The jobs take turns and each keeps its best round, so that a busy machine slows all alike.
fn race<const N: usize>(mut jobs: [&mut dyn FnMut(); N]) -> [f64; N] {
    let mut round = |job: usize, calls: u32| {
        let start = Instant::now();
        (0..calls).for_each(|_| jobs[job]());
        start.elapsed().as_secs_f64() / f64::from(calls)
    };
    let slowest = (0..N).map(|job| round(job, 1)).fold(0.0, f64::max);
    let calls = (0.02 / slowest).clamp(1.0, 1e4) as u32;
    let mut best = [f64::INFINITY; N];
    for _ in 0..(1.5 * N as f64 / slowest).clamp(3.0, 25.0) as u32 {
        (0..N).for_each(|job| best[job] = best[job].min(round(job, calls)));
    }
    best
}

fn seconds<T>(mut work: impl FnMut() -> T) -> f64 {
    race([&mut || drop(std::hint::black_box(work()))])[0]
}

fn one_thread() -> rayon::ThreadPool {
    rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap()
}

/// Three significant digits, with a unit.
fn time(seconds: f64) -> String {
    let (scale, unit) = [(1.0, "s"), (1e3, "ms"), (1e6, "µs")]
        .into_iter()
        .find(|(scale, _)| seconds * scale >= 1.0)
        .unwrap_or((1e9, "ns"));
    let value = seconds * scale;
    format!("{value:.*} {unit}", 2usize.saturating_sub(value.log10() as usize))
}

fn table(title: &str, columns: &[&str]) {
    println!("\n## {title}\n\n| {} |\n|{}", columns.join(" | "), " --- |".repeat(columns.len()));
}

fn main() {
    let args: Vec<String> = std::env::args().skip(1).filter(|arg| arg != "--bench").collect();
    if let [mode, formula, digits] = &args[..]
        && mode == "--one"
    {
        return growth::measure_this_process(formula, digits.parse().unwrap());
    }
    let sections: [(&str, fn()); 12] = [
        ("peers", cold::peers),
        ("costs", cold::costs),
        ("arb", peers::report),
        ("chords", flatten::report),
        ("target", ratios::target),
        ("fields", ratios::fields),
        ("floor", ratios::floor),
        ("threads", cold::threads),
        ("evaluation", ratios::evaluation),
        ("measure", peers::measure),
        ("uniform", peers::constant_speed),
        ("growth", growth::report),
    ];
    sections
        .iter()
        .filter(|(name, _)| args.is_empty() || args.iter().any(|arg| arg == name))
        .for_each(|(_, run)| run());
}
