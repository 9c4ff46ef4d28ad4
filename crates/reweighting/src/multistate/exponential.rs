//! exp of whole rows, without a branch, so that the compiler uses vector instructions.

use std::f64::consts::LOG2_E;

use fearless_simd::{Level, dispatch};

/// Below this exponent a term counts as 0. Products of two terms then stay clear of subnormal numbers.
const NEGLIGIBLE: f64 = -100.0;
/// Adding it rounds to a whole number, which then stands in the lowest bits.
const ROUNDER: f64 = 6_755_399_441_055_744.0;
/// ln 2 in two parts. The first is so short that its whole multiples are exact.
const LN_2: [f64; 2] = [0.693_145_751_953_125, 1.428_606_820_309_417_3e-6];
/// 1/n!, which is enough for |x| ≤ ln 2/2.
const TAYLOR: [f64; 13] = {
    let (mut terms, mut n) = ([1.0; 13], 1);
    while n < terms.len() {
        terms[n] = terms[n - 1] / n as f64;
        n += 1;
    }
    terms
};

#[inline(always)]
fn exp(x: f64) -> f64 {
    let rounded = x * LOG2_E + ROUNDER;
    let halvings = rounded - ROUNDER;
    let rest = x - halvings * LN_2[0] - halvings * LN_2[1];
    // Two short chains of products keep the processor busier than one long one.
    let (square, [mut even, mut odd]) = (rest * rest, [TAYLOR[12], 0.0]);
    for power in [10, 8, 6, 4, 2, 0] {
        (even, odd) = (even * square + TAYLOR[power], odd * square + TAYLOR[power + 1]);
    }
    let value = (even + odd * rest) * f64::from_bits(rounded.to_bits().wrapping_add(1023) << 52);
    if x > NEGLIGIBLE { value } else { 0.0 }
}

#[inline(always)]
fn exp_all(values: &mut [f64]) -> bool {
    let counts = values.iter().fold(false, |any, &value| any | (value > NEGLIGIBLE));
    if counts {
        for value in values {
            *value = exp(*value);
        }
    }
    counts
}

/// Takes exp of `values` that are at most about 0. If all are negligible, it leaves them and gives false.
pub(super) fn exponentiate(values: &mut [f64]) -> bool {
    dispatch!(Level::new(), _simd => exp_all(values))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_is_right_to_the_last_bits() {
        let exponents = Vec::from_iter((-100..99_000).map(|step| -1.01e-3 * f64::from(step)));
        let mut values = [&exponents[..], &[-101.0, f64::NEG_INFINITY]].concat();
        assert!(exponentiate(&mut values) && values.ends_with(&[0.0, 0.0]));
        assert!(
            exponents.iter().zip(values).all(|(x, value)| (value / x.exp() - 1.0).abs() < 1e-15)
        );
    }
}
