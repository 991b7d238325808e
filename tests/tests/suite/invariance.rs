//! The figures do not depend on how a curve is placed, scaled or traversed.

use arcangle::algebra::{IntPoly, RationalFunction};
use arcangle::{Curve, Options, Reparameterization};
use arcangle_tests::{agree, figures, seeded};
use proptest::prelude::*;

fn coordinates() -> impl Strategy<Value = [RationalFunction; 2]> {
    let numerator = || proptest::collection::vec(-9i32..10, 2..6).prop_map(IntPoly::new);
    let quotient = |(x, y, w): (IntPoly, IntPoly, i32)| {
        [x, y].map(|p| RationalFunction::new(p, IntPoly::new([2, w, w])).unwrap())
    };
    (numerator(), numerator(), 0..3)
        .prop_map(quotient)
        .prop_filter("not a point", |p| p[0].degree() > 0)
}

fn solve(curve: Curve) -> Reparameterization {
    arcangle::reparameterize(&curve, &Options::new().digits(25)).unwrap()
}

fn combination(terms: [(i32, &RationalFunction); 2], shift: i32) -> RationalFunction {
    terms.iter().fold(RationalFunction::constant(shift), |sum, (c, x)| {
        &sum + &(&RationalFunction::constant(*c) * x)
    })
}

fn assert_same(a: &Reparameterization, b: &Reparameterization, except: &str) {
    assert_eq!(a.multiplicity(), b.multiplicity());
    for ((key, ours), (_, theirs)) in
        figures(a).into_iter().zip(figures(b)).filter(|((key, _), _)| *key != except)
    {
        assert!(ours.iter().zip(theirs).all(|(x, y)| agree(x, y)), "{key} of {}", a.curve());
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn rigid_motion_and_scaling_change_nothing([x, y] in coordinates(), c in 1i32..9, s in -9i32..9, shift in -99i32..99) {
        let original = solve(Curve::new([x.clone(), y.clone()]).unwrap());
        let turned = [combination([(c, &x), (-s, &y)], shift), combination([(s, &x), (c, &y)], 7)];
        assert_same(&original, &solve(Curve::new(turned).unwrap()), "");
        // The columns (1, 2, 2) and (2, 1, −2) are orthogonal and equally long.
        let lifted = [(1, 2), (2, 1), (2, -2)].map(|(a, b)| combination([(a, &x), (b, &y)], shift));
        assert_same(&original, &solve(Curve::new(lifted).unwrap()), "");
    }

    #[test]
    fn an_affine_change_of_parameter_moves_only_the_knots(p in coordinates(), start in -50i32..50, width in 1i32..9) {
        let inner = RationalFunction::new(IntPoly::new([-start, 1]), IntPoly::constant(width)).unwrap();
        let moved = Curve::new(p.each_ref().map(|x| x.compose(&inner).unwrap())).unwrap();
        assert_same(&solve(Curve::new(p).unwrap()), &solve(moved.with_domain(start, start + width).unwrap()), "T");
    }

    #[test]
    fn reversal_mirrors_the_result(p in coordinates()) {
        let flip = RationalFunction::from(IntPoly::new([1, -1]));
        let back = solve(Curve::new(p.each_ref().map(|x| x.compose(&flip).unwrap())).unwrap());
        let forth = solve(Curve::new(p).unwrap());
        prop_assert!(agree(forth.u_final(), back.u_final()) && agree(forth.mu(), back.mu()));
        prop_assert!(forth.a().iter().zip(back.c().iter().rev()).all(|(a, c)| agree(a, c)));
        for (ours, theirs) in [(forth.t(), back.t()), (forth.z(), back.z()), (forth.alpha(), back.alpha())] {
            prop_assert_eq!(ours.len(), theirs.len());
            prop_assert!(ours.iter().zip(theirs.iter().rev()).all(|(x, y)| (x.to_ball() + y.to_ball()).contains(&1.into())));
        }
    }
}
