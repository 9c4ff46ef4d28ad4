//! Normal and exponential deviates from random bits, one a lane.
//!
//! Only correctly rounded operations are used, so all processors agree.

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2, LN_2};

use fearless_simd::{Simd, f64x8, prelude::*, u64x8};

const MANTISSA: u64 = (1 << 52) - 1;
const SIGN: u64 = 1 << 63;

// Chebyshev interpolants, lowest power first.
/// 2 artanh(s)/s in s², for |s| up to 3 − 2√2.
const ARTANH: [f64; 6] = [
    1.9999999999999454,
    0.6666666667970861,
    0.3999999487385053,
    0.28572166945645633,
    0.22174243157236162,
    0.1960793447783946,
];
/// cos a in a², for |a| up to π/4.
const COSINE: [f64; 5] = [
    0.9999999999524889,
    -0.49999999614855783,
    0.04166661669239742,
    -0.0013886617996227923,
    2.43798309760269e-05,
];
/// sin(a)/a likewise.
const SINE: [f64; 5] = [
    0.9999999999956726,
    -0.16666666631589003,
    0.00833332878229936,
    -0.00019839202172159784,
    2.717345361627713e-06,
];

/// The same series in a² times a `factor`, for an a in units of π/2.
const fn in_right_angles(mut series: [f64; 5], mut factor: f64) -> [f64; 5] {
    let mut power = 0;
    while power < series.len() {
        series[power] *= factor;
        (factor, power) = (factor * FRAC_PI_2 * FRAC_PI_2, power + 1);
    }
    series
}

/// The upper and the lower half of the bits, each as the middle of one of 2³² parts of (0, 1).
#[inline(always)]
fn uniforms<S: Simd>(bits: u64x8<S>) -> [f64x8<S>; 2] {
    // The last bit of this number is worth 2⁻³².
    const BASE: f64 = (1 << 20) as f64;
    const SHIFT: f64 = BASE - 0.5 / (1u64 << 32) as f64;
    let (upper, lower) = (bits >> 32, bits & u64::from(u32::MAX));
    [
        f64x8::from_bits(upper | BASE.to_bits()) - SHIFT,
        f64x8::from_bits(lower | BASE.to_bits()) - SHIFT,
    ]
}

/// Σ c_i·x^i.
#[inline(always)]
fn polynomial<S: Simd, const N: usize>(x: f64x8<S>, c: [f64; N]) -> f64x8<S> {
    let mut sum = x.mul_add_precise(c[N - 1], c[N - 2]);
    for i in (0..N - 2).rev() {
        sum = sum.mul_add_precise(x, c[i]);
    }
    sum
}

/// The random numbers of two steps, in the making.
///
/// They need three exponential deviates: one for the radius of Box and Muller's normal pair, and one
/// for each acceptance. One logarithm gives all three. For −ln(u₁u₂u₃) is distributed as their sum,
/// and two uniform cuts split such a sum into independent exponential deviates.
///
/// Set the `bits`, and call the other steps in turn, each in a loop of its own. Short loops keep their
/// numbers in registers, and let the processor overlap their waits.
#[derive(Clone, Copy)]
pub(super) struct TwoSteps<S: Simd> {
    /// Six uniform numbers: u₁ and the normal pair's angle, u₂ and u₃, and the cuts.
    pub(super) bits: [u64x8<S>; 3],
    /// What has been made of the sum so far, and then the two exponential deviates.
    sums: [f64x8<S>; 2],
    /// The normal pair's direction, and then the pair.
    normals: [f64x8<S>; 2],
}

impl<S: Simd> TwoSteps<S> {
    pub(super) fn new(simd: S) -> Self {
        let zeros = [f64x8::splat(simd, 0.0); 2];
        Self { bits: [u64x8::splat(simd, 0); 3], sums: zeros, normals: zeros }
    }

    /// With u₁u₂u₃ = 2^e·m, this leaves −e·ln 2, and the number whose 2 artanh is −ln m.
    #[inline(always)]
    pub(super) fn reduce(&mut self) {
        let ([first, _], [second, third]) = (uniforms(self.bits[0]), uniforms(self.bits[1]));
        // This puts m in [√½, √2).
        let shifted =
            (first * second * third).to_bits() + (1f64.to_bits() - FRAC_1_SQRT_2.to_bits());
        let m = f64x8::from_bits((shifted & MANTISSA) + FRAC_1_SQRT_2.to_bits());
        // An integer set into the mantissa of 2⁵² is converted by one subtraction.
        const TWO_52: f64 = (1u64 << 52) as f64;
        let exponent = f64x8::from_bits((shifted >> 52) | TWO_52.to_bits()) - (TWO_52 + 1023.0);
        self.sums = [exponent * -LN_2, (1.0 - m) / (m + 1.0)];
    }

    /// Ends the logarithm, which is good to 10⁻¹³.
    #[inline(always)]
    pub(super) fn expand(&mut self) {
        let [whole, tanh] = self.sums;
        self.sums[0] = polynomial(tanh * tanh, ARTANH).mul_add_precise(tanh, whole);
    }

