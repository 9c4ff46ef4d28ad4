//! Weights for simulated tempering: w_k = −ln Z(β_k), up to a constant. [`Tuning`] also places the
//! rungs, and [`Flattening`] learns what a ladder on angles takes off their potential.
//!
//! ```
//! use ladderlift_models::DoubleWell;
//! use ladderlift_sampling::{Seed, Unattended};
//! use ladderlift_tempering::InstructionSet;
//! use ladderlift_weights::{OnTheFly, Scheme, Settings, WeightSearch};
//!
//! let well = DoubleWell::new(2.0, 0.5)?;
//! let (engine, betas) = (well.engine(InstructionSet::best()), vec![0.2, 0.5, 1.0]);
//! let mut search = OnTheFly::new(&*engine, betas, Scheme::Sams, Settings::default(), Seed::new(1))?;
//! let _finished = search.run(&*engine, &Unattended)?;
//!
//! let (last, exact) = (search.rounds().last().unwrap(), well.ln_z(0.2) - well.ln_z(1.0));
//! assert!(search.converged() && (last.weights[2] - exact).abs() < 4.0 * last.largest_error());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod flattening;
mod gain;
mod on_the_fly;
mod overlap;
mod park_pande;
mod pilot;
mod round;
mod search;
mod settings;
mod sums;
mod survey;
mod team;
mod tuning;
mod tuning_round;

pub use flattening::{Flattening, FlatteningRound, Harmonics};
pub use gain::Scheme;
pub use on_the_fly::OnTheFly;
pub use overlap::Gap;
pub use park_pande::ParkPande;
pub use round::Round;
pub use search::WeightSearch;
pub use settings::Settings;
pub use team::AdaptingSample;
pub use tuning::{LadderSize, Shortfall, Tuning};
pub use tuning_round::{TunedRung, TuningRound};
