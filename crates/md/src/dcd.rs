//! Trajectories in CHARMM's DCD format: a [`header`], followed by each [`frame`].

/// The length of every header, so that it can be rewritten in place as frames are added.
pub const HEADER_BYTES: usize = 196;

/// CHARMM's unit of time, in ps.
const AKMA_TIME: f64 = 0.048_888_21;
const CHARMM_VERSION: i32 = 24;
const ANGSTROMS_PER_NM: f64 = 10.0;

/// The start of a file without a unit cell. A count beyond the format's 31 bits is capped.
pub fn header(atoms: usize, frames: u64, steps_between_frames: u64, timestep_ps: f64) -> Vec<u8> {
    let mut control = [[0; 4]; 20];
    control[0] = count(frames);
    control[1] = count(steps_between_frames); // The first frame's step.
    control[2] = count(steps_between_frames);
    control[3] = count(frames.saturating_mul(steps_between_frames));
    control[9] = ((timestep_ps / AKMA_TIME) as f32).to_le_bytes();
    control[19] = CHARMM_VERSION.to_le_bytes();
    let title = format!("{:80}", "REMARKS Written by Ladderlift");
    [
        record(&[b"CORD", control.as_flattened()].concat()),
        record(&[&count(1), title.as_bytes()].concat()),
        record(&count(atoms as u64)),
    ]
    .concat()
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
