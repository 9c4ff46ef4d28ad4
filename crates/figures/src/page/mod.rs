//! HTML pages of figures, tables and text.

mod phrase;
mod url;

pub use phrase::{Phrase, Tone};

use crate::escape::escape;

/// An HTML report that needs no network. All its text is shown as given.
///
/// The default page has no title, and serves as a part of another.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Page {
    title: String,
    blocks: Vec<String>,
}

impl Page {
    pub fn new(title: impl Into<String>) -> Self {
        Self { title: title.into(), blocks: Vec::new() }
    }

    pub fn paragraph(self, text: impl Into<Phrase>) -> Self {
        self.block(element("p", text))
    }

    /// Adds a place that [`Phrase::to_id`] can link to, unless `id` is empty.
    pub fn anchor(self, id: &str) -> Self {
        if id.is_empty() {
            self
        } else {
            self.block(format!(r#"<div id="{}"></div>"#, url::fragment(id)))
        }
    }

    /// Starts a section, at an [`anchor`](Self::anchor).
    pub fn section(self, id: &str, title: impl Into<Phrase>) -> Self {
        self.anchor(id).block(element("h2", title))
    }

    /// Starts a part of a section, at an [`anchor`](Self::anchor).
    pub fn subsection(self, id: &str, title: impl Into<Phrase>) -> Self {
        self.anchor(id).block(element("h3", title))
    }

    /// Adds a list with a bullet before each of the `items`.
    pub fn bullets(self, items: impl IntoIterator<Item = Phrase>) -> Self {
        let items = String::from_iter(items.into_iter().map(|item| element("li", item)));
        self.block(format!("<ul>{items}</ul>"))
    }

    /// Adds a line for a terminal.
    pub fn command(self, line: &str) -> Self {
        self.block(element("pre", line))
    }

    /// Adds a table, which scrolls sideways on a narrow screen.
    pub fn table(self, header: &[&str], rows: Vec<Vec<impl Into<Phrase>>>) -> Self {
        self.block(table("table", header, rows))
    }

    /// Like [`table`](Self::table), in smaller type, for a table of many columns.
    pub fn dense(self, header: &[&str], rows: Vec<Vec<Phrase>>) -> Self {
        self.block(table("table dense", header, rows))
    }

    /// Adds a table whose rows become cards on a narrow screen, unless it has no rows.
    pub fn cards(self, header: &[&str], rows: Vec<Vec<Phrase>>) -> Self {
        if rows.is_empty() { self } else { self.block(table("table cards", header, rows)) }
    }

    /// Adds `content` that opens on a click, unless it is empty.
    pub fn fold(self, summary: impl Into<Phrase>, content: Self) -> Self {
        if content.is_empty() {
            return self;
        }
        let (summary, content) = (summary.into().0, content.blocks.join("\n"));
        self.block(format!("<details><summary>{summary}</summary>\n{content}\n</details>"))
    }

    /// Adds the `content` of another page.
    pub fn append(mut self, content: Self) -> Self {
        self.blocks.extend(content.blocks);
        self
    }

    pub fn is_empty(&self) -> bool {
        self.blocks.is_empty()
    }

    /// Embeds a figure. Each of the `panels` is an id to link to, and an area as
    /// [`Figure::panel_areas`](crate::Figure::panel_areas) gives it.
    pub fn figure(self, svg: &str, alt: &str, panels: &[(String, [f64; 4])]) -> Self {
        let marker = |(id, area): &(String, [f64; 4])| {
            let (id, [left, top, width, height]) =
                (url::fragment(id), area.map(|share| 100.0 * share));
            format!(
                r#"<span id="{id}" style="left:{left:.2}%;top:{top:.2}%;width:{width:.2}%;height:{height:.2}%"></span>"#
            )
        };
        let (source, alt, markers) =
            (url::of_svg(svg), escape(alt), String::from_iter(panels.iter().map(marker)));
        self.block(format!(r#"<div class="figure"><div class="sheet"><img src="{source}" alt="{alt}"/>{markers}</div></div>"#))
    }

    /// The whole document.
    pub fn html(&self) -> String {
        format!(
            r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8"/>
<meta name="viewport" content="width=device-width, initial-scale=1"/>
<title>{title}</title>
<style>
{style}</style>
</head>
<body>
<h1>{title}</h1>
{body}
</body>
</html>
"#,
            title = escape(&self.title),
            style = include_str!("style.css"),
            body = self.blocks.join("\n"),
        )
    }

    fn block(mut self, html: String) -> Self {
        self.blocks.push(html);
        self
    }
}

fn element(tag: &str, content: impl Into<Phrase>) -> String {
    content.into().within(tag, "").0
}

fn table(class: &str, header: &[&str], rows: Vec<Vec<impl Into<Phrase>>>) -> String {
    let head: String = header.iter().map(|name| element("th", name)).collect();
    let mut body = String::new();
    for row in rows {
        body += "<tr>";
        for (column, cell) in row.into_iter().enumerate() {
            let label = header.get(column).filter(|_| class.ends_with("cards"));
            let label =
                label.map_or(String::new(), |name| format!(r#" data-label="{}""#, escape(name)));
            body += &format!("<td{label}>{}</td>", cell.into().0);
        }
        body += "</tr>\n";
    }
    format!(
        "<div class=\"{class}\"><table>\n<thead><tr>{head}</tr></thead>\n<tbody>\n{body}</tbody></table></div>"
    )
}
