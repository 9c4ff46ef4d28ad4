//! What the legends of GROMACS's `dhdl.xvg` say of its states.

use crate::columns::{Column, SourceFile};
use crate::error::Problem;

pub(crate) const PRINT_THE_POTENTIAL: &str = "run with `dhdl-print-energy = potential`";

/// The λ and any temperature of each state, from legends such as `ΔH λ to 0.3300T = 132.077 (K)`.
fn states(source: &SourceFile) -> Vec<(&str, Option<f64>)> {
    fn state(column: &Column) -> Option<(&str, Option<f64>)> {
        let state = column.heading.text.strip_prefix(r"\xD\f{}H \xl\f{} to ")?;
        let (lambda, kelvin) = state.split_once("T = ").unwrap_or((state, ""));
        Some((lambda.trim(), kelvin.trim_end_matches("(K)").trim().parse().ok()))
    }
    source.columns.iter().filter_map(state).collect()
}

/// The legends such as `dH/dλ vdw-lambda = 0.3000`, which give the file's own λ.
pub(crate) fn lambdas(source: &SourceFile) -> Vec<&str> {
    let legends = source.columns.iter().map(|column| column.heading.text.as_str());
    legends.filter(|legend| legend.starts_with(r"dH/d\xl\f{} ")).collect()
}

pub(crate) fn is_dhdl(source: &SourceFile) -> bool {
    !states(source).is_empty() || !lambdas(source).is_empty()
}

/// Takes the ladder of a `dhdl.xvg` from its legends, and fails unless it is one of temperatures alone.
pub(crate) fn read_legends(source: &mut SourceFile) -> Result<(), Problem> {
    if !is_dhdl(source) {
        return Ok(());
    }
    let has = |key: &str| source.columns.iter().any(|column| column.heading.key == key);
    let (states, moves) = (states(source), has("thermodynamic_state"));
    if let Some(other) = states.iter().find(|state| moves && state.0 != states[0].0) {
        return Err(source.problem(format!(
            "the states also differ in λ, from {} to {}, so one energy does not tell them apart; \
            give their ΔH to Python's `mbar`",
            states[0].0, other.0
        )));
    }
    // Older versions call the total energy just `Energy`.
    if !has("potential_energy") {
        return Err(source.problem(format!("it has no potential energy; {PRINT_THE_POTENTIAL}")));
    }
    let ladder = states.iter().map(|state| state.1).collect::<Option<_>>();
    source.stated.ladder = ladder.filter(|_| moves).unwrap_or_default();
    Ok(())
}
