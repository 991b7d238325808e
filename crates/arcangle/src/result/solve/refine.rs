//! The same map, to other digits.

use std::collections::HashMap;
use std::sync::Arc;

use itertools::Itertools;

use crate::algorithm::plan::Plan;
use crate::algorithm::problem::Problem;
use crate::base::error::Error;
use crate::base::options::Options;
use crate::base::work;
use crate::beyond::joint::Joint;
use crate::result::fit::Fit;
use crate::result::shape::ShapeReparameterization;
use crate::result::solve::finish;

impl ShapeReparameterization {
    /// The same map, with its figures to this many digits. The knots are exact, so they stay, and no
    /// search runs again.
    ///
    /// ```
    /// use arcangle::{Options, Shape};
    ///
    /// let rough = "(t, t^3)".parse::<Shape>()?.reparameterize(&Options::new().digits(3))?;
    /// assert_eq!(rough.refine(20)?.u_final().to_string(), "0.99650778237480040617");
    /// # Ok::<(), arcangle::Error>(())
    /// ```
    pub fn refine(&self, digits: u32) -> Result<Self, Error> {
        self.refine_with(&self.options().clone().digits(digits))
    }

    /// [Refines](Self::refine) to the options' digits, under their limits and their cancel flag.
    #[doc(hidden)]
    pub fn refine_with(&self, options: &Options) -> Result<Self, Error> {
        options.check_digits()?;
        options.limits.check_result(self.pieces(), options.digits)?;
        let changed = |own: &Options| {
            let Options { digits, limits, cancel, .. } = options.clone();
            Options { digits, limits, cancel, ..own.clone() }
        };
        let refined_plan = |plan: &Plan| {
            let problem = Problem {
                options: changed(&plan.problem.options),
                ..Problem::clone(&plan.problem)
            };
            Plan::new(problem, Arc::clone(&plan.knots))
        };
        let joints = self.segments.iter().map(|segment| &segment.fit.joint);
        let joints = joints.unique_by(|joint| Arc::as_ptr(joint)).collect_vec();
        let fits = options.context().map(joints.len(), work::SOLVING_A_SEGMENT, |i| {
            let plans = joints[i].plans.iter().map(refined_plan).collect();
            Fit::of_joint(Joint::new(plans, joints[i].coupling))
        })?;
        let by_joint: HashMap<_, _> = joints.into_iter().map(Arc::as_ptr).zip(fits).collect();
        let refined_fit = |old: &Fit| by_joint[&Arc::as_ptr(&old.joint)][old.index].clone();
        let segments = self.segments.iter().map(|old| refined_fit(&old.fit).into()).collect();
        let mut refined = finish(&self.shape, segments, &changed(self.options()))?;

        // The notes are about the curve and the map, and neither has changed.
        for (new, old) in refined.segments.iter_mut().zip(&self.segments) {
            new.notes.clone_from(&old.notes);
        }
        if let Some(totals) = &mut refined.totals {
            totals.notes = self.notes().to_vec();
        }
        Ok(refined)
    }
}
