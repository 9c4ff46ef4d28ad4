//! ln Z and its error, from the bridges between neighbours.

use ladderlift_autocorrelation::{Doubt, Error, Time, integrated_time, slices};

use super::ladder::Bridge;
use super::record::ThinnedRows;

/// A rough τ does no harm if its upper end still leaves so many effective samples.
const PLENTY: f64 = 200.0;

/// Why a series should not be trusted, if there is a reason.
pub(super) fn doubt_of(time: &Time) -> Option<Doubt> {
    let has_plenty = time.samples as f64 > PLENTY * (time.tau + 2.0 * time.error);
    match time.doubt? {
        Doubt::Imprecise if has_plenty => None,
        // Its advice is to drop rows, which only a longer run does here.
        Doubt::Unsettled => Some(Doubt::Disagreement),
        doubt => Some(doubt),
    }
}

pub(super) struct Evidence {
    /// ln(Z_upper/Z_lower) of each pair of neighbours; NaN where they share no sample.
    pub(super) log_ratios: Vec<f64>,
    /// The fewest samples that any neighbours share.
    pub(super) fewest_shared: f64,
    pub(super) error: f64,
    pub(super) doubt: Option<Doubt>,
}

impl Evidence {
    /// A row of the `sums` has, chain after chain, the upward and the downward term of each bridge.
    pub(super) fn new(bridges: &[Bridge], sums: &ThinnedRows, chains: usize) -> Self {
        let (rows, width) = (sums.counted(), 2 * bridges.len());
        let mut totals = vec![0.0; width];
        for terms in rows.iter().flat_map(|row| row.chunks(width)) {
            totals.iter_mut().zip(terms).for_each(|(total, term)| *total += term);
        }
        let log_ratio = |(bridge, total): (&Bridge, &[f64])| match total[0].min(total[1]) >= 1.0 {
            true => bridge.log_ratio + libm::log(total[0] / total[1]),
            false => f64::NAN,
        };
        // The mean of these influences moves as ln Z does. One series spans all the rungs of an
        // ensemble, since its swaps correlate them.
        let samples = (rows.len() * chains) as f64;
        let influence = |terms: &[f64]| {
            let pairs = terms.chunks(2).zip(totals.chunks(2));
            samples * pairs.map(|(own, all)| own[0] / all[0] - own[1] / all[1]).sum::<f64>()
        };
        let series = Vec::from_iter((0..chains).map(|chain| {
            Vec::from_iter(rows.iter().map(|row| influence(&row[chain * width..][..width])))
        }));
        let means = series.iter().map(|own| own.iter().sum::<f64>() / rows.len() as f64);
        let by_chains =
            (means.map(|mean| mean * mean).sum::<f64>() / (chains * (chains - 1)) as f64).sqrt();
        let (by_time, doubt) = match integrated_time(&slices(&series)) {
            Ok(time) => (time.mean_error, doubt_of(&time)),
            Err(Error::TooFewValues { .. }) => (f64::NAN, Some(Doubt::TooShort)),
            Err(_) => (f64::NAN, None),
        };
        Self {
            log_ratios: bridges.iter().zip(totals.chunks(2)).map(log_ratio).collect(),
            fewest_shared: totals.iter().copied().fold(f64::INFINITY, f64::min),
            // The scatter of a few chains is rough, and τ can miss a slow tail. Each guards the other.
            // Student's factor makes two errors of the first cover as often as two exact ones.
            error: (by_chains * (1.0 + 1.3 / (chains - 1) as f64)).max(by_time),
            doubt,
        }
    }
}
