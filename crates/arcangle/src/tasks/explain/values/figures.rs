//! The values of one segment's figures, from μ and the primitives.

use std::sync::Arc;

use arcangle_algebra::FieldElement;
use arcangle_integrate::Ball;
use itertools::Itertools;
use rug::Rational;

use crate::algorithm::solution::{Partition, Solution};
use crate::base::error::Error;
use crate::tasks::explain::check::Forms;
use crate::tasks::explain::exact::field::{Field, quotient};
use crate::tasks::explain::exact::linear::Linear;
use crate::tasks::explain::exact::ratio::Ratio;
use crate::tasks::explain::exact::root_sum::RootSum;
use crate::tasks::explain::exact::workspace::Workspace;
use crate::tasks::explain::example::{Effort, Example, FIELD_DEGREE, is_unbounded};
use crate::tasks::explain::integrals::PieceIntegral;
use crate::tasks::explain::values::piece::{ExactMoments, ExactPiece, Interval, Primitives};
use crate::tasks::explain::values::symmetry::is_symmetric;

/// What the figures of a whole curve need of a segment. Each value has a field of its own.
pub(crate) struct Values {
    pub(crate) mu: Option<Linear>,
    /// The width of the domain in the original parameter.
    pub(crate) width: Option<Linear>,
    /// ∫ω² in that parameter.
    pub(crate) energy: Option<Linear>,
    /// The numbers whose square roots add up to K.
    pub(crate) radical_squares: Option<Vec<Ratio>>,
    /// Those whose square roots add up to R.
    pub(crate) final_squares: Option<Vec<Ratio>>,
    pub(crate) certified: Arc<Solution>,
    pub(crate) certified_width: Ball,
}

/// The names of the paper's S or Z and of what goes with it, and the certified balls of those.
struct PartitionNames<'a> {
    point: &'a str,
    total: &'a str,
    uniformity: &'a str,
    certified: &'a Partition,
    certified_uniformity: Ball,
}

pub(crate) fn new_workspace() -> Workspace {
    Workspace::new(Field::new(FIELD_DEGREE))
}

/// The product of two forms of any workspaces.
pub(crate) fn product(a: &Linear, b: &Linear) -> Option<Ratio> {
    let mut workspace = new_workspace();
    Some(Ratio::from(workspace.import(a)?).times(&workspace.import(b)?.into()))
}

/// The formula of μ²/η, for values of any workspaces.
pub(crate) fn uniformity(mu: Option<&Linear>, eta: Option<&Ratio>) -> Option<String> {
    let (mu, eta) = mu.zip(eta)?;
    let mut workspace = new_workspace();
    let mu = Ratio::from(workspace.import(mu)?);
    mu.times(&mu).over(&eta.imported(&mut workspace)?)?.formula()
}

/// The formula of √η, if that is algebraic.
fn square_root(eta: Option<&Ratio>) -> Option<String> {
    let mut field = Field::new(FIELD_DEGREE);
    let eta = field.import(eta?.as_algebraic()?)?;
    Ratio::from(field.square_root(&eta)?).formula()
}

fn formula(value: Option<&Linear>) -> Option<String> {
    Ratio::from(value?.clone()).formula()
}

fn algebraic_formula(value: Option<&FieldElement>) -> Option<String> {
    Ratio::from(value?.clone()).formula()
}

/// The width of the domain in the original parameter.
fn width(example: &Example<'_>, workspace: &mut Workspace) -> Option<Linear> {
    let curve = &example.problem.curve;
    if is_unbounded(curve) {
        return Some(FieldElement::from(1).into());
    }
    let [start, end] = curve.range.each_ref().map(|t| workspace.import(&Linear::of_parameter(t)?));
    Some(end?.minus(&start?))
}

