//! Langevin dynamics by the middle scheme (BAOAB), as OpenMM's `LangevinMiddleIntegrator` has it.
//!
//! Velocities are half a step behind the positions, which is where their mean square is right.
//! But there they follow the forces; only those on the step are independent of the positions.

use super::System;
use super::constraints::{hold_positions, hold_velocities};
use super::real::{Param, Real};
use super::terms::{Energies, Scratch};
use super::vector3::Vector3;
use crate::Dynamics;

struct Atom {
    mass: Param,
    /// Δt/m.
    kick: Param,
    /// √((1 − damping²)/m).
    jitter: Param,
}

/// Replicas of one system, each at its own temperature.
pub(super) struct Replicas<'s, R> {
    system: &'s System,
    atoms: Vec<Atom>,
    timestep: f64,
    /// exp(−γΔt).
    damping: Param,
    pub(super) positions: Vec<Vector3<R>>,
    pub(super) velocities: Vec<Vector3<R>>,
    /// λ of a ladder that heats a part of the potential, and else 1.
    pub(super) lambda: R,
    /// The potential energy at λ = 1, and the solute's part of it.
    pub(super) potential: R,
    pub(super) solute: R,
    pub(super) forces: Vec<Vector3<R>>,
    moves: Vec<Vector3<R>>,
    /// The moves before the constraints.
    free_moves: Vec<Vector3<R>>,
    scratch: Scratch<R>,
}

impl<'s, R: Real> Replicas<'s, R> {
    /// Set the positions and velocities, then call `evaluate`.
    pub(super) fn new(system: &'s System, dynamics: Dynamics, zero: R) -> Self {
        let damping = libm::exp(-dynamics.friction * dynamics.timestep);
        let atom = |&mass: &f64| Atom {
            mass: mass.into(),
            kick: (dynamics.timestep / mass).into(),
            jitter: ((1.0 - damping * damping) / mass).sqrt().into(),
        };
        let zeros = vec![Vector3([zero; 3]); system.atoms()];
        Self {
            system,
            atoms: system.masses.iter().map(atom).collect(),
            timestep: dynamics.timestep,
            damping: damping.into(),
            positions: zeros.clone(),
            velocities: zeros.clone(),
            lambda: zero.constant(1.0),
            potential: zero,
            solute: zero,
            forces: zeros.clone(),
            moves: zeros.clone(),
            free_moves: zeros,
            scratch: Scratch::new(system.atoms(), zero),
        }
    }

    /// Finds the forces. Unless `with_pairs`, the potential lacks the energy of the pairs, and only
    /// tells whether the replica is sound.
    #[inline(always)]
    pub(super) fn evaluate(&mut self, with_pairs: bool) {
        let terms = &self.system.terms;
        let Energies { mut solute, rest } =
            terms.push(&self.positions, self.lambda, &mut self.forces, &mut self.scratch);
        if with_pairs {
            solute += terms.pair_energy(&self.scratch, solute.zero());
        }
        (self.solute, self.potential) = (solute, solute + rest);
    }

    /// Moves the atoms by one step, at √(kT) = `warmth`, with standard normal `noise`.
    /// `evaluate` must follow. Returns 0 for each replica whose constraints held.
    #[inline(always)]
    pub(super) fn step(&mut self, warmth: R, noise: &[Vector3<R>]) -> R {
        if self.system.removes_drift {
            let drift = mean_by_mass(&self.atoms, &self.velocities);
            for velocity in &mut self.velocities {
                *velocity -= drift;
            }
        }
        for (i, atom) in self.atoms.iter().enumerate() {
            self.velocities[i] += self.forces[i] * atom.kick;
        }
        hold_velocities(&self.system.constraints, &self.positions, &mut self.velocities);

        for (i, atom) in self.atoms.iter().enumerate() {
            let heated = self.velocities[i] * self.damping + noise[i] * (warmth * atom.jitter);
            self.moves[i] = (self.velocities[i] + heated) * (0.5 * self.timestep);
            self.velocities[i] = heated;
        }
        self.free_moves.copy_from_slice(&self.moves);
        let breach = hold_positions(&self.system.constraints, &self.positions, &mut self.moves);
        for i in 0..self.atoms.len() {
            self.positions[i] += self.moves[i];
            // Only the correction: Δt·(1/Δt) is not 1 in single precision, and would heat the molecule.
            self.velocities[i] += (self.moves[i] - self.free_moves[i]) * self.timestep.recip();
        }
        breach
    }

    /// Scales the velocities as they are on the step, which they `lag` by so many steps:
    /// v ← s·(v + h) − h, with h = lag·Δt·F/m.
    ///
    /// The next step holds the velocities to the constraints before it uses them, and h with them.
    pub(super) fn scale_velocities(&mut self, scale: R, lag: R) {
        let kicks = (scale - 1.0) * lag;
        for (i, atom) in self.atoms.iter().enumerate() {
            self.velocities[i] = self.velocities[i] * scale + self.forces[i] * (kicks * atom.kick);
        }
    }

    /// Keeps the velocities as they are on the step, now that a new λ has changed the forces from
    /// those `before`: v ← v + lag·Δt·(F_before − F)/m.
    pub(super) fn follow_forces(&mut self, before: &[Vector3<R>], lag: R) {
        for (i, atom) in self.atoms.iter().enumerate() {
            self.velocities[i] += (before[i] - self.forces[i]) * (lag * atom.kick);
        }
    }

    /// Brings the centre of mass back to the origin, where single precision is finest.
    #[inline(always)]
    pub(super) fn centre(&mut self) {
        let centre = mean_by_mass(&self.atoms, &self.positions);
        for position in &mut self.positions {
            *position -= centre;
        }
    }

    pub(super) fn kinetic(&self, lane: usize) -> f64 {
        let velocities = self.velocities.iter().map(|velocity| Vector3(velocity.lane(lane)));
        velocities
            .zip(&self.system.masses)
            .map(|(velocity, mass)| 0.5 * mass * velocity.dot(velocity))
            .sum()
    }
}

#[inline(always)]
fn mean_by_mass<R: Real>(atoms: &[Atom], vectors: &[Vector3<R>]) -> Vector3<R> {
    let (mut sum, mut total) = (vectors[0].origin(), 0.0);
    for (atom, &vector) in atoms.iter().zip(vectors) {
        sum += vector * atom.mass;
        total += atom.mass.double;
    }
    sum * f64::recip(total)
}
