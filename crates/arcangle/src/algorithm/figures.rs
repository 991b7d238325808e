//! The figures of a result, rounded to the digits asked for.

use std::fmt;
use std::sync::Arc;

use arcangle_integrate::Ball;
use itertools::{Itertools, izip};

use crate::algorithm::moments::Moments;
use crate::algorithm::plan::Plan;
use crate::algorithm::solution::Solution;
use crate::base::work;
use crate::number::certify::{Attempt, Retry};
use crate::number::extended::Extended;
use crate::number::real::Real;

/// The digits of 1 − u in a sentence.
const SHORTFALL_DIGITS: u32 = 2;

/// A uniformity u = μ²/∫ω². It is at most 1, and is 1 only for a constant speed.
///
/// A good map's u is rounded to 1 at few digits, so it then comes with 1 − u. `Display` prints both.
///
/// ```
/// use arcangle::{Options, Shape};
///
/// let options = Options::new().digits(3).knots([0.2, 0.4, 0.6, 0.8]);
/// let result = "(t, t^2)".parse::<Shape>()?.reparameterize(&options)?;
/// assert!(result.uniformity_original().shortfall().is_none());
/// assert!(result.uniformity_final().to_string().starts_with("1.00 (1 - u = "));
/// # Ok::<(), arcangle::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Uniformity {
    pub(crate) value: Real,
    pub(crate) shortfall: Option<Real>,
}

/// 1 − u, which may be zero.
pub(crate) fn shortfall(u: &Ball, attempt: &Attempt<'_>) -> Result<Real, Retry> {
    attempt.round_signed(&-(u - 1))
}

impl Uniformity {
    /// u.
    pub fn value(&self) -> &Real {
        &self.value
    }

    /// 1 − u to the same digits, if u is rounded to 1 and is not known to be 1.
    pub fn shortfall(&self) -> Option<&Real> {
        self.shortfall.as_ref()
    }

    /// A ball around u, which is narrower if there is a shortfall.
    pub(crate) fn to_ball(&self) -> Ball {
        self.shortfall.as_ref().map_or_else(|| self.value.to_ball(), |x| -(x.to_ball() - 1))
    }

    /// A text for u, followed by the shortfall if there is one.
    pub(crate) fn with_shortfall(&self, value: String) -> String {
        match &self.shortfall {
            None => value,
            Some(x) if x.midpoint() == 0 => format!("{value} (1 - u < {})", x.radius_text()),
            Some(x) => format!("{value} (1 - u = {})", x.abridged(SHORTFALL_DIGITS)),
        }
    }

    /// u to at most this many digits, for a label. It gets more where it would look like 1.
    pub(crate) fn abridged(&self, digits: u32) -> String {
        let all = self.value.mid.length();
        if all <= digits {
            return self.to_string();
        }
        let text = self.value.abridged(digits);
        if self.shortfall.is_some() || !text.starts_with("1.") || self.value.midpoint() >= 1 {
            return self.with_shortfall(text);
        }
        // The decimal is below 1, so it is shown as far as its nines go, and a little further.
        let nines =
            self.value.to_string().bytes().skip(2).take_while(|&digit| digit == b'9').count();
        self.value.abridged(all.min(nines as u32 + SHORTFALL_DIGITS))
    }

    /// `is_one` says that u is known to be 1, which its ball cannot show.
    pub(crate) fn round(u: &Ball, is_one: bool, attempt: &Attempt<'_>) -> Result<Self, Retry> {
        let value = attempt.round(u)?;
        let hides_shortfall = !is_one && !value.is_exact() && value.mid.is_one();
        let shortfall = hides_shortfall.then(|| shortfall(u, attempt)).transpose()?;
        Ok(Self { value, shortfall })
    }
}

impl fmt::Display for Uniformity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.with_shortfall(self.value.to_string()))
    }
}

/// The figures that a curve has however many segments it has.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Summary {
    pub(crate) mu: Real,
    /// The uniformity of p.
    pub(crate) u_original: Uniformity,
    /// The uniformity of p∘φ.
    pub(crate) u_radical: Uniformity,
    /// The uniformity of p∘r.
    pub(crate) u_final: Uniformity,
}

impl Summary {
    /// The keys in JSON of μ and of the three uniformities.
    pub(crate) const KEYS: [&str; 4] = ["mu", "u_original", "u_radical", "u_final"];

    /// The keys in JSON of 1 − u, for each of the uniformities.
    pub(crate) const SHORTFALL_KEYS: [&str; 3] =
        ["shortfall_original", "shortfall_radical", "shortfall_final"];

    /// The uniformities of p, p∘φ and p∘r.
    pub(crate) fn uniformities(&self) -> [&Uniformity; 3] {
        [&self.u_original, &self.u_radical, &self.u_final]
    }

