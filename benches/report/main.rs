//! Times arcangle beside its peers and over growing inputs, and prints tables in Markdown.
//!
//! Arguments name the sections to run. With none, all run and the plot is drawn.
#![allow(clippy::print_stdout)]

mod growth;
mod peers;
mod ratios;

use std::time::Instant;

/// The seconds that one call takes: the best of a few rounds, after one to warm the caches.
fn seconds<T>(mut work: impl FnMut() -> T) -> f64 {
    let mut round = |calls: u32| {
        let start = Instant::now();
        (0..calls).for_each(|_| drop(std::hint::black_box(work())));
        start.elapsed().as_secs_f64() / f64::from(calls)
    };
    let first = round(1);
    let calls = (0.05 / first).clamp(1.0, 1e4) as u32;
    (0..if first > 2.0 { 1 } else { 3 }).map(|_| round(calls)).fold(f64::INFINITY, f64::min)
}

fn on_threads<T: Send>(count: usize, work: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new().num_threads(count).build().unwrap().install(work)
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
    let sections: [(&str, fn()); 5] = [
        ("peers", peers::report),
        ("floor", ratios::floor),
        ("threads", ratios::threads),
        ("evaluation", ratios::evaluation),
        ("growth", growth::report),
    ];
    sections
        .iter()
        .filter(|(name, _)| args.is_empty() || args.iter().any(|arg| arg == name))
        .for_each(|(_, run)| run());
}
