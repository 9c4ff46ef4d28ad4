//! Converts an SVG into a PDF of one page.
//!
//! svg2pdf writes its fonts and its lists of resources in the order of a hash map, which differs
//! from run to run. So each font gets a layer of its own, and the lists are sorted afterwards.

use super::error::Error;
use super::tree;
use crate::escape::escape;
use pdf_writer::{Content, Finish, Name, Pdf, Rect, Ref};
use svg2pdf::ConversionOptions;

const POINTS_PER_PIXEL: f32 = 0.75;
/// Each layer's name, and the style sheet that leaves only its share of the drawing.
const LAYERS: [(Name, &str); 2] = [
    (Name(b"regular"), "[font-weight] { display: none }"),
    (Name(b"bold"), "path, text { display: none } [font-weight] { display: inline }"),
];

pub(crate) fn pdf(svg: &str) -> Result<Vec<u8>, Error> {
    let svg = with_accents_named(svg);
    let [catalog, pages, page, contents] = [1, 2, 3, 4].map(Ref::new);
    let (mut pdf, mut content, mut layers) = (Pdf::new(), Content::new(), Vec::new());
    let (mut width, mut height) = (0.0, 0.0);
    for (name, style_sheet) in LAYERS {
        let tree = tree::parse(&svg, Some(style_sheet))?;
        let (chunk, layer) = svg2pdf::to_chunk(&tree, ConversionOptions::default())
            .map_err(|error| Error::Conversion(error.to_string()))?;
        let taken = pdf.refs().max().unwrap_or(contents).get();
        let renumbered = |old: Ref| Ref::new(taken + old.get());
        chunk.renumber_into(&mut pdf, renumbered);
        layers.push((name, renumbered(layer)));
        [width, height] =
            [tree.size().width(), tree.size().height()].map(|side| side * POINTS_PER_PIXEL);
        content.save_state().transform([width, 0.0, 0.0, height, 0.0, 0.0]);
        content.x_object(name).restore_state();
    }
    pdf.catalog(catalog).pages(pages);
    pdf.pages(pages).kids([page]).count(1);
    let mut writer = pdf.page(page);
    writer.parent(pages).media_box(Rect::new(0.0, 0.0, width, height)).contents(contents);
    writer.resources().x_objects().pairs(layers);
    writer.finish();
    pdf.stream(contents, &content.finish());
    Ok(with_sorted_resources(&pdf.finish()))
}

/// A glyph is copied out of the PDF as the text that it last stood for, so after "ψ̃" every tilde
/// would read "ψ̃" and every ψ nothing. Hidden text at the end shows each of them alone.
fn with_accents_named(svg: &str) -> String {
    let pairs = svg.chars().zip(svg.chars().skip(1));
    let accented = pairs.filter(|(_, accent)| ('\u{300}'..='\u{36f}').contains(accent));
    let hidden = accented.flat_map(<[char; 2]>::from).flat_map(|character| {
        let text = escape(&character.to_string());
        ["", r#"font-weight="bold""#]
            .map(|weight| format!(r#"<text visibility="hidden" {weight}>{text}</text>"#))
    });
    svg.replace("</svg>", &(String::from_iter(hidden) + "</svg>"))
}

/// Sorts each run of lines like `/gs3 17 0 R`. No length changes, so the file's offsets hold.
fn with_sorted_resources(pdf: &[u8]) -> Vec<u8> {
    let is_resource = |line: &[u8]| {
        matches!(line.trim_ascii_start(), [b'/', b'a'..=b'z', b'a'..=b'z', b'0'..=b'9', ..])
            && line.ends_with(b" 0 R\n")
    };
    let mut lines = Vec::from_iter(pdf.split_inclusive(|&byte| byte == b'\n'));
    lines.chunk_by_mut(|a, b| is_resource(a) && is_resource(b)).for_each(<[_]>::sort);
    lines.concat()
}