/// ∫ωⁿ in the user's parameter, if ω is constant in that.
fn uniform_integral(example: &Example<'_>, exponent: u32) -> Option<Linear> {
    let Example { problem, g, d, inside, .. } = example;
    if !problem.has_constant_speed {
        return None;
    }
    let mut workspace = Workspace::new(example.field());
    let x = FieldElement::from(inside);
    let slope = problem.curve.chart.slope().ok()?.eval(&x).ok()?;
    let mut at_x = |p| Some(workspace.field.adopt(p)?.eval(&x));
    let factor = quotient(&at_x(g)?, &(&at_x(d)? * &slope))?;
    let square = &(&factor * &factor) * &at_x(&problem.speed.f)?;
    let power = workspace.field.root(&square, 2 / exponent)?;
    Some(width(example, &mut workspace)?.scaled(&power))
}

/// μ, if the speed is constant. That needs no primitive, and so allows any ends.
pub(crate) fn uniform_total(example: &Example<'_>) -> Option<Linear> {
    uniform_integral(example, 1)
}

/// ∫ω² in the original parameter, from the regular family's primitives.
fn energy(example: &Example<'_>, primitives: &Primitives) -> Option<Linear> {
    let mut domain = Interval::new(example, primitives, 0, example.fit.pieces())?;
    let mut increase = |integral: PieceIntegral| domain.increase(integral, &0.into());
    let energy = increase(PieceIntegral::L)?;
    let Some(turn) = example.problem.curve.chart.turn() else { return Some(energy) };
    Some(energy.plus(&increase(PieceIntegral::V)?, &1.into()).scaled(&turn.scale.recip().into()))
}

impl Values {
    /// Those of a segment whose speed is zero throughout.
    pub(crate) fn straight(example: &Example<'_>) -> Self {
        Self {
            mu: Some(Linear::default()),
            width: width(example, &mut new_workspace()),
            energy: Some(Linear::default()),
            radical_squares: Some(Vec::new()),
            final_squares: Some(Vec::new()),
            certified: Arc::clone(&example.solution),
            certified_width: example.problem.curve.original_width(example.solution.precision()),
        }
    }
}

/// Offers the points, the total and the uniformity of the partition whose steps are in proportion to
/// the roots of some squares. Returns its steps, where they are algebraic.
fn offer_partition(
    forms: &mut Forms,
    names: &PartitionNames<'_>,
    squares: Option<&[Ratio]>,
    mu: Option<&Linear>,
    is_symmetric: bool,
) -> Result<Vec<Option<FieldElement>>, Error> {
    let PartitionNames { point, certified, .. } = names;
    let pieces = certified.steps.len();
    let sum = squares.and_then(|squares| RootSum::new(&mut new_workspace(), squares));
    let share = |from: usize, to: usize| match to - from {
        count if count == pieces => Some(1.into()),
        count if is_symmetric && 2 * count == pieces && from.is_multiple_of(count) => {
            Some((1, 2).into())
        }
        _ => sum.as_ref()?.share(from..to),
    };
    for i in 1..pieces {
        let formula = algebraic_formula(share(0, i).as_ref());
        forms.offer(&format!("{point}{i}"), formula, &certified.points[i])?;
    }
    let eta = sum.as_ref().and_then(RootSum::squared);
    forms.offer(names.total, square_root(eta.as_ref()), &certified.total)?;
    forms.offer(names.uniformity, uniformity(mu, eta.as_ref()), &names.certified_uniformity)?;
    Ok((0..pieces).map(|i| share(i, i + 1)).collect())
}

/// Offers the figures of piece i, given its Δs if that is algebraic.
fn offer_piece(
    forms: &mut Forms,
    example: &Example<'_>,
    i: usize,
    piece: &ExactPiece,
    step: Option<&FieldElement>,
) -> Result<(), Error> {
    let solution = &example.solution;
    let mut offer =
        |stem: &str, formula, ball: &Ball| forms.offer(&format!("{stem}{i}"), formula, ball);
    for (integral, value) in PieceIntegral::ALL.into_iter().zip(&piece.integrals) {
        offer(integral.letter(), formula(value.as_ref()), &integral.certified(example, i))?;
    }
    let certified_step = &solution.s.steps[i];
    offer("ds", algebraic_formula(step), certified_step)?;
    if let Some((ExactMoments { a, b, c }, step)) = piece.moments.as_ref().zip(step) {
        let certified = &solution.moments[i];
        let scale = Linear::from(step.recip()?);
        let scaled = |moment| product(moment, &scale)?.formula();
        offer("A", scaled(a), &(&certified.a / certified_step))?;
        offer("B", scaled(b), &(&certified.b / certified_step))?;
        offer("C", scaled(c), &(&certified.c / certified_step))?;
    }
    offer("M", formula(piece.m.as_ref()), &solution.m[i])?;
    let odds = &solution.mobius.odds[i];
    offer("alpha", algebraic_formula(piece.alpha.as_ref()), &(odds / (odds + 1)))
}

