//! Single-precision numbers, one replica a lane.
//!
//! No approximate instruction is used, so processors with a fused multiply-add agree bit for bit.

use std::f64::consts::{FRAC_PI_2, LN_2, PI};
use std::marker::PhantomData;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub, SubAssign};

use fearless_simd::{Simd, prelude::*};

use super::real::{Param, Real};

/// A vector of `f32`.
pub(super) trait Floats<S: Simd>:
    SimdFloat<S, Element = f32, Bits: SimdInt<S, Element = u32>>
{
}
impl<S: Simd, V: SimdFloat<S, Element = f32, Bits: SimdInt<S, Element = u32>>> Floats<S> for V {}

#[derive(Clone, Copy)]
pub(super) struct Lanes<S, V>(V, PhantomData<S>);

const MANTISSA: u32 = (1 << 23) - 1;

// Chebyshev interpolants, lowest power first, good to about 10⁻⁷.
/// 2^x on [−½, ½].
const EXP2: [f64; 6] = [
    1.000000075e+00,
    6.931471880e-01,
    2.402210749e-01,
    5.550357114e-02,
    9.676031918e-03,
    1.339086336e-03,
];
/// ln(1 + x)/x on [√½ − 1, √2 − 1].
const LOG1P: [f64; 9] = [
    9.999999741e-01,
    -4.999999638e-01,
    3.333419329e-01,
    -2.500135219e-01,
    1.995593336e-01,
    -1.657799290e-01,
    1.497740128e-01,
    -1.426925819e-01,
    8.533313050e-02,
];
/// arctan(t)/t as a function of t², on [0, 1].
const ARCTAN: [f64; 9] = [
    9.999999818e-01,
    -3.333303671e-01,
    1.999187203e-01,
    -1.419779779e-01,
    1.061837063e-01,
    -7.456854814e-02,
    4.213762345e-02,
    -1.573124904e-02,
    2.766283480e-03,
];
/// arccos(x)/√(1 − x) on [0, 1].
const ARCCOS: [f64; 8] = [
    1.570796298e+00,
    -2.145981556e-01,
    8.896885320e-02,
    -5.011430310e-02,
    3.072212242e-02,
    -1.684105241e-02,
    6.491521428e-03,
    -1.211737770e-03,
];

impl<S: Simd, V: Floats<S>> Lanes<S, V> {
    #[inline(always)]
    pub(super) fn new(vector: V) -> Self {
        Self(vector, PhantomData)
    }

    #[inline(always)]
    pub(super) fn from_bits(bits: V::Bits) -> Self {
        Self::new(V::from_bits(bits))
    }

    #[inline(always)]
    pub(super) fn to_bits(self) -> V::Bits {
        self.0.to_bits()
    }
}

macro_rules! operators {
    ($($name:ident $method:ident),*) => {$(
        impl<S: Simd, V: Floats<S>> $name for Lanes<S, V> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self::new(self.0.$method(other.0))
            }
        }

        impl<S: Simd, V: Floats<S>> $name<f64> for Lanes<S, V> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: f64) -> Self {
                self.$method(self.constant(other))
            }
        }
    )*};
}

operators!(Add add, Sub sub, Mul mul, Div div);

impl<S: Simd, V: Floats<S>> Mul<Param> for Lanes<S, V> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: Param) -> Self {
        self * self.constant(factor)
    }
}

impl<S: Simd, V: Floats<S>> Neg for Lanes<S, V> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self::new(-self.0)
    }
}

impl<S: Simd, V: Floats<S>> AddAssign for Lanes<S, V> {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl<S: Simd, V: Floats<S>> SubAssign for Lanes<S, V> {
    #[inline(always)]
    fn sub_assign(&mut self, other: Self) {
        *self = *self - other;
    }
}

impl<S: Simd, V: Floats<S>> Real for Lanes<S, V> {
    const LANES: usize = V::LEN;
    type Mask = V::Mask;

    #[inline(always)]
    fn constant(self, value: impl Into<Param>) -> Self {
        Self::new(V::splat(self.0.token(), value.into().single))
    }

    #[inline(always)]
    fn lane(&self, lane: usize) -> f64 {
        self.0[lane].into()
    }

    #[inline(always)]
    fn set_lane(&mut self, lane: usize, value: impl Into<Param>) {
        self.0[lane] = value.into().single;
    }

    #[inline(always)]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        Self::new(self.0.mul_add(factor.0, term.0))
    }

