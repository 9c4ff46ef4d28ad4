//! The double well and the Ising lattice for simulated tempering.
