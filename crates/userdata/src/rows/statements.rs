//! What the files of one run say of its conditions, against each other and against the user.

use super::listed;
use crate::columns::SourceFile;
use crate::columns::names::{BETA, STATE, THERMOSTAT};
use crate::energy::potential;
use crate::error::Problem;
use crate::layout::Layout;
use crate::programs::{gromacs, openmm};

/// The `sources` with whole energies, and with the states that they, the user or a table of `states` give.
pub(super) fn heeded(
    layout: &Layout,
    mut sources: Vec<SourceFile>,
    states: Option<SourceFile>,
) -> Result<Vec<SourceFile>, Problem> {
    for source in &mut sources {
        if let Some(obstacle) = &source.stated.obstacle {
            return Err(source.problem(obstacle));
        }
        gromacs::read_legends(source)?;
        openmm::from_expanded_ensemble(layout, source)?;
    }
    sources[1..].iter().try_for_each(|other| check_alike(&sources[0], other))?;
    sources.iter_mut().try_for_each(potential::of_all_atoms)?;

    let own_rungs = [&BETA[..], &STATE, &[THERMOSTAT]].concat();
    if layout.names_the_rungs() || !matches!(sources[0].find(&own_rungs), Ok(None)) {
        return listed::with_states(layout, sources, states);
    }
    let (count, has_table) = (sources.len(), states.is_some());
    if let Some(replica) = sources.iter().find(|source| source.stated.swaps && !has_table) {
        return Err(replica.problem(
            "this replica's temperature changes under `temper`; give the main log with `--states`",
        ));
    }
    let mut sources = listed::with_states(layout, sources, states)?;
    // `temper` numbers the states by the partitions that were given their temperatures.
    let thermostat =
        |source: &SourceFile| source.stated.thermostat.filter(|_| source.stated.swaps == has_table);
    let ladder = sources.iter().map(thermostat).collect::<Option<Vec<_>>>();
    let is_ladder =
        |ladder: &Vec<f64>| !has_table || ladder.windows(2).all(|pair| pair[0] != pair[1]);
    if let Some(ladder) = ladder.filter(|ladder| ladder.len() == count && is_ladder(ladder)) {
        if !has_table && layout.listed().is_empty() {
            listed::number(&mut sources);
        }
        // The first speaks for all, once they are joined.
        sources[0].stated.ladder = ladder;
    }
    Ok(sources)
}

/// Fails unless two files differ only in their temperature.
fn check_alike(first: &SourceFile, other: &SourceFile) -> Result<(), Problem> {
    let (one, two) = (&first.stated, &other.stated);
    let same_ladder = one.ladder.len() == two.ladder.len()
        && one.ladder.iter().zip(&two.ladder).all(|(a, b)| (a - b).abs() < 1e-5 * a);
    let differences = [
        ("barostat", one.barostat != two.barostat),
        ("number of atoms", one.atoms.zip(two.atoms).is_some_and(|(a, b)| a != b)),
        ("λ", gromacs::lambdas(first) != gromacs::lambdas(other)),
        ("ladder", !same_ladder),
    ];
    match differences.into_iter().find(|difference| difference.1) {
        Some((what, _)) => Err(other.problem(format!(
            "its {what} is not that of {}, so they are not one run",
            first.file.display()
        ))),
        None => Ok(()),
    }
}
