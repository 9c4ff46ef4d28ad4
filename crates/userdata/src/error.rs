//! What is wrong with a file, and where.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// Where a value is written. Its line is asked for only if the value is at fault.
pub trait Place: fmt::Debug + Send + Sync {
    fn file(&self) -> &Path;

    /// The line, from 1.
    fn line(&self) -> Option<usize>;
}

/// Bad input: the file, the line where there is one, and the cause.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{}{}: {cause}", file.display(), line.map_or(String::new(), |line| format!(":{line}")))]
pub struct InputError {
    pub file: PathBuf,
    /// The line, from 1.
    pub line: Option<usize>,
    pub cause: String,
}

/// An [`InputError`] on its way up, gathering its line and its file.
#[derive(Clone, Debug, Default, thiserror::Error)]
#[error("{cause}")]
pub struct Problem {
    file: Option<PathBuf>,
    line: Option<usize>,
    /// The value at fault, in a YAML file. It stands for the file and the line.
    place: Option<Arc<dyn Place>>,
    key: Option<String>,
    cause: String,
    /// Whether a list stands where one number is wanted, which may be meant as a sweep.
    list_for_number: bool,
}

impl Problem {
    pub fn new(cause: impl fmt::Display) -> Self {
        Self { cause: cause.to_string(), ..Self::default() }
    }

    /// The innermost place is the one that counts, and none from outside the file at fault.
    fn is_placed(&self) -> bool {
        self.place.is_some() || self.line.is_some() || self.file.is_some()
    }

    pub fn on_line(self, line: usize) -> Self {
        if self.is_placed() { self } else { Self { line: Some(line), ..self } }
    }

    pub fn at(self, place: &(impl Place + Clone + 'static)) -> Self {
        if self.is_placed() { self } else { Self { place: Some(Arc::new(place.clone())), ..self } }
    }

    pub fn under(self, key: &str) -> Self {
        Self { key: self.key.or_else(|| Some(key.into())), ..self }
    }

    pub fn of_list_for_number(self, list_for_number: bool) -> Self {
        Self { list_for_number, ..self }
    }

    /// The key that has a list where one number is wanted, if that is the problem.
    pub fn key_with_list_for_number(&self) -> Option<&str> {
        self.key.as_deref().filter(|_| self.list_for_number)
    }

    pub fn in_file(self, file: &Path) -> Self {
        Self { file: self.file.or_else(|| Some(file.into())), ..self }
    }

    /// Rewords advice that names a command's flag, for a stage that has a key of that name.
    pub fn with_keys_for_flags(self) -> Self {
        Self { cause: self.cause.replace("`--volume-", "`volume_").replace("`--", "`"), ..self }
    }

    pub fn into_error(self, file: &Path) -> InputError {
        let cause = match self.key {
            Some(key) => format!("{key}: {}", self.cause),
            None => self.cause,
        };
        // A file must not be able to send escape codes to the terminal.
        let cause = cause
            .chars()
            .flat_map(|c| if c.is_control() { c.escape_default().collect() } else { vec![c] });
        let (file, line) = match self.place {
            Some(place) => (place.file().into(), place.line()),
            None => (self.file.unwrap_or_else(|| file.into()), self.line),
        };
        InputError { file, line, cause: cause.collect() }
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
pub fn unknown(what: &str, name: &str, known: impl IntoIterator<Item: AsRef<str>>) -> String {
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
