//! Pipeline files, and the stages that compute.
//!
//! [`yaml`] reads a file into typed settings, and [`stage`] says what any stage is. The kinds are
//! in [`simulation`], [`import`] and [`analyses`]. None of them calls another: they meet in tables.
//!
//! A user's program needs only [`simulation::register_model`], which has an example. A new kind of
//! stage reads its keys like this, and an error then names the file and the line:
//!
//! ```
//! use ladderlift_stages::yaml::{Count, parse_yaml};
//!
//! let file = "study.yaml".as_ref();
//! let root = parse_yaml(file, b"version: 1\nchains: 1e3").unwrap();
//! let problem = root.at("chains").parse::<Count<1, 64>>().unwrap_err();
//! assert_eq!(problem.into_error(file).to_string(), "study.yaml:2: 1000 is past the limit of 64");
//! ```

pub mod analyses;
pub mod import;
pub mod simulation;
pub mod stage;
pub mod yaml;
