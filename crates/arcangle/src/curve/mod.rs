//! Curves, splines and integrands, exactly.

pub(crate) mod control_points;
pub(crate) mod expander;
pub(crate) mod integrand;
pub(crate) mod segment;
pub(crate) mod spline;
