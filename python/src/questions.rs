//! `tau`, `reweight` and `predict` on arrays, by the code of the commands.

use std::num::NonZeroUsize;
use std::path::Path;

use ladderlift_tables::records::Values;
use ladderlift_userdata::{
    Answer, Cells, Files, Heading, Layout, Places, Predicting, Problem, Reweighting, Rows,
    SourceFile,
};
use numpy::PyReadonlyArray1;
use pyo3::prelude::*;

use crate::kernel::{family, lifting};
use crate::waiting::{abandonable, refusal};

/// What messages call the user's arrays.
const SOURCE: &str = "the data";

/// Equally long columns of finite numbers, each with its name, and what the user says of them.
#[derive(FromPyObject)]
pub(crate) struct Data<'py> {
    columns: Vec<(String, PyReadonlyArray1<'py, f64>)>,
    unit: Option<String>,
    periods: Vec<(String, f64)>,
    discard: usize,
    pressure: Option<String>,
    volume: Option<String>,
    volume_unit: Option<String>,
}

#[derive(IntoPyObject)]
enum Column {
    Integers(Vec<i64>),
    Floats(Vec<f64>),
    Texts(Vec<String>),
    Flags(Vec<bool>),
}

type Table = Vec<(&'static str, Column)>;

#[derive(IntoPyObject)]
pub(crate) struct Reply {
    tables: Vec<(&'static str, Table)>,
    warnings: Vec<String>,
    advice: Option<String>,
}

impl From<Answer> for Reply {
    fn from(found: Answer) -> Self {
        let column = |(name, values)| match values {
            Values::Integers(cells) => (name, Column::Integers(cells)),
            Values::Floats(cells) => (name, Column::Floats(cells)),
            Values::Texts(cells) => (name, Column::Texts(cells)),
            Values::Flags(cells) => (name, Column::Flags(cells)),
        };
        let tables = found
            .tables
            .into_iter()
            .map(|(name, sheet)| (name, sheet.into_iter().map(column).collect()));
        let warnings = found.failure.into_iter().chain(found.warnings).collect();
        Self { tables: tables.collect(), warnings, advice: found.advice }
    }
}

impl Data<'_> {
    fn ask(
        self,
        py: Python<'_>,
        doing: &str,
        arrange: fn(&Layout, Files) -> Result<Rows, Problem>,
        ask: impl FnOnce(Layout, &Rows) -> Result<Answer, Problem> + Send + 'static,
    ) -> PyResult<Answer> {
        let Self { columns, unit, periods, discard, pressure, volume, volume_unit } = self;
        let (file, layout) = (
            Path::new(SOURCE),
            Layout { unit, periods, discard, pressure, volume, volume_unit, ..Layout::default() },
        );
        let rows = columns.first().map_or(0, |(_, own)| own.as_array().len());
        let column = |(name, values): &(String, PyReadonlyArray1<'_, f64>)| {
            let mut cells = Cells::default();
            values.as_array().for_each(|&value| cells.push_number(value));
            (Heading::new(name), cells)
        };
        let source = SourceFile::new(file, columns.iter().map(column), Places::counted(file, rows));
        let found = abandonable(py, doing, move || {
            let rows = arrange(&layout, Files { tables: vec![vec![source?]], states: None })?;
            let mut found = ask(layout, &rows)?;
            found.warnings.splice(..0, rows.source.warnings);
            Ok(found)
        });
        found?.map_err(|problem: Problem| {
            refusal(problem.with_keys_for_flags().into_error(file).cause)
        })
    }
}

/// The answer for the first column, and its C(t).
#[pyfunction]
pub(crate) fn tau(
    py: Python<'_>,
    data: Data<'_>,
    equilibrate: bool,
) -> PyResult<(Reply, Vec<(usize, f64)>)> {
    let answer = data.ask(py, "measuring τ", Rows::new, move |layout, rows| {
        ladderlift_userdata::tau(&layout, rows, Some("1"), equilibrate)
    })?;
    let points = answer.correlation.iter().map(|point| (point.lag, point.value)).collect();
    Ok((answer.into(), points))
}

#[pyfunction]
pub(crate) fn reweight(
    py: Python<'_>,
    data: Data<'_>,
    at: Vec<f64>,
    averages: Vec<String>,
    profile: Option<String>,
    bins: usize,
    range: Option<(f64, f64)>,
) -> PyResult<Reply> {
    let (profile, ranges) = (Vec::from_iter(profile), Vec::from_iter(range));
    let wanted =
        Reweighting { at, averages, profile, bins: Some(bins), ranges, potentials: Vec::new() };
    let ask = move |layout, rows: &Rows| ladderlift_userdata::reweight(&layout, rows, &wanted);
    Ok(data.ask(py, "reweighting", Rows::tempered, ask)?.into())
}

#[pyfunction]
pub(crate) fn predict(
    py: Python<'_>,
    data: Data<'_>,
    ladders: (Vec<usize>, Vec<f64>),
    names: (Vec<String>, Vec<String>),
    delta: f64,
    rows_per_move: Option<NonZeroUsize>,
    size: Option<f64>,
) -> PyResult<Reply> {
    let ((rungs, hottest), (kernels, observables)) = (ladders, names);
    let (kernels, delta) =
        (kernels.iter().map(|name| family(name)).collect::<PyResult<Vec<_>>>()?, lifting(delta)?);
    let wanted = Predicting { rungs, kernels, delta, observables, hottest };
    let ask = move |layout, rows: &Rows| {
        let layout = Layout { rows_per_move, size, ..layout };
        ladderlift_userdata::predict(&layout, rows, &wanted)
    };
    Ok(data.ask(py, "predicting", Rows::tempered, ask)?.into())
}
