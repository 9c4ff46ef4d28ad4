//! Cases of one model sample one distribution, so each is a check on the others.
//!
//! A run that never met a basin looks well mixed by itself. It is found out by another that did.

use ladderlift_autocorrelation::Period;

use super::checked::Checked;
use super::target::Judged;
use crate::spread::spread_rows;

const ROWS: usize = 4096;
/// A case is set beside at most so many others.
const PEERS: usize = 16;
/// A case has missed a region if it has at most the first share of its rows there, and another
/// case has the second.
const MISSED: [(f64, f64); 2] = [(0.001, 0.01), (0.01, 0.05)];
const FEWEST_ROWS: usize = 5;
/// Cases are compared between these quantiles of the energy. At one energy all rungs are alike,
/// and the hottest rows, whose tails are widest, stay out.
const ENERGIES: (f64, f64) = (0.01, 0.8);
/// Velocities do differ between rungs, so β may lie only this share outside the case's own range.
const NEAR: f32 = 0.05;
/// Two results may differ by so many standard errors. Those of a few blocks have long tails.
const DIFFERENT: f64 = 6.0;

/// Some of a case's rows, and its results.
#[derive(Default)]
pub struct CaseSummary {
    betas: Vec<f32>,
    energies: Vec<f32>,
    columns: Vec<(String, Vec<f32>)>,
    results: Vec<(String, Judged)>,
}

fn some_rows(values: &[f64]) -> impl Iterator<Item = f64> {
    spread_rows(values.len(), ROWS).map(|row| values[row])
}

fn sorted(values: &[f32]) -> impl Fn(f64) -> f32 + use<> {
    let mut values = values.to_vec();
    values.sort_by(f32::total_cmp);
    move |share| values[(share * (values.len() - 1) as f64).round() as usize]
}

impl CaseSummary {
    pub fn set_betas(&mut self, rows: usize, beta: impl Fn(usize) -> f64) {
        self.betas = spread_rows(rows, ROWS).map(|row| beta(row) as f32).collect();
    }

    pub fn set_energies(&mut self, energies: &[f64]) {
        self.energies = some_rows(energies).map(|energy| energy as f32).collect();
    }

    /// All the cases of a model add the same columns, and the same results, in the same order.
    pub fn add_column(&mut self, name: &str, values: &[f64], period: Option<Period>) {
        let parts = |value| period.map_or((value, 0.0), |own| own.sine_and_cosine(value));
        let (first, second) =
            some_rows(values).map(parts).map(|(a, b)| (a as f32, b as f32)).unzip();
        self.columns.push((name.into(), first));
        self.columns.extend(period.map(|_| (name.into(), second)));
    }

    pub fn add_result(&mut self, name: &str, result: Judged) {
        self.results.push((name.into(), result));
    }

    /// A column, and one of the `peers` that often reaches values of it which this case does not.
    fn missed<'n>(&self, peers: &[(&'n str, &Self)]) -> Option<(&str, &'n str)> {
        let energy = (!self.energies.is_empty()).then(|| sorted(&self.energies))?;
        let energies = energy(ENERGIES.0)..=energy(ENERGIES.1);
        let [low, high] = [0.0, 1.0].map(sorted(&self.betas));
        let betas = low - NEAR * low.abs()..=high + NEAR * high.abs();
        let comparable = |(_, peer): &(&str, &Self)| {
            let is_near = |&row: &usize| {
                energies.contains(&peer.energies[row]) && betas.contains(&peer.betas[row])
            };
            Vec::from_iter((0..peer.energies.len()).filter(is_near))
        };
        let comparable = Vec::from_iter(peers.iter().map(comparable));
        self.columns.iter().enumerate().find_map(|(index, (name, values))| {
            let mean = |of: &dyn Fn(f64) -> f64| {
                values.iter().map(|&value| of(value.into())).sum::<f64>() / values.len() as f64
            };
            let (centre, quantile) = (mean(&|value| value), sorted(values));
            let spread = mean(&|value| (value - centre).powi(2)).sqrt() as f32;
            let reaches_further = |((_, peer), rows): &(&(&str, &Self), &Vec<usize>)| {
                MISSED.into_iter().any(|(own, other)| {
                    let reached = quantile(own) - spread..=quantile(1.0 - own) + spread;
                    let values = rows.iter().map(|&row| peer.columns[index].1[row]);
                    let beyond = values.filter(|value| !reached.contains(value)).count();
                    beyond >= FEWEST_ROWS && beyond as f64 >= other * rows.len() as f64
                })
            };
            Some((name.as_str(), peers.iter().zip(&comparable).find(reaches_further)?.0.0))
        })
    }

    /// A reliable result that differs from most of the `peers`' reliable ones, and one of those peers.
    fn contradicted<'n>(&self, peers: &[(&'n str, &Self)]) -> Option<(&str, &'n str)> {
        let mut reliable = self.results.iter().enumerate().filter(|(_, own)| own.1.reliable);
        reliable.find_map(|(index, (name, own))| {
            let others = peers.iter().map(|(peer, summary)| (*peer, summary.results[index].1));
            let differs = |(_, other): &(&str, Judged)| {
                let rounding = 1e-6 * own.value.abs();
                (own.value - other.value).abs()
                    > DIFFERENT * libm::hypot(own.error, other.error) + rounding
            };
            let (against, with): (Vec<_>, Vec<_>) =
                others.filter(|other| other.1.reliable).partition(differs);
            (against.len() > with.len()).then(|| (name.as_str(), against[0].0))
        })
    }
}

impl Checked<'_> {
    /// Adds some of the rows to the `summary` by which other cases check this one.
    pub fn summarise(&self, summary: &mut CaseSummary) {
        summary.set_betas(self.run.rungs.len(), |row| self.run.betas[self.run.rungs[row] as usize]);
        summary.set_energies(&self.blocks.energies);
        for own in &self.blocks.quantities {
            summary.add_column(&own.name, own.values, own.period);
        }
    }
}

/// For each of the named `cases` of one model, why the others cast doubt on it, if they do.
pub fn contradictions(cases: &[(String, CaseSummary)]) -> Vec<Option<String>> {
    let of_case = |(index, (_, summary)): (usize, &(String, CaseSummary))| {
        let step = (cases.len() - 1).div_ceil(PEERS).max(1);
        let peers =
            (1..cases.len()).step_by(step).map(|offset| &cases[(index + offset) % cases.len()]);
        let peers = Vec::from_iter(peers.map(|(name, summary)| (name.as_str(), summary)));
        let missed = summary.missed(&peers).map(|(name, peer)| {
            format!("it hardly met a range of `{name}` that {peer} visits, so it has not mixed; run longer")
        });
        missed.or_else(|| {
            let (name, peer) = summary.contradicted(&peers)?;
            Some(format!(
                "its {name} differs from that of {peer}, so one of them has not mixed; run longer"
            ))
        })
    };
    cases.iter().enumerate().map(of_case).collect()
}
