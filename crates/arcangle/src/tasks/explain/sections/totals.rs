//! The section on a curve of several segments, whose figures follow from theirs.

use crate::base::error::Error;
use crate::result::shape::ShapeReparameterization;
use crate::tasks::explain::example::{Example, is_unbounded};
use crate::tasks::explain::page::Page;
use crate::tasks::explain::plain::sum;
use crate::tasks::explain::values::figures::Values;
use crate::tasks::explain::values::whole;

/// In a script, saves the figures of segment k under its number, before the next one reuses their names.
pub(crate) fn save_segment(page: &mut Page, example: &Example<'_>, k: usize) {
    let original = if is_unbounded(&example.problem.curve) { "x" } else { "t" };
    let width = format!("{original}{} - {original}0", example.fit.pieces());
    let eta = page.notation.math("eta");
    page.run(&format!(
        "[mu{k}, eta{k}, K{k}, R{k}, w{k}, T_{k}, S_{k}, Z_{k}, alpha_{k}] = \
         [mu, {eta}, K, R, {width}, T, S, Z, alpha]"
    ));
}

pub(crate) fn write(
    page: &mut Page,
    result: &ShapeReparameterization,
    values: &[Values],
) -> Result<(), Error> {
    let segments = &result.segments;
    let keeps_parameter = segments[0].fit.problem.keeps_parameter;
    page.forms = whole::forms(values, keeps_parameter)?;
    page.heading("The whole curve");
    page.say("An index now numbers the segments, and $w$ is the width of a domain.");
    if is_unbounded(segments[0].curve()) {
        page.say("The widths and $u_original$ are those in the charts' variable $x$, not in $t$.");
    }
    if keeps_parameter {
        page.say(
            "The segments keep their shares of the parameter, so $u_final$ is $u_original$. With \
             the best shares it would be $u_radical$.",
        );
    }

    let total = |name: &str| sum((0..segments.len()).map(|k| format!("{name}{k}")));
    let energy = sum((0..segments.len()).map(|k| format!("eta{k}/w{k}")));
    let eta_original = format!("(({})*({energy}))", total("w"));
    let eta_radical = format!("({})^2", total("K"));
    let eta_final =
        if keeps_parameter { eta_original.clone() } else { format!("({})^2", total("R")) };
    let is_straight = segments.iter().all(|segment| segment.fit.problem.speed.is_zero());
    let uniformity = |eta: &str| if is_straight { "1".into() } else { format!("mu^2/{eta}") };

    let summary = result.summary();
    page.define_figure("mu", &total("mu"), &summary.mu);
    page.define_figure("u_original", &uniformity(&eta_original), &summary.u_original);
    page.define_figure("u_radical", &uniformity(&eta_radical), &summary.u_radical);
    page.define_figure("u_final", &uniformity(&eta_final), &summary.u_final);
    for list in ["T", "S", "Z", "alpha"] {
        page.set_list(list, &format!("{list}_"), segments.len());
    }
    Ok(())
}
