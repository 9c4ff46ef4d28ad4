//! Standard normal deviates, with one xoshiro128++ generator a lane.

use std::f64::consts::FRAC_PI_2;

use fearless_simd::{Simd, prelude::*};

use super::lanes::{Floats, Lanes};
use super::real::Real;
use super::vector3::Vector3;

const SIGN: u32 = 1 << 31;

pub(super) struct Noise<S: Simd, V: Floats<S>>([V::Bits; 4]);

impl<S: Simd, V: Floats<S>> Noise<S, V> {
    pub(super) fn load(simd: S, state_of_lane: impl Fn(usize) -> [u32; 4]) -> Self {
        Self(std::array::from_fn(|word| V::Bits::from_fn(simd, |lane| state_of_lane(lane)[word])))
    }

    pub(super) fn state(&self, lane: usize) -> [u32; 4] {
        self.0.map(|word| word[lane])
    }

    #[inline(always)]
    fn bits(&mut self) -> V::Bits {
        let [a, b, c, d] = self.0;
        let (sum, mixed) = (a + d, b ^ d);
        self.0 = [a ^ mixed, a ^ b ^ c, a ^ c ^ (b << 9), (mixed << 11) | (mixed >> 21)];
        ((sum << 7) | (sum >> 25)) + a
    }

    /// Box and Muller, with the angle in one quadrant and a bit for each sign.
    #[inline(always)]
    fn pair(&mut self) -> [Lanes<S, V>; 2] {
        let (first, second) = (self.bits(), self.bits());
        let uniform = -Lanes::<S, V>::from_bits((first >> 9) | 1f32.to_bits()) + 2.0;
        let radius = uniform.ln().abs().sqrt();
        let angle = (Lanes::<S, V>::from_bits((second >> 9) | 1f32.to_bits()) - 1.5) * FRAC_PI_2;
        let cos = (angle * angle).polynomial(&[
            1.0,
            -1.0 / 2.0,
            1.0 / 24.0,
            -1.0 / 720.0,
            1.0 / 40_320.0,
        ]);
        let sin =
            angle * (angle * angle).polynomial(&[1.0, -1.0 / 6.0, 1.0 / 120.0, -1.0 / 5_040.0]);
        // cos a ∓ sin a are √2 times the cosine and the sine of a + π/4.
        [
            Lanes::from_bits((radius * (cos - sin)).to_bits() ^ ((second << 23) & SIGN)),
            Lanes::from_bits((radius * (cos + sin)).to_bits() ^ ((second << 24) & SIGN)),
        ]
    }

    /// Fills `vectors`, whose number is even.
    #[inline(always)]
    pub(super) fn fill(&mut self, vectors: &mut [Vector3<Lanes<S, V>>]) {
        for two in vectors.as_chunks_mut().0 {
            let ([a, b], [c, d], [e, f]) = (self.pair(), self.pair(), self.pair());
            *two = [Vector3([a, b, c]), Vector3([d, e, f])];
        }
    }
}

#[cfg(test)]
mod tests {
    use fearless_simd::{Level, dispatch, f32x4};

    use super::*;

    #[test]
    fn deviates_have_the_moments_of_independent_normal_ones() {
        let values: Vec<f64> = dispatch!(Level::new(), simd => {
            let mut vectors = vec![Vector3([Lanes::new(f32x4::splat(simd, 0.0)); 3]); 400_000];
            Noise::load(simd, |_| [1, 2, 3, 4]).fill(&mut vectors);
            vectors.iter().skip(10).flat_map(|vector| vector.lane(0)).collect()
        });
        let count = values.len() as f64;
        // (power, mean, variance)
        for (power, mean, variance) in
            [(1, 0.0, 1.0), (2, 1.0, 2.0), (3, 0.0, 15.0), (4, 3.0, 96.0)]
        {
            let found = values.iter().map(|value| value.powi(power)).sum::<f64>() / count;
            assert!(
                (found - mean).abs() < 4.0 * (variance / count).sqrt(),
                "power {power}: {found}"
            );
        }
        assert!(
            values.windows(2).map(|pair| pair[0] * pair[1]).sum::<f64>().abs() < 4.0 * count.sqrt()
        );
    }
}
