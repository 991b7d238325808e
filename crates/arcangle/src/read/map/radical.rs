//! From the formula of a case to a rational function of one root.
//!
//! Each radicand must be a number times powers of at most two linear factors, N and D, which are
//! positive on the piece. With vᵏ = N/D, a root of NᵃDᵇ is a power of v times a power of D. So each
//! value is rational in v but for a fractional power of D, and in the end none may be left.

use arcangle_algebra::{FieldElement, FieldFunction, FieldPoly};
use itertools::Itertools;
use rug::{Integer, Rational};

use crate::base::error::Error;
use crate::base::limits::Limit;
use crate::base::parameter::Parameter;
use crate::base::side::Side;
use crate::curve::chart::Turn;
use crate::curve::expander::Expander;
use crate::read::formula::names::{Circular, OddRoot};
use crate::read::formula::tree::{Function, Tree, descend};
use crate::read::formula::value::Value;
use crate::read::map::combination::{Atom, Combination, transcendental};
use crate::read::map::form::{Form, affine_form, other_map, split_off_turn};
use crate::read::map::piece::{Piece, describe, z_of_root};
use crate::read::map::scope::Scope;

/// A tangent that is not proved finite at this precision is refused.
const TANGENT_BITS: u32 = 1023;

/// The roots in a formula.
struct Roots<'v> {
    radicands: Vec<&'v FieldFunction>,
    /// The one or two places at which they vanish or have a pole.
    places: Vec<FieldElement>,
    /// The least common multiple of their orders.
    order: Integer,
}

fn several_roots() -> Error {
    other_map("the root of something that is not a Möbius function of z, or two different roots")
}

impl<'v> Roots<'v> {
    fn add_places(&mut self, p: &FieldPoly) -> Result<(), Error> {
        for (factor, _) in p.squarefree_factors() {
            if factor.degree() > 1 {
                return Err(several_roots());
            }
            let place = -(&factor.coeff(0) * &factor.coeff(1).recip()?);
            if !self.places.contains(&place) {
                self.places.push(place);
            }
        }
        if self.places.len() > 2 { Err(several_roots()) } else { Ok(()) }
    }

    fn gather(&mut self, value: &'v Value, expander: &mut Expander<'_>) -> Result<(), Error> {
        match value.tree.as_deref() {
            None => Ok(()),
            Some(Tree::Power { base, exponent, .. }) if !exponent.is_integer() => {
                let radicand = base.as_function();
                let radicand = radicand
                    .ok_or_else(|| other_map("the root of something that is not rational"))?;
                self.order.lcm_mut(exponent.denom());
                let order = self.order.to_u64().unwrap_or(u64::MAX);
                expander.limits.check(Limit::Degree, order, "the order of the root")?;
                self.radicands.push(radicand);
                for p in [radicand.numerator(), radicand.denominator()] {
                    expander.hold(p)?;
                    self.add_places(p)?;
                }
                Ok(())
            }
            Some(tree) => {
                tree.operands().iter().try_for_each(|x| descend(|| self.gather(x, expander)))
            }
        }
    }

    /// Cuts a range until each part has at most one of the places, and has that at an end.
    fn cut(&self, [start, end]: [FieldElement; 2]) -> Vec<[FieldElement; 2]> {
        let mut cuts = self.places.clone();
        if let [a, b] = &self.places[..]
            && self.places.iter().all(|place| start <= *place && *place <= end)
        {
            cuts.push(&(a + b) * &(1, 2).into());
        }
        cuts.retain(|cut| start < *cut && *cut < end);
        cuts.extend([start, end]);
        cuts.into_iter().sorted().tuple_windows().map(|(a, b)| [a, b]).collect()
    }
}

/// A radicand as constant·Nᵃ·Dᵇ.
struct Factored {
    constant: FieldElement,
    powers: [i64; 2],
}

/// The substitution vᵏ = N/D on one range of z.
struct Substitution {
    range: [FieldElement; 2],
    /// N, and D if there are two places.
    factors: Vec<FieldFunction>,
    order: u32,
}

