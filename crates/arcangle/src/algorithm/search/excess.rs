//! An estimate of one piece's excess, which stays accurate when it is 10⁻²⁰ of the turning.

use std::array::from_fn;

use crate::algorithm::search::atlas::{Atlas, powers};
use crate::base::options::Continuity;

/// The six-point Gauss–Legendre rule on [0, 1], as (node, weight).
const RULE: [(f64, f64); 6] = [
    (0.033_765_242_898_423_99, 0.085_662_246_189_585_17),
    (0.169_395_306_766_867_74, 0.180_380_786_524_069_3),
    (0.380_690_406_958_401_56, 0.233_956_967_286_345_52),
    (0.619_309_593_041_598_4, 0.233_956_967_286_345_52),
    (0.830_604_693_233_132_3, 0.180_380_786_524_069_3),
    (0.966_234_757_101_576, 0.085_662_246_189_585_17),
];

/// What the pieces' speeds must do at the knots.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Join {
    /// Each piece takes its best Möbius map.
    Free,
    /// The speed is the same at every knot.
    Level,
}

/// A piece, as far as its excess under any Möbius map depends on it.
///
/// Let the speeds at its ends be p² and q² times those of its best map. Its excess then grows by
/// ½·(A·(p − q)² + S·(pq − 1)²/(pq)), where S = √M and A is the part of η that the best map has
/// from a. In this form nothing cancels.
#[derive(Clone, Copy, Debug)]
pub(super) struct Profile {
    /// The excess under the best map.
    pub(super) least: f64,
    /// A and S, as shares of the whole turning.
    pub(super) tilt: f64,
    pub(super) size: f64,
    /// The square roots of the best map's speeds at the left and the right end.
    pub(super) levels: [f64; 2],
}

impl Profile {
    const NOTHING: Self = Self { least: 0.0, tilt: 0.0, size: 0.0, levels: [1.0; 2] };

    /// The excess when the square roots of the speeds at the ends are these.
    pub(super) fn excess(&self, left: f64, right: f64) -> f64 {
        let (p, q) = (left / self.levels[0], right / self.levels[1]);
        let excess = self.least
            + (self.tilt * (p - q).powi(2) + self.size * (p * q - 1.0).powi(2) / (p * q)) / 2.0;
        if excess.is_nan() { f64::INFINITY } else { excess }
    }
}

/// A quadrature node, with σ measured from the piece's anchor.
#[derive(Clone, Copy, Debug)]
struct Node {
    sigma: f64,
    /// 1 − σ, computed without cancellation.
    rest: f64,
    d_sigma: f64,
    /// The turning that the node stands for.
    d_theta: f64,
}

#[derive(Debug)]
pub(super) struct Gauge<'a> {
    pub(super) atlas: &'a Atlas,
    join: Join,
    /// The turning of the whole curve, which every excess is relative to.
    total: f64,
    nodes: Vec<Node>,
    /// For each part of the piece, the distance from its end to the piece's right end.
    tails: Vec<f64>,
}

impl<'a> Gauge<'a> {
    pub(super) fn new(atlas: &'a Atlas, join: Join) -> Self {
        let total = atlas
            .cells
            .iter()
            .flat_map(|cell| RULE.map(|(x, weight)| weight * cell.densities([x])[0]))
            .sum();
        Self { atlas, join, total, nodes: Vec::new(), tails: Vec::new() }
    }

    /// Places the nodes, and returns the piece's length.
    fn sample(&mut self, a: f64, b: f64, order: u32, from_right: bool) -> f64 {
        let parts = self.atlas.parts(a, b);
        self.tails.clear();
        let length = parts.clone().rev().fold(0.0, |tail, (cell, start, stop)| {
            self.tails.push(tail);
            tail + cell.width * (stop - start)
        });
        self.nodes.clear();
        let mut head = 0.0;
        for ((cell, start, stop), tail) in parts.zip(self.tails.iter().rev()) {
            let (span, tail) = (cell.width * (stop - start) / length, tail / length);
            // High powers of x need more nodes.
            let reach = span / (span + if from_right { tail } else { head });
            let slices = 1 + ((f64::from(order) * reach) as u32).max(cell.zero) / 2;
            let slice = 1.0 / f64::from(slices);
            for k in 0..slices {
                let shares: [f64; 6] = from_fn(|i| (f64::from(k) + RULE[i].0) * slice);
                let left: [f64; 6] = from_fn(|i| head + span * shares[i]);
                let right: [f64; 6] = from_fn(|i| tail + span * (1.0 - shares[i]));
                let (x, far) = if from_right { (right, left) } else { (left, right) };
                // 1 − xᵏ is (1 − x)·(1 + x + … + xᵐ), and the sum is needed only where xᵏ is near 1.
                let series = (0..order).fold([1.0; 6], |sum, _| from_fn(|i| sum[i] * x[i] + 1.0));
                let (power, densities) = (
                    powers(x, order),
                    cell.densities::<6>(from_fn(|i| start + (stop - start) * shares[i])),
                );
                self.nodes.extend((0..6).map(|i| {
                    let (sigma, weight) = (power[i] * x[i], RULE[i].1 * slice);
                    Node {
                        sigma,
                        rest: if sigma < 0.5 { 1.0 - sigma } else { far[i] * series[i] },
                        d_sigma: f64::from(order + 1) * power[i] * span * weight,
                        d_theta: densities[i] * (stop - start) * weight,
                    }
                }));
            }
            head += span;
        }
        length
    }

