//! Polynomials modulo a small prime, as rising coefficients without leading zeros.

use rug::{Integer, Rational};

/// The primes from `start` on.
pub(crate) fn primes(start: u64) -> impl Iterator<Item = Prime> {
    (start..).filter(|n| (2..).take_while(|d| d * d <= *n).all(|d| n % d != 0)).map(Prime)
}

/// An odd prime below 2³¹.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Prime(pub(crate) u64);

pub(crate) fn trimmed(mut a: Vec<u64>) -> Vec<u64> {
    a.truncate(a.iter().rposition(|&c| c != 0).map_or(0, |i| i + 1));
    a
}

impl Prime {
    pub(crate) fn of_integer(self, n: &Integer) -> u64 {
        n.mod_u(self.0 as u32).into()
    }

    /// The residue of a fraction, unless the prime divides its denominator.
    pub(crate) fn of_rational(self, x: &Rational) -> Option<u64> {
        let below = Some(self.of_integer(x.denom())).filter(|&below| below != 0)?;
        Some(self.of_integer(x.numer()) * self.inverse(below) % self.0)
    }

    fn inverse(self, x: u64) -> u64 {
        let bits = (0..=(self.0 - 2).ilog2()).rev().filter(|_| x != 1);
        bits.fold(1, |y, bit| {
            y * y % self.0 * if (self.0 - 2) >> bit & 1 == 1 { x } else { 1 } % self.0
        })
    }

    pub(crate) fn eval(self, a: &[u64], x: u64) -> u64 {
        a.iter().rev().fold(0, |sum, c| (sum * x + c) % self.0)
    }

    /// a + factor·b.
    pub(crate) fn add_multiple(self, a: &[u64], factor: u64, b: &[u64]) -> Vec<u64> {
        let at = |p: &[u64], k| p.get(k).copied().unwrap_or(0);
        trimmed(
            (0..a.len().max(b.len())).map(|k| (at(a, k) + factor * at(b, k)) % self.0).collect(),
        )
    }

    fn mul(self, a: &[u64], b: &[u64]) -> Vec<u64> {
        let mut product = vec![0; a.len() + b.len()];
        for (i, x) in a.iter().enumerate() {
            product[i..].iter_mut().zip(b).for_each(|(sum, y)| *sum = (*sum + x * y) % self.0);
        }
        trimmed(product)
    }

    /// The quotient and the remainder, for a b that is not zero.
    pub(crate) fn div_rem(self, a: &[u64], b: &[u64]) -> (Vec<u64>, Vec<u64>) {
        let (mut rest, degree, scale) = (a.to_vec(), b.len() - 1, self.inverse(b[b.len() - 1]));
        for top in (degree..rest.len()).rev() {
            let q = rest[top] * scale % self.0;
            rest[top - degree..top]
                .iter_mut()
                .zip(b)
                .for_each(|(r, c)| *r = (*r + (self.0 - q) * c) % self.0);
            rest[top] = q;
        }
        (rest.split_off(degree.min(rest.len())), trimmed(rest))
    }

    /// The monic gcd g of a and b, which are not both zero, and an s with s·a = g modulo b.
    pub(crate) fn gcd(self, a: &[u64], b: &[u64]) -> (Vec<u64>, Vec<u64>) {
        let (mut now, mut next) = ((a.to_vec(), vec![1]), (b.to_vec(), Vec::new()));
        while !next.0.is_empty() {
            let (quotient, rest) = self.div_rem(&now.0, &next.0);
            let factor = self.add_multiple(&now.1, self.0 - 1, &self.mul(&quotient, &next.1));
            now = std::mem::replace(&mut next, (rest, factor));
        }
        let scale = self.inverse(now.0[now.0.len() - 1]);
        (self.add_multiple(&[], scale, &now.0), self.add_multiple(&[], scale, &now.1))
    }

    fn pow(self, base: &[u64], exponent: &Integer, modulus: &[u64]) -> Vec<u64> {
        let times = |a: &[u64], b: &[u64]| self.div_rem(&self.mul(a, b), modulus).1;
        (0..exponent.significant_bits()).rev().fold(vec![1], |power, bit| {
            let square = times(&power, &power);
            if exponent.get_bit(bit) { times(&square, base) } else { square }
        })
    }

    /// For each degree, the product of the irreducible factors of a monic squarefree f that have
    /// it: those of degree e divide x^(pᵉ) − x.
    pub(crate) fn factors_by_degree(self, f: &[u64]) -> Vec<(Vec<u64>, usize)> {
        let (mut rest, mut power, mut found, mut degree) = (f.to_vec(), vec![0, 1], Vec::new(), 1);
        while rest.len() > 2 * degree {
            power = self.pow(&power, &self.0.into(), &rest);
            let product = self.gcd(&self.add_multiple(&power, self.0 - 1, &[0, 1]), &rest).0;
            if product.len() > 1 {
                rest = self.div_rem(&rest, &product).0;
                found.push((product, degree));
            }
            degree += 1;
        }
        let last = rest.len() - 1;
        found.extend((last > 0).then_some((rest, last)));
        found
    }

    /// Splits a product of irreducible factors of one degree, by the method of Cantor and Zassenhaus.
    pub(crate) fn split(
        self,
        f: Vec<u64>,
        degree: usize,
        random: &mut impl FnMut() -> u64,
    ) -> Vec<Vec<u64>> {
        let half = Integer::from(Integer::u_pow_u(self.0 as u32, degree as u32)) >> 1u32;
        while f.len() > degree + 1 {
            let trial = trimmed((1..f.len()).map(|_| random() % self.0).collect());
            let part =
                self.gcd(&self.add_multiple(&self.pow(&trial, &half, &f), self.0 - 1, &[1]), &f).0;
            if 1 < part.len() && part.len() < f.len() {
                let rest = self.div_rem(&f, &part).0;
                return [self.split(part, degree, random), self.split(rest, degree, random)]
                    .concat();
            }
        }
        vec![f]
    }
}
