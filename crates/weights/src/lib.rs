//! Weights for simulated tempering.
