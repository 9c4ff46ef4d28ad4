//! Trajectories in CHARMM's DCD format: a [`header`], followed by each [`frame`].
//!
//! A periodic system has a [`cell`] before each frame.

use nalgebra::Vector3;

use crate::structure::ANGSTROMS_PER_NM;

/// The length of every header, so that it can be rewritten in place as frames are added.
pub const HEADER_BYTES: usize = 196;

/// CHARMM's unit of time, in ps.
const AKMA_TIME: f64 = 0.048_888_21;
const CHARMM_VERSION: i32 = 24;

/// The start of a file. A count beyond the format's 31 bits is capped.
pub fn header(
    atoms: usize,
    frames: u64,
    steps_between_frames: u64,
    timestep_ps: f64,
    has_cells: bool,
) -> Vec<u8> {
    let mut control = [[0; 4]; 20];
    control[0] = count(frames);
    control[1] = count(steps_between_frames); // The first frame's step.
    control[2] = count(steps_between_frames);
    control[3] = count(frames.saturating_mul(steps_between_frames));
    control[9] = ((timestep_ps / AKMA_TIME) as f32).to_le_bytes();
    control[10] = count(has_cells.into());
    control[19] = CHARMM_VERSION.to_le_bytes();
    let title = format!("{:80}", "REMARKS Written by Ladderlift");
    [
        record(&[b"CORD", control.as_flattened()].concat()),
        record(&[&count(1), title.as_bytes()].concat()),
        record(&count(atoms as u64)),
    ]
    .concat()
}

/// The unit cell of three box vectors as NAMD and OpenMM write it: a, cos γ, b, cos β, cos α, c, in Å.
pub fn cell(vectors_nm: [[f64; 3]; 3]) -> Vec<u8> {
    let vectors = vectors_nm.map(Vector3::from);
    let dot = |i: usize, j: usize| vectors[i].dot(&vectors[j]);
    let length = |i| dot(i, i).sqrt() * ANGSTROMS_PER_NM;
    let cosine = |i, j| dot(i, j) / (dot(i, i) * dot(j, j)).sqrt();
    let values = [length(0), cosine(0, 1), length(1), cosine(0, 2), cosine(1, 2), length(2)];
    record(values.map(f64::to_le_bytes).as_flattened())
}

/// One frame: every x, every y and every z, in Å.
pub fn frame(positions_nm: &[[f64; 3]]) -> Vec<u8> {
    let axis = |axis: usize| -> Vec<u8> {
        let angstroms = positions_nm.iter().map(|at| (at[axis] * ANGSTROMS_PER_NM) as f32);
        angstroms.flat_map(f32::to_le_bytes).collect()
    };
    [0, 1, 2].map(|index| record(&axis(index))).concat()
}

/// A Fortran record has its length at both ends.
fn record(bytes: &[u8]) -> Vec<u8> {
    let length = count(bytes.len() as u64);
    [&length, bytes, &length].concat()
}

fn count(value: u64) -> [u8; 4] {
    i32::try_from(value).unwrap_or(i32::MAX).to_le_bytes()
}
