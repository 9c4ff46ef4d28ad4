//! The lines of a text file.

#[derive(Clone, Copy)]
pub(crate) struct Line<'a> {
    pub(crate) number: usize,
    pub(crate) text: &'a str,
    /// Whether a line break follows it.
    pub(crate) ended: bool,
}

/// The lines that hold more than delimiters.
pub(crate) fn filled_lines(text: &str) -> Vec<Line<'_>> {
    let lines = text.split_inclusive('\n').zip(1..).map(|(line, number)| {
        // Files that were joined keep their byte-order marks.
        let text = line.trim_start_matches(['\u{feff}', ' ']).trim_end_matches(['\n', ' ']);
        Line { number, text, ended: line.ends_with('\n') }
    });
    // `""` is how pandas writes a lone missing value.
    let filled = |text: &str| {
        text == "\"\"" || text.contains(|c: char| !c.is_whitespace() && !",;\"".contains(c))
    };
    lines.filter(|line| filled(line.text)).collect()
}

pub(crate) fn is_comment(line: &str) -> bool {
    const SPREADSHEET_ERRORS: [&str; 6] =
        ["#N/A", "#DIV/0!", "#NUM!", "#VALUE!", "#REF!", "#NAME?"];
    let line = line.trim_start();
    (line.starts_with(['#', '@', '%', '!']) || line.starts_with("//"))
        && !SPREADSHEET_ERRORS.iter().any(|error| line.starts_with(error))
}
