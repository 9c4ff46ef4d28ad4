//! What the engine and `worker.py` say to each other: one JSON value a line.
//!
//! A worker serves one chain at a time, over its standard input and output. It first writes a
//! [`Greeting`], and then answers each [`Request`] with any number of heartbeats, one every 25
//! steps, and one other [`Reply`]. Units are nm, ps, K and kJ/mol.

use serde::{Deserialize, Serialize};

/// Raise it here and in `worker.py` whenever a message changes its meaning.
pub(super) const VERSION: u32 = 2;

pub(super) type Positions = Vec<[f64; 3]>;
pub(super) type BoxVectors = [[f64; 3]; 3];

/// The worker's first line, once it has imported OpenMM.
#[derive(Deserialize)]
pub(super) struct Greeting {
    pub(super) protocol: u32,
}

#[derive(Serialize)]
#[serde(tag = "do", rename_all = "snake_case")]
pub(super) enum Request<'a> {
    /// This is sent once, first. `watched` lists the atoms whose positions a [`Measurement`] holds.
    Prepare {
        system: &'a str,
        atoms: usize,
        watched: &'a [usize],
        timestep: f64,
        friction: f64,
        platform: Option<&'a str>,
        /// Replaces the System's own box.
        #[serde(rename = "box")]
        cell: Option<BoxVectors>,
    },
    /// Returns why a tabulated Lennard-Jones force could not be made fast, if so.
    SlowForm,
    /// Forgets the last chain and takes up this one, which has done so many `steps`.
    Load {
        seed: i32,
        steps: u64,
        #[serde(flatten)]
        state: &'a PhasePoint,
    },
    /// Moves the atoms there, and returns their potential energy if it is finite.
    Place {
        positions: &'a [[f64; 3]],
    },
    /// Returns the [`Positions`] that it reaches.
    Minimise,
    DrawVelocities {
        kelvin: f64,
        seed: i32,
    },
    /// Scales them as they are on the step, half a step ahead of those that OpenMM stores.
    ScaleVelocities {
        factor: f64,
    },
    Run {
        kelvin: f64,
        steps: u64,
    },
    /// Returns a [`Measurement`].
    Measure,
    /// Returns all [`Positions`], with whole molecules moved into the box.
    Coordinates,
    /// Returns the [`BoxVectors`], if the System is periodic.
    Cell,
    /// Returns the [`PhasePoint`].
    Save,
}

#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Reply<T> {
    /// Still at work: another reply follows.
    Heartbeat,
    Done(T),
    /// A number was no longer finite after this many steps of the request.
    BlewUp(u64),
    Failed(String),
}

#[derive(Deserialize)]
pub(super) struct Measurement {
    pub(super) potential: f64,
    pub(super) kinetic: f64,
    pub(super) watched: Positions,
    #[serde(rename = "box")]
    pub(super) cell: Option<BoxVectors>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct PhasePoint {
    positions: Positions,
    velocities: Option<Vec<[f64; 3]>>,
    #[serde(rename = "box")]
    box_vectors: Option<BoxVectors>,
}

impl PhasePoint {
    /// The atoms are at rest, in the System's own box.
    pub(super) fn at_rest(positions: Positions) -> Self {
        Self { positions, velocities: None, box_vectors: None }
    }
}
