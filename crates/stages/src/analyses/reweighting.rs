//! What `averages` and `profile` share: one case's samples, solved and checked.

use ladderlift_reweighting::{Checked, Potentials, Quantity, Tempered, end_to_end};
use ladderlift_tables::records::{BIAS, CROSS, WORK};
use ladderlift_tables::store::Failure;
use ladderlift_tempering::Path;

use crate::analyses::case_samples::Samples;
use crate::analyses::per_case::Findings;

impl Samples<'_> {
    /// Gives `use_it` the solution, whose quantities are these `observables` in this order.
    pub(crate) fn checked<T>(
        &self,
        observables: &[String],
        use_it: impl FnOnce(&Checked<'_>) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        let flat = |name: &str| Ok::<_, Failure>(self.series(name)?.concat());
        let further = |name| self.system.has_energy_term(name).then(|| flat(name)).transpose();
        let series = self.series(self.conjugate())?;
        let (chains, energies) = (end_to_end(series.iter().map(Vec::len)), series.concat());
        drop(series);
        let (bias, work) = (further(BIAS)?, further(WORK)?);
        let path = self.system.path();
        let cross = (path != Path::Straight).then(|| flat(CROSS)).transpose()?;
        let potentials = cross.as_deref().map(|cross| {
            Potentials(
                self.betas()
                    .iter()
                    .map(|&beta| vec![(beta, &energies[..]), (path.bend(beta), cross)])
                    .collect(),
            )
        });
        let run = Tempered {
            betas: self.betas().into(),
            rungs: self.rungs()?,
            energies: &energies,
            potentials,
            bias: bias.as_deref(),
            work: work.as_deref(),
            has_forbidden: self.system.has_forbidden(),
            chains,
            replicas: self.replicas(),
            boltzmann: self.system.boltzmann(),
        };
        let columns = observables.iter().map(|name| flat(name)).collect::<Result<Vec<_>, _>>()?;
        let quantities = observables.iter().zip(&columns).map(|(name, values)| Quantity {
            period: self.system.period(name),
            energy_unit: self.system.energy_unit(),
            doubt: self.lineage.doubts.periodic.get(name).cloned(),
            ..Quantity::new(name, values)
        });
        let blocks = run.blocks(self.conjugate(), quantities.collect(), self.wording());
        let mut checked = Checked::new(&run, &blocks)
            .map_err(|error| Failure::other(format!("{}: {error}", self.case)))?;
        self.contradiction.iter().for_each(|cause| checked.doubt(cause.clone()));
        for (name, values) in observables.iter().zip(&columns) {
            // The rows cannot show what depends on a variable that stays in one basin throughout.
            self.trap(name, values, &run.chains)?
                .into_iter()
                .for_each(|cause| checked.doubt(cause));
        }
        use_it(&checked)
    }

    /// These observables, and then the others, which may show that these have not mixed.
    pub(crate) fn led_by(&self, first: &[&str]) -> Vec<String> {
        let others = self.lineage.observables[2..].iter().map(String::as_str);
        let others = others.filter(|name| !first.contains(name));
        first.iter().copied().chain(others).map(String::from).collect()
    }

    /// The first reason to distrust all that is reweighted.
    pub(crate) fn doubt_of_reweighting(&self) -> Result<Option<String>, Failure> {
        self.checked(&[], |checked| Ok(checked.doubts().next().cloned()))
    }
}

impl Findings<'_> {
    /// Warns of all that casts doubt on the whole solution, and keeps its rows for the other cases.
    pub(crate) fn take_in(&mut self, checked: &Checked<'_>, samples: &Samples<'_>) {
        checked.doubts().for_each(|doubt| self.warn(doubt));
        if samples.run.chains == 1 && samples.run.imported.is_none() {
            self.warn(
                "a single chain's errors cannot show a state that it never reached; add chains",
            );
        }
        self.witness.iter_mut().for_each(|witness| checked.summarise(witness));
    }
}
