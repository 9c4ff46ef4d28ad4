//! Pipeline files, and the stages that compute.
//!
//! [`yaml`] reads a file into typed settings, and [`stage`] says what any stage is. The kinds are
//! in [`simulation`], [`import`] and [`analyses`]. None of them calls another: they meet in tables.

pub mod analyses;
pub mod import;
pub mod simulation;
pub mod stage;
pub mod yaml;
