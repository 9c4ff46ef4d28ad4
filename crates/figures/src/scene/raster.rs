//! Paints a scene as a PNG.

use super::font::Font;
use super::{Outline, Pen, Picture, Point, Scene, Shape, Text};
use crate::{Colour, Error};
use tiny_skia::{
    FillRule, LineJoin, Paint, Path, PathBuilder, Pixmap, PixmapPaint, Stroke, StrokeDash,
    Transform,
};

const PIXELS_PER_UNIT: f32 = 2.0;
const MOST_PIXELS: u64 = 1 << 27;
/// The cost of one path grows faster than its length, so long lines go in pieces.
const POINTS_PER_PIECE: usize = 256;

pub(crate) fn png(scene: &Scene) -> Result<Vec<u8>, Error> {
    let [width, height] =
        [scene.width, scene.height].map(|side| (side as f32 * PIXELS_PER_UNIT) as u32);
    let mut pixmap = (u64::from(width) * u64::from(height) <= MOST_PIXELS)
        .then(|| Pixmap::new(width, height))
        .flatten()
        .ok_or(Error::TooLarge { width, height })?;
    pixmap.fill(tiny_skia::Color::WHITE);
    let transform = Transform::from_scale(PIXELS_PER_UNIT, PIXELS_PER_UNIT);
    let mut canvas = Canvas { pixmap: &mut pixmap, transform };
    scene.shapes.iter().for_each(|shape| canvas.draw(shape));
    pixmap.encode_png().map_err(|error| Error::Encoding(error.to_string()))
}

struct Canvas<'a> {
    pixmap: &'a mut Pixmap,
    transform: Transform,
}

impl Canvas<'_> {
    fn draw(&mut self, shape: &Shape) {
        match shape {
            Shape::Lines(lines, pen) => lines.iter().for_each(|line| self.line(line, pen)),
            Shape::Area { corners, colour, opacity } => {
                self.fill(&polygon(corners), *colour, *opacity)
            }
            Shape::Stamps { outline, centres, pen, filled } => {
                let path = match outline {
                    Outline::Circle(radius) => PathBuilder::from_circle(0.0, 0.0, *radius as f32),
                    Outline::Polygon(corners) => polygon(corners),
                };
                for &centre in centres {
                    let mut canvas = self.moved(centre);
                    if *filled {
                        canvas.fill(&path, pen.colour, 1.0);
                    }
                    canvas.stroke(&path, pen, 0.0);
                }
            }
            Shape::Text { text, start, upward } => {
                let mut canvas = self.moved(*start);
                if *upward {
                    canvas.transform = canvas.transform.pre_rotate(-90.0);
                }
                canvas.text(text);
            }
            Shape::Picture(picture) => self.picture(picture),
            Shape::Group(offset, shapes) => {
                let mut canvas = self.moved(*offset);
                shapes.iter().for_each(|shape| canvas.draw(shape));
            }
        }
    }

    fn moved(&mut self, by: Point) -> Canvas<'_> {
        Canvas {
            pixmap: self.pixmap,
            transform: self.transform.pre_translate(by.x as f32, by.y as f32),
        }
    }

    fn line(&mut self, mut points: &[Point], pen: &Pen) {
        let mut travelled = 0.0;
        while points.len() > POINTS_PER_PIECE {
            self.stroke(&polyline(&points[..POINTS_PER_PIECE]).finish(), pen, travelled);
            // Pieces share a segment, so that no join is lost.
            let next = POINTS_PER_PIECE - 2;
            for ends in points[..=next].windows(2) {
                travelled += libm::hypot(ends[1].x - ends[0].x, ends[1].y - ends[0].y);
            }
            points = &points[next..];
        }
        self.stroke(&polyline(points).finish(), pen, travelled);
    }

    fn picture(&mut self, Picture { rect, pixmap }: &Picture) {
        let transform = self.transform.pre_translate(rect.left as f32, rect.top as f32).pre_scale(
            rect.width() as f32 / pixmap.width() as f32,
            rect.height() as f32 / pixmap.height() as f32,
        );
        self.pixmap.draw_pixmap(0, 0, pixmap.as_ref(), &PixmapPaint::default(), transform, None);
    }

    fn text(&mut self, text: &Text) {
        let font = Font::get(text.bold);
        for run in text.runs() {
            let mut position = run.offset;
            let scale = (font.unit() * run.size) as f32;
            let mut previous = ' ';
            for character in run.content.chars() {
                let (right, up) = font.accent_shift(previous, character).unwrap_or_default();
                previous = character;
                let mut glyph = Glyph(PathBuilder::new());
                font.0.outline_glyph(font.glyph(character), &mut glyph);
                let mut canvas = self
                    .moved(Point::new(position.x + right * run.size, position.y - up * run.size));
                canvas.transform = canvas.transform.pre_scale(scale, -scale);
                canvas.fill(&glyph.0.finish(), text.colour, 1.0);
                position.x += font.advance(character) * run.size;
            }
        }
    }

    fn fill(&mut self, path: &Option<Path>, colour: Colour, opacity: f64) {
        if let Some(path) = path {
            self.pixmap.fill_path(
                path,
                &paint(colour, opacity),
                FillRule::Winding,
                self.transform,
                None,
            );
        }
    }

    fn stroke(&mut self, path: &Option<Path>, pen: &Pen, dash_offset: f64) {
        let stroke = Stroke {
            width: pen.width as f32,
            line_join: LineJoin::Round,
            dash: StrokeDash::new(pen.dashes.to_vec(), dash_offset as f32),
            ..Stroke::default()
        };
        if let Some(path) = path {
            self.pixmap.stroke_path(path, &paint(pen.colour, 1.0), &stroke, self.transform, None);
        }
    }
}

fn paint(Colour([red, green, blue]): Colour, opacity: f64) -> Paint<'static> {
    let mut paint = Paint::default();
    paint.set_color_rgba8(red, green, blue, (opacity * 255.0).round() as u8);
    paint
}

fn polyline(points: &[Point]) -> PathBuilder {
    let mut path = PathBuilder::new();
    if let Some((first, rest)) = points.split_first() {
        path.move_to(first.x as f32, first.y as f32);
        rest.iter().for_each(|point| path.line_to(point.x as f32, point.y as f32));
    }
    path
}

fn polygon(corners: &[Point]) -> Option<Path> {
    let mut path = polyline(corners);
    path.close();
    path.finish()
}

struct Glyph(PathBuilder);

impl ttf_parser::OutlineBuilder for Glyph {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.move_to(x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to(x, y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.0.quad_to(x1, y1, x, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.0.cubic_to(x1, y1, x2, y2, x, y);
    }

    fn close(&mut self) {
        self.0.close();
    }
}