impl Substitution {
    fn new(roots: &Roots<'_>, range: [FieldElement; 2]) -> Result<Self, Error> {
        let places = roots.places.iter().sorted_by_key(|&place| !range.contains(place));
        let positive = |place: &FieldElement| {
            let factor = FieldFunction::from(FieldPoly::new([-place.clone(), 1.into()]));
            if *place <= range[Side::Left] { factor } else { -factor }
        };
        let factors = places.map(positive).collect_vec();
        let mut substitution = Self { range, factors, order: roots.order.to_u32_wrapping() };
        // A factor takes in the constant of its first radicand, whose root would need a field.
        let mut is_free = [true; 2];
        for radicand in &roots.radicands {
            let Factored { constant, powers } = substitution.factor(radicand)?;
            if let Some(i) = (0..2).find(|&i| is_free[i] && powers[i].abs() == 1) {
                let size = if constant.sign().is_lt() { -constant } else { constant };
                let size = if powers[i] < 0 { size.recip()? } else { size };
                substitution.factors[i] = &substitution.factors[i] * &FieldFunction::constant(size);
            }
            is_free = [0, 1].map(|i| is_free[i] && powers[i] == 0);
        }
        Ok(substitution)
    }

    fn factor(&self, radicand: &FieldFunction) -> Result<Factored, Error> {
        let mut powers = [0; 2];
        let mut rest = radicand.clone();
        for (factor, power) in self.factors.iter().zip(&mut powers) {
            let divides = |p: &FieldPoly| p.gcd(factor.numerator()).degree() > 0;
            // Each round lowers the degree of the numerator or of the denominator.
            while divides(rest.numerator()) {
                rest = &rest * &factor.recip()?;
                *power += 1;
            }
            while divides(rest.denominator()) {
                rest = &rest * factor;
                *power -= 1;
            }
        }
        Ok(Factored { constant: rest.to_constant().ok_or_else(several_roots)?, powers })
    }

    /// N/D, or z itself without a root.
    fn radicand(&self) -> Result<FieldFunction, Error> {
        Ok(match &self.factors[..] {
            [] => FieldFunction::variable(),
            [n, d] => n * &d.recip()?,
            factors => factors[0].clone(),
        })
    }
}

/// Writes values as functions of v.
struct Rewriter<'a, 'l> {
    substitution: &'a Substitution,
    z: FieldFunction,
    /// D as a function of v, if there is one.
    denominator: Option<FieldFunction>,
    expander: &'a mut Expander<'l>,
}

impl Rewriter<'_, '_> {
    /// A form whose power of D may be any rational, with that brought into [0, 1).
    fn reduced(&mut self, form: Form) -> Result<Form, Error> {
        let Some(denominator) = &self.denominator else { return Ok(form.combination.into()) };
        let (residue, whole) = form.residue.fract_floor(Integer::new());
        if whole.is_zero() {
            return Ok(Form { residue, ..form });
        }
        let power = Combination::of(Atom::One, self.expander.pow(denominator, &whole)?);
        Ok(Form { combination: form.combination.times(power, self.expander)?, residue })
    }

    fn leaf(&mut self, value: &Value) -> Result<Form, Error> {
        let degree = (value.factor.degree() * self.z.degree()) as u64;
        let bits = value.factor.degree() as u64 * u64::from(self.z.bits());
        self.expander.limits.check_size(degree, bits)?;
        let is_same = self.substitution.order == 1 || degree == 0;
        let function =
            if is_same { value.factor.clone() } else { value.factor.compose(&self.z)? };
        self.expander.hold(function.numerator())?;
        let pi = Combination::of(Atom::Pi, FieldFunction::constant(&value.pi));
        Ok(Combination::of(Atom::One, function).plus(pi, self.expander)?.into())
    }

    fn root(&mut self, x: &FieldFunction, power: &Rational, odd: OddRoot) -> Result<Form, Error> {
        let Factored { constant, powers: [of_n, of_d] } = self.substitution.factor(x)?;
        let order = power.denom().to_u32_wrapping();
        if constant.sign().is_lt() && (order.is_multiple_of(2) || odd == OddRoot::Ambiguous) {
            let [start, end] = self.substitution.range.each_ref().map(describe);
            let advice = if order % 2 == 1 { "; for the real root, write surd(x, n)" } else { "" };
            return Err(Error::invalid(format!(
                "the radicand is negative for z between {start} and {end}{advice}"
            )));
        }
        let root = match constant {
            one if one == 1.into() => one,
            _ => self.expander.adjoin(constant.bits(), |field| field.root(&constant, order))?,
        };
        let of_v = of_n * i64::from(self.substitution.order / order);
        let v = self.expander.pow(&FieldFunction::variable(), &of_v.into())?;
        let base = self.expander.mul(&FieldFunction::constant(root), &v)?;
        let combination = Combination::of(Atom::One, self.expander.pow(&base, power.numer())?);
        self.reduced(Form { combination, residue: Rational::from(of_n + of_d) * power })
    }

