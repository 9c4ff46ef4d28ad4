//! Free energies and averages of any states, by the multistate Bennett acceptance ratio (MBAR).
//!
//! The input is the reduced potential u_k(x_n) of each sample n in each state k, and the number of
//! samples N_k that each state gave. The free energies solve exp(−f_k) = Σ_n exp(−u_kn)/D_n, where
//! D_n = Σ_k N_k exp(f_k − u_kn) (Shirts and Chodera, J. Chem. Phys. 129, 124105, 2008).
//!
//! The matrix is read in small tiles and never copied. No result depends on the number of threads.
//!
//! ```
//! use ladderlift_reweighting::multistate::{Estimands, Solver};
//!
//! // The second state has no samples, and forbids half of the first one's.
//! let forbidden = |n: u32| if n % 2 == 0 { 0.0 } else { f64::INFINITY };
//! let potentials = vec![vec![0.0; 400], Vec::from_iter((0..400).map(forbidden))];
//!
//! let solution = Solver::default().solve(&potentials, &[400, 0])?;
//! let found = solution.estimate(&potentials, &Estimands::of(&potentials))?;
//! assert!(solution.doubts().is_empty() && found.doubts.is_empty());
//! assert!((found.values[1] - found.values[0] - 2f64.ln()).abs() < 1e-12);
//! let covariance = &found.covariance;
//! assert!((covariance[0][0] + covariance[1][1] - 2.0 * covariance[0][1] - 0.0025).abs() < 1e-9);
//! # Ok::<(), ladderlift_reweighting::Error>(())
//! ```

mod blocked;
mod correlated;
mod equations;
mod estimands;
mod estimates;
mod exponential;
mod guess;
mod laplacian;
mod matrix;
mod mixture;
mod solution;
mod targets;
mod tile;
mod walk;

pub(crate) use blocked::Blocked;
pub use estimands::{Estimands, Uncertainty};
pub use estimates::Estimates;
pub use matrix::Matrix;
pub use solution::{Solution, Solver};
