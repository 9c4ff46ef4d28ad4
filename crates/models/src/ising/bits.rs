//! Arithmetic on numbers that are sliced across words: plane i holds bit i of 64 chains' numbers.

use fearless_simd::Simd;

use crate::generators::Words;

/// `if_set` where `mask` has a 1, and `if_clear` elsewhere.
#[inline(always)]
pub(super) fn choose<S: Simd, V: Words<S>>(mask: V, if_set: V, if_clear: V) -> V {
    if_clear ^ (mask & (if_set ^ if_clear))
}

/// Transposes the 64 × 64 bits in each lane: planes become numbers, and numbers planes.
#[inline(always)]
pub(super) fn transpose<S: Simd, V: Words<S>>(simd: S, rows: &mut [V; 64]) {
    swap_blocks::<S, V, 32>(simd, rows, 0x0000_0000_ffff_ffff);
    swap_blocks::<S, V, 16>(simd, rows, 0x0000_ffff_0000_ffff);
    swap_blocks::<S, V, 8>(simd, rows, 0x00ff_00ff_00ff_00ff);
    swap_blocks::<S, V, 4>(simd, rows, 0x0f0f_0f0f_0f0f_0f0f);
    swap_blocks::<S, V, 2>(simd, rows, 0x3333_3333_3333_3333);
    swap_blocks::<S, V, 1>(simd, rows, 0x5555_5555_5555_5555);
}

#[inline(always)]
fn swap_blocks<S: Simd, V: Words<S>, const SIZE: usize>(
    simd: S,
    rows: &mut [V; 64],
    low_bits: u64,
) {
    let low_bits = V::splat(simd, low_bits);
    for block in rows.chunks_exact_mut(2 * SIZE) {
        for i in 0..SIZE {
            let (upper, lower) = (block[i], block[i + SIZE]);
            block[i] = choose(low_bits, upper, lower << SIZE as u32);
            block[i + SIZE] = choose(low_bits, upper >> SIZE as u32, lower);
        }
    }
}

/// Counts each chain's set bits in `words`, whose length is a multiple of 8, into the empty `planes`.
#[inline(always)]
pub(super) fn count<S: Simd, V: Words<S>>(simd: S, words: &[V], planes: &mut [V]) {
    let [mut ones, mut twos, mut fours] = [V::splat(simd, 0); 3];
    let used = words.len().ilog2() as usize + 1;
    for &[a, b, c, d, e, f, g, h] in words.as_chunks().0 {
        let pairs = [
            add(&mut ones, a, b),
            add(&mut ones, c, d),
            add(&mut ones, e, f),
            add(&mut ones, g, h),
        ];
        let quads = [add(&mut twos, pairs[0], pairs[1]), add(&mut twos, pairs[2], pairs[3])];
        let mut carry = add(&mut fours, quads[0], quads[1]);
        for plane in &mut planes[3..used] {
            (*plane, carry) = (*plane ^ carry, *plane & carry);
        }
    }
    planes[..3].copy_from_slice(&[ones, twos, fours]);
}

/// A full adder: adds `a` and `b` to `sum` and returns the carry.
#[inline(always)]
fn add<S: Simd, V: Words<S>>(sum: &mut V, a: V, b: V) -> V {
    let carry = choose(a ^ b, *sum, a);
    *sum ^= a ^ b;
    carry
}
