//! r and p∘r as definitions that are ready to paste.

use arcangle_algebra::{IntPoly, RatPoly, RationalFunction};
use itertools::Itertools;
use rug::Rational;

use crate::base::error::Error;
use crate::base::options::Options;
use crate::curve::segment::Curve;
use crate::number::certify::round_algebraic;
use crate::result::segment::Reparameterization;
use crate::result::whole::SplineReparameterization;
use crate::write::syntax::Syntax;

fn latex(x: &RationalFunction, variable: &str) -> String {
    let polynomial = |p: &IntPoly| {
        let term = |term: &str| {
            term.split_once('^').map_or(term.into(), |(base, power)| format!("{base}^{{{power}}}"))
        };
        p.formula(variable).split(' ').map(term).join(" ").replace('*', r"\,")
    };
    match (polynomial(x.numerator()), polynomial(x.denominator())) {
        (above, below) if below == "1" => above,
        (above, below) => format!(r"\dfrac{{{above}}}{{{below}}}"),
    }
}

fn sympy(x: &RationalFunction) -> String {
    x.to_constant().map_or_else(
        || x.formula("t").replace('^', "**"),
        |c| format!("Rational({}, {})", c.numer(), c.denom()),
    )
}

fn c_number(x: Rational) -> Result<String, Error> {
    if x.to_f64().abs() >= f64::MAX {
        return Err(Error::invalid(
            "a coefficient is too large for a C double; scale the curve down",
        ));
    }
    Ok(Syntax::C.number(&round_algebraic(&x.into(), 17, &Options::new())?))
}

/// The statements that set `point` from t, by Horner's rule.
///
/// Unless the power basis is harmless, they use x ∈ [−1, 1], which cancels far less in `double`.
fn c_statements(curve: &Curve, r: &str) -> Result<String, Error> {
    let (a, b) = curve.domain();
    let is_harmless = curve.degree() <= 3 && *a >= -1 && *b <= 1;
    let (middle, half) = if is_harmless {
        (0.into(), 1.into())
    } else {
        (Rational::from(a + b) / 2u32, curve.width() / 2u32)
    };
    let mut text = match is_harmless {
        true => format!("    const double x = {r}(z);\n"),
        false => format!(
            "    const double x = ({r}(z) - ({})) / {};\n",
            c_number(middle.clone())?,
            c_number(half.clone())?
        ),
    };
    let change = RatPoly::new([middle, half]).into();
    for (i, coordinate) in curve.coordinates().iter().enumerate() {
        let local = coordinate.compose(&change)?;
        let scale = local
            .denominator()
            .coeffs()
            .iter()
            .find(|c| !c.is_zero())
            .unwrap_or(local.denominator().leading());
        let horner = |p: &IntPoly| {
            let coeffs: Vec<String> =
                p.coeffs().iter().map(|c| c_number((c, scale).into())).try_collect()?;
            let nest = |inner: String, c: String| {
                format!(
                    "{}x*{}",
                    if c == "0.0" { String::new() } else { c + " + " },
                    Syntax::C.group(&inner)
                )
            };
            Ok::<_, Error>(coeffs.into_iter().rev().reduce(nest).unwrap_or("0.0".into()))
        };
        let value = match local.denominator().is_constant() {
            true => horner(local.numerator())?,
            false => {
                format!("({}) / ({})", horner(local.numerator())?, horner(local.denominator())?)
            }
        };
        text += &format!("    point[{i}] = {value};\n");
    }
    Ok(if curve.degree() == 0 { text + "    (void)x;\n" } else { text })
}

