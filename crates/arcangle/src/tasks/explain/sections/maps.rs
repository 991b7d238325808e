//! The sections on the maps φ, m and r = φ∘m, and on the uniformity before and after each.

use crate::algorithm::figures::Uniformity;
use crate::base::side::Side;
use crate::number::real::Real;
use crate::tasks::explain::example::{Anchor, Example, is_unbounded};
use crate::tasks::explain::integrals::{PieceIntegral, original_eta};
use crate::tasks::explain::page::Page;
use crate::tasks::explain::plain::sum;

/// The paper's S or Z: a partition of [0, 1] whose steps are in proportion to the square roots of
/// one figure for each piece.
struct BestPartition<'a> {
    /// The letter of its points.
    point: &'a str,
    /// The letter of the pieces' figures.
    figure: &'a str,
    /// The name of the sum of their square roots, which is the new √η.
    total: &'a str,
    /// The name of the uniformity that it gives.
    uniformity: &'a str,
    certified_points: &'a [Real],
    certified_uniformity: &'a Uniformity,
}

impl BestPartition<'_> {
    fn define(&self, page: &mut Page) {
        let Self { point, figure, total, .. } = self;
        let pieces = self.certified_points.len() - 1;
        page.define(total, &sum((0..pieces).map(|i| format!("sqrt({figure}{i})"))));
        for (i, decimal) in self.certified_points.iter().enumerate() {
            let formula = match i {
                0 => "0".into(),
                _ if i == pieces => "1".into(),
                1 => format!("sqrt({figure}0)/{total}"),
                _ => format!("{point}{0} + sqrt({figure}{0})/{total}", i - 1),
            };
            page.define_figure(&format!("{point}{i}"), &formula, decimal);
        }
        page.define_figure(self.uniformity, &format!("mu^2/{total}^2"), self.certified_uniformity);
    }
}

/// Shows a reader the map `name`(`input`), given the plain formula of each of its pieces.
fn show_map(
    page: &mut Page,
    example: &Example<'_>,
    name: &str,
    input: &str,
    piece: impl Fn(usize) -> String,
) {
    if page.notation.is_script() {
        return;
    }
    for i in 0..example.fit.pieces() {
        let range = format!(" for ${input}$ in $[{input}{i}, {input}{}]$", i + 1);
        page.show(&format!("{name}({input})"), &page.notation.math(&piece(i)), &range);
    }
}

/// The value of φ on piece i, given the shares of the piece that lie before and after φ's input.
fn radical(example: &Example<'_>, i: usize, share_before: &str, share_after: &str) -> String {
    let Anchor { side, knot, order, .. } = example.anchors[i];
    let root = |share: &str| match order {
        0 => share.into(),
        1 => format!("sqrt({share})"),
        _ => format!("({share})^(1/{})", order + 1),
    };
    let variable = example.variable;
    match side {
        Side::Left => format!("{variable}{knot} + dt{i}*{}", root(share_before)),
        Side::Right => format!("{variable}{knot} - dt{i}*{}", root(share_after)),
    }
}

/// η and u of the curve before any map.
pub(super) fn write_as_given(page: &mut Page, example: &Example<'_>) {
    let curve = &example.problem.curve;
    if is_unbounded(curve) {
        page.heading("The uniformity as given, in the chart's variable $x$");
        page.say("The domain is infinite, so no uniformity in $t$ exists. This one is in $x$.");
    } else {
        page.heading("The uniformity as given");
    }
    page.define("eta", &original_eta(example));
    page.define_figure("u_original", "mu^2/eta", &example.fit.figures.summary.u_original);
}

/// §3.3: L, S and φ.
pub(super) fn write_radical(page: &mut Page, example: &Example<'_>) {
    let figures = &example.fit.figures;
    page.heading("The radical map $phi$");
    for (i, decimal) in figures.l.iter().enumerate() {
        page.define_figure(&format!("L{i}"), &PieceIntegral::L.on_piece(example, i), decimal);
    }
    let partition = BestPartition {
        point: "s",
        figure: "L",
        total: "K",
        uniformity: "u_radical",
        certified_points: &figures.s,
        certified_uniformity: &figures.summary.u_radical,
    };
    partition.define(page);
    for i in 0..example.fit.pieces() {
        page.define(&format!("ds{i}"), &format!("sqrt(L{i})/K"));
    }
    show_map(page, example, "phi", "s", |i| {
        radical(example, i, &format!("(s - s{i})/ds{i}"), &format!("(s{} - s)/ds{i}", i + 1))
    });
}

