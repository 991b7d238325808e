//! Time and peak memory over digits, degree and distance from a cusp, each in a process of its own.

use std::process::Command;

use arcangle::Options;
use arcangle_benches::{beziers, job};
use itertools::Itertools;
use plotters::prelude::*;

use crate::{one_thread, table, time};

/// Prints the seconds of a first job on one thread, and the peak resident megabytes where the system tells them.
pub(crate) fn measure_this_process(formula: &str, digits: u32) {
    let start = std::time::Instant::now();
    one_thread().install(|| job(formula, &Options::new().digits(digits)));
    let seconds = start.elapsed().as_secs_f64();
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let peak = status.lines().find_map(|line| {
        line.strip_prefix("VmHWM:")?.split_whitespace().next()?.parse::<f64>().ok()
    });
    println!("{seconds} {}", peak.unwrap_or(f64::NAN) / 1000.0);
}

fn series(
    title: &str,
    axis: &str,
    sizes: &[u32],
    case: impl Fn(u32) -> (String, u32),
) -> Vec<(f64, f64)> {
    table(title, &[axis, "time", "peak memory"]);
    let measure = |&size: &u32| {
        let (formula, digits) = case(size);
        let output = Command::new(std::env::current_exe().unwrap())
            .args(["--one", &formula, &digits.to_string()])
            .output();
        let text = String::from_utf8(output.unwrap().stdout).unwrap();
        let (seconds, megabytes) =
            text.split_whitespace().map(|x| x.parse::<f64>().unwrap()).collect_tuple().unwrap();
        println!("| {size} | {} | {megabytes:.0} MB |", time(seconds));
        (f64::from(size), seconds)
    };
    sizes.iter().map(measure).collect()
}

pub(crate) fn report() {
    let digits = [10, 100, 1000, 10_000, 100_000];
    let near_cusp = |k| (format!("((t - 1/3)^2, (t - 1/3)^3 + t/10^{k})"), 15);
    let panels = [
        (
            "digits, for (t, t³)",
            series("Growth with the digits", "digits", &digits, |digits| {
                ("(t, t^3)".into(), digits)
            }),
        ),
        (
            "digits, for (t, t², t³)",
            series("Growth with the digits, in space", "digits", &digits, |digits| {
                ("(t, t^2, t^3)".into(), digits)
            }),
        ),
        (
            "degree, at 30 digits",
            series("Growth with the degree", "degree", &[3, 5, 10, 20, 50, 100], |n| {
                (beziers(n, 2, 1).remove(0), 30)
            }),
        ),
        (
            "k, at 1e-k from a cusp",
            series("Growth towards a cusp", "k", &[2, 5, 10, 20, 50, 100], near_cusp),
        ),
    ];
    let path = concat!(env!("CARGO_TARGET_TMPDIR"), "/growth.svg");
    let root = SVGBackend::new(path, (1100, 280)).into_drawing_area();
    root.fill(&WHITE).unwrap();
    for (area, (axis, points)) in root.split_evenly((1, 4)).iter().zip(panels) {
        let x_range = (points[0].0 / 1.3..points[points.len() - 1].0 * 1.3).log_scale();
        let mut chart = ChartBuilder::on(area);
        chart.margin(12).x_label_area_size(40).y_label_area_size(60);
        let mut chart = chart.build_cartesian_2d(x_range, (1e-4..100.0).log_scale()).unwrap();
        let mut mesh = chart.configure_mesh();
        mesh.max_light_lines(0).x_labels(6).label_style(("sans-serif", 14)).x_desc(axis);
        mesh.x_label_formatter(&|x| format!("{x}"))
            .y_label_formatter(&|y| time(*y * 1.000_001))
            .draw()
            .unwrap();
        chart
            .draw_series(
                LineSeries::new(points, RGBColor(0, 114, 178).filled().stroke_width(2))
                    .point_size(3),
            )
            .unwrap();
    }
    root.present().unwrap();
    println!("\nThe plot is in {path}");
}
