//! Sums in a fixed order, so that every processor gives the same bits.
//!
//! What is inlined into a `dispatch!` gets the processor's widest instructions.

const LANES: usize = 8;

#[inline(always)]
pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    let length = a.len().min(b.len());
    let ((a, a_rest), (b, b_rest)) = (a[..length].as_chunks(), b[..length].as_chunks());
    let mut sums = [0.0; LANES];
    for (a, b) in a.iter().zip(b) {
        let (a, b): (&[f64; LANES], &[f64; LANES]) = (a, b);
        (0..LANES).for_each(|lane| sums[lane] += a[lane] * b[lane]);
    }
    sums.iter().sum::<f64>() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f64>()
}

#[inline(always)]
pub(crate) fn add_scaled(sum: &mut [f64], factor: f64, term: &[f64]) {
    for (sum, term) in sum.iter_mut().zip(term) {
        *sum += factor * term;
    }
}

#[inline(always)]
pub(crate) fn add_products(sums: &mut [f64], a: &[f64], b: &[f64]) {
    for ((sum, a), b) in sums.iter_mut().zip(a).zip(b) {
        *sum += a * b;
    }
}

/// Takes the orthonormal `basis` out of `vector`, and scales the rest to length 1.
///
/// Returns its coefficients, and last the length of the rest.
pub(crate) fn orthonormalise(vector: &mut [f64], basis: &[Vec<f64>]) -> Vec<f64> {
    let mut coefficients = vec![0.0; basis.len()];
    // The second pass removes what rounding left.
    for _ in 0..2 {
        for (coefficient, axis) in coefficients.iter_mut().zip(basis) {
            let along = dot(vector, axis);
            add_scaled(vector, -along, axis);
            *coefficient += along;
        }
    }
    let length = dot(vector, vector).sqrt();
    vector.iter_mut().for_each(|value| *value /= length.max(f64::MIN_POSITIVE));
    coefficients.push(length);
    coefficients
}
