//! Stages' tables as the panels of figures.

mod curves;
mod defaults;
mod drawing;
mod figure;
mod layer;
mod look;
mod panel;
mod pictures;
mod settings;

pub use curves::gain::figure_of_gains;
pub(crate) use defaults::{
    default_figure, figure_of_barrier, figure_of_crossings, figure_of_visits,
};
pub use figure::KIND as FIGURE;
pub(crate) use figure::write_figure;
pub(crate) use look::kernel_look;
