//! One generator in each lane of a vector: Doty-Humphrey's SFC64 (small, fast, chaotic), which NumPy
//! also has. It passes the same batteries as xoshiro256++, in 9 AVX2 instructions against 14.

use fearless_simd::{Simd, prelude::*};
use ladderlift_tempering::Generator;

/// The state of one generator. Any will do, since a counter in it keeps the period above 2⁶⁴.
pub(crate) type State = [u64; 4];

pub(crate) fn state_of(generator: &Generator) -> State {
    let bytes = generator.state();
    let (words, _) = bytes.as_chunks();
    std::array::from_fn(|word| u64::from_le_bytes(words[word]))
}

/// A vector of 64-bit words.
pub(crate) trait Words<S: Simd>: SimdInt<S, Element = u64> {}
impl<S: Simd, V: SimdInt<S, Element = u64>> Words<S> for V {}

#[derive(Clone, Copy)]
pub(crate) struct Generators<V>([V; 4]);

impl<V> Generators<V> {
    /// Lanes past the end of `states` start from zero.
    #[inline(always)]
    pub(crate) fn load<S: Simd>(simd: S, states: &[State]) -> Self
    where
        V: Words<S>,
    {
        let mut words = [[0; 8]; 4];
        for (lane, state) in states.iter().enumerate() {
            for word in 0..4 {
                words[word][lane] = state[word];
            }
        }
        let mut vectors = [V::splat(simd, 0); 4];
        for word in 0..4 {
            vectors[word] = V::from_slice(simd, &words[word][..V::LEN]);
        }
        Self(vectors)
    }

    #[inline(always)]
    pub(crate) fn store<S: Simd>(self, states: &mut [State])
    where
        V: Words<S>,
    {
        let mut words = [[0; 8]; 4];
        for (vector, words) in self.0.iter().zip(&mut words) {
            vector.store_slice(&mut words[..V::LEN]);
        }
        for (lane, state) in states.iter_mut().enumerate() {
            *state = words.map(|words| words[lane]);
        }
    }

    #[inline(always)]
    pub(crate) fn next<S: Simd>(&mut self) -> V
    where
        V: Words<S>,
    {
        let [a, b, c, counter] = self.0;
        let bits = (a + counter) + b;
        self.0 = [b ^ (b >> 11), c + (c << 3), rotate_left(c, 24) + bits, counter + 1];
        bits
    }

    /// Takes the states of `other` in these `lanes`.
    #[inline(always)]
    pub(crate) fn adopt<S: Simd>(&mut self, other: Self, lanes: V::Mask)
    where
        V: Words<S>,
    {
        for (word, other) in self.0.iter_mut().zip(other.0) {
            *word = lanes.select(other, *word);
        }
    }
}

#[inline(always)]
fn rotate_left<S: Simd, V: Words<S>>(words: V, by: u32) -> V {
    (words << by) | (words >> (64 - by))
}

#[cfg(test)]
mod tests {
    use fearless_simd::{Level, dispatch, u64x4};

    use super::*;

    #[test]
    fn a_lane_follows_numpys_sfc64() {
        let drawn: Vec<u64> = dispatch!(Level::new(), simd => {
            let mut lanes = Generators::<u64x4<_>>::load(simd, &[[5, 6, 7, 8], [1, 2, 3, 4]]);
            (0..1000).map(|_| lanes.next()[1]).collect()
        });
        assert_eq!([drawn[0], drawn[2], drawn[999]], [7, 452_984_928, 17_788_714_317_683_762_265]);
    }
}
