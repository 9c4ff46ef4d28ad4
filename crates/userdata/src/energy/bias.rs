//! Biases as PLUMED logs them, beside an energy that does not hold them.

use std::ops::Range;

use super::potential;
use crate::columns::names::{is_plain_bias, plumed_label};
use crate::columns::{Column, SourceFile};
use crate::error::Problem;
use crate::layout::Layout;
use crate::rungs::Rungs;
use crate::units::{self, Unit};

/// A bias that changes by less than so many kT is the same.
const NEGLIGIBLE: f64 = 0.05;
/// Time is cut into so many stretches,
const STRETCHES: usize = 16;
/// whose means drift if their slope has so many standard errors.
const SIGNIFICANT: f64 = 6.0;
/// About so many rows show whether a bias is one function of a column.
const ROWS_COMPARED: usize = 20_000;

/// The columns that the user names, or else one for each label that has a `.bias` or an `.rbias`.
fn columns<'a>(
    layout: &Layout,
    source: &'a SourceFile,
    has_unit: bool,
) -> Result<Vec<&'a Column>, Problem> {
    match &layout.biases[..] {
        [] => {}
        [only] if only.eq_ignore_ascii_case("none") => return Ok(Vec::new()),
        names => return names.iter().map(|name| source.column(name)).collect(),
    }
    let is_unclear =
        |column: &&Column| has_unit && is_plain_bias(&column.heading) && column.varies();
    if let Some(column) = source.columns.iter().find(is_unclear) {
        return Err(source.problem(format!(
            "`{0}` may be a bias; give `--bias {0}` to take it out, if the energy does not hold it, or else `--bias none`",
            column.name()
        )));
    }
    let counts = |column: &&Column| match plumed_label(&column.heading) {
        Some((label, "bias")) => component(source, label, "rbias").is_none(),
        Some((_, part)) => part == "rbias",
        None => false,
    };
    Ok(source.columns.iter().filter(counts).filter(|column| column.varies()).collect())
}

fn component<'a>(source: &'a SourceFile, label: &str, part: &str) -> Option<&'a Column> {
    source.columns.iter().find(|column| plumed_label(&column.heading) == Some((label, part)))
}

/// The sum of the biases, if there are any, such that exp(β·bias) is a row's weight on its rung.
pub(super) fn sum(
    layout: &Layout,
    source: &SourceFile,
    chains: &[Range<usize>],
    unit: Option<Unit>,
) -> Result<Option<Vec<f64>>, Problem> {
    let columns = columns(layout, source, unit.is_some())?;
    if columns.is_empty() {
        return Ok(None);
    }
    let rungs = Rungs::of(layout, source, potential::column(layout, source)?)?;
    let mut sum = vec![0.0; source.rows()];
    for column in columns {
        let own = of_column(layout, source, column, unit, chains, &rungs)?;
        sum.iter_mut().zip(own).for_each(|(sum, own)| *sum += own);
    }
    Ok(Some(sum))
}

fn of_column(
    layout: &Layout,
    source: &SourceFile,
    column: &Column,
    unit: Option<Unit>,
    chains: &[Range<usize>],
    rungs: &Rungs<'_>,
) -> Result<Vec<f64>, Problem> {
    let mut values = units::converted(column, unit)?;
    let (label, part) = plumed_label(&column.heading).unwrap_or_default();
    let varying = |part| component(source, label, part).filter(|own| own.varies());
    // OPES normalises its bias as it goes, and its `rct` is only a diagnostic.
    let is_opes = ["zed", "neff", "nker"].iter().any(|part| varying(part).is_some())
        || (label.to_lowercase().contains("opes") && varying("rct").is_some());
    if part == "rbias" || is_opes {
        return Ok(values);
    }
    if let Some(offsets) = varying("rct") {
        let offsets = units::converted(offsets, unit)?;
        values.iter_mut().zip(offsets).for_each(|(bias, offset)| *bias -= offset);
        return Ok(values);
    }
    let (name, found) = (column.name(), Comparison::new(source, &values, chains, rungs));
    // A bias that the user names is taken at their word.
    if layout.biases.is_empty() && (varying("work").is_some() || found.changes_in_time()) {
        return Err(source.problem(format!(
            "`{name}` changes in time, so it cannot be taken out; log its `rbias` (METAD's CALC_RCT), \
            or `--discard` the rows up to its last change"
        )));
    }
    if found.differs(Group::RungOfChain, Group::Rung) {
        return Err(source.problem(format!(
            "`{name}` is another function in each run, as in umbrella sampling; \
            such runs need each row's bias in every window, and Python's `mbar`"
        )));
    }
    Ok(values)
}

/// Rows among which a bias may be one function.
#[derive(Clone, Copy)]
enum Group {
    Rung,
    RungOfChain,
    Stretch,
}

/// A bias against the columns of which it may be a function.
struct Comparison<'a> {
    bias: &'a [f64],
    rungs: &'a Rungs<'a>,
    coordinates: Vec<&'a [f64]>,
    /// The rows that are compared, each with its chain and its stretch of time.
    rows: Vec<(usize, usize, usize)>,
    /// [`NEGLIGIBLE`] in the energy's unit.
    negligible: f64,
}

