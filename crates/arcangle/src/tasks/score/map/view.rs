//! The speed of p∘r in a piece's v: its values on the real line, and its bounds on complex discs.

use arcangle_integrate::{Ball, BallPoly};

use crate::algorithm::speed::Speed;
use crate::curve::chart::Turn;
use crate::tasks::score::map::branch::{Branch, Mobius, Quotient, combined};
use crate::tasks::score::map::course::Span;

/// The complex numbers within `radius` of a real `center`.
pub(super) struct Disc {
    pub(super) center: Ball,
    pub(super) radius: Ball,
}

impl Disc {
    /// The values of a polynomial on the unit disc: within Σ|cₖ|, over k ≥ 1, of its constant term.
    fn of_local(p: &BallPoly, precision: u32) -> Self {
        let zero = Ball::from_i64(0, precision);
        let center = p.coeffs().first().unwrap_or(&zero).clone();
        Self { center, radius: p.coeffs().iter().skip(1).fold(zero, |sum, c| sum + c.abs()) }
    }

    /// The values of a polynomial on it.
    pub(super) fn image(&self, p: &BallPoly) -> Self {
        Self::of_local(&p.recentered(&self.center, &self.radius), self.center.precision())
    }

    pub(super) fn largest(&self) -> Ball {
        self.center.abs() + &self.radius
    }

    /// The least size of its numbers, if they keep a fair distance from 0.
    fn least(&self) -> Option<Ball> {
        let least = self.center.abs() - &self.radius;
        (least.shift(2) - self.center.abs()).is_positive().then_some(least)
    }

    /// The values of the tangent on it. With T the tangent at the centre, those differ from T by
    /// (1 + T²)·tan w/(1 − T·tan w), and |tan w| ≤ 9|w|/8 for |w| ≤ 1/4.
    fn tangent(&self) -> Option<Self> {
        let center = self.center.tan();
        let step = &self.radius * 9 / 8;
        let one = Ball::from_i64(1, center.precision());
        let least = Self { center: one, radius: center.abs() * &step }.least()?;
        let radius = (center.square() + 1) * step / least;
        (self.radius.shift(2) - 1).is_negative().then_some(Self { center, radius })
    }
}

/// The speed |g|·√f/|d| in a variable x, and x as a function of v.
pub(super) struct View {
    /// x, or else the angle of which it is the tangent.
    inner: Quotient,
    is_angle: bool,
    g: BallPoly,
    f: BallPoly,
    d: BallPoly,
}

impl View {
    fn new(inner: Quotient, is_angle: bool, speed: &Speed, precision: u32) -> Self {
        let [g, f, d] =
            [&speed.g, &speed.f, &speed.d].map(|p| BallPoly::from_field_poly(p, precision));
        Self { inner, is_angle, g, f, d }
    }

    fn x(&self, v: &Ball) -> Ball {
        let inner = self.inner.eval(v);
        if self.is_angle { inner.tan() } else { inner }
    }

    /// Whether the precision tells the divisors at this v from 0, so that a smaller disc would help.
    pub(super) fn is_resolved(&self, v: &Ball) -> bool {
        let x = self.x(v);
        [self.inner.bottom.eval(v), self.f.eval(&x), self.d.eval(&x)]
            .iter()
            .all(|y| y.accuracy() > 8)
    }

    /// ω(x)·|dx/dv|.
    pub(super) fn speed(&self, v: &Ball) -> Ball {
        let x = self.x(v);
        let mut slope = self.inner.wronskian.eval(v) / self.inner.bottom.eval(v).square();
        if self.is_angle {
            slope *= x.square() + 1;
        }
        (self.g.eval(&x) * slope / self.d.eval(&x)).abs() * self.f.eval(&x).sqrt()
    }

    /// A bound of g(x)·√f(x)/d(x)·dx/dv on a disc of v, if that is proved to be analytic there.
    ///
    /// For any λ, top/bottom is λ + (top − λ·bottom)/bottom. The radicand keeps away from 0, so it
    /// has an analytic root.
    pub(super) fn bound(&self, v: &Disc) -> Option<Ball> {
        let precision = v.center.precision();
        let Quotient { top, bottom, wronskian } = &self.inner;
        let [top, bottom] = [top, bottom].map(|p| p.recentered(&v.center, &v.radius));
        let least_bottom = Disc::of_local(&bottom, precision).least()?;
        let center = self.inner.eval(&v.center).center();
        let rest = combined(&[Ball::from_i64(1, precision), -&center], &top, &bottom);
        let mut x =
            Disc { center, radius: Disc::of_local(&rest, precision).largest() / &least_bottom };
        let mut slope = v.image(wronskian).largest() / least_bottom.square();
        if self.is_angle {
            x = x.tangent()?;
            slope *= x.largest().square() + 1;
        }
        let least_d = x.image(&self.d).least()?;
        let f = x.image(&self.f);
        f.least()?;
        Some(x.image(&self.g).largest() * f.largest().sqrt() / least_d * slope)
    }
}

/// The views in x, and in 1/x if the curve goes through x = ∞.
pub(super) struct Views {
    near: View,
    far: Option<View>,
}

impl Views {
    /// Those of a branch, which is `quotient` in balls, on a span. Sines and cosines have a `turn`.
    pub(super) fn new(
        branch: &Branch,
        quotient: &Quotient,
        span: &Span,
        turn: Option<&Turn>,
        precision: u32,
    ) -> Self {
        let one = Ball::from_i64(1, precision);
        let near = match (turn, &branch.piece.turn) {
            (None, _) => quotient
                .then(&Mobius::affine(one.clone(), -Ball::from_element(&span.offset, precision))),
            // Both arctangents have the same scale, and the tangent has the period π.
            (Some(turn), Some(own)) => {
                let way = own.middle.to_ball(precision) - turn.middle.to_ball(precision);
                let angle = way / Ball::from_rational(&turn.scale, precision);
                let pi = Ball::pi(precision);
                let periods = Ball::from_integer(&(&angle / &pi).nearest_integer(), precision);
                quotient.then(&Mobius::rotation(&(angle - periods * pi)))
            }
            (Some(turn), None) => {
                let rate = Ball::from_rational(&turn.scale, precision).recip();
                let shift = -(turn.middle.to_ball(precision) * &rate);
                quotient.then(&Mobius::affine(rate, shift))
            }
        };
        let is_angle = turn.is_some() && branch.piece.turn.is_none();
        let far = span.far_speed.as_ref().map(|speed| {
            // 1/tan θ is tan(π/2 − θ).
            let change = match is_angle {
                true => Mobius::affine(-one, Ball::pi(precision).shift(-1)),
                false => Mobius::reciprocal(precision),
            };
            View::new(near.then(&change), is_angle, speed, precision)
        });
        Self { near: View::new(near, is_angle, &span.speed, precision), far }
    }

    /// The one whose variable is small at this v. Both give the same speed.
    pub(super) fn at(&self, v: &Ball) -> &View {
        let is_far = |_: &&View| !(self.near.x(v).abs() - 1).is_negative();
        self.far.as_ref().filter(is_far).unwrap_or(&self.near)
    }
}
