//! The samples of a run, with their τ and their reweighting.

use ladderlift_autocorrelation::{OtherVariables, Time, TimedVariable, Wording};
use ladderlift_reweighting::{Checked, Estimate, Judged, Quantity, Target, Tempered, end_to_end};
use ladderlift_tempering::Ladder;

use crate::error::ExperimentError;

/// The burn-in is a share of the iterations.
const DROP_START: &str = "more `iterations`";

/// What an [`Experiment`](crate::Experiment) sampled. Its observables are `beta`, `energy` and the model's own.
#[derive(Clone, Debug)]
pub struct Samples {
    pub(crate) ladder: Ladder,
    /// Why the ladder or its weights are in doubt.
    pub(crate) doubt: Option<String>,
    pub(crate) names: Vec<String>,
    /// The length of a chain. The other fields hold one chain after another, or one replica.
    pub(crate) length: usize,
    pub(crate) rungs: Vec<u32>,
    /// The replicas of an ensemble; 1 under a kernel.
    pub(crate) replicas: usize,
    pub(crate) columns: Vec<Vec<f64>>,
}

impl Samples {
    /// The ladder, with the weights that were learned.
    pub fn ladder(&self) -> &Ladder {
        &self.ladder
    }

    /// An observable's values, chain by chain, or replica by replica of each ensemble in turn.
    pub fn series(&self, observable: &str) -> Result<Vec<&[f64]>, ExperimentError> {
        Ok(self.columns[self.place(observable)?].chunks(self.length).collect())
    }

    /// An observable's τ, in iterations. It is in doubt if a variable that it depends on has not mixed.
    pub fn tau(&self, observable: &str) -> Result<Time, ExperimentError> {
        let variable = |name: &String| Ok(TimedVariable::new(name, &self.series(name)?));
        let variables =
            self.names.iter().map(variable).collect::<Result<Vec<_>, ExperimentError>>()?;
        let own = &variables[self.place(observable)?];
        let others = OtherVariables { variables: &variables, are_states: true };
        Ok(own.judge(&self.series(observable)?, others, Wording::numbered(DROP_START))?.0)
    }

    /// −ln Z at `beta`, less that of the first rung. From β = 0 to 1, it is −ln of a posterior's evidence.
    ///
    /// It is NaN where it is known to be wrong, and [`doubts`](Self::doubts) then says why.
    pub fn free_energy(&self, beta: f64) -> Result<Estimate, ExperimentError> {
        self.reweighted(beta, |_, target| target.free_energy())
    }

    /// An observable's mean at `beta`, from the samples of all rungs; or NaN, as for a free energy.
    pub fn average(&self, observable: &str, beta: f64) -> Result<Estimate, ExperimentError> {
        let place = self.place(observable)?;
        self.reweighted(beta, |checked, target| match place {
            0 => Judged { value: beta, error: 0.0, reliable: true },
            1 => target.energy(),
            own => target.average(&checked.observables(own - 1)[own - 2]),
        })
    }

    /// Reasons to distrust the free energies and averages; empty if there are none.
    pub fn doubts(&self) -> Vec<String> {
        let found = self.checked(|checked| {
            let mut last = checked.at(self.ladder.betas()[self.ladder.betas().len() - 1]);
            last.free_energy();
            let observables = checked.observables(self.names.len() - 2);
            let own = observables.iter().filter_map(|own| own.warning(false));
            Vec::from_iter(checked.doubts().cloned().chain(last.warnings).chain(own))
        });
        let found = found.unwrap_or_else(|error| vec![error.to_string()]);
        self.doubt.iter().cloned().chain(found).collect()
    }

    fn place(&self, observable: &str) -> Result<usize, ExperimentError> {
        let index = self.names.iter().position(|name| name == observable);
        index.ok_or_else(|| ExperimentError::UnknownObservable(observable.into()))
    }

    fn checked<T>(
        &self,
        use_it: impl FnOnce(&Checked<'_>) -> T,
    ) -> Result<T, ladderlift_reweighting::Error> {
        let run = Tempered {
            betas: self.ladder.betas().into(),
            rungs: self.rungs.clone(),
            energies: &self.columns[1],
            potentials: None,
            bias: None,
            work: None,
            has_forbidden: false,
            chains: end_to_end(self.rungs.chunks(self.length).map(<[u32]>::len)),
            replicas: self.replicas,
            boltzmann: None,
        };
        let own = self.names.iter().zip(&self.columns).skip(2);
        let quantities = own.map(|(name, values)| Quantity::new(name, values)).collect();
        let blocks = run.blocks(&self.names[1], quantities, Wording::numbered(DROP_START));
        Ok(use_it(&Checked::new(&run, &blocks)?))
    }

    fn reweighted(
        &self,
        beta: f64,
        estimate: impl FnOnce(&Checked<'_>, &mut Target<'_>) -> Judged,
    ) -> Result<Estimate, ExperimentError> {
        self.checked(|checked| {
            let mut target = checked.at(beta);
            let Judged { value, error, .. } = estimate(checked, &mut target);
            target.doubt.map_or(Ok(Estimate { value, error }), |doubt| {
                Err(ExperimentError::Unsupported(doubt))
            })
        })?
    }
}
