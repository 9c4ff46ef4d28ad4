//! Vectors in space.

use std::ops::{Add, AddAssign, Mul, Sub, SubAssign};

use super::real::Real;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Vector3<R>(pub(super) [R; 3]);

impl<R: Real> Vector3<R> {
    #[inline(always)]
    pub(super) fn dot(self, other: Self) -> R {
        let (Self([a, b, c]), Self([x, y, z])) = (self, other);
        a.mul_add(x, b.mul_add(y, c * z))
    }

    /// self·factor + term.
    #[inline(always)]
    pub(super) fn mul_add(self, factor: R, term: Self) -> Self {
        let (Self([a, b, c]), Self([x, y, z])) = (self, term);
        Self([a.mul_add(factor, x), b.mul_add(factor, y), c.mul_add(factor, z)])
    }

    #[inline(always)]
    pub(super) fn cross(self, other: Self) -> Self {
        let (Self([a, b, c]), Self([x, y, z])) = (self, other);
        Self([b.mul_sub(z, c * y), c.mul_sub(x, a * z), a.mul_sub(y, b * x)])
    }

    #[inline(always)]
    pub(super) fn zero(self) -> R {
        self.0[0].zero()
    }

    #[inline(always)]
    pub(super) fn origin(self) -> Self {
        Self([self.zero(); 3])
    }

    pub(super) fn lane(&self, lane: usize) -> [f64; 3] {
        self.0.each_ref().map(|component| component.lane(lane))
    }

    pub(super) fn set_lane(&mut self, lane: usize, value: [f64; 3]) {
        self.0.iter_mut().zip(value).for_each(|(component, value)| component.set_lane(lane, value));
    }
}

impl<R: Real> Add for Vector3<R> {
    type Output = Self;

    #[inline(always)]
    fn add(self, Self([x, y, z]): Self) -> Self {
        Self([self.0[0] + x, self.0[1] + y, self.0[2] + z])
    }
}

impl<R: Real> Sub for Vector3<R> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, Self([x, y, z]): Self) -> Self {
        Self([self.0[0] - x, self.0[1] - y, self.0[2] - z])
    }
}

impl<R: Real + Mul<F, Output = R>, F: Copy> Mul<F> for Vector3<R> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: F) -> Self {
        let Self([x, y, z]) = self;
        Self([Mul::<F>::mul(x, factor), Mul::<F>::mul(y, factor), Mul::<F>::mul(z, factor)])
    }
}

impl<R: Real> AddAssign for Vector3<R> {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl<R: Real> SubAssign for Vector3<R> {
    #[inline(always)]
    fn sub_assign(&mut self, other: Self) {
        *self = *self - other;
    }
}
