//! r and p∘r as definitions that are ready to paste.

mod algebra;
mod c;
pub(crate) mod latex;
mod layout;

use crate::base::error::Error;
use crate::base::named::for_both;
use crate::result::curve::{ShapeReparameterization, SplineReparameterization};
use crate::result::segment::Reparameterization;
use crate::result::whole::Whole;
use crate::write::script::algebra::algebra_script;
use crate::write::script::c::c_script;
use crate::write::script::latex::latex_script;
use crate::write::script::layout::sections;
use crate::write::syntax::Syntax;

fn text_script(whole: Whole<'_>) -> Result<String, Error> {
    sections(whole, Syntax::Text, |i, tag| {
        let coordinates = whole.segments[i].curve().formula.texts("t");
        Ok(format!(
            "r{tag}(z) =\n{}\np{tag}(t) = ({})\n",
            whole.segments[i].r()?,
            coordinates.join(", ")
        ))
    })
}

fn script(whole: Whole<'_>, syntax: Syntax) -> Result<String, Error> {
    match syntax {
        Syntax::Text => text_script(whole),
        Syntax::Latex => latex_script(whole),
        Syntax::C => c_script(whole),
        Syntax::Sympy | Syntax::Maple | Syntax::Mathematica => algebra_script(whole, syntax),
    }
}

impl Reparameterization {
    /// Source text that defines `r` and `p_r` (`pr` in Mathematica) for z in [0, 1].
    ///
    /// C has the very numbers of [`composed`](Self::composed). The other languages have those of
    /// [`Map::formula`](crate::Map::formula), and expand p on the same cells wherever p(r(z)) would
    /// lose digits in floating point.
    pub fn script(&self, syntax: Syntax) -> Result<String, Error> {
        script(self.whole(), syntax)
    }
}

for_both! { SplineReparameterization, ShapeReparameterization => {
    /// Source text that defines `r0`, `p_r0`, `r1`, … for the segments, each on its own [0, 1], and
    /// in a language that is run, `p_r` for the whole, and `r` for the charts of a formula. A single segment gives
    /// [its own](Reparameterization::script).
    pub fn script(&self, syntax: Syntax) -> Result<String, Error> {
        script(self.whole(), syntax)
    }
}}
