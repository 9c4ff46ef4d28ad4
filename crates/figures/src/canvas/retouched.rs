//! One of plotters' elements, changed in a way that its styles cannot say.

use super::backend::Written;
use super::svg::{Retouch, Svg};
use plotters::element::{Drawable, DynElement, IntoDynElement, PointCollection};
use plotters_backend::BackendCoord;

pub(crate) struct Retouched<C: Clone>(DynElement<'static, Svg, C>, Retouch);

impl<C: Clone> Retouched<C> {
    /// Plotters has no dash-dot line, and would write each dash as a shape of its own.
    pub(crate) fn dashed(
        line: impl IntoDynElement<'static, Svg, C>,
        dashes: &'static [f64],
    ) -> Self {
        Self(line.into_dyn(), Retouch { dashes, no_circles: false })
    }

    /// Plotters rings the middle of an error bar, where the series has its own marker.
    pub(crate) fn without_circle(bar: impl IntoDynElement<'static, Svg, C>) -> Self {
        Self(bar.into_dyn(), Retouch { dashes: &[], no_circles: true })
    }
}

impl<'a, C: Clone> PointCollection<'a, C> for &'a Retouched<C> {
    type Point = &'a C;
    type IntoIter = &'a Vec<C>;

    fn point_iter(self) -> Self::IntoIter {
        self.0.point_iter()
    }
}

impl<C: Clone> Drawable<Svg> for Retouched<C> {
    fn draw<I: Iterator<Item = BackendCoord>>(
        &self,
        at: I,
        svg: &mut Svg,
        size: (u32, u32),
    ) -> Written {
        svg.retouch = self.1;
        let written = self.0.draw(at, svg, size);
        svg.retouch = Retouch::default();
        written
    }
}
