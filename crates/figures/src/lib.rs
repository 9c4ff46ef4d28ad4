//! Multi-panel figures in one visual style, as SVG and PNG.
//!
//! Describe a [`Figure`] as [`Panel`]s of [`Series`]; ranges, ticks and legends follow from the
//! data. In all of a figure's text but its note, `_{…}` is a subscript and `^{…}` a superscript.
//! A [`HeatMap`] or a [`BallAndStick`] can take the place of a panel.
//! A [`Page`] gathers figures and tables into a report.
//!
//! ```
//! use ladderlift_figures::{Axis, Colour, Figure, Panel, Series, Style};
//!
//! let decay = (0..100).map(f64::from).map(|t| (t, (-t / 15.0).exp()));
//! let panel = Panel::new(Axis::new("t"), Axis::new("C_{β}(t)"))
//!     .series(Series::new(decay, Style::line(Colour::BLUE)).label("exact"))
//!     .inset(Axis::new(""), Axis::new("").log());
//! let figure = Figure::new("Relaxation").note("One chain.").panel(panel);
//!
//! assert!(figure.svg().contains("Relaxation"));
//! assert!(figure.png()?.starts_with(b"\x89PNG"));
//! # Ok::<(), ladderlift_figures::Error>(())
//! ```

mod any_panel;
mod axis;
mod ball_and_stick;
mod colour;
mod error;
mod escape;
mod figure;
mod heat_map;
mod molecule;
mod page;
mod panel;
mod plot;
mod scene;
mod series;
mod sheet;
mod style;

pub use any_panel::AnyPanel;
pub use axis::Axis;
pub use ball_and_stick::BallAndStick;
pub use colour::Colour;
pub use error::Error;
pub use figure::Figure;
pub use heat_map::HeatMap;
pub use page::{Page, Phrase, Tone};
pub use panel::Panel;
pub use series::Series;
pub use style::{Dash, Marker, Style};
