//! The table `windows`: what the usual estimators of τ would give on runs of a chosen length.

use ladderlift_autocorrelation::{Window, windowed_times};
use ladderlift_tables::records::WindowedTau;

/// The fixed windows end at these lags, in iterations.
const CUT_OFFS: [usize; 3] = [100, 1000, 10_000];
const MOST_RUNS: usize = 32;
/// With fewer runs, their scatter is too uncertain to be the error.
const ENOUGH_RUNS: usize = 8;
/// Thinned rows stand for the whole C(t) only if τ spans this many.
const ROWS_IN_TAU: f64 = 3.0;

/// Each window's mean over runs of `iterations`, with the error of a single run.
pub(crate) fn by_windows(
    observable: &str,
    chains: &[Vec<f64>],
    record_every: usize,
    iterations: usize,
) -> Vec<WindowedTau> {
    let windows = [&[Window::Sokal, Window::FirstZero], &CUT_OFFS.map(Window::Fixed)[..]].concat();
    let runs = runs(chains, (iterations / record_every).max(1));
    let times = runs.iter().filter_map(|run| windowed_times(run, record_every, &windows).ok());
    let times: Vec<Vec<(f64, f64)>> = times.collect();
    let count = times.len() as f64;
    type Run = [(f64, f64)];
    let mean = |of: &dyn Fn(&Run) -> f64| times.iter().map(|run| of(run)).sum::<f64>() / count;
    let resolved = record_every == 1 || mean(&|run| run[0].0) >= ROWS_IN_TAU * record_every as f64;
    let mut rows = Vec::new();
    for (index, window) in windows.into_iter().enumerate() {
        let tau = mean(&|run| run[index].0);
        let error = if times.len() >= ENOUGH_RUNS {
            (mean(&|run| (run[index].0 - tau).powi(2)) * count / (count - 1.0)).sqrt()
        } else {
            mean(&|run| run[index].1)
        };
        let [tau, tau_error] = [tau, error].map(|value| if resolved { value } else { f64::NAN });
        let (runs, reliable) = (times.len(), tau.is_finite());
        let mut push = |variant: String, tau: f64| {
            rows.push(WindowedTau {
                observable: observable.into(),
                variant,
                tau,
                tau_error,
                runs,
                reliable,
            });
        };
        push(window.to_string(), tau);
        if window == Window::FirstZero {
            push(format!("{window}, with C(0) in the sum"), tau + 2.0);
        }
    }
    rows
}

/// Runs of `rows` rows: stretches of long chains, or sets of short ones. None if all are too few.
fn runs(chains: &[Vec<f64>], rows: usize) -> Vec<Vec<&[f64]>> {
    let length = chains[0].len().min(rows).max(1);
    let stretches: Vec<&[f64]> =
        chains.iter().flat_map(|chain| chain.chunks_exact(length)).collect();
    stretches.chunks_exact(rows.div_ceil(length)).take(MOST_RUNS).map(Vec::from).collect()
}