    /// Finds the normal pair's direction. Each sign is a bit of its own, so a proposal is exactly
    /// symmetric whatever the error (10⁻⁹) of the series.
    #[inline(always)]
    pub(super) fn turn(&mut self) {
        let bits = self.bits[0];
        let angle = f64x8::from_bits((bits << 34 >> 12) | 1f64.to_bits()) - 1.5;
        let (cosine, sine) = (
            polynomial(angle * angle, const { in_right_angles(COSINE, 1.0) }),
            angle * polynomial(angle * angle, const { in_right_angles(SINE, FRAC_PI_2) }),
        );
        // cos a ∓ sin a are √2 times the cosine and the sine of a + π/4, which covers one quadrant.
        self.normals = [
            f64x8::from_bits((cosine - sine).to_bits() ^ ((bits << 32) & SIGN)),
            f64x8::from_bits((cosine + sine).to_bits() ^ ((bits << 33) & SIGN)),
        ];
    }

    /// Gives the normal deviates this `spread`, and the exponential ones this `mean`.
    #[inline(always)]
    pub(super) fn split(&mut self, spread: f64, mean: f64x8<S>) {
        let ([a, b], sum) = (uniforms(self.bits[2]), self.sums[0]);
        let (lower, upper, scaled) = (a.min(b), a.max(b), sum * mean);
        let radius = (sum * (upper - lower)).sqrt() * spread;
        self.normals = [radius * self.normals[0], radius * self.normals[1]];
        self.sums = [scaled * lower, scaled * (1.0 - upper)];
    }

    /// The normal and the exponential deviate of the first or the second step. All four are independent.
    #[inline(always)]
    pub(super) fn deviates(&self, step: usize) -> [f64x8<S>; 2] {
        [self.normals[step], self.sums[step]]
    }
}

#[cfg(test)]
mod tests {
    use fearless_simd::{Level, dispatch};
    use ladderlift_tempering::Generator;
    use rand::{Rng, SeedableRng};

    use super::*;

    /// Both exponential deviates, and then both normal ones.
    fn deviates(bits: [u64; 3]) -> [f64; 4] {
        with_mean(bits, 1.0)
    }

    fn with_mean(bits: [u64; 3], mean: f64) -> [f64; 4] {
        dispatch!(Level::new(), simd => {
            let mut two = TwoSteps::new(simd);
            two.bits = bits.map(|bits| u64x8::splat(simd, bits));
            two.reduce();
            two.expand();
            two.turn();
            two.split(1.0, f64x8::splat(simd, mean));
            let ([c, a], [d, b]) = (two.deviates(0), two.deviates(1));
            [a[0], b[0], c[0], d[0]]
        })
    }

    fn random_bits() -> impl Iterator<Item = [u64; 3]> {
        let mut rng = Generator::seed_from_u64(1);
        std::iter::repeat_with(move || [(); 3].map(|()| rng.next_u64()))
    }

    #[test]
    fn deviates_equal_the_library_functions() {
        for all in random_bits().take(10_000).chain([[0; 3], [u64::MAX; 3]]) {
            let [[u, _], [v, w], [a, b]] = all.map(|bits| {
                [bits >> 32, bits << 32 >> 32].map(|half| (half as f64 + 0.5) / 2f64.powi(32))
            });
            let (sum, found, bits) = (-(u * v * w).ln(), deviates(all), all[0]);
            assert!((found[0] - sum * a.min(b)).abs() < 1e-13);
            assert!((found[1] - sum * (1.0 - a.max(b))).abs() < 1e-13);
            let radius = (2.0 * sum * (a - b).abs()).sqrt();
            let angle = (bits << 34) as f64 / 2f64.powi(64) * FRAC_PI_2;
            let sign = |bit: u32| if bits >> bit & 1 == 1 { -1.0 } else { 1.0 };
            assert!((found[2] - sign(31) * radius * angle.cos()).abs() < 1e-9);
            assert!((found[3] - sign(30) * radius * angle.sin()).abs() < 1e-9);
        }
    }

    #[test]
    fn an_infinite_temperature_allows_both_steps_any_rise() {
        assert_eq!(with_mean([1 << 40; 3], f64::INFINITY)[..2], [f64::INFINITY; 2]);
    }

    /// If all three are independent and exponential, their e^−x fill the unit cube evenly.
    #[test]
    fn one_logarithm_gives_three_independent_exponential_deviates() {
        const CELLS: usize = 8 * 8 * 8;
        let mut counts = [0.0; CELLS];
        for [a, b, c, d] in random_bits().take(1000 * CELLS).map(deviates) {
            let places =
                [a, b, (c * c + d * d) / 2.0].map(|x| ((-x).exp() * 8.0).min(7.0) as usize);
            counts[places.iter().fold(0, |cell, place| 8 * cell + place)] += 1.0;
        }
        let chi_squared: f64 = counts.iter().map(|count: &f64| (count - 1e3).powi(2) / 1e3).sum();
        let freedom = CELLS as f64 - 1.0;
        assert!((chi_squared - freedom).abs() < 4.0 * (2.0 * freedom).sqrt(), "{chi_squared}");
    }
}
