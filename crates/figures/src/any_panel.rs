use crate::plot::{self, Plot};
use crate::sheet::Cell;
use crate::{BallAndStick, HeatMap, Panel, molecule};

/// A panel of any kind, as [`Figure::panel`](crate::Figure::panel) takes it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum AnyPanel {
    /// Series on axes.
    Plot(Panel),
    /// Values on a grid.
    HeatMap(HeatMap),
    /// A molecule.
    BallAndStick(BallAndStick),
}

impl AnyPanel {
    pub(crate) fn title(&self) -> &str {
        match self {
            Self::Plot(panel) => &panel.title,
            Self::HeatMap(map) => &map.title,
            Self::BallAndStick(model) => &model.title,
        }
    }

    pub(crate) fn draw(&self, cell_width: f64) -> Cell {
        match self {
            Self::Plot(panel) => Plot::new(panel, cell_width).into_cell(),
            Self::HeatMap(map) => plot::heat::draw(map, cell_width),
            Self::BallAndStick(model) => molecule::draw(model, cell_width),
        }
    }
}

impl From<Panel> for AnyPanel {
    fn from(panel: Panel) -> Self {
        Self::Plot(panel)
    }
}

impl From<HeatMap> for AnyPanel {
    fn from(map: HeatMap) -> Self {
        Self::HeatMap(map)
    }
}

impl From<BallAndStick> for AnyPanel {
    fn from(model: BallAndStick) -> Self {
        Self::BallAndStick(model)
    }
}
