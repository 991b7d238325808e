//! The values of the figures of a curve of several segments.

use arcangle_integrate::Ball;
use itertools::Itertools;

use crate::algorithm::solution::sum;
use crate::base::error::Error;
use crate::tasks::explain::check::Forms;
use crate::tasks::explain::exact::linear::Linear;
use crate::tasks::explain::exact::ratio::{LONGEST_TOTAL, LONGEST_VALUE, Ratio};
use crate::tasks::explain::exact::root_sum::RootSum;
use crate::tasks::explain::values::figures::{Values, new_workspace, product, uniformity};

/// The sum of one value of each segment. It is collected as it grows, so that the angles at the
/// joins of a long spline cancel.
fn total(values: &[Values], value: fn(&Values) -> &Option<Linear>) -> Option<Linear> {
    let terms: Vec<_> = values.iter().map(|x| value(x).as_ref()).collect::<Option<_>>()?;
    terms.into_iter().try_fold(Linear::default(), |sum, term| {
        let mut workspace = new_workspace();
        let sum = workspace.import(&sum)?.plus(&workspace.import(term)?, &1.into());
        Some(sum.collected(LONGEST_VALUE)).filter(Linear::is_small)
    })
}

/// The η after a map: the square of the sum of the roots of all segments' squares.
fn joint_eta(values: &[Values], squares: fn(&Values) -> &Option<Vec<Ratio>>) -> Option<Ratio> {
    let lists: Vec<_> = values.iter().map(|x| squares(x).clone()).collect::<Option<_>>()?;
    RootSum::new(&mut new_workspace(), &lists.concat())?.squared()
}

/// The confirmed values of μ and the uniformities.
pub(crate) fn forms(values: &[Values], keeps_parameter: bool) -> Result<Forms, Error> {
    let mut forms = Forms::default();
    let Some(mu) = total(values, |x| &x.mu).filter(|mu| !mu.is_zero()) else { return Ok(forms) };
    let certified = |ball: fn(&Values) -> Ball| sum(&values.iter().map(ball).collect_vec());
    let certified_mu = certified(|x| x.certified.mu.clone());
    forms.offer("mu", Ratio::from(mu.clone()).formula_within(LONGEST_TOTAL), &certified_mu)?;
    let mut offer = |name: &str, eta: &Option<Ratio>, certified_eta: &Ball| {
        let formula = uniformity(Some(&mu), eta.as_ref());
        forms.offer(name, formula, &(certified_mu.square() / certified_eta))
    };

    let factors = total(values, |x| &x.width).zip(total(values, |x| &x.energy));
    let original = factors.and_then(|(width, energy)| product(&width, &energy));
    let certified_original = certified(|x| x.certified_width.clone())
        * certified(|x| &x.certified.eta_original / &x.certified_width);
    offer("u_original", &original, &certified_original)?;

    let certified_radical = certified(|x| x.certified.s.total.clone()).square();
    offer("u_radical", &joint_eta(values, |x| &x.radical_squares), &certified_radical)?;
    if keeps_parameter {
        offer("u_final", &original, &certified_original)?;
    } else {
        let certified_final = certified(|x| x.certified.mobius.root_eta.clone()).square();
        offer("u_final", &joint_eta(values, |x| &x.final_squares), &certified_final)?;
    }
    Ok(forms)
}
