//! The keys of a `sample` stage.

use std::collections::BTreeMap;

use ladderlift_sampling::{Origins, Schedule, Start};
use ladderlift_tables::records::{CaseId, STEPS, Setting};
use ladderlift_userdata::{Problem, limits};
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::{Deserialize, Serialize};

use super::one_rung::{RungName, at_kelvin};
use crate::stage::{
    Deviation, FlipName, KernelName, LadderKind, Lineage, RunLength, Sizes, Storage, Variant,
    fully_lifted, sweep,
};
use crate::yaml::{Count, List, Node, or_by_scale};

const WITNESSED_MOVES: u64 = 32;

type Iterations<const MIN: u64> = Count<MIN, { limits::ITERATIONS }>;

/// Runs the chains, for every combination of model, ladder, kernel, δ and Γ. One iteration is Γ
/// steps at a fixed temperature, and then one move on the ladder.
// Stored keys hold the hash of these as JSON, so their form must not change.
#[derive(Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Settings {
    /// The `weights` stage, which gives the model and the ladders.
    pub(crate) weights: String,
    /// The move on the ladder. `deo` and `seo` are parallel tempering, and `fixed` never moves. A
    /// list is a sweep.
    #[serde(default = "advised_kernel")]
    kernel: List<KernelName>,
    /// δ, how strongly a lifted kernel prefers its direction. A list is a sweep.
    #[serde(default = "fully_lifted")]
    delta: List<Deviation>,
    /// How a lifted kernel changes its direction. Default: `tcv`.
    flip: Option<FlipName>,
    /// Which of the ladders to use, by their numbers of rungs. Default: all.
    rungs: Option<Sizes>,
    /// Γ, the steps between two rung moves. A list is a sweep.
    #[serde(default = "usual_steps", serialize_with = "List::plain_if_single")]
    steps: List<Count<1, { limits::STEPS }>>,
    /// Whether `steps` is written as a list.
    #[serde(skip_deserializing, skip_serializing_if = "std::ops::Not::not")]
    #[schemars(skip)]
    sweeps_steps: bool,
    /// The iterations of each chain, after the burn-in. Raising it extends a finished run. A list
    /// has one value for each of `steps`.
    #[serde(default = "usual_iterations", serialize_with = "List::plain_if_single")]
    iterations: List<Iterations<1>>,
    /// The independent chains of each case. Under parallel tempering, each is an ensemble with a
    /// replica on every rung.
    #[serde(default = "usual_chains")]
    chains: Count<1, { limits::CHAINS }>,
    /// The rungs on which the chains start.
    #[serde(default)]
    pub(crate) start: StartName,
    /// The configurations in which the chains start. `apart` uses different basins, so that a
    /// trapped run shows it. `random` leaves the basin to chance, and `reference` gives every chain
    /// the same one. Under those two, a molecule starts from its structure. Default: `apart`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[schemars(schema_with = "origin_names")]
    pub(crate) origin: Option<Origins>,
    /// The iterations on the first rung, before the burn-in. Default: 100.
    equilibration: Option<Iterations<0>>,
    /// The first iterations with rung moves, which are discarded. A list has one value for each of
    /// `steps`.
    #[serde(default = "usual_burn_in", serialize_with = "List::plain_if_single")]
    burn_in: List<Iterations<0>>,
    /// The iterations between two rows of `samples`.
    #[serde(default)]
    record_every: Iterations<1>,
    /// How much of each row is stored. Default: `full`.
    #[serde(skip_serializing_if = "Option::is_none")]
    storage: Option<Storage>,
    /// The steps between two measurements for `averages`, which can then use more than the rows.
    /// Default: once a row.
    measure_every: Option<Count<1, { limits::STEPS }>>,
    /// For a molecule, the iterations between two frames of each chain's DCD file. Default: no
    /// frames.
    trajectory_every: Option<Iterations<1>>,
    /// Keeps only the frames of this rung, where 0 is the hottest, or those of `all`. Default: `coldest`.
    trajectory_rung: Option<RungName>,
    /// Keeps only the frames of the rung at this temperature.
    trajectory_kelvin: Option<f64>,
    /// The rung that either names, by the size of the ladder.
    #[serde(skip)]
    pub(crate) framed_rungs: BTreeMap<usize, usize>,
}

fn advised_kernel() -> List<KernelName> {
    List::of(KernelName::advised())
}

fn usual_steps() -> List<Count<1, { limits::STEPS }>> {
    List::of(Count(10))
}

fn usual_iterations() -> List<Iterations<1>> {
    List::of(Count(10_000))
}

fn usual_chains() -> Count<1, { limits::CHAINS }> {
    Count(32)
}

fn usual_burn_in() -> List<Iterations<0>> {
    List::of(Count(Schedule::USUAL_BURN_IN))
}

