//! One of a result's maps over all its segments, in balls at any precision.

use std::sync::Arc;

use itertools::Itertools;

use crate::base::error::Error;
use crate::base::work;
use crate::number::certify::{Attempt, PerAttempt};
use crate::result::balls::composed::BallComposed;
use crate::result::balls::map::{BallMap, Stage};
use crate::result::fits::Fits;

/// Which map, and in which direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum MapKind {
    Forward(Stage),
    /// m⁻¹, which is a map of the same kind as m.
    MobiusInverse,
}

/// The pieces of a map. Each segment's inputs are those of the whole curve.
#[derive(Debug)]
pub(super) struct MapBalls {
    pub(super) fits: Fits,
    kind: MapKind,
    segments: PerAttempt<Vec<BallComposed>>,
}

impl MapBalls {
    /// Several segments have only r.
    pub(super) fn new(fits: Fits, kind: MapKind) -> Self {
        Self { fits, kind, segments: PerAttempt::default() }
    }

    /// Whether its outputs are values of the charts' variable, and not of s or z.
    pub(super) fn leads_to_curve(&self) -> bool {
        matches!(self.kind, MapKind::Forward(Stage::Phi | Stage::R))
    }

    pub(super) fn segments(&self, attempt: &Attempt<'_>) -> Result<Arc<Vec<BallComposed>>, Error> {
        self.segments.get(attempt, || {
            let solutions = self.fits.solutions(attempt)?;
            let shares = self.fits.shares(&solutions);
            attempt.context.map(solutions.len(), work::PREPARING_A_SEGMENT, |i| {
                let solution = &solutions[i];
                let stage =
                    if let MapKind::Forward(stage) = self.kind { stage } else { Stage::Mobius };
                let own = if stage == Stage::Phi { &solution.s } else { &solution.mobius.z };
                let share = &shares.steps[i];
                let steps = own.steps.iter().map(|step| step * share).collect_vec();
                let starts =
                    own.points[..steps.len()].iter().map(|z| z * share + &shares.points[i]);
                let inputs = starts.chain([shares.points[i + 1].clone()]).collect_vec();
                let map = BallMap::new(&self.fits[i], solution, stage, &inputs, &steps);
                let map = if self.kind == MapKind::MobiusInverse { map.inverted() } else { map };
                Ok(BallComposed { map, ..BallComposed::new(&self.fits[i], solution)? })
            })
        })
    }
}
