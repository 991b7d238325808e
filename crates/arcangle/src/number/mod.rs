//! Decimals, certified reals, and the loop that raises the precision.

pub(crate) mod certify;
pub(crate) mod chart_value;
pub(crate) mod chebyshev;
pub(crate) mod decimal;
pub(crate) mod extended;
pub(crate) mod real;
