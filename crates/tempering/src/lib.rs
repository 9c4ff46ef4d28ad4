//! Simulated tempering: the ladder, the rung kernels and the model traits.
