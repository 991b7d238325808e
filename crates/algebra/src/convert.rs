//! Exact conversions to and from other libraries' numbers.

use crate::Error;

/// A type of another library that converts exactly, both ways.
///
/// The feature `malachite` covers its `Integer`, `Rational` and `RationalPolynomial`. The feature
/// `num-bigint` covers `BigInt` and num-rational's `BigRational`.
pub trait Foreign: Sized {
    /// The matching type here: an integer, a rational or a [`RatPoly`](crate::RatPoly).
    type Native;

    /// The same value in the other library.
    fn from_native(value: &Self::Native) -> Self;

    /// The same value here. Fails only for a fraction that was built with a zero denominator.
    fn to_native(&self) -> Result<Self::Native, Error>;
}

#[cfg(feature = "malachite")]
mod with_malachite {
    use malachite::base::polynomial::Polynomial;
    use malachite_q::rational_polynomial::RationalPolynomial;
    use rug::integer::Order;
    use rug::{Integer, Rational};

    use super::Foreign;
    use crate::{Error, RatPoly};

    fn magnitude(value: &malachite::Natural) -> Integer {
        Integer::from_digits(value.as_limbs_asc(), Order::Lsf)
    }

    impl Foreign for malachite::Integer {
        type Native = Integer;

        fn from_native(value: &Integer) -> Self {
            Self::from_sign_and_abs(
                !value.is_negative(),
                malachite::Natural::from_owned_limbs_asc(value.to_digits(Order::Lsf)),
            )
        }

        fn to_native(&self) -> Result<Integer, Error> {
            let size = magnitude(self.unsigned_abs_ref());
            Ok(if *self < 0 { -size } else { size })
        }
    }

    impl Foreign for malachite::Rational {
        type Native = Rational;

        fn from_native(value: &Rational) -> Self {
            Self::from_integers(
                Foreign::from_native(value.numer()),
                Foreign::from_native(value.denom()),
            )
        }

        fn to_native(&self) -> Result<Rational, Error> {
            let size = Rational::from((
                magnitude(self.numerator_ref()),
                magnitude(self.denominator_ref()),
            ));
            Ok(if *self < 0 { -size } else { size })
        }
    }

    impl Foreign for RationalPolynomial {
        type Native = RatPoly;

        fn from_native(value: &RatPoly) -> Self {
            Self::from_coefficients_asc(value.coeffs().iter().map(Foreign::from_native).collect())
        }

        fn to_native(&self) -> Result<RatPoly, Error> {
            Ok(RatPoly::new(
                self.to_coefficients_asc()
                    .iter()
                    .map(Foreign::to_native)
                    .collect::<Result<Vec<_>, _>>()?,
            ))
        }
    }
}

#[cfg(feature = "num-bigint")]
mod with_num {
    use num_bigint::{BigInt, Sign};
    use num_rational::BigRational;
    use rug::integer::Order;
    use rug::{Integer, Rational};

    use super::Foreign;
    use crate::Error;

    impl Foreign for BigInt {
        type Native = Integer;

        fn from_native(value: &Integer) -> Self {
            Self::new(
                if value.is_negative() { Sign::Minus } else { Sign::Plus },
                value.to_digits(Order::Lsf),
            )
        }

        fn to_native(&self) -> Result<Integer, Error> {
            let (sign, digits) = self.to_u64_digits();
            let size = Integer::from_digits(&digits, Order::Lsf);
            Ok(if sign == Sign::Minus { -size } else { size })
        }
    }

    impl Foreign for BigRational {
        type Native = Rational;

        fn from_native(value: &Rational) -> Self {
            Self::new_raw(Foreign::from_native(value.numer()), Foreign::from_native(value.denom()))
        }

        fn to_native(&self) -> Result<Rational, Error> {
            let (above, below) = (self.numer().to_native()?, self.denom().to_native()?);
            if below.is_zero() { Err(Error::DivisionByZero) } else { Ok((above, below).into()) }
        }
    }
}