impl<'a> Comparison<'a> {
    fn new(
        source: &'a SourceFile,
        bias: &'a [f64],
        chains: &[Range<usize>],
        rungs: &'a Rungs<'a>,
    ) -> Self {
        let may_be_coordinate = |column: &&Column| {
            let is_part = plumed_label(&column.heading)
                .is_some_and(|(label, _)| component(source, label, "bias").is_some());
            !column.heading.is_counter()
                && !is_part
                && !is_plain_bias(&column.heading)
                && column.varies()
        };
        let coordinates = source.columns.iter().filter(may_be_coordinate);
        let stride = bias.len().div_ceil(ROWS_COMPARED);
        let rows = chains.iter().enumerate().flat_map(|(index, chain)| {
            let placed = move |row| (row, index, STRETCHES * (row - chain.start) / chain.len());
            chain.clone().step_by(stride).map(placed)
        });
        let coldest = rungs.betas.iter().fold(0.0, |most, beta| beta.abs().max(most));
        Self {
            bias,
            rungs,
            coordinates: coordinates.filter_map(|column| column.numbers().ok()).collect(),
            rows: rows.collect(),
            negligible: NEGLIGIBLE / coldest,
        }
    }

    /// The mean step in the bias between rows of a `group` that are neighbours along a `coordinate`.
    ///
    /// If the bias is one function of it, more rows make smaller steps.
    fn roughness(&self, coordinate: &[f64], group: Group) -> f64 {
        let keyed = |&(row, chain, stretch): &(usize, usize, usize)| {
            let rung = self.rungs.of_rows[row];
            let key = match group {
                Group::Rung => (rung, 0, 0),
                Group::RungOfChain => (rung, chain, 0),
                Group::Stretch => (rung, chain, stretch),
            };
            (key, row)
        };
        let mut rows = Vec::from_iter(self.rows.iter().map(keyed));
        rows.sort_by(|a, b| a.0.cmp(&b.0).then(coordinate[a.1].total_cmp(&coordinate[b.1])));
        let pairs = rows.windows(2).filter(|pair| pair[0].0 == pair[1].0);
        let steps = pairs.map(|pair| (self.bias[pair[0].1] - self.bias[pair[1].1]).abs());
        let (sum, count) = steps.fold((0.0, 0.0), |(sum, count), step| (sum + step, count + 1.0));
        sum / count
    }

    /// The column that the bias follows most closely within each `group`.
    fn coordinate(&self, group: Group) -> Option<&'a [f64]> {
        let rough = self.coordinates.iter().map(|&own| (self.roughness(own, group), own));
        rough.min_by(|a, b| a.0.total_cmp(&b.0)).map(|best| best.1)
    }

    /// Whether the bias is a function within each `part`, and not the same within the `whole`.
    fn differs(&self, part: Group, whole: Group) -> bool {
        self.coordinate(part).is_some_and(|coordinate| {
            let [part, whole] = [part, whole].map(|group| self.roughness(coordinate, group));
            whole > (2.0 * part).max(self.negligible)
        })
    }

    fn changes_in_time(&self) -> bool {
        // A fixed function drifts too, if its coordinate does.
        let is_a_function = || {
            self.coordinate(Group::RungOfChain).is_some_and(|coordinate| {
                let rough = |group| self.roughness(coordinate, group);
                rough(Group::RungOfChain) < self.negligible.max(0.3 * rough(Group::Stretch))
            })
        };
        self.differs(Group::Stretch, Group::RungOfChain) || (self.drifts() && !is_a_function())
    }

    /// Whether the bias, less its mean on each rung, rises or falls with time.
    fn drifts(&self) -> bool {
        let means = |count: usize, of: &dyn Fn(usize, usize) -> (usize, f64)| {
            let mut sums = vec![(0.0, 0.0f64); count];
            for &(row, _, stretch) in &self.rows {
                let (at, value) = of(row, stretch);
                sums[at] = (sums[at].0 + value, sums[at].1 + 1.0);
            }
            Vec::from_iter(sums.into_iter().map(|(sum, count)| sum / count.max(1.0)))
        };
        let rung = |row: usize| self.rungs.of_rows[row] as usize;
        let of_rungs = means(self.rungs.betas.len(), &|row, _| (rung(row), self.bias[row]));
        let means =
            means(STRETCHES, &|row, stretch| (stretch, self.bias[row] - of_rungs[rung(row)]));
        let count = STRETCHES as f64;
        let times = || (0..STRETCHES).map(|stretch| stretch as f64 - (count - 1.0) / 2.0);
        let spread: f64 = times().map(|time| time * time).sum();
        let slope = times().zip(&means).map(|(time, mean)| time * mean).sum::<f64>() / spread;
        let misfit: f64 =
            times().zip(&means).map(|(time, mean)| (mean - slope * time).powi(2)).sum();
        let error = (misfit / (count - 2.0) / spread).sqrt();
        slope.abs() > (SIGNIFICANT * error).max(self.negligible / count)
    }
}
