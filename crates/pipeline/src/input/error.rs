//! What is wrong with a file, and where.

use std::fmt;
use std::path::{Path, PathBuf};

/// Bad input: the file, the line where there is one, and the cause.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{}{}: {cause}", file.display(), line.map_or(String::new(), |line| format!(":{line}")))]
#[non_exhaustive]
pub struct InputError {
    /// The file.
    pub file: PathBuf,
    /// The line, from 1.
    pub line: Option<usize>,
    /// What is wrong.
    pub cause: String,
}

/// An [`InputError`] on its way up, gathering its line and its file.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{cause}")]
pub(crate) struct Problem {
    file: Option<PathBuf>,
    line: Option<usize>,
    key: Option<String>,
    cause: String,
}

impl Problem {
    pub(crate) fn new(cause: impl fmt::Display) -> Self {
        Self { file: None, line: None, key: None, cause: cause.to_string() }
    }

    /// The innermost line is the one that counts, and none from outside the file at fault.
    pub(crate) fn on_line(self, line: usize) -> Self {
        Self { line: self.line.or(self.file.is_none().then_some(line)), ..self }
    }

    pub(crate) fn under(self, key: &str) -> Self {
        Self { key: self.key.or_else(|| Some(key.into())), ..self }
    }

    pub(crate) fn in_file(self, file: &Path) -> Self {
        Self { file: self.file.or_else(|| Some(file.into())), ..self }
    }

    /// For advice that names a command's flag, where a stage has a key of that name.
    pub(crate) fn with_keys_for_flags(self) -> Self {
        Self { cause: self.cause.replace("`--", "`"), ..self }
    }

    pub(crate) fn into_error(self, file: &Path) -> InputError {
        let cause = match self.key {
            Some(key) => format!("{key}: {}", self.cause),
            None => self.cause,
        };
        // A file must not be able to send escape codes to the terminal.
        let cause = cause
            .chars()
            .flat_map(|c| if c.is_control() { c.escape_default().collect() } else { vec![c] });
        InputError {
            file: self.file.unwrap_or_else(|| file.into()),
            line: self.line,
            cause: cause.collect(),
        }
    }
}

impl serde::de::Error for Problem {
    fn custom<T: fmt::Display>(cause: T) -> Self {
        Self::new(cause)
    }

    fn unknown_variant(name: &str, known: &'static [&'static str]) -> Self {
        Self::new(unknown("value", name, known))
    }

    fn unknown_field(name: &str, known: &'static [&'static str]) -> Self {
        Self::new(unknown("key", name, known))
    }

    fn missing_field(name: &'static str) -> Self {
        Self::new(format!("the key `{name}` is missing"))
    }
}

/// "unknown `what` `name`", with the nearest of the `known` names and the list of them.
pub(crate) fn unknown(
    what: &str,
    name: &str,
    known: impl IntoIterator<Item: AsRef<str>>,
) -> String {
    let name: String = name.chars().take(80).collect();
    let known: Vec<String> = known.into_iter().map(|known| known.as_ref().to_owned()).collect();
    let likeness =
        |known: &String| strsim::jaro_winkler(&known.to_lowercase(), &name.to_lowercase());
    match known.iter().rev().max_by(|a, b| likeness(a).total_cmp(&likeness(b))) {
        Some(nearest) => format!(
            "unknown {what} `{name}`; did you mean `{nearest}`? (known: {})",
            known.join(", ")
        ),
        None => format!("unknown {what} `{name}`"),
    }
}
