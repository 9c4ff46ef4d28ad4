use super::url;
use crate::escape::escape;

/// Text within a line of a [`Page`](crate::Page), with links and emphasis. All of it is shown as given.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Phrase(pub(super) String);

/// The colour of a badge: green, red, amber or grey.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tone {
    Good,
    Bad,
    Doubtful,
    Neutral,
}

impl<T: AsRef<str>> From<T> for Phrase {
    fn from(text: T) -> Self {
        Self(escape(text.as_ref()))
    }
}

impl Phrase {
    /// A name or a command.
    pub fn code(text: &str) -> Self {
        Self::from(text).within("code", "")
    }

    /// Text that is never broken between lines.
    pub fn figure(text: &str) -> Self {
        Self::from(text).within("span", r#" class="whole""#)
    }

    /// A word on a coloured ground.
    pub fn badge(text: &str, tone: Tone) -> Self {
        let tone = format!("{tone:?}").to_lowercase();
        Self::from(text).within("span", &format!(r#" class="badge {tone}""#))
    }

    /// The `phrases`, with `separator` between them.
    pub fn list(phrases: impl IntoIterator<Item = Self>, separator: &str) -> Self {
        Self(Vec::from_iter(phrases.into_iter().map(|phrase| phrase.0)).join(&escape(separator)))
    }

    /// Links to a file, by its path from the page's folder.
    pub fn to_file(self, relative_path: &str) -> Self {
        self.within("a", &format!(r#" href="{}""#, url::relative(relative_path)))
    }

    /// Links to the heading or the panel with this `id`.
    pub fn to_id(self, id: &str) -> Self {
        self.within("a", &format!(r##" href="#{}""##, url::fragment(id)))
    }

    /// Adds `more` after it.
    pub fn then(self, more: impl Into<Self>) -> Self {
        Self(self.0 + &more.into().0)
    }

    /// Adds a `remark` in small print on a line of its own, unless that is empty.
    pub fn remark(self, remark: &str) -> Self {
        if remark.is_empty() { self } else { self.then(Self::from(remark).within("small", "")) }
    }

    pub(super) fn within(self, tag: &str, attributes: &str) -> Self {
        Self(format!("<{tag}{attributes}>{}</{tag}>", self.0))
    }
}
