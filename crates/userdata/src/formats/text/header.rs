//! The names of a text file's columns: from PLUMED's or Grace's own lines, or from a line above the data.

use std::collections::BTreeMap;

use ladderlift_autocorrelation::Period;

use super::dialect::{Dialect, filled, vector_sizes};
use super::line::{Line, is_comment};
use crate::columns::{number, number_with_pi};

pub(super) struct Header {
    pub(super) names: Vec<String>,
    /// Its place among the lines above the data.
    pub(super) place: usize,
}

/// `#! FIELDS time d1 …`
pub(super) fn plumed_fields(line: &str) -> Option<Vec<String>> {
    let mut words = line.strip_prefix("#!")?.split_whitespace();
    words.next()?.eq_ignore_ascii_case("fields").then(|| words.map(String::from).collect())
}

/// The periods that PLUMED gives columns by `#! SET min_phi -pi` and `#! SET max_phi pi`.
pub(super) fn plumed_periods<'a>(above: &[Line<'a>]) -> BTreeMap<&'a str, Period> {
    let setting = |line: &Line<'a>| match Vec::from_iter(line.text.split_whitespace().take(5))[..] {
        ["#!", "SET", key, value] => Some((key, number_with_pi(value)?)),
        _ => None,
    };
    let settings = BTreeMap::from_iter(above.iter().filter_map(setting));
    let period = |(key, &from): (&&'a str, &f64)| {
        let name = key.strip_prefix("min_")?;
        Some((name, Period::between(from, *settings.get(format!("max_{name}").as_str())?)?))
    };
    settings.iter().filter_map(period).collect()
}

/// The words of a line such as `@ s0 legend "Potential"` before its quoted text, and that text.
fn grace(line: &str) -> Option<(Vec<&str>, &str)> {
    let (command, text) = line.trim_start().strip_prefix('@')?.split_once('"')?;
    Some((command.split_whitespace().collect(), text.rsplit_once('"')?.0))
}

/// The column that a Grace legend names, and its name.
pub(super) fn legend(line: &str) -> Option<(usize, &str)> {
    let (command, name) = grace(line)?;
    let set = match command[..] {
        [set, "legend"] => set.strip_prefix(['s', 'S'])?,
        ["legend", "string", set] => set,
        _ => return None,
    };
    Some((set.parse::<usize>().ok()?.checked_add(1)?, name))
}

/// The label of a Grace axis, which for `gmx energy` lists the units.
pub(super) fn axis_label<'a>(above: &[Line<'a>], axis: &str) -> Option<&'a str> {
    let mut commands = above.iter().filter_map(|line| grace(line.text));
    commands.find(|(command, _)| command[..] == [axis, "label"]).map(|(_, label)| label)
}

