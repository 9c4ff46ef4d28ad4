//! Autocorrelation functions and times that are right for irreversible chains.
