//! The soak run: `soak COUNT [FIRST_SEED]`.
#![allow(clippy::print_stdout)]

use std::process::ExitCode;

fn main() -> ExitCode {
    let argument = |i, default| {
        std::env::args().nth(i).map_or(default, |text| text.parse().expect("a whole number"))
    };
    let (count, first): (u64, u64) = (argument(1, 10_000), argument(2, 0));
    let (mut compared, mut failed) = (0, 0);
    for start in (first..first + count).step_by(5000) {
        let end = (start + 5000).min(first + count);
        let (passed, failures) = arcangle_tests::soak::run(start..end);
        failures.iter().for_each(|failure| println!("{failure}"));
        (compared, failed) = (compared + passed, failed + failures.len());
        println!(
            "{} curves drawn, {compared} agree, {failed} disagree; all routes refuse the rest",
            end - first
        );
    }
    if failed == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