    /// μ and the uniformities, each under its key.
    pub(crate) fn named(&self) -> impl Iterator<Item = (&'static str, &Real)> {
        let values = [&self.mu].into_iter().chain(self.uniformities().map(|u| &u.value));
        Self::KEYS.into_iter().zip(values)
    }

    /// Each 1 − u that there is, under its key.
    pub(crate) fn named_shortfalls(&self) -> impl Iterator<Item = (&'static str, &Real)> {
        izip!(Self::SHORTFALL_KEYS, self.uniformities())
            .filter_map(|(key, u)| Some((key, u.shortfall.as_ref()?)))
    }

    fn round(plan: &Plan, solution: &Solution, attempt: &Attempt<'_>) -> Result<Self, Retry> {
        let problem = &plan.problem;
        let mu = attempt.round(&solution.mu)?;
        if problem.keeps_parameter && problem.has_constant_speed {
            return Self::uniform(mu, attempt);
        }
        let is_constant = problem.has_constant_speed;
        let is_plain = problem.curve.is_plain();
        Ok(Self {
            mu,
            u_original: Uniformity::round(&solution.u_original(), is_constant, attempt)?,
            u_radical: Uniformity::round(&solution.u_radical(), is_constant && is_plain, attempt)?,
            u_final: Uniformity::round(&solution.u_final(), solution.mobius.is_uniform, attempt)?,
        })
    }

    /// For a constant speed that is kept, so that each uniformity is exactly 1.
    pub(crate) fn uniform(mu: Real, attempt: &Attempt<'_>) -> Result<Self, Retry> {
        let one = Uniformity::round(&attempt.int(1), true, attempt)?;
        Ok(Self { mu, u_original: one.clone(), u_radical: one.clone(), u_final: one })
    }
}

/// The figures of one segment. Each list has the paper's name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Figures {
    pub(crate) digits: u32,
    pub(crate) summary: Summary,
    pub(crate) t: Vec<Extended>,
    pub(crate) s: Vec<Real>,
    pub(crate) z: Vec<Real>,
    pub(crate) alpha: Vec<Real>,
    pub(crate) l: Vec<Real>,
    pub(crate) a: Vec<Real>,
    pub(crate) b: Vec<Real>,
    pub(crate) c: Vec<Real>,
    pub(crate) m: Vec<Real>,
}

impl Figures {
    /// Each list but T under the paper's symbol.
    pub(crate) fn lists(&self) -> [(&'static str, &[Real]); 8] {
        let Self { s, z, alpha, l, a, b, c, m, .. } = self;
        [("S", s), ("Z", z), ("alpha", alpha), ("L", l), ("A", a), ("B", b), ("C", c), ("M", m)]
    }

    fn round(plan: &Plan, solution: &Solution, attempt: &Attempt<'_>) -> Result<Self, Retry> {
        let Solution { t, moments, l, s, m, mobius, .. } = solution;
        let over_step = |part: fn(&Moments) -> &Ball| {
            izip!(moments, &s.steps).map(|(x, step)| part(x) / step).collect_vec()
        };
        let a = over_step(|x| &x.a);
        let b = over_step(|x| &x.b);
        let c = over_step(|x| &x.c);
        let alpha = mobius.odds.iter().map(|odds| odds / (odds + 1)).collect_vec();
        attempt.require([&a, &b, &c, &alpha, m].into_iter().flatten())?;
        let summary = Summary::round(plan, solution, attempt)?;

        // One parallel pass rounds every list but the knots, which may be exact.
        let lists = [&s.points, &mobius.z.points, &alpha, l, &a, &b, &c, m];
        let balls = lists.into_iter().flatten().collect_vec();
        let rounded =
            attempt.context.map(balls.len(), work::ROUNDING_A_BALL, |i| attempt.round(balls[i]))?;
        let mut rounded = rounded.into_iter();
        let [s, z, alpha, l, a, b, c, m] =
            lists.map(|list| rounded.by_ref().take(list.len()).collect_vec());
        let t = izip!(&*plan.knots, t)
            .map(|(knot, ball)| plan.problem.curve.round_parameter(&knot.value, ball, attempt))
            .try_collect()?;
        Ok(Self { digits: attempt.digits(), summary, t, s, z, alpha, l, a, b, c, m })
    }
}

/// A map with its proved figures, and the balls that proved them.
#[derive(Debug)]
pub(crate) struct Outcome {
    pub(crate) plan: Plan,
    pub(crate) solution: Arc<Solution>,
    pub(crate) figures: Figures,
    /// The guard bits that were enough.
    pub(crate) guard: u32,
}

impl Outcome {
    /// Asks for a retry unless every figure meets the digit contract.
    pub(crate) fn round(
        plan: &Plan,
        solution: Arc<Solution>,
        attempt: &Attempt<'_>,
    ) -> Result<Self, Retry> {
        let figures = Figures::round(plan, &solution, attempt)?;
        Ok(Self { plan: plan.clone(), solution, figures, guard: attempt.guard() })
    }
}
