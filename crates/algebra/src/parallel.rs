//! Spreads large exact work over rayon's current pool.

use std::sync::mpsc::{self, Sender};

use rayon::Scope;
use rayon::prelude::*;

use crate::{Error, IntPoly};

/// Whether an item that costs about one Taylor shift of `p` is worth another thread.
fn is_large(p: &IntPoly) -> bool {
    p.degree().pow(2) * (4 + p.bits() as usize / 64) > 50_000
}

/// Maps such items in order. Small work stays on this thread.
pub(crate) fn map<T: Send, U: Send>(
    p: &IntPoly,
    items: Vec<T>,
    task: impl Fn(T) -> Result<U, Error> + Sync + Send,
) -> Result<Vec<U>, Error> {
    if items.len() > 1 && is_large(p) {
        items.into_par_iter().with_max_len(1).map(task).collect()
    } else {
        items.into_iter().map(task).collect()
    }
}

/// An item's children and its result.
type Step<T, U> = Result<(Vec<T>, U), Error>;

/// Visits a tree of such items, and gives their results in any order. No branch waits for another.
pub(crate) fn tree<T: Send, U: Send>(
    p: &IntPoly,
    root: T,
    task: impl Fn(T) -> Step<T, U> + Sync,
) -> Result<Vec<U>, Error> {
    fn visit<'a, T: Send + 'a, U: Send>(
        scope: &Scope<'a>,
        item: T,
        task: &'a (impl Fn(T) -> Step<T, U> + Sync),
        results: &'a Sender<Result<U, Error>>,
    ) {
        let result = task(item).map(|(children, result)| {
            for child in children {
                scope.spawn(move |scope| visit(scope, child, task, results));
            }
            result
        });
        // The receiver outlives the scope.
        drop(results.send(result));
    }

    if is_large(p) {
        let (sender, receiver) = mpsc::channel();
        rayon::scope(|scope| visit(scope, root, &task, &sender));
        return receiver.try_iter().collect();
    }
    let (mut stack, mut results) = (vec![root], Vec::new());
    while let Some(item) = stack.pop() {
        let (children, result) = task(item)?;
        stack.extend(children);
        results.push(result);
    }
    Ok(results)
}
