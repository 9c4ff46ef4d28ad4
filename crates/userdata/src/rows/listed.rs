//! Runs with one file, or one column, for each of the temperatures that the user lists.
//!
//! Each becomes a file with a column `state`, as if the run had logged that.

use super::replicas;
use crate::columns::names::{CHAIN, ENERGY, STATE, THERMOSTAT, is_kinetic};
use crate::columns::{Cells, Column, SourceFile, by_numbers, is_unpadded_series};
use crate::error::Problem;
use crate::layout::Layout;

/// Adds a column `state`, from the table of `states` or else from the user's list.
pub(super) fn with_states(
    layout: &Layout,
    mut sources: Vec<SourceFile>,
    states: Option<SourceFile>,
) -> Result<Vec<SourceFile>, Problem> {
    if let Some(states) = states {
        return with_logged_states(layout, sources, states);
    }
    let listed = layout.listed();
    if listed.is_empty() || sources[0].find(&[&STATE[..], &[THERMOSTAT]].concat())?.is_some() {
        return Ok(sources);
    }
    if sources.len() == 1 && listed.len() > 1 {
        sources = by_column(layout, sources.remove(0))?;
    } else if sources.len() == listed.len() {
        sort_as_meant(&mut sources, listed);
        sources.iter_mut().for_each(|source| name_the_energy(layout, source));
    } else {
        let (files, states) = (sources.len(), listed.len());
        return Err(sources[0]
            .problem(format!("there are {files} files, but {states} temperatures are listed")));
    }
    check_no_states(layout, &sources)?;
    number(&mut sources);
    Ok(sources)
}

/// Gives all the rows of each file its place among the files as their state.
pub(super) fn number(sources: &mut [SourceFile]) {
    for (source, state) in sources.iter_mut().zip(0..) {
        source.add(STATE[0], Cells::constant(f64::from(state), source.rows()));
    }
}

/// Fails if what stands for the energies only deals out the numbers of the states, row after row.
fn check_no_states(layout: &Layout, sources: &[SourceFile]) -> Result<(), Problem> {
    let energies = sources.iter().map(|own| own.chosen(layout.energy.as_ref(), &ENERGY).ok()?);
    let Some(energies) = energies.collect::<Option<Vec<_>>>() else { return Ok(()) };
    let deals = |row: usize| {
        let mut dealt = Vec::from_iter(energies.iter().map(|column| column.cells.values[row]));
        dealt.sort_by(f64::total_cmp);
        [0.0, 1.0].contains(&dealt[0]) && dealt.windows(2).all(|pair| pair[1] == pair[0] + 1.0)
    };
    match sources.len() > 1 && (0..sources.iter().map(SourceFile::rows).min().unwrap_or(0)).all(deals) {
        true => Err(sources[0].problem(
            "it holds the numbers of states, not energies; give each replica's file of energies, and this table with `--states`",
        )),
        false => Ok(()),
    }
}

/// Gives each replica's file the states that its column in the table of `states` has for it.
fn with_logged_states(
    layout: &Layout,
    mut sources: Vec<SourceFile>,
    mut states: SourceFile,
) -> Result<Vec<SourceFile>, Problem> {
    let places = measured(layout, &mut states);
    if places.len() != sources.len() {
        let (replicas, files) = (places.len(), sources.len());
        return Err(states.problem(format!(
            "it has the states of {replicas} replicas, but {files} files are given"
        )));
    }
    sort_as_meant(&mut sources, &[]);
    for (source, place) in sources.iter_mut().zip(places) {
        name_the_energy(layout, source);
        source.add(STATE[0], replicas::states_of(source, &states, &states.columns[place])?);
    }
    sources[0].warnings.extend(states.warnings);
    Ok(sources)
}

/// A shell lists `replica10` before `replica2`, where rising temperatures are meant for rising numbers.
fn sort_as_meant(sources: &mut [SourceFile], listed: &[f64]) {
    let paths = Vec::from_iter(sources.iter().map(|source| source.file.as_path()));
    let ordered = |a: &&std::path::Path, b: &&std::path::Path| by_numbers(a, b).is_le();
    let is_monotonic =
        paths.is_sorted_by(ordered) || paths.iter().rev().copied().is_sorted_by(ordered);
    let is_a_ladder = listed.is_sorted() || listed.iter().rev().is_sorted();
    if is_a_ladder && !is_monotonic && is_unpadded_series(&paths) {
        sources.sort_by(|a, b| by_numbers(&a.file, &b.file));
        let names = Vec::from_iter(sources.iter().map(|source| source.file.display().to_string()));
        let warning =
            format!("the files are taken in the order of their numbers: {}", names.join(", "));
        sources[0].warnings.push(warning);
    }
}

/// The places of the columns that hold neither times nor chains. An unnamed first one that only rises is the time.
fn measured(layout: &Layout, source: &mut SourceFile) -> Vec<usize> {
    let rises = |column: &Column| {
        let times = &column.cells.values;
        times.len() > 8
            && 100 * times.windows(2).filter(|pair| pair[0] < pair[1]).count()
                >= 95 * (times.len() - 1)
    };
    if let [first, _, ..] = &mut source.columns[..]
        && first.heading.key.is_empty()
        && rises(first)
    {
        (first.heading.text, first.heading.key) = (first.name(), "time".into());
    }
    let chain = source.column(layout.chain.as_deref().unwrap_or(CHAIN)).ok();
    let chain = chain.map(|column| source.index(column));
    let is_measured = |&at: &usize| !source.columns[at].heading.is_counter() && Some(at) != chain;
    (0..source.columns.len()).filter(is_measured).collect()
}

fn call_it_energy(column: &mut Column) {
    (column.heading.text, column.heading.key) = (column.name(), ENERGY[0].into());
}

/// A file's only column of values is the energy, unless its name or the user says otherwise.
fn name_the_energy(layout: &Layout, source: &mut SourceFile) {
    if layout.energy.is_none()
        && let [only] = measured(layout, source)[..]
        && source.columns[only].heading.key.is_empty()
    {
        call_it_energy(&mut source.columns[only]);
    }
}

fn by_column(layout: &Layout, mut source: SourceFile) -> Result<Vec<SourceFile>, Problem> {
    let (listed, places) = (layout.listed(), measured(layout, &mut source));
    let columns = || places.iter().map(|&at| &source.columns[at]);
    let named = columns().filter(|column| ENERGY.contains(&column.heading.key.as_str())).count();
    let are_alike = named != 1 && !columns().any(is_kinetic) && columns().all(Column::is_read);
    if layout.energy.is_some() || places.len() != listed.len() || !are_alike {
        let (count, names) = (listed.len(), Vec::from_iter(columns().map(Column::name)).join(", "));
        return Err(source.problem(format!(
            "a list of {count} temperatures needs a column `state`, or {count} files, or {count} columns of energies (columns: {names})"
        )));
    }
    let is_header = |(column, listed): (&Column, &f64)| {
        (column.cells.values[0] - listed).abs() <= 1e-3 * listed.abs()
    };
    if source.rows() > 1 && columns().zip(listed).all(is_header) {
        source.take(&Vec::from_iter(1..source.rows() as u32));
    }
    let mut is_energy = (0..).map(|at| places.contains(&at));
    let energies =
        Vec::from_iter(source.columns.extract_if(.., |_| is_energy.next() == Some(true)));
    let own_file = |mut energy: Column| {
        let mut own = source.clone();
        source.warnings.clear();
        call_it_energy(&mut energy);
        own.columns.push(energy);
        own
    };
    Ok(energies.into_iter().map(own_file).collect())
}