    fn sum(&mut self, sum: Form, term: &Value) -> Result<Form, Error> {
        let term = self.form(term)?;
        if sum.combination.0.is_empty() {
            return Ok(term);
        } else if sum.residue != term.residue && !term.combination.0.is_empty() {
            return Err(several_roots());
        }
        Ok(Form { combination: sum.combination.plus(term.combination, self.expander)?, ..sum })
    }

    fn product(&mut self, product: Form, factor: &Value) -> Result<Form, Error> {
        let factor = self.form(factor)?;
        let combination = product.combination.times(factor.combination, self.expander)?;
        self.reduced(Form { combination, residue: product.residue + factor.residue })
    }

    fn power(&mut self, base: &Value, exponent: &Rational, odd: OddRoot) -> Result<Form, Error> {
        if let Some(radicand) = base.as_function().filter(|_| !exponent.is_integer()) {
            return self.root(radicand, exponent, odd);
        }
        let Form { combination, residue } = self.form(base)?;
        let function = combination.to_function().ok_or_else(transcendental)?;
        let power = Combination::of(Atom::One, self.expander.pow(&function, exponent.numer())?);
        self.reduced(Form { combination: power, residue: residue * exponent })
    }

    fn form(&mut self, value: &Value) -> Result<Form, Error> {
        let constant = |atom, x: i32| Form::from(Combination::of(atom, FieldFunction::constant(x)));

        descend(|| match value.tree.as_deref() {
            None => self.leaf(value),
            Some(Tree::Sum(terms)) => {
                terms.iter().try_fold(constant(Atom::One, 0), |sum, x| self.sum(sum, x))
            }
            Some(Tree::Product(factors)) => {
                factors.iter().try_fold(constant(Atom::One, 1), |all, x| self.product(all, x))
            }
            Some(Tree::Power { base, exponent, odd }) => self.power(base, exponent, *odd),
            Some(Tree::Call { function, argument }) => match tangent_angle(*function, argument) {
                Some(angle) => Ok(constant(Atom::Tangent(angle), 1)),
                None => Err(other_map(format_args!("the function `{}`", function.name()))),
            },
        })
    }
}

/// The angle of which a call is the tangent, if that is a finite number. SymPy makes cotangents of some.
fn tangent_angle(function: Function, argument: &Value) -> Option<Parameter> {
    let argument = argument.to_parameter()?;
    let angle = match function {
        Function::Circular(Circular::TANGENT) => argument,
        Function::Circular(Circular::COTANGENT) => argument.affine(&(-1).into(), &(1, 2).into()),
        _ => return None,
    };
    angle.to_ball(TANGENT_BITS).tan().is_finite().then_some(angle)
}

fn piece(
    value: &Value,
    turn: Option<&Turn>,
    substitution: Substitution,
    scope: &mut Scope<'_>,
) -> Result<Piece, Error> {
    let radicand = substitution.radicand()?;
    let z = z_of_root(&radicand, substitution.order)?;
    let denominator = substitution.factors.get(1).map(|d| d.compose(&z)).transpose()?;
    let expander = &mut scope.evaluator.expander;

    let form = Rewriter { substitution: &substitution, z, denominator, expander }.form(value)?;

    if !form.residue.is_zero() && !form.combination.0.is_empty() {
        return Err(several_roots());
    }
    let mut affine = affine_form(&form.combination)?;
    // The arctangent is odd.
    if turn.is_some_and(|turn| turn.scale.is_negative()) {
        affine = affine.negated();
    }
    Ok(Piece {
        range: substitution.range,
        radicand,
        order: substitution.order,
        function: affine.function,
        shift: affine.shift,
        scale: affine.scale,
        turn: turn.map(|turn| Turn { scale: turn.scale.clone().abs(), ..turn.clone() }),
        end_values: [None, None],
        segment: None,
        summands: scope.summands().to_vec(),
    })
}

/// The pieces of the formula that `scope` read last, on a range of z.
pub(super) fn pieces_of(
    value: &Value,
    range: [FieldElement; 2],
    scope: &mut Scope<'_>,
) -> Result<Vec<Piece>, Error> {
    let (turn, value) = split_off_turn(value).map_or((None, value), |(turn, x)| (Some(turn), x));
    let mut roots = Roots { radicands: Vec::new(), places: Vec::new(), order: 1.into() };
    roots.gather(value, &mut scope.evaluator.expander)?;
    let part = |range| piece(value, turn.as_ref(), Substitution::new(&roots, range)?, scope);
    roots.cut(range).into_iter().map(part).collect()
}
