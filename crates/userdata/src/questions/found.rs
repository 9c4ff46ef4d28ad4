//! The answer to a question about a user's columns.

use ladderlift_tables::records::Sheet;

#[derive(Clone, Debug, Default)]
pub struct Found {
    /// Each table, with its name.
    pub tables: Vec<(&'static str, Sheet)>,
    pub warnings: Vec<String>,
    /// Why some of what was asked has no answer, if so.
    pub failure: Option<String>,
    /// What limits the run that `predict` recommends, in plain words.
    pub advice: Option<String>,
}
