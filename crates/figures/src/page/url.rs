//! Addresses in which no part of a user's text is read as a scheme, host, query or markup.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

const IN_ID: AsciiSet = NON_ALPHANUMERIC.remove(b'-').remove(b'.');
const IN_PATH: AsciiSet = IN_ID.remove(b'/').remove(b'_');
/// These marks are common in an SVG, so leaving them keeps the page small.
const IN_IMAGE: AsciiSet =
    IN_PATH.remove(b' ').remove(b'=').remove(b':').remove(b',').remove(b'(').remove(b')');

pub(super) fn relative(path: &str) -> String {
    utf8_percent_encode(path.trim_start_matches('/'), &IN_PATH).to_string()
}

/// It has no `%`, so an id and a link to it are the same text.
pub(super) fn fragment(id: &str) -> String {
    utf8_percent_encode(id, &IN_ID).to_string().replace('%', "_")
}

/// The image itself, so that the page needs no other file.
pub(super) fn of_svg(svg: &str) -> String {
    format!("data:image/svg+xml,{}", utf8_percent_encode(svg, &IN_IMAGE))
}
