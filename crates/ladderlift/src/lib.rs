//! Simulated tempering with irreversible Gibbs moves: the program and the library.
