//! GBn2's correction for the neck between two atoms, into which no water fits.
//!
//! It adds m/(1 + 100·d² + 3 × 10⁵·d⁶) to each atom's integral, where d is the distance in nm less
//! that of the peak (Nguyen, Roe and Simmerling, J. Chem. Theory Comput. 9, 2020, 2013).

use crate::native::real::{Param, Real};

/// The neck of the atoms i and j, as each of the two sees it.
#[derive(Clone, Copy, Debug)]
pub(in crate::native) struct Neck {
    peaks: [Param; 2],
    heights: [Param; 2],
    /// There is none beyond this distance.
    reach: Param,
}

impl Neck {
    pub(in crate::native) fn new(peaks: [f64; 2], heights: [f64; 2], reach: f64) -> Self {
        Self {
            peaks: peaks.map(Param::from),
            heights: heights.map(Param::from),
            reach: reach.into(),
        }
    }

    /// An r² that lies beyond its reach, whatever the rounding.
    pub(super) fn squared_bound(&self) -> f32 {
        1.001 * self.reach.single * self.reach.single
    }

    /// What it adds to the two integrals at the distance `r`, and the slopes of those by r.
    #[inline(always)]
    pub(super) fn at<R: Real>(&self, r: R) -> [[R; 2]; 2] {
        let (mut sides, mut slopes) = ([r; 2], [r; 2]);
        for side in 0..2 {
            let d = r - r.constant(self.peaks[side]);
            let squared = d * d;
            let fourth = squared * squared;
            sides[side] = fourth.polynomial(&[100.0, 3e5]).mul_add(squared, r.constant(1.0));
            slopes[side] = fourth.polynomial(&[-200.0, -1.8e6]) * d;
        }
        let per_both =
            R::select(r.constant(self.reach).less(r), r.zero(), (sides[0] * sides[1]).recip());
        let shapes = [per_both * sides[1], per_both * sides[0]];
        let values = [shapes[0] * self.heights[0], shapes[1] * self.heights[1]];
        [values, [values[0] * shapes[0] * slopes[0], values[1] * shapes[1] * slopes[1]]]
    }
}