/// The definitions of one curve's r, p and p∘r, with `tag` after each name.
fn definitions(result: &Reparameterization, syntax: Syntax, tag: &str) -> Result<String, Error> {
    let (r, curve) = (result.r()?.formula(syntax), result.curve());
    let list = |write: &dyn Fn(&RationalFunction) -> String| {
        curve.coordinates().iter().map(write).join(", ")
    };
    let plain = list(&|x| x.formula("t"));
    Ok(match syntax {
        Syntax::Text => format!("r{tag}(z) =\n{r}\np{tag}(t) = ({plain})\n"),
        Syntax::Latex => {
            let index = if tag.is_empty() { String::new() } else { format!("_{{{tag}}}") };
            let point = list(&|x| latex(x, &format!("r{index}(z)")));
            format!(
                "\\[\nr{index}(z) = {r}\n\\]\n\\[\n(p{index} \\circ r{index})(z) = \\left( {point} \\right)\n\\]\n"
            )
        }
        Syntax::Sympy => format!(
            "r{tag} = {r}\np{tag} = Matrix([{}])\np_r{tag} = p{tag}.xreplace({{t: r{tag}}})\n",
            list(&sympy)
        ),
        Syntax::Maple => format!(
            "r{tag} := z -> {r}:\np{tag} := t -> [{plain}]:\np_r{tag} := z -> p{tag}(r{tag}(z)):\n"
        ),
        Syntax::Mathematica => format!(
            "r{tag}[z_] := {r};\np{tag}[t_] := {{{plain}}};\npr{tag}[z_] := p{tag}[r{tag}[z]];\n"
        ),
        Syntax::C => format!(
            "double r{tag}(double z) {{\n    return {r};\n}}\n\nvoid p_r{tag}(double z, double point[{}]) {{\n{}}}\n",
            curve.coordinates().len(),
            c_statements(curve, &format!("r{tag}"))?
        ),
    })
}

fn comment(syntax: Syntax, text: &str) -> String {
    match syntax {
        Syntax::Text => format!("{text}\n"),
        Syntax::Latex => format!("% {text}\n"),
        Syntax::Sympy | Syntax::Maple => format!("# {text}\n"),
        Syntax::Mathematica => format!("(* {text} *)\n"),
        Syntax::C => format!("/* {text} */\n"),
    }
}

fn preamble(syntax: Syntax, digits: u32) -> String {
    const IMPORTS: &str =
        "from sympy import Matrix, Piecewise, Rational, sqrt, symbols\n\nz, t = symbols('z t')\n";
    match syntax {
        Syntax::Sympy if digits > 4000 => {
            format!("import sys\n\nsys.set_int_max_str_digits(0)\n{IMPORTS}\n")
        }
        Syntax::Sympy => format!("{IMPORTS}\n"),
        Syntax::Maple => format!("Digits := max(Digits, {digits}):\n\n"),
        Syntax::C => "#include <math.h>\n\n".into(),
        Syntax::Text | Syntax::Latex | Syntax::Mathematica => String::new(),
    }
}

impl Reparameterization {
    /// Source text that defines `r` and `p_r` (`pr` in Mathematica) for z in [0, 1].
    pub fn script(&self, syntax: Syntax) -> Result<String, Error> {
        let heading =
            comment(syntax, &format!("For z in [0, 1]. The uniformity is {}.", self.u_final()));
        Ok(preamble(syntax, self.digits()) + &heading + &definitions(self, syntax, "")?)
    }
}

impl SplineReparameterization {
    /// Source text that defines `r0`, `p_r0`, `r1`, … for the segments, each on its own [0, 1].
    /// A single segment gives [its own](Reparameterization::script).
    pub fn script(&self, syntax: Syntax) -> Result<String, Error> {
        if let [only] = self.segments() {
            return only.script(syntax);
        }
        let segment = |(i, result): (usize, &Reparameterization)| {
            let heading = format!(
                "Segment {i}, for z in [0, 1]. In the whole it runs from {} to {}.",
                self.z()[i],
                self.z()[i + 1]
            );
            Ok::<_, Error>(
                comment(syntax, &heading) + &definitions(result, syntax, &i.to_string())?,
            )
        };
        Ok(preamble(syntax, self.whole().options().digits)
            + &self
                .segments()
                .iter()
                .enumerate()
                .map(segment)
                .process_results(|mut all| all.join("\n"))?)
    }
}
