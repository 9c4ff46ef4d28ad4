//! What a caller says that a figure holds. Nothing here draws.

mod any_panel;
mod axis;
mod ball_and_stick;
mod colour;
mod heat_map;
mod panel;
mod series;
mod style;

pub use any_panel::AnyPanel;
pub use axis::Axis;
pub use ball_and_stick::BallAndStick;
pub use colour::Colour;
pub use heat_map::HeatMap;
pub use panel::Panel;
pub use series::Series;
pub use style::{Dash, Marker, Style};
