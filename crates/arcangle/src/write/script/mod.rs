//! r and p∘r as definitions that are ready to paste.

pub(crate) mod algebra;
mod c;
pub(crate) mod c_source;
mod expanded;
pub(crate) mod latex;
mod layout;

use crate::base::error::Error;
use crate::result::shape::ShapeReparameterization;
use crate::write::script::algebra::algebra_script;
use crate::write::script::c_source::COptions;
use crate::write::script::latex::latex_script;
use crate::write::script::layout::sections;
use crate::write::syntax::Syntax;

fn text_script(result: &ShapeReparameterization) -> Result<String, Error> {
    let maps = result.segment_maps()?;
    sections(result, &maps.starts(Syntax::Text), Syntax::Text, |i, tag| {
        let coordinates = result.segments[i].curve().formula.texts("t").join(", ");
        Ok(format!("r{tag}(z) =\n{}\np{tag}(t) = ({coordinates})\n", maps.maps[i]))
    })
}

impl ShapeReparameterization {
    /// Source text that defines `r` and `p_r` (`pr` in Mathematica) for z in [0, 1].
    ///
    /// For several segments it defines `r0`, `p_r0`, `r1` and so on, each on its own [0, 1]. A language
    /// that is run then also gets `p_r` for the whole, and `r` for the charts of a formula.
    ///
    /// C has the very numbers of [`composed`](Self::composed). The other languages have those of
    /// [`Map::formula`](crate::Map::formula), and expand p on the same cells wherever p(r(z)) would
    /// lose digits in floating point.
    ///
    /// The map that the text defines reaches the result's target, and keeps within its bounds. C fails
    /// where doubles are too coarse for that.
    pub fn script(&self, syntax: Syntax) -> Result<String, Error> {
        match syntax {
            Syntax::Text => text_script(self),
            Syntax::Latex => latex_script(self),
            Syntax::C => self.c_script(&COptions::new()),
            Syntax::Sympy | Syntax::Maple | Syntax::Mathematica => algebra_script(self, syntax),
        }
    }
}
