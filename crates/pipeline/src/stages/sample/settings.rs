//! The keys of a `sample` stage.

use ladderlift_sampling::{Schedule, Start};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::case::CaseId;
use crate::input::{Count, List, Node, Problem, limits};
use crate::stage::{Lineage, RunLength};
use crate::stages::selection::{Deviation, FlipName, KernelName, Sizes, fully_lifted, sweep};

const WITNESSED_MOVES: u64 = 32;

type Iterations<const MIN: u64> = Count<MIN, { limits::ITERATIONS }>;

/// Tempering runs for every combination of kernel, δ and ladder.
#[derive(Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct Settings {
    /// The `weights` stage, which gives the model and the ladders.
    pub(super) weights: String,
    /// The move on the ladder. A list is a sweep.
    kernel: List<KernelName>,
    /// δ of the lifted kernels, from 0 to 1. A list is a sweep.
    #[serde(default = "fully_lifted")]
    delta: List<Deviation>,
    /// The flip of the lifted kernels (tcv).
    flip: Option<FlipName>,
    /// Which of the ladders to use (all).
    rungs: Option<Sizes>,
    /// Steps between two rung moves, Γ.
    steps: Count<1, { limits::STEPS }>,
    /// Iterations of each chain, after the burn-in. Raising it extends a finished run.
    iterations: Iterations<1>,
    /// Independent chains of each case.
    #[serde(default)]
    chains: Count<1, { limits::CHAINS }>,
    /// Where the chains start.
    #[serde(default)]
    pub(super) start: StartName,
    /// Iterations on the first rung, before the burn-in (100, or 0 from the coldest or hottest rung).
    equilibration: Option<Iterations<0>>,
    /// Iterations with rung moves that are discarded.
    #[serde(default)]
    burn_in: Iterations<0>,
    /// Iterations between two rows.
    #[serde(default)]
    record_every: Iterations<1>,
    /// Steps between two measurements for averages (once a row).
    measure_every: Option<Count<1, { limits::STEPS }>>,
    /// For a molecule: iterations between two frames of each chain's DCD file (none).
    trajectory_every: Option<Iterations<1>>,
}

#[derive(Clone, Copy, Default, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub(super) enum StartName {
    #[default]
    Uniform,
    Spread,
    Coldest,
    Hottest,
}

impl From<StartName> for Start {
    fn from(name: StartName) -> Self {
        match name {
            StartName::Uniform => Self::Uniform,
            StartName::Spread => Self::Spread,
            StartName::Coldest => Self::Coldest,
            StartName::Hottest => Self::Hottest,
        }
    }
}

impl Settings {
    /// Checks the keys against each other and against the `weights`, and fills in the defaults.
    pub(super) fn resolve(&mut self, node: &Node, weights: Lineage) -> Result<Lineage, Problem> {
        let from_an_end = matches!(self.start, StartName::Coldest | StartName::Hottest);
        self.equilibration.get_or_insert(Count(if from_an_end { 0 } else { 100 }));
        if self.record_every > self.iterations {
            return Err(node.fault(
                "record_every",
                "it is more than `iterations`, so nothing would be recorded",
            ));
        }
        if self.measure_every.is_some_and(|steps| steps > self.steps) {
            return Err(node.fault(
                "measure_every",
                "it counts steps within an iteration, so it cannot be more than `steps`",
            ));
        }
        if self.trajectory_every.is_some() && weights.system.atoms().is_none() {
            return Err(node.fault("trajectory_every", "only a molecule has a trajectory"));
        }
        let cases = self.cases(node, &weights)?;
        if cases.len() as u64 * self.chains.0 > limits::CHAINS_IN_STAGE {
            return Err(node.fault(
                "chains",
                format!("all cases together pass the limit of {} chains", limits::CHAINS_IN_STAGE),
            ));
        }
        let run = RunLength {
            steps: self.steps.0,
            iterations: self.iterations.0,
            chains: self.chains.size(),
            record_every: self.record_every.0,
            imported: None,
            tallied: self.measure_every.is_some(),
            trajectory_every: self.trajectory_every.map(|every| every.0),
        };
        self.flip = self.flip.filter(|flip| flip.unless_usual().is_some());
        Ok(Lineage { cases, run, flip: self.flip.and_then(FlipName::unless_usual), ..weights })
    }

    fn cases(&self, node: &Node, weights: &Lineage) -> Result<Vec<CaseId>, Problem> {
        let known: Vec<usize> = weights.ladders.keys().copied().collect();
        let sizes = self
            .rungs
            .as_ref()
            .map_or(known.clone(), |rungs| rungs.iter().map(|rungs| rungs.size()).collect());
        if let Some(size) = sizes.iter().find(|size| !known.contains(size)) {
            return Err(node.fault(
                "rungs",
                format!("`{}` has no ladder of {size} rungs; it has {known:?}", self.weights),
            ));
        }
        sweep(&self.kernel, &self.delta, &sizes, node)
    }

    pub(super) fn schedule(&self) -> Schedule {
        Schedule::new(self.steps.0, self.iterations.0)
            .equilibration(self.equilibration.unwrap_or_default().0)
            .burn_in(self.burn_in.0)
            .measure_every(self.measure_every.map(|steps| steps.0))
            .frame_every(self.trajectory_every.map(|every| every.0))
    }

    /// The run up to its witness, which has then seen some rung moves.
    pub(super) fn opening(&self) -> Schedule {
        self.schedule().cut_to(self.equilibration.unwrap_or_default().0 + WITNESSED_MOVES)
    }

    /// What a case's chains depend on, beside the case itself and how far they are run.
    pub(super) fn of_every_case(&self) -> impl Serialize {
        (
            self.steps,
            self.chains,
            self.start,
            self.equilibration,
            self.burn_in,
            self.record_every,
            self.measure_every,
            self.trajectory_every,
        )
    }
}
