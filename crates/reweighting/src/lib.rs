//! Free energies, averages and profiles from simulated-tempering samples.
