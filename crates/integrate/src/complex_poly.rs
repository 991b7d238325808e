//! Polynomials with exact complex coefficients, and their enclosures at a precision.

use arcangle_algebra::{FieldPoly, IntPoly};
use rug::Integer;

use crate::{Ball, BallPoly, ComplexBall};

/// The polynomial re + i·im.
#[derive(Debug)]
pub(crate) struct GaussianPoly<'a, P = FieldPoly> {
    pub(crate) re: &'a P,
    pub(crate) im: Option<&'a P>,
}

impl<P> Clone for GaussianPoly<'_, P> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<P> Copy for GaussianPoly<'_, P> {}

impl<'a> GaussianPoly<'a, IntPoly> {
    pub(crate) fn degree(self) -> usize {
        self.re.degree().max(self.im.map_or(0, IntPoly::degree))
    }

    /// The real and imaginary parts of the coefficient of tᵏ.
    pub(crate) fn coeff(self, k: usize) -> [&'a Integer; 2] {
        static ZERO: Integer = Integer::ZERO;
        [Some(self.re), self.im].map(|part| part.and_then(|p| p.coeffs().get(k)).unwrap_or(&ZERO))
    }
}

impl<'a> GaussianPoly<'a> {
    pub(crate) fn real(re: &'a FieldPoly) -> Self {
        Self { re, im: None }
    }

    fn parts(self) -> impl Iterator<Item = &'a FieldPoly> {
        std::iter::once(self.re).chain(self.im)
    }

    pub(crate) fn degree(self) -> usize {
        self.parts().map(FieldPoly::degree).max().unwrap_or(0)
    }

    pub(crate) fn field_degree(self) -> usize {
        self.parts().map(FieldPoly::field_degree).max().unwrap_or(1)
    }

    pub(crate) fn bits(self) -> u32 {
        self.parts().map(FieldPoly::bits).max().unwrap_or(0)
    }

    pub(crate) fn vanishes_at_zero(self) -> bool {
        self.parts().all(|p| p.coeff(0).is_zero())
    }

    /// Calls `guess` with a multiple over ℤ, in which each coefficient has `bits` bits or is exact.
    pub(crate) fn rounded<T>(
        self,
        bits: u32,
        guess: impl FnOnce(GaussianPoly<'_, IntPoly>) -> T,
    ) -> T {
        if let Some(re) = self.re.as_integer()
            && self.im.is_none_or(|im| im.as_integer().is_some())
        {
            return guess(GaussianPoly { re, im: self.im.and_then(FieldPoly::as_integer) });
        }
        let parts: Vec<BallPoly> =
            self.parts().map(|p| BallPoly::from_field_poly(p, bits)).collect();
        let sizes = parts.iter().flat_map(BallPoly::coeffs).filter(|c| !c.contains_zero());
        let shift = i64::from(bits) - sizes.map(Ball::log2_magnitude).min().unwrap_or(0);
        let whole = |p: &BallPoly| {
            IntPoly::new(p.coeffs().iter().map(|c| c.shift(shift as i32).nearest_integer()))
        };
        let parts: Vec<IntPoly> = parts.iter().map(whole).collect();
        guess(GaussianPoly { re: &parts[0], im: parts.get(1) })
    }

    pub(crate) fn enclose(self, precision: u32) -> ComplexPoly {
        let coeff = |p: Option<&FieldPoly>, k: usize| match p.map(|p| (p, p.as_integer())) {
            Some((_, Some(p))) if k < p.coeffs().len() => {
                Ball::from_integer(&p.coeffs()[k], precision)
            }
            Some((p, None)) => Ball::from_element(&p.coeff(k), precision),
            _ => Ball::from_i64(0, precision),
        };
        ComplexPoly(
            (0..=self.degree())
                .map(|k| ComplexBall::new(coeff(Some(self.re), k), coeff(self.im, k)))
                .collect(),
        )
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