    /// The speed in σ at the piece's anchor and at its other end, where it is not zero.
    fn end_speeds(&self, a: f64, b: f64, orders: [u32; 2], length: f64) -> [Option<f64>; 2] {
        let (mut parts, k) = (self.atlas.parts(a, b), orders[0] + orders[1] + 1);
        let ends = [
            parts.clone().next().map(|(cell, start, _)| (cell, start)),
            parts.next_back().map(|(cell, _, stop)| (cell, stop)),
        ];
        let speed = |side: usize| {
            let (cell, fraction) = ends[side]?;
            let stretch = length / cell.width;
            let speed = if orders[side] > 0 {
                cell.scale * stretch.powi(k as i32)
            } else {
                cell.densities([fraction])[0] * stretch
            };
            (speed > 0.0).then_some(speed / f64::from(k))
        };
        if orders[1] > 0 { [speed(1), speed(0)] } else { [speed(0), speed(1)] }
    }

    /// The excess of the piece between two positions, as a share of the whole turning. It is
    /// infinite for a piece that is not admissible or that `f64` cannot describe.
    pub(super) fn excess(&mut self, from: f64, to: f64) -> f64 {
        match self.join {
            Join::Free => self.shape(from, to, None).least,
            Join::Level => self.shape(from, to, Some(Continuity::C1Near)).excess(1.0, 1.0),
        }
    }

    /// The piece between two positions. Its levels are measured only for a `continuity`.
    #[inline]
    pub(super) fn shape(&mut self, from: f64, to: f64, continuity: Option<Continuity>) -> Profile {
        let orders = [from, to].map(|end| self.atlas.post(end).map_or(0, |post| post.order));
        if from >= to || !orders.contains(&0) {
            return Profile { least: f64::INFINITY, ..Profile::NOTHING };
        }
        let length = self.sample(from, to, orders[0] + orders[1], orders[1] > 0);
        let theta: f64 = self.nodes.iter().map(|node| node.d_theta).sum();
        if theta < 1e-200 {
            return Profile::NOTHING;
        }
        // From here on the piece's turning counts as 1.
        // Under a high radical both measures underflow near the anchor, where nothing is at stake.
        let (unit, [mut a, mut b, mut c]) = (theta.recip(), [0.0; 3]);
        self.nodes.retain(|node| node.d_sigma.max(node.d_theta * unit) > 1e-100);
        for node in &mut self.nodes {
            node.d_theta *= unit;
            let energy = node.d_theta * node.d_theta / node.d_sigma;
            (a, b, c) = (
                a + energy * node.rest * node.rest,
                b + 2.0 * energy * node.sigma * node.rest,
                c + energy * node.sigma * node.sigma,
            );
        }
        // The best odds, and the scale at which η = Δz = √M.
        let (odds, root_m) = (a.sqrt() / c.sqrt(), (2.0 * a.sqrt() * c.sqrt() + b).sqrt());
        let v0 = (odds * root_m).sqrt().recip();
        let v1 = v0 * odds;
        // With q = (1 − σ)v₀ + σv₁, the excess is (η + Δz)/2 − 1 = ½∫(Wq − 1/q)² dσ. The first form
        // is the better one when it is large, and the second does not cancel.
        let mut excess = (a * v0 * v0 + b * v0 * v1 + c * v1 * v1 + 1.0 / (v0 * v1)) / 2.0 - 1.0;
        if excess < 1e-2 {
            let deviation = |node: &Node| {
                let q = node.rest * v0 + node.sigma * v1;
                (node.d_theta * q * q - node.d_sigma).powi(2) / (node.d_sigma * q * q)
            };
            excess = self.nodes.iter().map(deviation).sum::<f64>() / 2.0;
        }
        let (share, mut levels) = (theta / self.total, [1.0; 2]);
        if let Some(continuity) = continuity {
            // Where the speed stays zero, `continuity.rs` puts in a number of its own.
            let stand_in =
                if continuity == Continuity::C1 { length / share } else { (a + b + c).sqrt() };
            let [w0, w1] = self
                .end_speeds(from, to, orders, length)
                .map(|w| w.map_or(stand_in, |w| w / theta));
            levels = [v0 * w0.sqrt(), v1 * w1.sqrt()];
            levels.rotate_left(usize::from(orders[1] > 0));
        }
        let least = if excess.is_nan() { f64::INFINITY } else { excess * share };
        Profile { least, tilt: a * v0 * v0 * share, size: root_m * share, levels }
    }
}
