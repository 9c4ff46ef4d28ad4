//! The same rows of a table, with another estimate of τ in the place of the measured one.

use ladderlift_autocorrelation::fit_power_law;

use crate::case::CaseId;
use crate::stages::predict::prediction;
use crate::table::{Row, Table, cells};

/// Which numbers a claim is tested on.
#[derive(Clone, Copy)]
pub(super) enum Basis<'a> {
    Measured,
    /// The rows of a `predict` stage's table that have this `variant`.
    Predicted(&'a Table, &'a str),
    /// The rows of each stage's own `windows` that have this `variant`.
    Window(&'a str),
}

/// Estimates of τ, for runs of so many `steps`.
pub(super) struct Estimates<'a> {
    pub(super) table: &'a Table,
    pub(super) variant: &'a str,
    pub(super) steps: u64,
}

impl Estimates<'_> {
    fn of(&self, case: CaseId, observable: &str) -> Option<Row<'_>> {
        let rows = self.table.rows().filter(|row| row.text("variant") == self.variant);
        prediction(rows, case, observable, self.steps)
    }

    /// In the place of these `rows` of `tau`. What has no estimate is null.
    pub(super) fn times(&self, rows: &[Row<'_>], cases: &[CaseId]) -> Table {
        let mut table = CaseId::table()
            .texts(&["observable"])
            .floats(&["tau", "tau_error"])
            .flags(&["reliable"]);
        for row in rows {
            let case = *cases.iter().find(|case| case.owns(row)).expect("rows are chosen by case");
            let found = self.of(case, row.text("observable"));
            let [tau, error] =
                ["tau", "tau_error"].map(|column| found.map(|row| row.number(column)));
            let reliable = found.is_some_and(|row| row.flag("reliable"));
            table.push(case.row(cells![row.text("observable"), tau, error, reliable]));
        }
        table
    }

    /// In the place of these `rows` of `exponents`: fits over the same ladders.
    pub(super) fn exponents(&self, rows: &[Row<'_>], cases: &[CaseId]) -> Table {
        let table = Table::default().texts(&["kernel"]).floats(&["delta"]).texts(&["observable"]);
        let mut table = table.floats(&["z", "z_error"]).flags(&["reliable"]);
        for row in rows {
            let (kernel, delta, observable) =
                (row.text("kernel"), row.number("delta"), row.text("observable"));
            let own = cases.iter().filter(|case| (case.kernel, case.delta) == (kernel, delta));
            let found: Option<Vec<Row<'_>>> = own.map(|&case| self.of(case, observable)).collect();
            let found = found.unwrap_or_default();
            // Errors of predictions move together, so all ladders weigh the same.
            let relative = found
                .iter()
                .map(|row| row.number("tau_error") / row.number("tau"))
                .fold(1e-9, f64::max);
            let point = |row: &Row<'_>| {
                (row.number("rungs"), row.number("tau"), relative * row.number("tau"))
            };
            let fit = fit_power_law(&Vec::from_iter(found.iter().map(point))).ok();
            let (z, error) = fit.map(|fit| (fit.exponent, fit.exponent_error)).unzip();
            let reliable = found.iter().all(|row| row.flag("reliable"));
            table.push(cells![kernel, delta, observable, z, error, reliable]);
        }
        table
    }
}
