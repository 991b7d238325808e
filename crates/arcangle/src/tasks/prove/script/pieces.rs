//! The lemmas that enclose the integrals: of the speed between cuts, and of its square over pieces.
//!
//! The zero at a stretch's anchor is divided out and the bars of |g| are dropped first, so that the
//! prover integrates a smooth function.

use arcangle_algebra::FieldPoly;
use arcangle_integrate::Ball;

use crate::base::error::Error;
use crate::base::side::Side;
use crate::tasks::prove::budget::{COEFFICIENT_GUARD, KnotBounds, slack};
use crate::tasks::prove::cancellation::Recentred;
use crate::tasks::prove::script::{Lemmas, WEIGHTS};
use crate::tasks::prove::subject::{MapKind, coefficient_list, term};

/// The bits beyond ε and the cancellation that an integral needs in doubles.
const DOUBLE_GUARD: u32 = 7;

/// The bits beyond those that it gets at a higher precision.
const INTEGRAL_GUARD: u32 = 16;

/// The powers of a coefficient with more bits than this leave the range of doubles.
const DOUBLE_COEFFICIENT_BITS: u32 = 90;

/// The prover's Taylor models get one degree for this many bits of ε.
const BITS_PER_DEGREE: u32 = 3;

/// The least degree of those models.
const LEAST_DEGREE: u32 = 7;

/// Their greatest degree.
const MOST_DEGREE: u32 = 40;

/// The most parts into which the prover may cut one integral.
const FUEL: u32 = 5000;

/// An interval between two of the subject's points, over which the prover integrates.
struct Stretch<'a> {
    /// What the names of its lemmas end in, such as `cut_0`.
    name: String,
    /// The terms of its ends, such as `(knot 0) (knot 1)`.
    ends: String,
    /// The terms of the multiplicities that are divided out at those.
    orders: String,
    /// The index of its left end among the points.
    from: usize,
    /// That of its right end.
    to: usize,
    /// The end whose zero is divided out, or none if g stays whole.
    anchor: Option<Side>,
    expansion: &'a Recentred,
}

impl<'a> Lemmas<'a> {
    /// Encloses ∫ω between each two points, and then ∫ω² and the moments over each piece.
    pub(super) fn add_integrals(&mut self) -> Result<(), Error> {
        let subject = self.subject;
        for (j, turning) in self.budget.turning.iter().enumerate() {
            subject.fit.problem.options.cancel.check()?;
            let stretch = self.between_cuts(j);
            self.add_form(&stretch);
            self.add_sign(j, &stretch);
            let integral = format!("RInt (speed p) {}", stretch.ends);
            let rule = format!("rewrite (turning_form form_{} sign_{j}) by lra", stretch.name);
            self.add_integral(&format!("turning_{j}"), &integral, turning, &stretch, &rule);
        }
        for i in 0..subject.fit.pieces() {
            if subject.kind == MapKind::Positive {
                self.add_moments(i, &self.between_cuts(i));
            } else {
                let stretch = self.without_radical(i);
                self.add_form(&stretch);
                self.add_moments(i, &stretch);
            }
        }
        Ok(())
    }