/// A, B, C, M and α of piece i.
fn define_mobius_piece(page: &mut Page, example: &Example<'_>, i: usize) {
    page.define(&format!("U{i}"), &PieceIntegral::U.on_piece(example, i));
    page.define(&format!("V{i}"), &PieceIntegral::V.on_piece(example, i));

    // A weighs the left end of the piece, and C the right one.
    let weighing = |end: Side| {
        if end == example.anchors[i].side {
            format!("(L{i} - 2*U{i} + V{i})/ds{i}")
        } else {
            format!("V{i}/ds{i}")
        }
    };
    let figures = &example.fit.figures;
    let mut define = |letter: &str, formula: String, decimals: &[Real]| {
        page.define_figure(&format!("{letter}{i}"), &formula, &decimals[i]);
    };
    define("A", weighing(Side::Left), &figures.a);
    define("B", format!("2*(U{i} - V{i})/ds{i}"), &figures.b);
    define("C", weighing(Side::Right), &figures.c);
    define("M", format!("ds{i}*(2*sqrt(A{i}*C{i}) + B{i})"), &figures.m);
    define("alpha", format!("1/(1 + sqrt(C{i}/A{i}))"), &figures.alpha);
}

/// §3.4: A, B, C, M, α, Z and m.
pub(super) fn write_mobius(page: &mut Page, example: &Example<'_>) {
    let figures = &example.fit.figures;
    page.heading("The rational map $m$");
    for i in 0..example.fit.pieces() {
        define_mobius_piece(page, example, i);
    }
    let partition = BestPartition {
        point: "z",
        figure: "M",
        total: "R",
        uniformity: "u_final",
        certified_points: &figures.z,
        certified_uniformity: &figures.summary.u_final,
    };
    partition.define(page);
    show_map(page, example, "sigma", "z", |i| {
        let before = format!("(1 - alpha{i})*(z - z{i})");
        let after = format!("alpha{i}*(z{} - z)", i + 1);
        format!("{before}/({before} + {after})")
    });
    show_map(page, example, "m", "z", |i| format!("s{i} + ds{i}*sigma(z)"));
}

/// r = φ∘m. On a chart, φ∘m gives x.
pub(super) fn write_composition(page: &mut Page, example: &Example<'_>) {
    page.heading("The result $r$");
    let is_on_chart = !example.problem.curve.is_plain();
    if is_on_chart {
        page.say("It is the chart's $t$ at");
    }
    let name = if is_on_chart { "x" } else { "r" };
    show_map(page, example, name, "z", |i| radical(example, i, "sigma(z)", "1 - sigma(z)"));
}

/// The result for a curve that keeps its parameter.
pub(super) fn write_kept(page: &mut Page, example: &Example<'_>) {
    let summary = &example.fit.figures.summary;
    page.heading("The result $r$");
    page.say(
        "The curve keeps its parameter: $phi$ is affine in $t$, $m$ is the identity, and neither \
         changes $eta$ or the uniformity.",
    );
    // The totals of several segments refer to K and R, the √η after φ and after r.
    page.define("K", "sqrt(eta)");
    page.set("R", "K");
    page.define_figure("u_radical", "u_original", &summary.u_radical);
    page.define_figure("u_final", "u_original", &summary.u_final);
    define_affine(page, "t", example.fit.pieces());
}

/// All figures of a segment whose speed is zero throughout.
pub(super) fn write_straight(page: &mut Page, example: &Example<'_>) {
    page.heading("The figures");
    page.say(
        "The speed is zero throughout, so each uniformity is 1 by definition, and the map is affine.",
    );
    for name in ["mu", "eta", "K", "R"] {
        page.define(name, "0");
    }
    for name in ["u_original", "u_radical", "u_final"] {
        page.define(name, "1");
    }
    define_affine(page, example.variable, example.fit.pieces());
}

/// S, Z and α of the map that is affine in this variable.
fn define_affine(page: &mut Page, variable: &str, pieces: usize) {
    for i in 0..=pieces {
        let share = match i {
            0 => "0".into(),
            _ if i == pieces => "1".into(),
            _ => format!("({variable}{i} - {variable}0)/({variable}{pieces} - {variable}0)"),
        };
        page.define(&format!("s{i}"), &share);
        page.define(&format!("z{i}"), &share);
    }
    for i in 0..pieces {
        page.define(&format!("alpha{i}"), "1/2");
    }
}
