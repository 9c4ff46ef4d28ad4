//! A bar on the terminal while a user's long file is read.

use std::panic::AssertUnwindSafe;
use std::path::Path;

use indicatif::{ProgressBar, ProgressStyle};

use super::rows::printable;
use crate::pipeline::DataFile;

const TICKS: f64 = 1000.0;

/// Puts a `question` to the `data`. A file that is read in one go shows no bar.
pub(super) fn with_a_bar<T>(data: DataFile, question: impl FnOnce(&DataFile) -> T) -> T {
    let style = ProgressStyle::with_template("{msg} [{wide_bar}] {percent:>3}%");
    let bar = ProgressBar::new(TICKS as u64)
        .with_style(style.expect("the template is valid").progress_chars("=> "));
    let shown = AssertUnwindSafe(bar.clone());
    let answer = question(&data.with_listener(move |file: &Path, share| {
        if share < 1.0 || shown.position() > 0 {
            shown.set_message(format!("reading {}", printable(&file.to_string_lossy())));
            shown.set_position((TICKS * share) as u64);
        }
    }));
    bar.finish_and_clear();
    answer
}
