//! Sums of square roots, such as K = √L₀ + √L₁ + …, and the shares of their parts.

use arcangle_algebra::FieldElement;

use crate::tasks::explain::exact::field::quotient;
use crate::tasks::explain::exact::ratio::Ratio;
use crate::tasks::explain::exact::workspace::Workspace;

/// `multiple` times the root of the square that stands for a class.
struct Root {
    class: usize,
    multiple: FieldElement,
}

/// A sum of square roots. The squares whose quotients are algebraic form a class.
pub(crate) struct RootSum {
    /// The first square of each class.
    squares: Vec<Ratio>,
    roots: Vec<Root>,
}

impl RootSum {
    /// The sum of the roots of positive numbers, which may come from any workspaces.
    pub(crate) fn new(workspace: &mut Workspace, squares: &[Ratio]) -> Option<Self> {
        let mut sum = Self { squares: Vec::new(), roots: Vec::new() };
        for square in squares {
            let square = square.imported(workspace)?;
            let mut classes = sum.squares.iter().enumerate();
            let known = classes.find_map(|(class, first)| {
                Some((class, square.over(first)?.as_algebraic()?.clone()))
            });
            let (class, ratio) = known.unwrap_or_else(|| {
                sum.squares.push(square);
                (sum.squares.len() - 1, 1.into())
            });
            sum.roots.push(Root { class, multiple: workspace.field.square_root(&ratio)? });
        }
        Some(sum)
    }

    /// The multiple of a class's root in some of the terms.
    fn amount(roots: &[Root], class: usize) -> FieldElement {
        let members = roots.iter().filter(|root| root.class == class);
        members.fold(FieldElement::default(), |sum, root| &sum + &root.multiple)
    }

    /// The share of these terms in the sum, if it is the same in each class and so is algebraic.
    pub(crate) fn share(&self, terms: std::ops::Range<usize>) -> Option<FieldElement> {
        let part = &self.roots[terms];
        let share = |class| quotient(&Self::amount(part, class), &Self::amount(&self.roots, class));
        let first = share(0)?;
        (1..self.squares.len()).all(|class| share(class).as_ref() == Some(&first)).then_some(first)
    }

    /// The square of the sum, if there is one class.
    pub(crate) fn squared(&self) -> Option<Ratio> {
        let [square] = &self.squares[..] else { return None };
        let amount = Self::amount(&self.roots, 0);
        Some(square.times(&(&amount * &amount).into()))
    }
}
