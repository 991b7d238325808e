//! Separates two roots of Mignotte's polynomial t²⁰ − 2(1000t − 1)² that agree to 30 digits.
#![allow(clippy::print_stdout)]

use arcangle_algebra::{Error, IntPoly, RootFinder};

fn main() -> Result<(), Error> {
    let p = &IntPoly::new([0, 1]).pow(20) - &IntPoly::new([-1, 1000]).pow(2).scaled(&2.into());
    let roots = RootFinder::new().roots(&p)?;
    println!("{p} has {} real roots", roots.len());
    let [first, second] = [1, 2].map(|i| roots[i].value().refined(200).bounds().0);
    println!("the two near 1/1000 are about {:.3e} apart", (second - first).to_f64());
    Ok(())
}