fn origin_names(_: &mut SchemaGenerator) -> Schema {
    or_by_scale(&json_schema!({"enum": ["apart", "random", "reference"]}))
}

/// The value that goes with the Γ at this `index`.
fn paired<T: Copy>(list: &[T], index: usize) -> T {
    list[index.min(list.len() - 1)]
}

#[derive(Clone, Copy, Default, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum StartName {
    /// Each chain draws its rung at random.
    #[default]
    Uniform,
    /// The chains are dealt out evenly over the rungs.
    Spread,
    /// All start on the rung with the highest β.
    Coldest,
    /// All start on rung 0.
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
    pub(crate) fn resolve(&mut self, node: &Node, weights: Lineage) -> Result<Lineage, Problem> {
        if self.trajectory_every.is_some() && self.trajectory_kelvin.is_none() {
            // Stored keys have no rung where all are kept.
            self.trajectory_rung = Some(self.trajectory_rung.unwrap_or(RungName::Coldest))
                .filter(|&rung| rung != RungName::All);
        }
        self.check_kernels(node, &weights)?;
        self.equilibration.get_or_insert(Count(Schedule::USUAL_EQUILIBRATION));
        self.origin = self.origin_in_key(&weights);
        self.sweeps_steps = node.at("steps").is_list();
        for (key, count) in [("iterations", self.iterations.len()), ("burn_in", self.burn_in.len())]
        {
            if ![1, self.steps.len()].contains(&count) {
                return Err(node.fault(key, "give one value, or one for each of `steps`"));
            }
        }
        if self.iterations.iter().any(|&iterations| self.record_every > iterations) {
            return Err(node.fault(
                "record_every",
                "it is more than `iterations`, so nothing would be recorded",
            ));
        }
        if self.steps.iter().any(|&steps| self.measure_every > Some(steps)) {
            return Err(node.fault(
                "measure_every",
                "it counts steps within an iteration, so it cannot be more than `steps`",
            ));
        }
        if self.trajectory_every.is_some() && weights.system().atoms().is_none() {
            return Err(node.fault("trajectory_every", "only a molecule has a trajectory"));
        }
        let variants = self.variants(node, &weights)?;
        let sizes = self.sizes(node, &weights)?;
        let cases = sweep(&variants, (&self.kernel, &self.delta, sizes.as_deref()), node)?;
        self.framed_rungs = self.find_framed_rungs(node, &weights, &cases)?;
        if cases.iter().map(|case| case.replicas() as u64).sum::<u64>() * self.chains.0
            > limits::CHAINS_IN_STAGE
        {
            return Err(node.fault(
                "chains",
                format!("all cases together pass the limit of {} chains", limits::CHAINS_IN_STAGE),
            ));
        }
        self.storage = self.storage.filter(|&storage| storage != Storage::Full);
        self.flip = self.flip.filter(|flip| flip.unless_usual().is_some());
        Ok(Lineage {
            variants: variants.into(),
            cases,
            flip: self.flip.and_then(FlipName::unless_usual),
            ..weights
        })
    }

    /// There is none where `start` alone gives the same chains, since stored keys lack it there.
    fn origin_in_key(&self, weights: &Lineage) -> Option<Origins> {
        let by_chance =
            self.chains.size() >= Origins::APART_BY_CHANCE && weights.system().atoms().is_none();
        let origin = match self.origin.unwrap_or(Origins::Apart) {
            Origins::Apart if by_chance => Origins::Random,
            other => other,
        };
        (origin != Start::from(self.start).origins()).then_some(origin)
    }

    fn check_kernels(&self, node: &Node, weights: &Lineage) -> Result<(), Problem> {
        let is_parallel = |kernel: &KernelName| matches!(kernel, KernelName::Parallel(_));
        let weighted = self.kernel.iter().find(|own| !is_parallel(own) && own.name() != "fixed");
        if let Some(kernel) = weighted.filter(|_| weights.ladder_kind == LadderKind::Unweighted) {
            let cause = format!(
                "`{}` needs weights, and `{}` has `method: none`",
                kernel.name(),
                self.weights
            );
            return Err(node.fault("kernel", cause));
        }
        let has_rung = self.trajectory_rung.is_some() || self.trajectory_kelvin.is_some();
        if self.trajectory_every.is_some() && !has_rung && self.kernel.iter().any(is_parallel) {
            return Err(node
                .fault("trajectory_rung", "an ensemble is on every rung at once, so choose one"));
        }
        Ok(())
    }

    /// Each model of the `weights` with each Γ.
    fn variants(&self, node: &Node, weights: &Lineage) -> Result<Vec<Variant>, Problem> {
        if self.steps.len() * weights.variants.len() > limits::CASES {
            return Err(node
                .fault("steps", format!("the sweep passes the limit of {} cases", limits::CASES)));
        }
        let mut variants = Vec::new();
        for (model, (index, steps)) in weights
            .variants
            .iter()
            .flat_map(|model| self.steps.iter().enumerate().map(move |own| (model, own)))
        {
            if self.steps[..index].contains(steps) {
                return Err(node.fault("steps", format!("{} is repeated", steps.0)));
            }
            let run = RunLength {
                steps: steps.0,
                iterations: paired(&self.iterations, index).0,
                chains: self.chains.size(),
                record_every: self.record_every.0,
                storage: self.storage.unwrap_or_default(),
                imported: None,
                tallied: self.measure_every.is_some(),
                trajectory_every: self.trajectory_every.map(|every| every.0),
            };
            let setting = Setting { key: STEPS.into(), value: steps.0 as f64, whole: true };
            let swept =
                if self.sweeps_steps { model.swept.with(setting) } else { model.swept.clone() };
            variants.push(Variant { swept, run, ..model.clone() });
        }
        Ok(variants)
    }

    /// The ladders that `rungs` chooses, if it is given.
    fn sizes(&self, node: &Node, weights: &Lineage) -> Result<Option<Vec<usize>>, Problem> {
        let Some(rungs) = &self.rungs else { return Ok(None) };
        if weights.ladder_kind == (LadderKind::Tuned { is_auto: true }) {
            return Err(node.fault(
                "rungs",
                format!("`{}` chooses their number, so leave this out", self.weights),
            ));
        }
        let known: Vec<usize> = weights.ladders().keys().copied().collect();
        let sizes = Vec::from_iter(rungs.iter().map(|rungs| rungs.size()));
        if let Some(size) = sizes.iter().find(|size| !known.contains(size)) {
            return Err(node.fault(
                "rungs",
                format!("`{}` has no ladder of {size} rungs; it has {known:?}", self.weights),
            ));
        }
        Ok(Some(sizes))
    }

    fn find_framed_rungs(
        &self,
        node: &Node,
        weights: &Lineage,
        cases: &[CaseId],
    ) -> Result<BTreeMap<usize, usize>, Problem> {
        let mut rungs = BTreeMap::new();
        for case in cases {
            let size = case.rungs;
            let (key, rung) = match (self.trajectory_rung, self.trajectory_kelvin) {
                (None, None) => break,
                (Some(name), None) => ("trajectory_rung", name.among(size)),
                (None, Some(kelvin)) => {
                    let betas = weights.betas(&CaseId::ladder(size, case.swept.without(STEPS)));
                    let rung = at_kelvin(kelvin, betas);
                    let is_inner = rung.as_ref().map_or(true, |rung| (1..size - 1).contains(rung));
                    let moves = is_inner && matches!(weights.ladder_kind, LadderKind::Tuned { .. });
                    let cause = "only the two ends of a tuned ladder keep their temperatures";
                    ("trajectory_kelvin", if moves { Err(cause.into()) } else { rung })
                }
                (Some(_), Some(_)) => {
                    ("trajectory_kelvin", Err("give it or `trajectory_rung`, not both".into()))
                }
            };
            if self.trajectory_every.is_none() {
                return Err(
                    node.fault(key, "it chooses among frames, so it needs `trajectory_every`")
                );
            }
            rungs.insert(size, rung.map_err(|cause| node.fault(key, cause))?);
        }
        Ok(rungs)
    }

    fn burn_in(&self, run: RunLength) -> u64 {
        paired(&self.burn_in, self.steps.iter().take_while(|steps| steps.0 != run.steps).count()).0
    }

    pub(crate) fn schedule(&self, run: RunLength) -> Schedule {
        Schedule {
            equilibration: self.equilibration.unwrap_or_default().0,
            burn_in: self.burn_in(run),
            measure_every: self.measure_every.map(|steps| steps.0),
            frame_every: self.trajectory_every.map(|every| every.0),
            ..Schedule::new(run.steps, run.iterations)
        }
    }

    /// How often a chain is measured in each iteration.
    pub(crate) fn measurements(&self, run: RunLength) -> u64 {
        self.measure_every.map_or(1, |every| run.steps.div_ceil(every.0))
    }

    /// The run up to its witness, which has then seen some rung moves.
    pub(crate) fn opening(&self, run: RunLength) -> Schedule {
        self.schedule(run).cut_to(self.equilibration.unwrap_or_default().0 + WITNESSED_MOVES)
    }

    /// What a case's chains depend on, beside the case itself and how far they are run.
    pub(crate) fn of_every_case(&self, run: RunLength) -> impl Serialize {
        (
            run.steps,
            self.chains,
            self.start,
            self.equilibration,
            self.burn_in(run),
            self.record_every,
            self.measure_every,
            self.trajectory_every,
        )
    }
}
