//! A user's columns. A cell that is no number is an error only once its column is used.

mod cells;
mod column;
mod heading;
pub(crate) mod names;
mod order;
mod places;
mod source;
mod stated;

pub use cells::Cells;
pub(crate) use cells::{is_missing, is_spreadsheet_error, number, number_with_pi, ungrouped};
pub use column::Column;
pub use heading::Heading;
pub(crate) use heading::{PER_ATOM, REDUCED, STEP};
pub use order::by_numbers;
pub(crate) use order::is_unpadded_series;
pub use places::Places;
pub(crate) use places::{RowFile, RowIndex};
pub use source::SourceFile;
pub(crate) use stated::{ATMOSPHERE, BAR, Barostat, Stated};
