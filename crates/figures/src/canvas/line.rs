//! A wrapped line of text as an element. Unlike a string, it can start inside a subscript.

use super::backend::Written;
use super::geometry::PagePoint;
use super::svg::Svg;
use super::text::Text;
use plotters::element::{Drawable, PointCollection};
use plotters_backend::BackendCoord;

pub(crate) struct TextLine<'a> {
    text: &'a Text,
    baseline: BackendCoord,
}

impl Text {
    /// The line whose upper left is at `corner`.
    pub(crate) fn at(&self, corner: PagePoint) -> TextLine<'_> {
        let baseline = corner.y + self.line_height() / 2.0 + Self::HALF_DIGIT * self.size;
        TextLine { text: self, baseline: PagePoint::new(corner.x, baseline).fine() }
    }
}

impl<'a> PointCollection<'a, BackendCoord> for &'a TextLine<'_> {
    type Point = BackendCoord;
    type IntoIter = [BackendCoord; 1];

    fn point_iter(self) -> Self::IntoIter {
        [self.baseline]
    }
}

impl Drawable<Svg> for TextLine<'_> {
    fn draw<I: Iterator<Item = BackendCoord>>(
        &self,
        at: I,
        svg: &mut Svg,
        _: (u32, u32),
    ) -> Written {
        at.for_each(|start| svg.typeset(self.text, start, false));
        Ok(())
    }
}
