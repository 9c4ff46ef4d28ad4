//! What the engine and `worker.py` say to each other: one JSON value a line.
//!
//! A worker holds some chains, which take turns in its one Context. It first writes a [`Greeting`],
//! and then answers each [`Request`] with any number of heartbeats and one other [`Reply`]. Units are
//! nm, ps, K and kJ/mol.

use serde::{Deserialize, Serialize};

use super::{Platform, Recipe};
use crate::Heated;

/// Raise it here and in `worker.py` whenever a message changes its meaning.
pub(super) const VERSION: u32 = 3;

pub(super) type Positions = Vec<[f64; 3]>;
pub(super) type BoxVectors = [[f64; 3]; 3];
/// The thermostat's kelvin, and λ.
pub(super) type Rung = [f64; 2];

/// The worker's first line, once it has imported OpenMM.
#[derive(Deserialize)]
pub(super) struct Greeting {
    pub(super) protocol: u32,
}

#[derive(Serialize)]
#[serde(tag = "do", rename_all = "snake_case")]
pub(super) enum Request<'a> {
    /// Returns a [`Built`](super::Built). It needs no other request before it.
    Build {
        structure: &'a str,
        is_cif: bool,
        #[serde(flatten)]
        recipe: &'a Recipe,
    },
    /// This is sent once, first, and returns a [`Ready`](super::platform::Ready). `watched` lists the
    /// atoms whose positions a [`Measurement`] holds.
    Prepare {
        system: &'a str,
        atoms: usize,
        watched: &'a [usize],
        timestep: f64,
        friction: f64,
        platform: &'a Platform,
        /// Replaces the System's own box.
        #[serde(rename = "box")]
        cell: Option<BoxVectors>,
        heated: Option<&'a Heated>,
    },
    /// Takes up a chain under this `number`. It has done so many `steps`, the last on this `rung`.
    Load {
        number: u64,
        seed: i32,
        steps: u64,
        rung: Option<Rung>,
        #[serde(flatten)]
        state: &'a PhasePoint,
    },
    Forget {
        number: u64,
    },
    /// Moves the atoms there, and returns their potential energy if it is finite.
    Place {
        chain: u64,
        positions: &'a [[f64; 3]],
    },
    /// Returns the [`Positions`] that it reaches.
    Minimise {
        chain: u64,
    },
    /// Returns a [`Measurement`] after the steps. A new chain draws its velocities from the `seed`.
    Run {
        chain: u64,
        rung: Rung,
        seed: i32,
        steps: u64,
    },
    /// Returns a [`Measurement`].
    Measure {
        chain: u64,
    },
    /// Returns all [`Positions`], with whole molecules moved into the box.
    Coordinates {
        chain: u64,
    },
    /// Returns the [`BoxVectors`], if the System is periodic.
    Cell {
        chain: u64,
    },
    /// Returns the [`PhasePoint`].
    Save {
        chain: u64,
    },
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
    /// It is that of λ = 1.
    pub(super) potential: f64,
    pub(super) kinetic: f64,
    /// U_solute and U_cross, if the solute is heated.
    #[serde(default)]
    pub(super) solute: [f64; 2],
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
