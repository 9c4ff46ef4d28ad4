//! Rows to standard output as they come, so that a table of any length takes little memory.

use std::io::{BufWriter, IsTerminal, Result, StdoutLock, Write, stdout};

use serde_json::json;

use super::csv;
use super::rows::{self, Detail};
use crate::pipeline::Value;

/// So many rows are aligned together, under a header of their own.
const ROWS_IN_PAGE: usize = 10_000;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum TableFormat {
    Screen,
    Csv,
    Json,
}

pub(super) struct Writer<'n> {
    out: BufWriter<StdoutLock<'static>>,
    on_terminal: bool,
    format: TableFormat,
    names: &'n [&'n str],
    page: Vec<Vec<Value>>,
    pub(super) count: usize,
}

impl<'n> Writer<'n> {
    pub(super) fn start(format: TableFormat, names: &'n [&'n str]) -> Result<Self> {
        let (mut out, on_terminal) = (BufWriter::new(stdout().lock()), stdout().is_terminal());
        match format {
            TableFormat::Screen => {}
            TableFormat::Csv => {
                let mark = if on_terminal { "" } else { csv::BYTE_ORDER_MARK };
                let header = csv::record(names.iter().map(|&name| name.into()), on_terminal);
                write!(out, "{mark}{header}")?;
            }
            TableFormat::Json => write!(out, r#"{{"columns":{},"rows":["#, escaped(&json!(names)))?,
        }
        Ok(Self { out, on_terminal, format, names, page: Vec::new(), count: 0 })
    }

    pub(super) fn row(&mut self, values: impl Iterator<Item = Value>) -> Result<()> {
        self.count += 1;
        match self.format {
            TableFormat::Screen => {
                if self.page.len() == ROWS_IN_PAGE {
                    self.turn_page()?;
                }
                self.page.push(values.collect());
                Ok(())
            }
            TableFormat::Csv => {
                self.out.write_all(csv::record(values, self.on_terminal).as_bytes())
            }
            TableFormat::Json => {
                let object = rows::object(self.names.iter().copied(), values).into();
                write!(self.out, "{}{}", if self.count > 1 { "," } else { "" }, escaped(&object))
            }
        }
    }

    /// Ends the table. On screen a last line says what was left out.
    pub(super) fn finish(mut self, rows_left: usize, parts_left: usize) -> Result<()> {
        match self.format {
            TableFormat::Screen => {
                self.turn_page()?;
                if let Some(left) = rows::left_out(rows_left, parts_left) {
                    writeln!(self.out, "{left}; --rows N shows N rows, and --csv writes them all")?;
                }
            }
            TableFormat::Csv => {}
            TableFormat::Json => writeln!(self.out, "]}}")?,
        }
        self.out.flush()
    }

    fn turn_page(&mut self) -> Result<()> {
        let page = std::mem::take(&mut self.page);
        writeln!(self.out, "{}", rows::aligned(self.names, &page, Detail::Full))
    }
}

/// JSON may hold the control characters from 127 up as they are, but a terminal obeys them.
fn escaped(value: &serde_json::Value) -> String {
    let mut text = value.to_string();
    while let Some(control) = text.chars().find(|c| c.is_control()) {
        text = text.replace(control, &format!("\\u{:04x}", u32::from(control)));
    }
    text
}
