//! On which rungs an observable crosses between its slow states.

use ladderlift_autocorrelation::{SlowStates, slices};
use ladderlift_tables::records::StateCrossings;
use ladderlift_tables::store::Failure;

use crate::analyses::case_samples::Samples;

impl Samples<'_> {
    /// A row for each rung, and for each of these `observables` that has slow states.
    pub(crate) fn crossings(&self, observables: &[String]) -> Result<Vec<StateCrossings>, Failure> {
        // The hills of β and of the energies are those of the rungs.
        let ladders_own = [self.system.parameter().name, self.conjugate(), "total_energy"];
        let follows_the_rung =
            |name: &str| ladders_own.contains(&name) || self.system.scaled_energy() == Some(name);
        let (mut table, mut rungs) = (Vec::new(), Vec::new());
        for name in observables.iter().filter(|name| self.case.rungs > 0 && !follows_the_rung(name))
        {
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
            let mut rungs = rungs.iter();
            for chain in &chains {
                let mut last = None;
                for (state, &rung) in states.along(chain).zip(rungs.by_ref()) {
                    let row = &mut table[first + rung as usize];
                    row.crossings +=
                        u64::from(last.replace(state).is_some_and(|last| last != state));
                    row.iterations += self.run.record_every;
                }
            }
        }
        Ok(table)
    }
}
