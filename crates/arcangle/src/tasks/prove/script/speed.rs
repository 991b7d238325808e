//! The lemmas that the curve's speed is |g/d|·√f.

use arcangle_algebra::FieldPoly;
use itertools::Itertools;
use rug::Rational;

use crate::algorithm::speed::cofactor;
use crate::base::error::Error;

use crate::tasks::prove::budget::LEAST_PRECISION;
use crate::tasks::prove::script::Lemmas;
use crate::tasks::prove::statement::claims::HAS_SPEED;
use crate::tasks::prove::subject::{coefficient_list, term};

/// The least natural number that is no root of a polynomial, which must not be zero.
fn first_non_root(p: &FieldPoly) -> Rational {
    // It has no more roots than its degree, so one of these is none.
    let mut candidates = (0..=p.degree()).map(Rational::from);
    candidates.find(|t| p.sign_at(t).is_ne()).unwrap_or_default()
}

impl Lemmas<'_> {
    pub(super) fn add_speed(&mut self) -> Result<(), Error> {
        let numerators = self.add_common_denominator()?;
        let in_domain = self.subject.in_domain();
        for p in ["w", "d", "f"] {
            let proposition = format!("{in_domain} -> 0 < poly {p} t");
            self.add(&format!("{p}_positive t"), &proposition, "intros H. everywhere t");
        }
        self.add_speed_where_moving();
        self.add_speed_almost_everywhere(&numerators)
    }

    /// `over_w`: each coordinate is a polynomial over w. Returns those polynomials.
    fn add_common_denominator(&mut self) -> Result<Vec<FieldPoly>, Error> {
        let mut numerators = Vec::new();
        let mut proof = String::new();
        for x in self.subject.fit.problem.curve.coordinates.iter() {
            let multiplier = cofactor(&self.subject.w, x.denominator())?;
            let rule = if x.denominator().is_one() {
                "cancel_all".into()
            } else {
                format!("(cancel (poly {} t))", coefficient_list(&multiplier))
            };
            proof +=
                &format!("\n  constructor; [intros t W; apply {rule}; [exact W | identity ..] |].");
            numerators.push(x.numerator() * &multiplier);
        }
        proof += "\n  constructor";
        let lists = numerators.iter().map(coefficient_list).join("; ");
        self.add("over_w", &format!("Forall2 (over w) p [{lists}]"), &proof);
        Ok(numerators)
    }

    /// The term of the general lemma `{speed}_{topic}`, such as `angular_law`, for the subject's speed.
    fn speed_lemma(&self, topic: &str, inferred: &str) -> String {
        let options = &self.subject.fit.problem.options;
        let name = options.speed.name();
        match &options.radius {
            Some(radius) => {
                let radius = term(radius);
                format!("{name}_{topic} {radius} {inferred}(ltac:(lra) : 0 < {radius})")
            }
            None => format!("{name}_{topic} {inferred}"),
        }
    }

    /// `the_speed`: the formula holds wherever p′ is not zero.
    fn add_speed_where_moving(&mut self) {
        let proof = format!(
            "intros H. assert (W := Rgt_not_eq _ _ (w_positive t H)).\n  \
             split; [exact (smooth_over _ _ _ t over_w W) |].\n  \
             apply ({} over_w W (d_positive t H)). cbv zeta. identity",
            self.speed_lemma("speed", "_ _ _ _ _ _ t ")
        );
        self.add("the_speed t", &format!("{} -> {HAS_SPEED}", self.subject.in_domain()), &proof);
    }

    /// `speed_form`: the formula fails at finitely many points at most, and so serves in integrals. The
    /// witness is a coordinate whose derivative is not zero at some number.
    fn add_speed_almost_everywhere(&mut self, numerators: &[FieldPoly]) -> Result<(), Error> {
        let subject = self.subject;
        let w = &subject.w;
        // The derivative of p/w is this over w².
        let slope_of = |p: &FieldPoly| &(&p.derivative() * w) - &(p * &w.derivative());
        let Some(numerator) = numerators.iter().find(|p| !slope_of(p).is_zero()) else {
            return Err(Error::invalid("the curve is a single point"));
        };
        let slope = slope_of(numerator);
        let witness = first_non_root(&slope);

        // These bits tell the slope's value at the witness from zero.
        let coefficient_bits = 2 * slope.bits() as usize * slope.field_degree();
        let power_bits = slope.degree() * witness.numer().significant_bits() as usize;
        let precision = LEAST_PRECISION as usize + coefficient_bits + power_bits;

        let numerator = coefficient_list(numerator);
        let slope = coefficient_list(&slope);
        let law = self.speed_lemma("law", "");
        let proof = format!(
            "split; [exact ({law}) | split].\n  \
             - apply (few_stops {numerator} {slope} {witness} over_w w_positive);\n    \
             [cbv [In]; tauto | intros; identity | expand; interval with (i_prec {precision})].\n  \
             - intros t H. exact (conj (d_positive t H) (conj (f_positive t H) (the_speed t H)))"
        );
        self.add("speed_form", &format!("speed_is speed p g f d {}", subject.ends()), &proof);
        Ok(())
    }
}
