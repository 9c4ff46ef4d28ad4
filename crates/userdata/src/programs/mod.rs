//! What particular programs mean by their columns, in whichever format those came.

pub(crate) mod gromacs;
pub(crate) mod openmm;
