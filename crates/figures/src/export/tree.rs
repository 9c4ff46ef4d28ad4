//! Reads our own SVG with the built-in fonts, and never the system's.

use super::error::Error;
use crate::canvas::font_file;
use resvg::usvg::fontdb::Source;
use resvg::usvg::{Options, Tree};
use std::sync::Arc;

/// The drawing, less what the style sheet hides.
pub(super) fn parse(svg: &str, style_sheet: Option<&str>) -> Result<Tree, Error> {
    let mut options = Options { style_sheet: style_sheet.map(String::from), ..Options::default() };
    // A character that one weight lacks is an empty box, as it was measured.
    options.font_resolver.select_fallback = Box::new(|_, _, _| None);
    for bold in [false, true] {
        options.fontdb_mut().load_font_source(Source::Binary(Arc::new(font_file(bold))));
    }
    Tree::from_str(svg, &options).map_err(|error| Error::Conversion(error.to_string()))
}
