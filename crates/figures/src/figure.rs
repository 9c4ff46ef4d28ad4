use crate::scene::{raster, svg};
use crate::{AnyPanel, Error, sheet};

/// A grid of lettered panels between a title and a note.
#[derive(Clone, Debug)]
#[must_use]
pub struct Figure {
    pub(crate) title: String,
    pub(crate) note: String,
    pub(crate) columns: usize,
    pub(crate) panels: Vec<AnyPanel>,
}

impl Figure {
    /// A figure of three columns, as yet without panels.
    pub fn new(title: impl Into<String>) -> Self {
        Self { title: title.into(), note: String::new(), columns: 3, panels: Vec::new() }
    }

    /// Sets the number of panels in a row. Columns that would stay empty are left out.
    pub fn columns(mut self, count: usize) -> Self {
        self.columns = count;
        self
    }

    /// Sets the plain text that is wrapped under the panels.
    pub fn note(mut self, text: impl Into<String>) -> Self {
        self.note = text.into();
        self
    }

    /// Adds the next panel in reading order.
    pub fn panel(mut self, panel: impl Into<AnyPanel>) -> Self {
        self.panels.push(panel.into());
        self
    }

    /// The figure as an SVG document, whose text can be searched and edited.
    pub fn svg(&self) -> String {
        svg::document(&sheet::compose(self))
    }

    /// Each panel's left, top, width and height, as fractions of the figure's width and height.
    pub fn panel_areas(&self) -> Vec<[f64; 4]> {
        let (scene, areas) = sheet::lay_out(self);
        let sizes = [scene.width, scene.height];
        areas
            .iter()
            .map(|area| std::array::from_fn(|index| area[index] / sizes[index % 2]))
            .collect()
    }

    /// The figure as a PNG file, about 2000 pixels wide for three columns.
    ///
    /// # Errors
    /// If the figure is too large to hold as an image, which takes hundreds of panels.
    pub fn png(&self) -> Result<Vec<u8>, Error> {
        raster::png(&sheet::compose(self))
    }
}
