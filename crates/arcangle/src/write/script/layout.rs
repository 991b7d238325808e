//! The headings of a script.

use itertools::Itertools;

use crate::base::error::Error;
use crate::result::whole::Whole;
use crate::write::syntax::Syntax;

/// Each segment's definitions under its heading. `define` gets its index, and what ends its names.
pub(super) fn sections(
    whole: Whole<'_>,
    syntax: Syntax,
    mut define: impl FnMut(usize, &str) -> Result<String, Error>,
) -> Result<String, Error> {
    let section = |i: usize| {
        let (heading, tag) = match whole.segments {
            [only] => {
                (format!("For z in [0, 1]. The uniformity is {}.", only.u_final()), String::new())
            }
            _ => {
                let [start, end] = [i, i + 1].map(|k| &whole.z()[k]);
                (
                    format!(
                        "Segment {i}, for z in [0, 1]. In the whole it runs from {start} to {end}."
                    ),
                    i.to_string(),
                )
            }
        };
        Ok::<_, Error>(syntax.comment(&heading) + &define(i, &tag)?)
    };
    (0..whole.segments.len()).map(section).process_results(|mut all| all.join("\n"))
}

/// What stands above p∘r of several segments.
pub(super) fn whole_heading(whole: Whole<'_>, syntax: Syntax) -> String {
    let text =
        format!("The whole curve, for z in [0, 1]. The uniformity is {}.", whole.summary()[3]);
    format!("\n{}", syntax.comment(&text))
}
