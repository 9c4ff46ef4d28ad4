//! Numbers of which a formula needs to know no more than that they are real.
//!
//! Code over `Real` is inlined into a function compiled for the processor's vector instructions.
//! So it is marked `#[inline(always)]`, and has loops where closures might not be inlined.

use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub, SubAssign};

/// A parameter, ready in both precisions.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Param {
    pub(super) double: f64,
    pub(super) single: f32,
}

impl From<f64> for Param {
    #[inline(always)]
    fn from(double: f64) -> Self {
        Self { double, single: double as f32 }
    }
}

impl AddAssign<f64> for Param {
    fn add_assign(&mut self, more: f64) {
        *self = (self.double + more).into();
    }
}

/// One number for each of `LANES` replicas.
pub(super) trait Real:
    Copy
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
    + AddAssign
    + SubAssign
    + Add<f64, Output = Self>
    + Sub<f64, Output = Self>
    + Mul<f64, Output = Self>
    + Mul<Param, Output = Self>
{
    const LANES: usize;
    type Mask: Copy;

    /// `value` in every lane. It takes `self` as proof that the processor has the instructions.
    fn constant(self, value: impl Into<Param>) -> Self;
    fn lane(&self, lane: usize) -> f64;
    fn set_lane(&mut self, lane: usize, value: impl Into<Param>);

    /// self·factor + term.
    fn mul_add(self, factor: Self, term: Self) -> Self;
    /// self·factor − term.
    fn mul_sub(self, factor: Self, term: Self) -> Self;
    fn abs(self) -> Self;
    fn max(self, other: Self) -> Self;
    fn round(self) -> Self;
    fn sqrt(self) -> Self;
    /// 2^self, for arguments that are not positive.
    fn exp2(self) -> Self;
    fn ln(self) -> Self;
    fn atan2(self, x: Self) -> Self;
    /// The angle in [0, π] with this cosine, and its sine, which is kept just above 0.
    fn acos_and_sine(self) -> (Self, Self);

    fn less(self, other: Self) -> Self::Mask;
    fn select(mask: Self::Mask, if_true: Self, if_false: Self) -> Self;
    fn any(mask: Self::Mask) -> bool;

    #[inline(always)]
    fn zero(self) -> Self {
        self.constant(0.0)
    }

    #[inline(always)]
    fn recip(self) -> Self {
        self.constant(1.0) / self
    }

    /// Σ c_i·self^i.
    #[inline(always)]
    fn polynomial<P: Copy + Into<Param>, const N: usize>(self, c: &[P; N]) -> Self {
        let mut sum = self.constant(c[N - 1]);
        for i in (0..N - 1).rev() {
            sum = sum.mul_add(self, self.constant(c[i]));
        }
        sum
    }
}

impl Mul<Param> for f64 {
    type Output = Self;

    fn mul(self, factor: Param) -> Self {
        self * factor.double
    }
}

impl Real for f64 {
    const LANES: usize = 1;
    type Mask = bool;

    fn constant(self, value: impl Into<Param>) -> Self {
        value.into().double
    }

    fn lane(&self, _: usize) -> f64 {
        *self
    }

    fn set_lane(&mut self, _: usize, value: impl Into<Param>) {
        *self = value.into().double;
    }

    fn mul_add(self, factor: Self, term: Self) -> Self {
        self * factor + term
    }

    fn mul_sub(self, factor: Self, term: Self) -> Self {
        self * factor - term
    }

    fn abs(self) -> Self {
        self.abs()
    }

    fn max(self, other: Self) -> Self {
        self.max(other)
    }

    fn round(self) -> Self {
        self.round_ties_even()
    }

    fn sqrt(self) -> Self {
        self.sqrt()
    }

    fn exp2(self) -> Self {
        libm::exp2(self)
    }

    fn ln(self) -> Self {
        libm::log(self)
    }

    fn atan2(self, x: Self) -> Self {
        libm::atan2(self, x)
    }

    fn acos_and_sine(self) -> (Self, Self) {
        let cos = self.clamp(f64::EPSILON - 1.0, 1.0 - f64::EPSILON);
        (libm::acos(cos), ((1.0 - cos) * (1.0 + cos)).sqrt())
    }

    fn less(self, other: Self) -> bool {
        self < other
    }

    fn select(mask: bool, if_true: Self, if_false: Self) -> Self {
        if mask { if_true } else { if_false }
    }

    fn any(mask: bool) -> bool {
        mask
    }
}
