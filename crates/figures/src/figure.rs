use crate::description::AnyPanel;
use crate::export::{self, Error};
use crate::layout::FigureLayout;

/// A grid of lettered panels between a title and a note.
#[derive(Clone, Debug)]
#[must_use]
pub struct Figure {
    title: String,
    note: String,
    columns: usize,
    panels: Vec<AnyPanel>,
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
        self.layout().svg()
    }

    /// Each panel's left, top, width and height, as fractions of the figure's width and height.
    pub fn panel_areas(&self) -> Vec<[f64; 4]> {
        self.layout().panel_areas()
    }

    /// The figure as a PNG file, about 2000 pixels wide for three columns.
    /// Hundreds of panels are too large for that.
    pub fn png(&self) -> Result<Vec<u8>, Error> {
        let layout = self.layout();
        export::png(layout.size(), || layout.svg())
    }

    /// The figure as a PDF file of one page, with its fonts embedded and its text selectable.
    pub fn pdf(&self) -> Result<Vec<u8>, Error> {
        export::pdf(&self.svg())
    }

    fn layout(&self) -> FigureLayout<'_> {
        FigureLayout::new(&self.title, &self.note, self.columns, &self.panels)
    }
}
