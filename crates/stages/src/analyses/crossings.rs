//! On which rungs an observable crosses between its slow states.

use ladderlift_autocorrelation::{SlowStates, slices};
use ladderlift_tables::records::{CROSS, StateCrossings};
use ladderlift_tables::store::Failure;

use crate::analyses::case_samples::Samples;

impl Samples<'_> {
    /// A row for each rung, and for each of these `observables` that has slow states.
    pub(crate) fn crossings(&self, observables: &[String]) -> Result<Vec<StateCrossings>, Failure> {
        // Thinned rows do not tell which rungs a chain was on between them.
        if self.case.rungs == 0 || (self.run.record_every > 1 && self.case.kernel != "fixed") {
            return Ok(Vec::new());
        }
        // The hills of β and of the energies are those of the rungs.
        let ladders_own =
            [self.system.parameter().name, self.conjugate(), "total_energy", "energy", CROSS];
        let follows_the_rung =
            |name: &str| ladders_own.contains(&name) || self.system.scaled_energy() == Some(name);
        let (mut table, mut rungs) = (Vec::new(), Vec::new());
        for name in observables.iter().filter(|name| !follows_the_rung(name)) {
            let chains = self.series(name)?;
            let Some(states) = SlowStates::find(&slices(&chains), self.system.period(name)) else {
                continue;
            };
            if rungs.is_empty() {
                rungs = self.rungs()?;
            }
            let first = table.len();
            table.extend(self.betas().iter().enumerate().map(|(rung, &beta)| StateCrossings {
                observable: name.clone(),
                rung,
                beta,
                states: states.count(),
                ..StateCrossings::default()
            }));
            let (rows, mut rest) = (&mut table[first..], &rungs[..]);
            for chain in &chains {
                let own;
                (own, rest) = rest.split_at(chain.len());
                own.iter()
                    .for_each(|&rung| rows[rung as usize].iterations += self.run.record_every);
                passages(&states, chain).for_each(|row| rows[own[row] as usize].crossings += 1);
            }
        }
        Ok(table)
    }
}

/// For each crossing in a `chain`, the row that first lies on the new side for good.
///
/// The row that reaches the new core may be much colder, since a hot rung keeps between the cores.
fn passages<'a>(states: &'a SlowStates, chain: &'a [f64]) -> impl Iterator<Item = usize> {
    let (mut last, mut entered) = (None, 0);
    states.along(chain).enumerate().filter_map(move |(row, state)| {
        if row > 0 && states.basin(chain[row]) != states.basin(chain[row - 1]) {
            entered = row;
        }
        last.replace(state).is_some_and(|last| last != state).then_some(entered)
    })
}
