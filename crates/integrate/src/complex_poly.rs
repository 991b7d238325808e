//! Polynomials over the Gaussian integers, and their enclosures at a precision.

use arcangle_algebra::IntPoly;
use rug::Integer;

use crate::{Ball, ComplexBall};

/// The polynomial re + i·im.
#[derive(Clone, Copy, Debug)]
pub(crate) struct GaussianPoly<'a> {
    pub(crate) re: &'a IntPoly,
    pub(crate) im: Option<&'a IntPoly>,
}

impl<'a> GaussianPoly<'a> {
    pub(crate) fn real(re: &'a IntPoly) -> Self {
        Self { re, im: None }
    }

    pub(crate) fn degree(self) -> usize {
        self.re.degree().max(self.im.map_or(0, IntPoly::degree))
    }

    pub(crate) fn bits(self) -> u32 {
        self.re.bits().max(self.im.map_or(0, IntPoly::bits))
    }

    /// The real and imaginary parts of the coefficient of tᵏ.
    pub(crate) fn coeff(self, k: usize) -> [&'a Integer; 2] {
        static ZERO: Integer = Integer::ZERO;
        [Some(self.re), self.im].map(|part| part.and_then(|p| p.coeffs().get(k)).unwrap_or(&ZERO))
    }

    pub(crate) fn enclose(self, precision: u32) -> ComplexPoly {
        let enclose = |k| {
            let [re, im] = self.coeff(k).map(|part| Ball::from_integer(part, precision));
            ComplexBall::new(re, im)
        };
        ComplexPoly((0..=self.degree()).map(enclose).collect())
    }
}

/// At least one coefficient, constant term first.
#[derive(Clone, Debug)]
pub(crate) struct ComplexPoly(pub(crate) Vec<ComplexBall>);

impl ComplexPoly {
    /// The first `count` Taylor coefficients at z, by Horner's rule on all of them at once.
    pub(crate) fn taylor(&self, z: &ComplexBall, count: usize) -> Vec<ComplexBall> {
        let mut terms: Vec<ComplexBall> = Vec::with_capacity(count);
        for c in self.0.iter().rev() {
            let known = terms.len();
            if known < count {
                terms.push(terms.last().unwrap_or(c).clone());
            }
            for k in (0..known).rev() {
                terms[k] = &terms[k] * z + if k == 0 { c } else { &terms[k - 1] };
            }
        }
        terms.resize_with(count, || Ball::from_i64(0, z.precision()).into());
        terms
    }

    /// Newton's step p(z)/p′(z).
    pub(crate) fn newton_step(&self, z: &ComplexBall) -> ComplexBall {
        let terms = self.taylor(z, 2);
        &terms[0] / &terms[1]
    }
}
