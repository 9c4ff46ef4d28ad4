//! Normal and exponential deviates from random bits, one a lane.
//!
//! Only correctly rounded operations are used, and no fused ones, so all processors agree.

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2, LN_2};

use fearless_simd::{Simd, f64x8, prelude::*, u64x8};

const MANTISSA: u64 = (1 << 52) - 1;
const SIGN: u64 = 1 << 63;

/// The top 52 bits as a number in [1, 2).
#[inline(always)]
fn one_to_two<S: Simd>(bits: u64x8<S>) -> f64x8<S> {
    f64x8::from_bits((bits >> 12) | 1f64.to_bits())
}

/// Σ c_i·x^i, as two interleaved Horner chains in x².
#[inline(always)]
fn polynomial<S: Simd, const N: usize>(simd: S, x: f64x8<S>, c: [f64; N]) -> f64x8<S> {
    let square = x * x;
    let (mut even, mut odd) = (f64x8::splat(simd, c[N - 2]), f64x8::splat(simd, c[N - 1]));
    for i in (0..N / 2 - 1).rev() {
        even = even * square + c[2 * i];
        odd = odd * square + c[2 * i + 1];
    }
    even + odd * x
}

/// −ln u for u uniform in (0, 1], to 10⁻¹³.
#[inline(always)]
pub(super) fn exponential<S: Simd>(simd: S, bits: u64x8<S>) -> f64x8<S> {
    let uniform = f64x8::splat(simd, 2.0) - one_to_two(bits);
    // u = 2^exponent·m with m in [√½, √2).
    let shifted = uniform.to_bits() + (1f64.to_bits() - FRAC_1_SQRT_2.to_bits());
    let m = f64x8::from_bits((shifted & MANTISSA) + FRAC_1_SQRT_2.to_bits());
    // An integer set into the mantissa of 2⁵² is converted by one subtraction.
    const TWO_52: f64 = (1u64 << 52) as f64;
    let exponent = f64x8::from_bits((shifted >> 52) | TWO_52.to_bits()) - (TWO_52 + 1023.0);
    // ln m = 2 artanh s.
    let s = (m - 1.0) / (m + 1.0);
    const SERIES: [f64; 8] =
        [2.0, 2.0 / 3.0, 2.0 / 5.0, 2.0 / 7.0, 2.0 / 9.0, 2.0 / 11.0, 2.0 / 13.0, 2.0 / 15.0];
    exponent * -LN_2 - s * polynomial(simd, s * s, SERIES)
}

/// Two independent standard normal deviates, by Box and Muller.
///
/// The upper half of the bits gives the radius, and the lower half the angle. Each sign is a bit of
/// its own, so the proposal is exactly symmetric whatever the error (10⁻⁹) of the series.
#[inline(always)]
pub(super) fn normal_pair<S: Simd>(simd: S, bits: u64x8<S>) -> [f64x8<S>; 2] {
    let radius = exponential(simd, bits & !u64::from(u32::MAX)).sqrt();
    let angle = (one_to_two(bits << 34) - 1.5) * FRAC_PI_2;
    let square = angle * angle;
    const COSINE: [f64; 6] =
        [1.0, -1.0 / 2.0, 1.0 / 24.0, -1.0 / 720.0, 1.0 / 40_320.0, -1.0 / 3_628_800.0];
    const SINE: [f64; 6] =
        [1.0, -1.0 / 6.0, 1.0 / 120.0, -1.0 / 5_040.0, 1.0 / 362_880.0, -1.0 / 39_916_800.0];
    let (cosine, sine) = (polynomial(simd, square, COSINE), angle * polynomial(simd, square, SINE));
    // cos a ∓ sin a are √2 times the cosine and the sine of a + π/4, which covers one quadrant.
    [
        f64x8::from_bits((radius * (cosine - sine)).to_bits() ^ ((bits << 32) & SIGN)),
        f64x8::from_bits((radius * (cosine + sine)).to_bits() ^ ((bits << 33) & SIGN)),
    ]
}

#[cfg(test)]
mod tests {
    use fearless_simd::{Level, dispatch};
    use ladderlift_tempering::Generator;
    use rand::{Rng, SeedableRng};

    use super::*;

    fn deviates<S: Simd>(simd: S, bits: u64) -> [f64; 3] {
        let bits = u64x8::splat(simd, bits);
        let [first, second] = normal_pair(simd, bits);
        [exponential(simd, bits)[0], first[0], second[0]]
    }

    #[test]
    fn deviates_equal_the_library_functions() {
        let mut rng = Generator::seed_from_u64(1);
        for bits in (0..10_000).map(|_| rng.next_u64()).chain([0, u64::MAX]) {
            let [exponential, first, second] =
                dispatch!(Level::new(), simd => deviates(simd, bits));
            let fraction = |bits: u64| (bits >> 12) as f64 / 2f64.powi(52);
            assert!((exponential + (1.0 - fraction(bits)).ln()).abs() < 1e-13);
            let radius = (-2.0 * (1.0 - fraction(bits >> 32 << 32)).ln()).sqrt();
            let angle = fraction(bits << 34) * FRAC_PI_2;
            let sign = |bit: u32| if bits >> bit & 1 == 1 { -1.0 } else { 1.0 };
            assert!((first - sign(31) * radius * angle.cos()).abs() < 1e-9);
            assert!((second - sign(30) * radius * angle.sin()).abs() < 1e-9);
        }
    }
}
