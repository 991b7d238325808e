//! The seeded curves that the benchmarks share, and the job that they time.

use std::hint::black_box;

use arcangle::algebra::IntPoly;
use arcangle::rug::Integer;
use arcangle::{Options, Reparameterization};

/// Formulas of Bézier curves with random integer control points from 0 to 1000.
pub fn beziers(degree: u32, dimension: usize, count: usize) -> Vec<String> {
    let mut rng = fastrand::Rng::with_seed(u64::from(degree) * 100 + dimension as u64);
    let basis = |k| {
        (&IntPoly::new([0, 1]).pow(k) * &IntPoly::new([1, -1]).pow(degree - k))
            .scaled(&Integer::binomial_u(degree, k).into())
    };
    let basis: Vec<IntPoly> = (0..=degree).map(basis).collect();
    let mut coordinate = || {
        basis
            .iter()
            .fold(IntPoly::zero(), |sum, b| &sum + &b.scaled(&rng.u32(0..=1000).into()))
            .to_string()
    };
    (0..count)
        .map(|_| {
            format!("({})", (0..dimension).map(|_| coordinate()).collect::<Vec<_>>().join(", "))
        })
        .collect()
}

/// The whole job: from a formula's text to all figures as decimal strings.
pub fn job(formula: &str, options: &Options) -> Reparameterization {
    let result = arcangle::reparameterize(&formula.parse().unwrap(), options).unwrap();
    let lists = [
        result.t(),
        result.s(),
        result.z(),
        result.alpha(),
        result.l(),
        result.a(),
        result.b(),
        result.c(),
        result.m(),
    ];
    for figure in lists.into_iter().flatten().chain([
        result.mu(),
        result.u_original(),
        result.u_radical(),
        result.u_final(),
    ]) {
        black_box(figure.to_string());
    }
    result
}
