//! The jackknife: a standard error from how an estimate moves when each group of samples is left out.

/// √((G − 1)/G · Σ (θ_g − `centre`)²), for the `replicates` θ_g that each lack one of G equal groups.
pub fn error_about(centre: f64, replicates: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = replicates.len() as f64;
    let scatter: f64 = replicates.map(|value| (value - centre) * (value - centre)).sum();
    (scatter * (count - 1.0) / count).sqrt()
}

/// The error about the mean of the `replicates`.
pub fn error(replicates: impl Iterator<Item = f64>) -> f64 {
    let replicates = Vec::from_iter(replicates);
    error_about(replicates.iter().sum::<f64>() / replicates.len() as f64, replicates.into_iter())
}

/// The same to first order, for groups that have unequal `shares` of the samples; NaN for one group.
///
/// A group's influence is the estimate's derivative by the logarithm of that group's weight. Leaving
/// it out moves the estimate by −influence/(1 − share), so σ² = Σ influence²/(1 − share).
pub fn linearised_error(influences: &[f64], shares: &[f64]) -> f64 {
    let terms = influences.iter().zip(shares);
    let variance: f64 = terms.map(|(influence, share)| influence * influence / (1.0 - share)).sum();
    if shares.len() < 2 { f64::NAN } else { variance.sqrt() }
}
