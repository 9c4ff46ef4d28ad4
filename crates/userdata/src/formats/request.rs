//! What is asked of a reader.

use std::ops::RangeInclusive;

use crate::Heading;

pub(crate) struct Request<'a> {
    /// Says of each heading whether the cells under it are needed.
    pub(crate) wanted: &'a (dyn Fn(&[Heading]) -> Vec<bool> + Sync),
    /// The runs of a LAMMPS or NAMD log, counted from 1, if the user chose them.
    pub(crate) runs: Option<RangeInclusive<usize>>,
    /// Hears how many bytes of a file have been read, and of how many.
    pub(crate) progress: &'a (dyn Fn(u64, u64) + Sync),
}

impl Request<'_> {
    /// Every column of a small file.
    pub(crate) const WHOLE: Request<'static> = Request {
        wanted: &|headings| vec![true; headings.len()],
        runs: None,
        progress: &|_, _| {},
    };
}
