use crate::escape::escape;

/// A plain HTML report that needs no network. All its text is shown as given.
#[derive(Clone, Debug)]
#[must_use]
pub struct Page {
    title: String,
    blocks: Vec<String>,
}

impl Page {
    /// A page with only its title.
    pub fn new(title: impl Into<String>) -> Self {
        Self { title: title.into(), blocks: Vec::new() }
    }

    /// Adds a paragraph.
    pub fn paragraph(self, text: impl Into<String>) -> Self {
        self.block(element("p", &text.into()))
    }

    /// Starts a section.
    pub fn heading(self, text: impl Into<String>) -> Self {
        self.block(element("h2", &text.into()))
    }

    /// Adds a table, which scrolls sideways on a narrow screen.
    pub fn table(self, header: &[&str], rows: Vec<Vec<String>>) -> Self {
        let head = row("th", header);
        let body: String = rows.iter().map(|cells| row("td", cells)).collect();
        self.block(format!(
            "<div class=\"table\"><table>\n<thead>{head}</thead>\n<tbody>\n{body}</tbody></table></div>"
        ))
    }

    /// Adds an image that links to itself. The path is from the page's folder, with `/` between
    /// its parts.
    pub fn image(self, relative_path: impl Into<String>, alt: impl Into<String>) -> Self {
        let (url, alt) = (relative_url(&relative_path.into()), escape(&alt.into()));
        self.block(format!(r#"<a href="{url}"><img src="{url}" alt="{alt}"/></a>"#))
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
            style = include_str!("page.css"),
            body = self.blocks.join("\n"),
        )
    }

    fn block(mut self, html: String) -> Self {
        self.blocks.push(html);
        self
    }
}

fn element(tag: &str, text: &str) -> String {
    format!("<{tag}>{}</{tag}>", escape(text))
}

fn row(tag: &str, cells: &[impl AsRef<str>]) -> String {
    let cells: String = cells.iter().map(|cell| element(tag, cell.as_ref())).collect();
    format!("<tr>{cells}</tr>\n")
}

/// Percent-encodes a path, so that no part of it is read as a scheme, host, query or fragment.
fn relative_url(path: &str) -> String {
    let encode = |byte: u8| {
        if byte.is_ascii_alphanumeric() || b"/-_.~".contains(&byte) {
            char::from(byte).to_string()
        } else {
            format!("%{byte:02X}")
        }
    };
    path.trim_start_matches('/').bytes().map(encode).collect()
}
