//! Certified points along a curve, as a stream.
//!
//! A rule becomes a list of exact *specs*, which say where each point is. Each spec is then located
//! and evaluated in balls, at rising precision until its digits are proved. Amounts of turning
//! or length come from the curve's [measure](super::measure).
//!
//! | Module | Gives |
//! | --- | --- |
//! | [`rule`], [`units`] | what a user asks for, and angles and lengths from text |
//! | [`sampler`], [`balls`] | the curve with what is known of it: exactly, and at one precision |
//! | [`spec`] | the ways to say where a point is |
//! | [`amounts`], [`steps`] | the specs for given amounts, and for bounds on each step's turning and length |
//! | [`chords`], [`longest`], [`distance`] | the specs for a tolerance: all chords, the next one, and its proof |
//! | [`landmarks`] | the specs for inflections, cusps and extremes of curvature |
//! | [`locate`] | the parameter that a spec stands for |
//! | [`evaluate`], [`frame`] | the decimals of a point, and its tangent and curvature |
//! | [`points`], [`stream`] | the results, and the iterator that certifies them in batches |

mod amounts;
mod balls;
mod chords;
mod distance;
mod evaluate;
mod frame;
mod landmarks;
mod locate;
mod longest;
pub(crate) mod points;
pub(crate) mod rule;
mod sampler;
mod spec;
mod steps;
mod stream;

mod units;

use crate::base::error::Error;
use crate::base::options::{Options, SpeedKind};
use crate::curve::shape::Shape;
use crate::result::shape::ShapeReparameterization;
use crate::tasks::sample::rule::{Rule, Sampling};
use crate::tasks::sample::sampler::Sampler;
pub use crate::tasks::sample::stream::ShapeSamples;

impl Shape {
    /// Points along the curve, to the options' digits.
    ///
    /// Equal steps of z use the map that the options describe. The other samplings need no map, and
    /// a bound on the angle always refers to the turning.
    ///
    /// A step that cannot be told from the end of a segment moves onto it, and its z encloses both. With
    /// the tangent or the curvature, so does one that cannot be told from a zero of p′.
    ///
    /// ```
    /// use arcangle::{Options, Sampling, Shape};
    ///
    /// let quarter_circle: Shape = "((1 - t^2)/(1 + t^2), 2t/(1 + t^2))".parse()?;
    /// let mut heights = Vec::new();
    /// for sample in quarter_circle.sample(&Sampling::exact(4), &Options::new().digits(6))? {
    ///     heights.push(sample?.point()[1].to_string());
    /// }
    /// assert_eq!(heights, ["0", "0.500000", "0.866025", "1"]);
    /// # Ok::<(), arcangle::Error>(())
    /// ```
    pub fn sample(&self, sampling: &Sampling, options: &Options) -> Result<ShapeSamples, Error> {
        sampling.check(options, self)?;
        let sampler = match &sampling.rule {
            rule if rule.uses_map() => Sampler::by_map(&self.reparameterize(options)?)?,
            Rule::Polyline(bounds) if bounds.angle.is_some() => {
                options.check_radius()?;
                Sampler::by_amount(self, &options.clone().with_pure_speed(SpeedKind::Angular))?
            }
            _ => Sampler::by_amount(self, options)?,
        };
        ShapeSamples::new(sampler, sampling)
    }
}

impl ShapeReparameterization {
    /// [Points along](Shape::sample) the curve, under this very map and its speed. Of the options, only the digits,
    /// the limits and the cancel flag count.
    pub fn sample(&self, sampling: &Sampling, options: &Options) -> Result<ShapeSamples, Error> {
        let Options { digits, limits, cancel, .. } = options.clone();
        let options = Options { digits, limits, cancel, ..self.options().clone() };
        if !sampling.rule.uses_map() {
            return self.shape.sample(sampling, &options);
        }
        sampling.check(&options, &self.shape)?;
        let pieces = self.segments.iter().map(|segment| segment.pieces()).sum();
        options.limits.check_result(pieces, digits)?;
        let mut sampler = Sampler::by_map(self)?;
        sampler.options = options;
        ShapeSamples::new(sampler, sampling)
    }
}
