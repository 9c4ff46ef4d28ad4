//! What a pilot's rows show of an observable, summed over groups of neighbouring rungs.
//!
//! A crossing belongs to the rungs on which the way was made, and not to that on which the next core
//! was reached: a hot rung may have no cores at all. So each step counts by the membership that it
//! gains in another state than the last. A failed crossing then adds up to 0, and a whole one to 1.

use ladderlift_autocorrelation::SlowStates;
use ladderlift_reweighting::Tempered;
use nalgebra::{DMatrix, DVector};

use crate::observable::Column;
use crate::observable::membership::Ramps;

const MOST_GROUPS: usize = 32;

pub(crate) struct Group {
    /// The mean β of its rows.
    pub(crate) beta: f64,
    /// Each basin's rows, and the observable's mean over them.
    pub(crate) rows: DVector<f64>,
    pub(crate) means: DVector<f64>,
    /// The variance about those means.
    pub(crate) variance: f64,
    /// The membership of j with which the steps began, after the state i.
    starts: DMatrix<f64>,
    /// The membership of j that those steps gained.
    net: DMatrix<f64>,
}

pub(crate) struct Counts {
    pub(crate) groups: Vec<Group>,
    /// Each row's group, and its basin.
    pub(crate) rows: Vec<(u8, u8)>,
    /// The whole crossings from one core to another.
    pub(crate) crossings: DMatrix<f64>,
}

impl Counts {
    /// The `states` are those of the `coordinate`, and the means those of the `values`.
    pub(crate) fn new(
        run: &Tempered<'_>,
        states: Option<&SlowStates>,
        coordinate: Column<'_>,
        values: &[f64],
    ) -> Self {
        let (size, rungs) = (states.map_or(1, SlowStates::count), run.betas.len());
        let (column, square) = (DVector::zeros(size), DMatrix::zeros(size, size));
        let empty = |_| Group {
            beta: 0.0,
            rows: column.clone(),
            means: column.clone(),
            variance: 0.0,
            starts: square.clone(),
            net: square.clone(),
        };
        let (mut groups, mut crossings) =
            (Vec::from_iter((0..rungs.min(MOST_GROUPS)).map(empty)), square.clone());
        let ramps = states.map(|states| Ramps::new(states, coordinate.period));
        let place = |(&rung, &value): (&u32, &f64)| {
            let group = rung as usize * groups.len() / rungs;
            (group as u8, ramps.as_ref().map_or(0, |ramps| ramps.at(value).basin()) as u8)
        };
        let rows = Vec::from_iter(run.rungs.iter().zip(coordinate.values).map(place));
        for (row, &(group, basin)) in rows.iter().enumerate() {
            let group = &mut groups[usize::from(group)];
            group.beta += run.betas[run.rungs[row] as usize];
            group.rows[usize::from(basin)] += 1.0;
            group.means[usize::from(basin)] += values[row];
            group.variance += values[row].powi(2);
        }
        for group in &mut groups {
            let (all, sums) = (group.rows.sum().max(1.0), group.means.clone());
            group.means = sums.zip_map(&group.rows, |sum, rows| sum / rows.max(1.0));
            group.variance = (group.variance - sums.dot(&group.means)).max(0.0) / all;
            group.beta /= all;
        }
        let Some((states, ramps)) = states.zip(ramps) else {
            return Self { groups, rows, crossings };
        };
        for chain in run.chains.iter().filter(|chain| !chain.is_empty()) {
            let values = &coordinate.values[chain.clone()];
            let mut before = ramps.at(values[0]);
            let mut last = before.basin();
            // A row's steps ran on its own rung, and began from the row before it.
            for (&value, &(group, _)) in values.iter().zip(&rows[chain.clone()]).skip(1) {
                let (group, after) = (&mut groups[usize::from(group)], ramps.at(value));
                for ((from, had), (to, has)) in before.shares().into_iter().zip(after.shares()) {
                    group.starts[(last, from)] += had;
                    group.net[(last, from)] -= had * f64::from(from != last);
                    group.net[(last, to)] += has * f64::from(to != last);
                }
                (before, last) = (after, if after.is_whole() { after.state } else { last });
            }
            for (from, to) in states.along(values).zip(states.along(values).skip(1)) {
                crossings[(from, to)] += f64::from(from != to);
            }
        }
        Self { groups, rows, crossings }
    }

    /// The whole crossings into and out of each state.
    pub(crate) fn crossings_by_state(&self) -> impl Iterator<Item = usize> {
        (0..self.crossings.nrows())
            .map(|at| (self.crossings.row(at).sum() + self.crossings.column(at).sum()) as usize)
    }

    /// The part of the values' variance that the states explain on their rungs.
    pub(crate) fn variance_between_states(&self) -> f64 {
        let squares = |Group { rows, means, .. }: &Group| {
            rows.dot(&means.map(|own| own * own)) - rows.dot(means).powi(2) / rows.sum()
        };
        self.visited().map(squares).sum::<f64>() / self.rows.len() as f64
    }

    pub(crate) fn subtract_means(&self, values: &mut [f64]) {
        for (value, &(group, basin)) in values.iter_mut().zip(&self.rows) {
            *value -= self.groups[usize::from(group)].means[usize::from(basin)];
        }
    }

    /// The groups that have rows.
    pub(crate) fn visited(&self) -> impl Iterator<Item = &Group> + Clone {
        self.groups.iter().filter(|group| group.rows.sum() > 0.0)
    }
}

impl Group {
    /// The crossings between two states, either way.
    pub(crate) fn crossings(&self, [i, j]: [usize; 2]) -> f64 {
        self.net[(i, j)] + self.net[(j, i)]
    }

    /// As many crossings are expected if each step settles the pair afresh, with these `shares`.
    pub(crate) fn trials(&self, [i, j]: [usize; 2], shares: &DVector<f64>) -> f64 {
        let from =
            |i: usize, j: usize| self.starts[(i, i)] * shares[j] - self.starts[(i, j)] * shares[i];
        (from(i, j) + from(j, i)) / (shares[i] + shares[j])
    }
}
