//! Multi-panel figures in one visual style, as SVG, PNG and PDF.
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
//! assert!(figure.pdf()?.starts_with(b"%PDF"));
//! # Ok::<(), ladderlift_figures::Error>(())
//! ```

mod canvas;
mod cell;
mod description;
mod escape;
mod export;
mod figure;
mod layout;
mod molecule;
mod page;
mod plot;

pub use description::{
    AnyPanel, Axis, BallAndStick, Colour, Dash, HeatMap, Marker, Panel, Series, Style,
};
pub use export::Error;
pub use figure::Figure;
pub use page::{Page, Phrase, Tone};