    /// The stretch from point j to the next, with a zero at either end divided out.
    fn between_cuts(&self, j: usize) -> Stretch<'a> {
        let left = self.subject.points[j].multiplicity;
        let right = self.subject.points[j + 1].multiplicity;
        let function = self.cut_function();
        let orders = if self.subject.kind == MapKind::Positive {
            format!("(order {j}) (order {})", j + 1)
        } else {
            format!("{left} {right}")
        };
        Stretch {
            name: format!("{function}_{j}"),
            ends: format!("({function} {j}) ({function} {})", j + 1),
            orders,
            from: j,
            to: j + 1,
            anchor: Some(if right > 0 { Side::Right } else { Side::Left }),
            expansion: &self.budget.cut_expansions[j],
        }
    }

    /// Piece i of a map that has no radicals.
    fn without_radical(&self, i: usize) -> Stretch<'a> {
        Stretch {
            name: format!("knot_{i}"),
            ends: format!("(knot {i}) (knot {})", i + 1),
            orders: format!("(order {i}) (order {})", i + 1),
            from: self.subject.knot_indices[i],
            to: self.subject.knot_indices[i + 1],
            anchor: None,
            expansion: &self.budget.piece_expansions[i],
        }
    }

    /// What is left of g on a stretch, and the proof that it divides g.
    fn deflation(&self, stretch: &Stretch<'_>) -> Deflation {
        let Some(side) = stretch.anchor else {
            let start = &self.subject.points[stretch.from].name;
            let term = format!("deflated [] g {start} 0");
            return Deflation { term, proof: format!("(divides_0 g {start})") };
        };
        let j = stretch.from + side.offset();
        Deflation { term: format!("deflated {}", self.deflations[j]), proof: format!("g_{j}") }
    }

    /// `form_{name}`: the speed on a stretch, with f and d expanded about its centre.
    fn add_form(&mut self, stretch: &Stretch<'_>) {
        let Stretch { name, ends, orders, from, to, expansion, .. } = stretch;
        let expanded = |p: &FieldPoly| {
            format!("(fun t => poly {} (t - {}))", coefficient_list(p), term(&expansion.centre))
        };
        let Deflation { term: rest, proof: divides } = self.deflation(stretch);
        let proposition = format!(
            "has_form speed p {ends} {orders} ({rest})\n  {} {}",
            expanded(&expansion.f),
            expanded(&expansion.d)
        );
        let proof = format!(
            "{}apply (form_intro speed_form {divides}); \
             [expand; lra | split; reflexivity | intros; identity ..]",
            self.using_points([*from, *to])
        );
        self.add(&format!("form_{name}"), &proposition, &proof);
    }

    /// A rational bound of point j, on this side of it.
    fn point_bound(&self, j: usize, side: Side) -> String {
        let point = &self.subject.points[j].value;
        if let Some(rational) = point.as_rational() {
            return term(rational);
        }
        let KnotBounds { low, high } = self.budget.knot_bounds(point);
        if side == Side::Left { low.to_string() } else { high.to_string() }
    }

    /// `sign_{j}`: what is left of g has one sign from point j to the next, and no zero.
    fn add_sign(&mut self, j: usize, stretch: &Stretch<'_>) {
        let subject = self.subject;
        let sign_of_g = subject.fit.problem.speed.g.sign_at(&subject.after_point(j)) as i32;
        // Left of the anchor γ, an odd power of t − γ is negative.
        let is_flipped = subject.points[j + 1].multiplicity % 2 == 1;
        let sign = if is_flipped { -sign_of_g } else { sign_of_g };

        let bounds = self.using_points([j, j + 1]);
        let low = self.point_bound(j, Side::Left);
        let high = self.point_bound(j + 1, Side::Right);
        let proof = format!(
            "{bounds}intros J.\n  \
             assert (K : {low} <= t <= {high}) by (revert J; expand; lra). clear J. everywhere t"
        );
        let function = self.cut_function();
        let rest = self.deflation(stretch).term;
        let proposition =
            format!("{function} {j} <= t <= {function} {} -> 0 < {sign} * {rest} t", j + 1);
        self.add(&format!("sign_{j} t"), &proposition, &proof);
    }

    /// The option that sets the precision of the integrals over a stretch.
    ///
    /// It is empty where doubles are enough. Interval then computes in them, which is many times faster.
    fn precision_option(&self, stretch: &Stretch<'_>) -> String {
        let speed = &self.subject.fit.problem.speed;
        let needed = self.budget.epsilon_bits + stretch.expansion.lost;
        let longest_coefficient =
            [&speed.g, &speed.f, &speed.d].map(FieldPoly::bits).into_iter().max().unwrap_or(0);
        if needed + DOUBLE_GUARD <= f64::MANTISSA_DIGITS
            && longest_coefficient <= DOUBLE_COEFFICIENT_BITS
        {
            return String::new();
        }
        let precision = (needed + INTEGRAL_GUARD).max(longest_coefficient + COEFFICIENT_GUARD);
        format!("i_prec {precision}, ")
    }

    /// Encloses an integral over a stretch, which the tactic `rule` turns into a smooth one.
    ///
    /// Powers are written out, since a Taylor model of a product costs less than one of a power.
    fn add_integral(
        &mut self,
        name: &str,
        integral: &str,
        value: &Ball,
        stretch: &Stretch<'_>,
        rule: &str,
    ) {
        let bounds = self.using_points([stretch.from, stretch.to]);
        let precision = self.precision_option(stretch);
        let degree = (self.budget.epsilon_bits / BITS_PER_DEGREE).clamp(LEAST_DEGREE, MOST_DEGREE);
        let proof = format!(
            "{bounds}{rule}.\n  \
             expand. cbv [pow]. integral with ({precision}i_degree {degree}, i_fuel {FUEL}, i_delay)"
        );
        self.add_enclosure(name, integral, value, slack::GIVEN, &proof);
    }

    /// Encloses ∫ω² over piece i, and A·Δs, B·Δs and C·Δs unless the map is affine.
    fn add_moments(&mut self, i: usize, stretch: &Stretch<'_>) {
        let moments = &self.budget.solution.moments[i];
        let Stretch { name, ends, .. } = stretch;
        let energy = format!("RInt (fun t => speed p t ^ 2) {ends}");
        let rule = format!("rewrite (energy_form form_{name})");
        self.add_integral(&format!("energy_{i}"), &energy, &moments.energy, stretch, &rule);
        if self.subject.kind == MapKind::Affine {
            return;
        }
        let rule = format!("unfold moments, moment_of. rewrite (moment_form _ form_{name})");
        for (weight, value) in WEIGHTS.iter().zip([&moments.a, &moments.b, &moments.c]) {
            let moment = format!("moments {i} {weight}");
            self.add_integral(&moment, &moment, value, stretch, &rule);
        }
    }
}

/// The polynomial g with the zero at a stretch's anchor divided out.
struct Deflation {
    /// That function of t.
    term: String,
    /// The proof that g is it, times a power.
    proof: String,
}
