//! Writes a scene as SVG.

use super::{Outline, Pen, Point, Scene, Shape, Text};
use crate::Colour;
use crate::escape::escape;

pub(crate) fn document(scene: &Scene) -> String {
    format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" role="img" font-family="'DejaVu Sans',Verdana,sans-serif" stroke-linejoin="round">
<title>{title}</title>
<rect width="{width}" height="{height}" fill="#fff"/>
{shapes}</svg>
"##,
        width = scene.width,
        height = scene.height,
        title = escape(&scene.title.content()),
        shapes = elements(&scene.shapes),
    )
}

fn elements(shapes: &[Shape]) -> String {
    shapes.iter().map(element).collect()
}

fn element(shape: &Shape) -> String {
    match shape {
        Shape::Lines(lines, pen) => {
            let path: String = lines.iter().map(|line| polyline(line)).collect();
            format!("<path fill=\"none\" {} d=\"{path}\"/>\n", stroke(pen))
        }
        Shape::Area { corners, colour, opacity } => format!(
            "<path fill=\"{}\" fill-opacity=\"{opacity}\" d=\"{}z\"/>\n",
            hex(*colour),
            polyline(corners)
        ),
        Shape::Stamps { outline, centres, pen, filled } => {
            let fill = if *filled { hex(pen.colour) } else { "none".into() };
            let path: String = centres.iter().map(|&centre| stamp(outline, centre)).collect();
            format!("<path fill=\"{fill}\" {} d=\"{path}\"/>\n", stroke(pen))
        }
        Shape::Text { text, start, upward: false } => text_runs(text, *start),
        Shape::Text { text, start, upward: true } => format!(
            "<g transform=\"translate({}) rotate(-90)\">\n{}</g>\n",
            pair(*start),
            text_runs(text, Point::new(0.0, 0.0))
        ),
        // Older editors and converters read only `xlink:href`.
        Shape::Picture(picture) => format!(
            "<image xmlns:xlink=\"http://www.w3.org/1999/xlink\" x=\"{}\" y=\"{}\" width=\"{}\" height=\"{}\" preserveAspectRatio=\"none\" xlink:href=\"{}\"/>\n",
            rounded(picture.rect.left),
            rounded(picture.rect.top),
            rounded(picture.rect.width()),
            rounded(picture.rect.height()),
            picture.data_url(),
        ),
        Shape::Group(offset, shapes) => {
            format!("<g transform=\"translate({})\">\n{}</g>\n", pair(*offset), elements(shapes))
        }
    }
}

/// Each run is held to its measured length, so the layout survives a substituted font.
fn text_runs(text: &Text, start: Point) -> String {
    let weight = if text.bold { r#" font-weight="bold""# } else { "" };
    let runs = text.runs().into_iter().map(|run| {
        let spaced = run.content.starts_with(' ') || run.content.ends_with(' ') || run.content.contains("  ");
        format!(
            "<text x=\"{}\" y=\"{}\" font-size=\"{}\" textLength=\"{}\" fill=\"{}\"{weight}{}>{}</text>\n",
            rounded(start.x + run.offset.x),
            rounded(start.y + run.offset.y),
            rounded(run.size),
            rounded(run.width),
            hex(text.colour),
            if spaced { r#" xml:space="preserve""# } else { "" },
            escape(&run.content),
        )
    });
    runs.collect()
}

fn stamp(outline: &Outline, centre: Point) -> String {
    match outline {
        Outline::Circle(radius) => {
            let radius = rounded(*radius);
            let start = pair(Point::new(centre.x - radius, centre.y));
            let (arc, diameter) = (format!("a{radius} {radius} 0 0 0"), 2.0 * radius);
            format!("M{start}{arc} {diameter} 0{arc} -{diameter} 0z")
        }
        Outline::Polygon(corners) => {
            let moved =
                corners.iter().map(|corner| Point::new(centre.x + corner.x, centre.y + corner.y));
            polyline(&moved.collect::<Vec<_>>()) + "z"
        }
    }
}

/// Relative steps are shorter. They join rounded points, so that errors do not add up.
fn polyline(points: &[Point]) -> String {
    let start = points.first().map(|&point| format!("M{}", pair(point)));
    let steps = points.windows(2).map(|ends| {
        let step = Point::new(
            rounded(ends[1].x) - rounded(ends[0].x),
            rounded(ends[1].y) - rounded(ends[0].y),
        );
        format!("l{}", pair(step))
    });
    start.into_iter().chain(steps).collect()
}

fn stroke(pen: &Pen) -> String {
    let mut attributes =
        format!(r#"stroke="{}" stroke-width="{}""#, hex(pen.colour), rounded(pen.width));
    if !pen.dashes.is_empty() {
        let lengths: Vec<String> = pen.dashes.iter().map(f32::to_string).collect();
        attributes += &format!(r#" stroke-dasharray="{}""#, lengths.join(" "));
    }
    attributes
}

fn hex(Colour([red, green, blue]): Colour) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

fn pair(point: Point) -> String {
    format!("{} {}", rounded(point.x), rounded(point.y))
}

fn rounded(length: f64) -> f64 {
    // Adding zero turns −0 into 0.
    (length * 100.0).round() / 100.0 + 0.0
}
