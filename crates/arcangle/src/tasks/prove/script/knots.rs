//! The lemmas that the knots exist, have their multiplicities, and are Algorithm 1's.

use arcangle_algebra::FieldPoly;
use itertools::Itertools;

use crate::algorithm::speed::cofactor;
use crate::base::error::Error;
use crate::tasks::prove::script::{Lemmas, piece_by_piece};
use crate::tasks::prove::statement::claims::{HAS_ORDERS, IS_KNOT, is_root};
use crate::tasks::prove::subject::{MapKind, index_in, term};

/// More bits than a decimal digit takes.
const BITS_PER_DIGIT: u32 = 4;

impl Lemmas<'_> {
    pub(super) fn add_knots(&mut self) -> Result<(), Error> {
        let subject = self.subject;
        for (j, point) in subject.points.iter().enumerate() {
            if point.is_irrational() {
                self.add_existence(j);
            }
            let deflation = self.add_division("g", &subject.fit.problem.speed.g, j)?;
            self.deflations.push(deflation);
        }
        self.add_partition("rising", "N knot", &subject.knot_indices);
        if subject.kind != MapKind::Positive {
            let all = (0..subject.points.len()).collect_vec();
            self.add_partition("cuts_rise", &format!("{} cut", all.len() - 1), &all);
        }
        if !subject.is_straight() {
            self.add_multiplicities();
        }
        if let Some(h) = &subject.h {
            self.add_completeness(h)?;
        }
        Ok(())
    }

    /// That these points, which `arguments` count and name, rise from one end of the domain to the other.
    fn add_partition(&mut self, name: &str, arguments: &str, indices: &[usize]) {
        let rises =
            |i: usize| format!("{}expand. lra", self.using_points([indices[i], indices[i + 1]]));
        let proof =
            format!("do 2 (split; [reflexivity |]).{}", piece_by_piece(indices.len() - 1, rises));
        self.add(name, &format!("is_partition {arguments} {}", self.subject.ends()), &proof);
    }

    /// `{name}_root`: the polynomial of the irrational point j changes its sign between that point's bounds.
    fn add_existence(&mut self, j: usize) {
        let point = &self.subject.points[j];
        let bounds = self.budget.knot_bounds(&point.value);
        // So near a root, the polynomial cancels all the digits of the bounds too.
        let precision = 2 * self.budget.precision + BITS_PER_DIGIT * bounds.low.length();
        self.add(
            &format!("{}_root", point.name),
            &is_root(point, &bounds),
            &format!("apply root_exists; [lra | expand; interval with (i_prec {precision})]"),
        );
    }

    /// `{name}_{i}`: the polynomial p of this name is a power of point i's polynomial, times a cofactor.
    ///
    /// Returns the arguments of `deflated` that give p with the point divided out.
    fn add_division(&mut self, name: &str, p: &FieldPoly, i: usize) -> Result<String, Error> {
        let subject = self.subject;
        let point = &subject.points[i];
        let j = point.polynomial;
        let mut rest = p.clone();
        let mut order = 0;
        // This ends because each division lowers the degree.
        while !rest.is_zero() && rest.has_root(&point.value) {
            subject.fit.problem.options.cancel.check()?;
            rest = cofactor(&rest, &subject.polynomials[j])?;
            order += 1;
        }

        let arguments;
        let proof;
        if order == 0 {
            arguments = format!("[] {name} {} 0", point.name);
            proof = "apply divides_0".into();
        } else {
            let k = index_in(&mut self.cofactors, rest);
            let point_is_root = if point.is_irrational() {
                format!("exact (proj2 {}_root)", point.name)
            } else {
                "identity".into()
            };
            arguments = format!("P{j} Q{k} {} {order}", point.name);
            proof = format!("apply divides_intro; [{point_is_root} | intros; identity]");
        }
        self.add(&format!("{name}_{i}"), &format!("divides {name} {arguments}"), &proof);
        Ok(arguments)
    }

    /// `the_orders`: what is left of g after each division is not zero at the knot.
    fn add_multiplicities(&mut self) {
        let mut proof = String::new();
        for &i in &self.subject.knot_indices {
            let bounds = self.using_points([i]);
            proof += &format!(
                "\n  constructor. {{ {bounds}apply (order_intro _ _ _ _ _ g_{i}). expand. bound. }}"
            );
        }
        proof += "\n  constructor";
        self.add("the_orders", HAS_ORDERS, &proof);
    }

    /// `the_knots`: inside the domain, the knots are all the roots of h and no other points.
    ///
    /// Every zero is one of Algorithm 1's knots, so the points are the knots. The domain is cut inside each piece,
    /// and `only_{i}` says that part i has no root but knot i.
    fn add_completeness(&mut self, h: &FieldPoly) -> Result<(), Error> {
        let subject = self.subject;
        let last = subject.fit.pieces();
        let mut roots_are_knots = String::new();
        let mut knots_are_roots = String::new();
        let mut from = term(&subject.start);
        for (i, knot) in subject.points.iter().enumerate() {
            let to = if i == last { term(&subject.end) } else { term(&subject.after_point(i)) };
            self.add_division("h", h, i)?;
            let bounds = self.using_points([i]);
            self.add(
                &format!("only_{i} t"),
                &format!("{from} <= t <= {to} -> poly h t = 0 -> t = {}", knot.name),
                &format!("intros H. {bounds}apply (only_root _ _ _ _ _ t h_{i}). everywhere t"),
            );
            roots_are_knots += &format!(
                "\n    destruct (Rle_dec t {to}); [rewrite (only_{i} t) by lra; tauto |]."
            );

            // An end of the domain need not be a root, since t is inside.
            let is_end = i == 0 || i == last;
            let case =
                if is_end { "lra".into() } else { format!("exact (is_root _ _ _ _ _ h_{i})") };
            knots_are_roots += &format!("\n    destruct Z as [<- | Z]; [{case} |].");
            from = to;
        }
        let proof = format!(
            "\n  intros H. rewrite (square_slope g f d h t); [| apply d_positive; lra | identity].\n  \
             cbv [In T]. split; intros Z.\n  \
             -{roots_are_knots}\n    lra.\n  \
             -{knots_are_roots}\n    destruct Z"
        );
        self.add("the_knots t", &format!("{} ->\n  {IS_KNOT}", subject.in_interior()), &proof);
        Ok(())
    }
}
