//! Infinite energies, which only a rung at β = 0 can sample.

use super::potential;
use crate::columns::{SourceFile, number};
use crate::error::Problem;
use crate::layout::Layout;
use crate::rungs::Rungs;

/// A forbidden point is put so many kT of the lowest positive β above the highest finite energy.
const OUT_OF_REACH: f64 = 1e4;

/// Gives the forbidden points at β = 0 a finite energy at which no other rung has any weight.
///
/// They then count in that rung's Z, and in no other. Returns whether there are any.
pub(super) fn make_finite(layout: &Layout, source: &mut SourceFile) -> Result<bool, Problem> {
    let energy = potential::column(layout, source)?;
    if energy.numbers().is_ok() {
        return Ok(false);
    }
    let Ok(Rungs { betas, of_rows, .. }) = Rungs::of(layout, source, energy) else {
        return Ok(false);
    };
    let [0.0, lowest, ..] = betas[..] else { return Ok(false) };
    let is_forbidden = |&row: &usize| {
        of_rows[row] == 0 && energy.cells.word(row).and_then(number) == Some(f64::INFINITY)
    };
    let rows = Vec::from_iter((0..source.rows()).filter(is_forbidden));
    let place = source.index(energy);
    let values = &mut source.columns[place].cells.values;
    let highest = values.iter().copied().fold(f64::MIN, f64::max);
    rows.iter().for_each(|&row| values[row] = highest + OUT_OF_REACH / lowest);
    Ok(!rows.is_empty())
}

/// Whether a table of our own has the energies that [`make_finite`] gave, as an `import` stores them.
pub(super) fn were_made_finite(layout: &Layout, source: &SourceFile) -> Result<bool, Problem> {
    let energy = potential::column(layout, source)?;
    let [0.0, lowest, ..] = Rungs::of(layout, source, energy)?.betas[..] else { return Ok(false) };
    let values = energy.numbers()?.iter().copied();
    let highest = values.clone().fold(f64::MIN, f64::max);
    let next = values.filter(|&own| own < highest).reduce(f64::max);
    Ok(next.is_some_and(|next| highest >= next + OUT_OF_REACH / lowest))
}