    #[inline(always)]
    fn mul_sub(self, factor: Self, term: Self) -> Self {
        Self::new(self.0.mul_sub(factor.0, term.0))
    }

    #[inline(always)]
    fn abs(self) -> Self {
        Self::new(self.0.abs())
    }

    #[inline(always)]
    fn max(self, other: Self) -> Self {
        Self::new(self.0.max(other.0))
    }

    #[inline(always)]
    fn round(self) -> Self {
        Self::new(self.0.round_ties_even())
    }

    #[inline(always)]
    fn sqrt(self) -> Self {
        Self::new(self.0.sqrt())
    }

    #[inline(always)]
    fn exp2(self) -> Self {
        // Adding 1.5·2²³ rounds to an integer, and leaves it in the low bits.
        const ROUNDER: f64 = 12_582_912.0;
        // The floor keeps products of the result clear of slow subnormal numbers.
        let power = self.max(self.constant(-60.0));
        let rounded = power + ROUNDER;
        Self::from_bits(
            (power - (rounded - ROUNDER)).polynomial(&EXP2).to_bits() + (rounded.to_bits() << 23),
        )
    }

    #[inline(always)]
    fn ln(self) -> Self {
        // self = 2^exponent·(1 + x), with 1 + x in [√½, √2).
        const ROOT_HALF: u32 = std::f32::consts::FRAC_1_SQRT_2.to_bits();
        const TWO_23: f32 = 8_388_608.0;
        let shifted = self.to_bits() + (1f32.to_bits() - ROOT_HALF);
        let x = Self::from_bits((shifted & MANTISSA) + ROOT_HALF) - 1.0;
        let exponent =
            Self::from_bits((shifted >> 23) | TWO_23.to_bits()) - (f64::from(TWO_23) + 127.0);
        x.polynomial(&LOG1P).mul_add(x, exponent * LN_2)
    }

    #[inline(always)]
    fn atan2(self, x: Self) -> Self {
        let (across, up) = (x.abs(), self.abs());
        let ratio = Self::new(across.0.min(up.0)) / across.max(up);
        let angle = ratio * (ratio * ratio).polynomial(&ARCTAN);
        let angle = Self::select(across.less(up), -angle + FRAC_PI_2, angle);
        let angle = Self::select(x.less(x.zero()), -angle + PI, angle);
        Self::new(angle.0.copysign(self.0))
    }

    #[inline(always)]
    fn acos_and_sine(self) -> (Self, Self) {
        let size = self.abs();
        let gap = (self.constant(1.0) - size).max(self.constant(f64::from(f32::EPSILON)));
        let acute = size.polynomial(&ARCCOS) * gap.sqrt();
        let angle = Self::select(self.less(self.zero()), self.constant(PI) - acute, acute);
        (angle, gap.mul_add(size, gap).sqrt())
    }

    #[inline(always)]
    fn less(self, other: Self) -> V::Mask {
        self.0.simd_lt(other.0)
    }

    #[inline(always)]
    fn select(mask: V::Mask, if_true: Self, if_false: Self) -> Self {
        Self::new(mask.select(if_true.0, if_false.0))
    }

    #[inline(always)]
    fn any(mask: V::Mask) -> bool {
        mask.any_true()
    }
}

#[cfg(test)]
mod tests {
    use fearless_simd::{Level, dispatch, f32x4};

    use super::*;

    #[test]
    fn functions_in_lanes_equal_the_library_functions() {
        dispatch!(Level::new(), simd => {
            let of = |value: f64| Lanes::new(f32x4::splat(simd, value as f32));
            for t in (1..2000).map(|i| f64::from(i as f32 / 256.0)) {
                assert!((of(-t).exp2().lane(0) / (-t).exp2() - 1.0).abs() < 1e-6, "exp2 {t}");
                let cos = t / 4.0 - 1.0;
                let (angle, sine) = of(cos).acos_and_sine();
                assert!((angle.lane(0) - cos.acos()).abs() < 1e-6, "acos {cos}");
                assert!((sine.lane(0) - cos.acos().sin()).abs() < 1e-6, "sine {cos}");
                assert!((of(t).ln().lane(0) - t.ln()).abs() < 1e-6, "ln {t}");
                assert!((of(t.sin()).atan2(of(t.cos())).lane(0) - t.sin().atan2(t.cos())).abs() < 1e-6, "atan2 {t}");
            }
        });
    }
}
