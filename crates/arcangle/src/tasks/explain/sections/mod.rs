//! The sections of a worked example, in the paper's order.

mod angles;
mod knots;
mod maps;
mod mu;
mod primitives;
mod speed;
pub(super) mod totals;

use crate::base::error::Error;
use crate::base::limits::Limit;
use crate::tasks::explain::check::Forms;
use crate::tasks::explain::example::Example;
use crate::tasks::explain::page::Page;
use crate::tasks::explain::values::figures::{self, Values};
use crate::tasks::explain::values::points;

/// Works the example of one segment, and returns what the figures of the whole curve follow from.
pub(super) fn write(page: &mut Page, example: &mut Example<'_>) -> Result<Values, Error> {
    let problem = example.problem;
    page.forms = Forms::default();
    points::offer(&mut page.forms, example)?;
    speed::write(page, example);
    knots::write(page, example)?;
    let values;
    if problem.speed.is_zero() {
        values = Values::straight(example);
        maps::write_straight(page, example);
    } else {
        let mu = mu::write(page, example)?;
        let families = primitives::write(page, example)?;
        values = figures::offer(&mut page.forms, example, mu, &families)?;
        maps::write_as_given(page, example);
        if problem.keeps_parameter {
            maps::write_kept(page, example);
        } else {
            maps::write_radical(page, example);
            maps::write_mobius(page, example);
            maps::write_composition(page, example);
        }
    }

    let pieces = example.fit.pieces();
    page.set_list("T", "t", pieces + 1);
    page.set_list("S", "s", pieces + 1);
    page.set_list("Z", "z", pieces + 1);
    page.set_list("alpha", "alpha", pieces);
    let what = "the number of bytes in the explanation";
    problem.options.limits.check(Limit::ResultBytes, page.bytes(), what)?;
    Ok(values)
}
