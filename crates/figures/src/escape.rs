//! Keeps users' text from becoming markup in SVG and HTML.

/// Whether XML 1.0 allows the character.
pub(crate) fn allowed(character: char) -> bool {
    matches!(character, '\t' | '\n' | '\r' | ' '..='\u{fffd}' | '\u{10000}'..)
}

/// The text, safe as an element's content or a quoted attribute.
pub(crate) fn escape(text: &str) -> String {
    html_escape::encode_quoted_attribute(&text.replace(|own| !allowed(own), "")).into()
}
