use super::{BallAndStick, HeatMap, Panel};

/// A panel of any kind, as [`Figure::panel`](crate::Figure::panel) takes it.
#[derive(Clone, Debug)]
pub enum AnyPanel {
    Plot(Panel),
    HeatMap(HeatMap),
    BallAndStick(BallAndStick),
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
