//! One xoshiro256++ generator in each lane of a vector.

use fearless_simd::{Simd, prelude::*};
use ladderlift_tempering::Generator;

/// The state of one generator.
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
    /// Lanes past the end of `states` stay at zero for ever.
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
        let [a, b, c, d] = self.0;
        self.0 = [a ^ b ^ d, a ^ b ^ c, a ^ c ^ (b << 17), rotate_left(b ^ d, 45)];
        rotate_left(a + d, 23) + a
    }

    /// Like `next`, but the generators outside `lanes` do not advance.
    #[inline(always)]
    pub(crate) fn next_in<S: Simd>(&mut self, lanes: V::Mask) -> V
    where
        V: Words<S>,
    {
        let before = self.0;
        let bits = self.next();
        for (word, before) in self.0.iter_mut().zip(before) {
            *word = lanes.select(*word, before);
        }
        bits
    }
}

#[inline(always)]
fn rotate_left<S: Simd, V: Words<S>>(words: V, by: u32) -> V {
    (words << by) | (words >> (64 - by))
}

#[cfg(test)]
mod tests {
    use fearless_simd::{Level, dispatch, u64x4};
    use rand::{Rng, SeedableRng};

    use super::*;

    #[test]
    fn each_lane_follows_the_scalar_generator() {
        let mut scalar = [1, 2, 3].map(Generator::seed_from_u64);
        let states = scalar.each_ref().map(state_of);
        dispatch!(Level::new(), simd => {
            let mut vector = Generators::<u64x4<_>>::load(simd, &states);
            for _ in 0..100 {
                assert_eq!(vector.next().to_array()[..3], scalar.each_mut().map(Rng::next_u64));
            }
        });
    }
}