/// Offers the figures of φ and m, and adds the pieces' L and M to the values.
fn offer_maps(
    forms: &mut Forms,
    example: &Example<'_>,
    families: &[Primitives],
    values: &mut Values,
) -> Result<(), Error> {
    let solution = &example.solution;
    let count = example.fit.pieces();
    let mut pieces = Vec::new();
    for i in 0..count {
        example.problem.options.cancel.check()?;
        pieces.push(ExactPiece::new(example, families, i));
    }
    let is_symmetric = is_symmetric(example);
    if is_symmetric && count % 2 == 1 {
        // The middle piece is its own mirror image, so its A and C are equal.
        pieces[count / 2].alpha = Some((1, 2).into());
    }
    values.radical_squares = pieces.iter().map(|x| x.l().cloned().map(Ratio::from)).collect();
    values.final_squares = pieces.iter().map(|x| x.m.clone().map(Ratio::from)).collect();

    let mu = values.mu.as_ref();
    let s = PartitionNames {
        point: "s",
        total: "K",
        uniformity: "u_radical",
        certified: &solution.s,
        certified_uniformity: solution.u_radical(),
    };
    let steps = offer_partition(forms, &s, values.radical_squares.as_deref(), mu, is_symmetric)?;
    for (i, (piece, step)) in pieces.iter().zip_eq(steps).enumerate() {
        example.problem.options.cancel.check()?;
        offer_piece(forms, example, i, piece, step.as_ref())?;
    }
    let z = PartitionNames {
        point: "z",
        total: "R",
        uniformity: "u_final",
        certified: &solution.mobius.z,
        certified_uniformity: solution.u_final(),
    };
    offer_partition(forms, &z, values.final_squares.as_deref(), mu, is_symmetric).map(drop)
}

/// Offers the value of each figure after μ that has a short one.
pub(crate) fn offer(
    forms: &mut Forms,
    example: &Example<'_>,
    mu: Option<Linear>,
    families: &[Primitives],
) -> Result<Values, Error> {
    let solution = &example.solution;
    let mut values = Values {
        mu,
        energy: uniform_integral(example, 2).or_else(|| energy(example, &families[0])),
        radical_squares: None,
        final_squares: None,
        ..Values::straight(example)
    };
    let factors = values.width.as_ref().zip(values.energy.as_ref());
    let eta = factors.and_then(|(width, energy)| product(width, energy));
    forms.offer("eta", eta.as_ref().and_then(Ratio::formula), &solution.eta_original)?;
    let as_given = uniformity(values.mu.as_ref(), eta.as_ref());
    forms.offer("u_original", as_given.clone(), &solution.u_original())?;

    if example.problem.keeps_parameter {
        forms.offer("K", square_root(eta.as_ref()), &solution.s.total)?;
        // Their recipe is u(p), whose value is repeated only if it is a number.
        let rational = as_given.filter(|formula| formula.parse::<Rational>().is_ok());
        forms.offer("u_radical", rational.clone(), &solution.u_radical())?;
        forms.offer("u_final", rational, &solution.u_final())?;
        values.radical_squares = eta.map(|eta| vec![eta]);
        values.final_squares.clone_from(&values.radical_squares);
    } else if example.effort == Effort::Pieces {
        offer_maps(forms, example, families, &mut values)?;
    }
    Ok(values)
}
