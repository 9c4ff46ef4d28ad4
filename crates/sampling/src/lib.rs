//! Many simulated-tempering chains on many threads.
