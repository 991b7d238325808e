//! What to compute, and how.

use arcangle_algebra::{Cancel, Isolation, RootFinder};
use rug::Rational;

use crate::{Error, Limit, Limits};

/// Declares an enum whose variants have the names that the command line and JSON use.
macro_rules! named_enum {
    ($(#[$meta:meta])* $name:ident { $($(#[$doc:meta])* $variant:ident = $text:literal,)* }) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        $(#[$meta])*
        #[non_exhaustive]
        pub enum $name {
            $($(#[$doc])* $variant,)*
        }

        impl $name {
            /// Every variant.
            pub const ALL: &'static [Self] = &[$(Self::$variant),*];

            /// The name on the command line and in JSON, which `FromStr` reads.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $text,)*
                }
            }
        }

        impl std::str::FromStr for $name {
            type Err = $crate::Error;

            fn from_str(text: &str) -> Result<Self, Self::Err> {
                Self::ALL.iter().copied().find(|choice| choice.name() == text).ok_or_else(|| {
                    let choices = [$($text),*].join(", ");
                    $crate::Error::invalid(format!("{} is not one of: {choices}", $crate::error::quoted(text)))
                })
            }
        }
    };
}
pub(crate) use named_enum;

named_enum! {
    /// The speed to make uniform.
    #[derive(Default)]
    SpeedKind {
        /// The rate ω at which the tangent turns.
        #[default]
        Angular = "angular",
        /// The length |p′| of the tangent.
        Length = "length",
    }
}

named_enum! {
    /// The kind of map.
    #[derive(Default)]
    Method {
        /// Möbius pieces, composed with radicals at the zeros of the speed: the paper's method.
        #[default]
        Radical = "radical",
        /// Möbius pieces alone: the earlier method.
        Mobius = "mobius",
    }
}

named_enum! {
    /// How integrals are enclosed. Both ways give the same digits.
    #[derive(Default)]
    Integrator {
        /// Partial fractions, with quadrature only for an integrand that has a square root.
        #[default]
        ClosedForm = "closed-form",
        /// Gauss–Legendre quadrature throughout.
        Quadrature = "quadrature",
    }
}

/// Options for [`reparameterize`](crate::reparameterize). The defaults are the paper's Algorithm 1
/// at 15 digits.
///
/// ```
/// use arcangle::{Method, Options};
///
/// let options = Options::new().digits(6).method(Method::Mobius);
/// let result = arcangle::reparameterize(&"(t, t^3)".parse()?, &options)?;
/// assert_eq!(result.u_final().to_string(), "0.970408");
/// # Ok::<(), arcangle::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Options {
    pub(crate) digits: u32,
    pub(crate) speed: SpeedKind,
    pub(crate) method: Method,
    pub(crate) knots: Option<Vec<Rational>>,
    pub(crate) integrator: Integrator,
    pub(crate) isolation: Isolation,
    pub(crate) limits: Limits,
    pub(crate) cancel: Cancel,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            digits: 15,
            speed: SpeedKind::default(),
            method: Method::default(),
            knots: None,
            integrator: Integrator::default(),
            isolation: Isolation::default(),
            limits: Limits::default(),
            cancel: Cancel::new(),
        }
    }
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// The significant digits of every figure.
    pub fn digits(self, digits: u32) -> Self {
        Self { digits, ..self }
    }

    /// The speed to make uniform.
    pub fn speed(self, speed: SpeedKind) -> Self {
        Self { speed, ..self }
    }

    /// The kind of map.
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Uses these knots and the required ones, in place of Algorithm 1's.
    ///
    /// The ends of the domain are always required. With radicals, so are the zeros of the speed
    /// and one knot between any two of them.
    pub fn knots(self, knots: impl IntoIterator<Item = Rational>) -> Self {
        Self { knots: Some(knots.into_iter().collect()), ..self }
    }

    /// How integrals are enclosed.
    pub fn integrator(self, integrator: Integrator) -> Self {
        Self { integrator, ..self }
    }

    /// How real roots are isolated.
    pub fn isolation(self, isolation: Isolation) -> Self {
        Self { isolation, ..self }
    }

    /// Other limits than the defaults.
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Lets another thread stop the work, and later work on its result.
    pub fn cancel(self, cancel: Cancel) -> Self {
        Self { cancel, ..self }
    }

    pub(crate) fn root_finder(&self) -> RootFinder {
        let bytes = usize::try_from(self.limits.get(Limit::SturmBytes)).unwrap_or(usize::MAX);
        RootFinder::new()
            .isolation(self.isolation)
            .max_sturm_bytes(bytes)
            .cancel(self.cancel.clone())
    }

    pub(crate) fn check_digits(&self) -> Result<(), Error> {
        if self.digits == 0 {
            return Err(Error::invalid("at least 1 digit must be asked for"));
        }
        self.limits.check(Limit::Digits, self.digits, "the number of digits")
    }

    /// Refuses what can be refused without looking at a curve.
    pub(crate) fn check(&self) -> Result<(), Error> {
        self.check_digits()?;
        let knots = self.knots.as_deref().unwrap_or_default();
        self.limits.check(Limit::Pieces, knots.len().saturating_sub(1), "the number of pieces")?;
        knots.iter().try_for_each(|knot| self.limits.check_number(knot))
    }
}
