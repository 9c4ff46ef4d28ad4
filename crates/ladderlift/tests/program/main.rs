//! The program, run as a user runs it.

mod bad_input;
mod beyond;
mod boxes;
mod commands;
mod costs;
mod data_answers;
mod data_bias;
mod data_exchange;
mod data_ladders;
mod data_limits;
mod data_periods;
mod data_pressure;
mod data_runs;
mod data_support;
mod defaults;
mod examples;
mod gains;
mod heating;
mod hopeless;
mod keeping;
mod measured_gain;
mod memory;
mod misfit;
mod molecules;
mod parallel;
mod predict;
mod pressure;
mod releases;
mod report;
mod reproduce;
mod reruns;
#[cfg(unix)]
mod resume;
mod reweighted_columns;
mod saved_files;
mod show;
#[cfg(unix)]
mod slurm;
mod small_lattices;
mod stiff;
mod storage;
mod study;
mod support;
mod sweeps;
mod tuned;
#[cfg(unix)]
mod tutorial;
mod unmixed;
mod verify;
mod water;
#[cfg(target_os = "linux")]
mod workers;
mod yaml;
