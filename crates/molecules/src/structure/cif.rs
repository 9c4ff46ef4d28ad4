//! The syntax of a CIF file (version 1.1): data blocks, which hold tables of named columns.

use crate::ReadError;

#[derive(Clone, Copy)]
pub(super) struct Value<'t> {
    /// The text is empty for `.` and `?`, which mean that there is no value.
    pub(super) text: &'t str,
    pub(super) line: usize,
}

/// One category, be it written as a loop or as names with one value each.
#[derive(Default)]
pub(super) struct Category<'t> {
    names: Vec<&'t str>,
    values: Vec<Value<'t>>,
}

enum Token<'t> {
    Block,
    Loop,
    Name(&'t str),
    Value(Value<'t>),
}

impl<'t> Category<'t> {
    pub(super) fn column(&self, name: &str) -> Option<usize> {
        self.names.iter().position(|own| own.eq_ignore_ascii_case(name))
    }

    pub(super) fn rows(&self) -> Result<std::slice::Chunks<'_, Value<'t>>, ReadError> {
        let width = self.names.len().max(1);
        // Rows may wrap, but one that begins in the middle of a line has lost its place.
        let is_followed_on_its_line =
            |end: &usize| self.values[end - 1].line == self.values[*end].line;
        let Some(last) = self.values.last().filter(|_| !self.values.len().is_multiple_of(width))
        else {
            return Ok(self.values.chunks(width));
        };
        let end = (width..self.values.len()).step_by(width).find(is_followed_on_its_line);
        let line = end.map_or(last.line, |end| self.values[end - width].line);
        let cause = format!("this row does not have one value for each of {width} columns");
        Err(ReadError::new(line, cause))
    }
}

/// These `categories` of the first data block that has the first of them.
pub(super) fn tables<'t, const N: usize>(
    text: &'t str,
    categories: [&str; N],
) -> Result<[Category<'t>; N], ReadError> {
    let no_tables = || std::array::from_fn(|_| Category::default());
    let mut tables: [Category<'t>; N] = no_tables();
    // The table to which values now go, if it is wanted.
    let mut current = None;
    for token in (Tokens { rest: text, line: 1, starts_line: true }) {
        match token? {
            Token::Block if !tables[0].names.is_empty() => break,
            Token::Block => (tables, current) = (no_tables(), None),
            Token::Loop => current = None,
            Token::Name(name) => {
                let (category, column) = name.split_once('.').unwrap_or_default();
                current = categories.iter().position(|own| own.eq_ignore_ascii_case(category));
                current.inspect(|&index| tables[index].names.push(column));
            }
            Token::Value(value) => drop(current.inspect(|&index| tables[index].values.push(value))),
        }
    }
    Ok(tables)
}

struct Tokens<'t> {
    rest: &'t str,
    line: usize,
    starts_line: bool,
}

impl<'t> Tokens<'t> {
    fn take_bytes(&mut self, count: usize) -> &'t str {
        let taken;
        (taken, self.rest) = self.rest.split_at(count);
        self.line += taken.bytes().filter(|&byte| byte == b'\n').count();
        self.starts_line = taken.chars().next_back().map_or(self.starts_line, |last| last == '\n');
        taken
    }

    fn take_until(&mut self, is_end: impl Fn(char) -> bool) -> &'t str {
        self.take_bytes(self.rest.find(is_end).unwrap_or(self.rest.len()))
    }

    /// A quote closes a value only before a space, so that `'O5''` is O5′.
    fn quoted(&mut self, quote: char) -> Option<&'t str> {
        let line = self.rest.lines().next()?;
        let closes = |at: &usize| line[at + 1..].chars().next().is_none_or(char::is_whitespace);
        let end = line.match_indices(quote).skip(1).map(|(at, _)| at).find(closes)?;
        Some(&self.take_bytes(end + 1)[1..end])
    }

    /// It lies between two lines that begin with a semicolon.
    fn long_text(&mut self) -> Option<&'t str> {
        let end = self.rest.find("\n;")?;
        Some(self.take_bytes(end + 2)[1..end].trim())
    }

    fn word(&mut self) -> Token<'t> {
        let (line, word) = (self.line, self.take_until(char::is_whitespace));
        let begins =
            |key: &str| word.get(..key.len()).is_some_and(|own| own.eq_ignore_ascii_case(key));
        match word {
            "." | "?" => Token::Value(Value { text: "", line }),
            _ if word.starts_with('_') => Token::Name(word),
            _ if begins("data_") => Token::Block,
            _ if ["loop_", "save_", "stop_"].into_iter().any(begins) => Token::Loop,
            text => Token::Value(Value { text, line }),
        }
    }
}

impl<'t> Iterator for Tokens<'t> {
    type Item = Result<Token<'t>, ReadError>;

    fn next(&mut self) -> Option<Self::Item> {
        self.take_until(|c| !c.is_whitespace());
        while self.rest.starts_with('#') {
            self.take_until(|c| c == '\n');
            self.take_until(|c| !c.is_whitespace());
        }
        let line = self.line;
        let (text, opening) = match self.rest.chars().next()? {
            quote @ ('\'' | '"') => (self.quoted(quote), quote),
            ';' if self.starts_line => (self.long_text(), ';'),
            _ => return Some(Ok(self.word())),
        };
        let unclosed =
            || ReadError::new(line, format!("the value that `{opening}` opens is not closed"));
        Some(text.map(|text| Token::Value(Value { text, line })).ok_or_else(unclosed))
    }
}