fn xvg(above: &[Line<'_>], width: usize) -> Option<Vec<String>> {
    let mut legends: Vec<_> = above.iter().filter_map(|line| legend(line.text)).collect();
    // In this type of file, each set has a column of values and then one of errors.
    if above.iter().any(|line| line.text.replace(' ', "").eq_ignore_ascii_case("@typexydy"))
        && width == 2 * legends.len() + 1
    {
        legends.iter_mut().for_each(|(column, _)| *column = column.saturating_mul(2) - 1);
    }
    // With more legends than columns, none is sure to be right. The rows then fail to fit.
    let legends = BTreeMap::from_iter(legends.into_iter().rev());
    let width = width.max(legends.len() + 1);
    let x = axis_label(above, "xaxis");
    let name = |column: usize| match column {
        0 => x,
        _ if legends.is_empty() && width == 2 => axis_label(above, "yaxis"),
        _ => legends.get(&column).copied(),
    };
    (x.is_some() || !legends.is_empty())
        .then(|| (0..width).map(|at| name(at).unwrap_or_default().into()).collect())
}

/// The fields of a line that has no number, with each bracketed unit joined to the name before it.
pub(super) fn names(line: &str, dialect: Dialect) -> Option<Vec<String>> {
    let dialect = match dialect {
        Dialect::Vectors if line.contains(',') => Dialect::COMMAS,
        Dialect::Vectors => Dialect::Spaces,
        other => other,
    };
    let fields = dialect.fields(line.trim_start_matches(['#', '%', '!', '/']));
    let mut names: Vec<String> = Vec::new();
    for field in &fields[..filled(&fields)] {
        let may_be_unit = dialect == Dialect::Spaces && field.starts_with(['(', '[']);
        match names.last_mut() {
            _ if number(field).is_some() => return None,
            Some(name) if may_be_unit && !is_unit(name) => *name = format!("{name} {field}"),
            _ => names.push((*field).into()),
        }
    }
    Some(names)
}

fn is_unit(field: &str) -> bool {
    let bare =
        "k fs ps ns nm å nm^3 nm³ å³ bar atm deg degrees ° rad ev hartree kj/mol kj/mole kcal/mol";
    field.starts_with(['(', '[']) || bare.split(' ').any(|unit| unit == field.to_lowercase())
}

/// Whether most of these `names` are units, or dashes that stand for none.
fn are_units(names: &[String]) -> bool {
    let unit_or_rule = |name: &&String| is_unit(name) || name.chars().all(|c| "-=".contains(c));
    2 * names.iter().filter(unit_or_rule).count() > names.len()
}

/// The header above rows with vectors, like this first `row`. The parts of `v` are `v[1]`, `v[2]`, ….
pub(super) fn of_vectors(above: &[Line<'_>], row: &str) -> Option<Header> {
    let sizes = vector_sizes(row);
    let by_part = Dialect::Vectors.fields(row).len();
    let Some(Header { names, place }) = find(above, Dialect::Vectors, (sizes.len(), sizes.len()))
        .filter(|header| header.names.len() == sizes.len())
    else {
        return find(above, Dialect::Vectors, (by_part, by_part));
    };
    let parts = |(name, size): (String, Option<usize>)| match size {
        Some(size @ 2..) => (1..=size).map(|part| format!("{name}[{part}]")).collect(),
        _ => vec![name],
    };
    Some(Header { names: names.into_iter().zip(sizes).flat_map(parts).collect(), place })
}

/// The names on a `line`, if they suit rows of so many fields: filled, and in all.
fn fitting_names(
    line: &str,
    dialect: Dialect,
    (filled, all): (usize, usize),
) -> Option<Vec<String>> {
    let commented = is_comment(line);
    let ways = [dialect, Dialect::COMMAS, Dialect::Spaces];
    ways.into_iter().take(if commented { 3 } else { 1 }).find_map(|way| {
        let mut names = names(line, way)?;
        // R writes no name above its row names.
        if line.starts_with('"') && names.len() + 1 == filled {
            names.insert(0, String::new());
        }
        // The last columns may have no unit.
        if names.len() < filled && dialect.fields(line).len() >= filled && are_units(&names) {
            names.resize(filled, String::new());
        }
        let is_remark = commented && names.iter().any(|name| name.ends_with(':') || name == "=");
        ((filled..=all).contains(&names.len()) && !is_remark).then_some(names)
    })
}

/// The header among the lines `above` data whose rows have so many fields: filled, and in all.
pub(super) fn find(
    above: &[Line<'_>],
    dialect: Dialect,
    (filled, all): (usize, usize),
) -> Option<Header> {
    let place = above.iter().rposition(|line| is_comment(line.text)).unwrap_or(0);
    let declared = above.iter().rev().find_map(|line| plumed_fields(line.text));
    if let Some(names) = declared.or_else(|| xvg(above, filled)) {
        return Some(Header { names, place });
    }
    let candidates = |commented: bool| {
        let lines = above.iter().map(|line| line.text).enumerate().rev();
        lines.filter(move |(_, line)| is_comment(line) == commented).filter_map(
            move |(place, line)| {
                Some(Header { names: fitting_names(line, dialect, (filled, all))?, place })
            },
        )
    };
    let mut header = candidates(false).chain(candidates(true));
    let last = header.next()?;
    let Some(named) = header.next().filter(|_| are_units(&last.names)) else { return Some(last) };
    let with_unit = |(name, unit): (&String, &String)| {
        let unit = unit.trim_matches(['(', ')', '[', ']', '-', '=']);
        if unit.is_empty() { name.clone() } else { format!("{name} ({unit})") }
    };
    Some(Header { names: named.names.iter().zip(&last.names).map(with_unit).collect(), ..last })
}
