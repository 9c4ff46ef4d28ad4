//! `kind: weights`: w_k = −ln Z(β_k) of each ladder, and the rungs of one that is tuned.

mod cost;
mod ladder;
mod preparation;
mod search;
mod tables;
mod tuned;
mod warnings;
mod work_left;

use std::sync::Arc;

use ladderlift_sampling::{Error, Seed};
use ladderlift_tables::records::{CaseId, HOTTEST, Weight};
use ladderlift_tables::store::{CaseRecord, Failure, Stored, checkpoint, files};
use ladderlift_tempering::Engine;
use ladderlift_userdata::{Problem, limits};
use ladderlift_weights::{LadderSize, OnTheFly, ParkPande, Scheme, Tuning, WeightSearch};
use schemars::JsonSchema;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use self::ladder::LadderSettings;
use self::search::Search;
use crate::simulation::models;
use crate::stage::{
    Choices, Cost, KernelName, Kind, LadderKind, Lineage, Output, Reader, Recheck, Stage, System,
    Variant, Work, rerun,
};
use crate::yaml::{Count, List, Node};

const LEARNING_STEPS: u64 = 20_000;

pub const KIND: Kind =
    Kind { name: "weights", version: 1, random: true, build, schema: Settings::json_schema };

/// Chooses a model and a ladder, and finds the weights that make all rungs equally likely. The
/// methods `park-pande`, `sams` and `wang-landau` are *searches*, which improve a first guess in
/// rounds. A tuned ladder is found in rounds too. The keys `pilot_steps`, `chains`, `steps`,
/// `iterations`, `rounds` and `tolerance` serve both.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Settings {
    /// The system to temper: a `kind`, and the keys of that kind. The models are listed below.
    #[schemars(schema_with = "models::schema")]
    #[expect(dead_code, reason = "read by its kind, from the node")]
    model: serde::de::IgnoredAny,
    /// The rungs. With two ends alone, they and their number are tuned.
    #[schemars(with = "LadderSettings")]
    #[expect(dead_code, reason = "read from the node")]
    ladder: serde::de::IgnoredAny,
    /// How the weights are found. A tuned ladder learns its own, unless they are `exact`. Default:
    /// `park-pande`.
    method: Option<Method>,
    /// For `rungs: auto`, the kernel that the number of rungs is to suit. Default: `mirror`.
    kernel: Option<KernelName>,
    /// For `method: given`, the weight of each rung, by rising β.
    values: Option<List<f64>>,
    /// The steps of each chain at a fixed β, for the first guess. Default: 4000, or 1000 to tune.
    pilot_steps: Option<Count<1, { limits::STEPS }>>,
    /// The number of chains. A tuning runs an ensemble for each. Default: 64, or 16 to tune.
    chains: Option<Count<2, { limits::CHAINS }>>,
    /// The steps between two rung moves. Default: 20, or 10 to tune.
    steps: Option<Count<1, { limits::STEPS }>>,
    /// The iterations of each chain in the first round. Later rounds are longer. Default: 1000, or
    /// 32 to tune.
    iterations: Option<Count<1, { limits::STEPS }>>,
    /// The most rounds after the first guess. Default: 8, or 12 to tune.
    rounds: Option<Count<0, 16>>,
    /// How even the visits must be. A search has converged when every |ln(K·occupancy)| is within
    /// it, and every weight's error within a quarter of it. Default: 0.1.
    tolerance: Option<f64>,
    /// For a molecule with heated angles, the steps of each chain in each of the 3 to 12 rounds that
    /// learn their free energies. Default: 20000.
    learning_steps: Option<Count<1, { limits::STEPS }>>,
}

/// How the weights are found.
#[derive(Clone, Copy, PartialEq, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
enum Method {
    /// −ln Z from the exact solution, for a model that has one.
    Exact,
    /// The weights that `values` lists.
    Given,
    /// A search that measures each rung's occupancy, and corrects its weight after each round.
    ParkPande,
    /// A search by self-adjusted mixture sampling, which corrects the weights after every sample.
    Sams,
    /// A search by the rule of Wang and Landau, which also corrects them after every sample.
    WangLandau,
    /// No weights at all, which is enough for parallel tempering and for `kernel: fixed`.
    None,
}

struct Weights {
    /// It has the ladders as the file gives them.
    lineage: Lineage,
    /// This has the ladders and the models that the stage has chosen, once those are known.
    settled: Option<Lineage>,
    tuning: Option<LadderSize>,
    method: Method,
    given: Option<Vec<f64>>,
    /// Exact and given weights need no search.
    search: Option<ladderlift_weights::Settings>,
    /// Only heated angles are learned.
    learning: Option<preparation::Effort>,
}

fn build(node: &Node, reader: &mut Reader<'_>) -> Result<Box<dyn Stage>, Problem> {
    let settings: Settings = node.parse()?;
    let ladder = LadderSettings::read(node.at("ladder"), settings.method == Some(Method::Given))?;
    let method = settings.method.unwrap_or(Method::ParkPande);
    let variants = ladder.attach(node.at("ladder"), &models::build(node.at("model"), reader)?)?;
    let Variant { system, ladders, .. } = variants[0].clone();
    let system = &*system;
    let is_exact = |own: &Variant| {
        let mut ends = own.ladders.values().flat_map(|betas| [betas[0], betas[betas.len() - 1]]);
        ends.all(|beta| own.system.ln_z(beta).is_some_and(f64::is_finite))
    };
    if method == Method::Exact && !variants.iter().all(is_exact) {
        return Err(node
            .fault("method", "this model has no exact weights on this ladder; use `park-pande`"));
    }

    let given = settings.values.as_deref().map(Vec::from);
    let reach = settings.kernel.unwrap_or_else(KernelName::advised).reach();
    let tuning = ladder
        .tuning()
        .map(|is_auto| if is_auto { LadderSize::For(reach) } else { LadderSize::Fixed });
    if settings.kernel.is_some() && ladder.tuning() != Some(true) {
        return Err(node.fault(
            "kernel",
            "here it only guides `rungs: auto`; a `sample` stage chooses what is run",
        ));
    }
    match (method, &given) {
        (Method::Given, _) if tuning.is_some() => {
            return Err(
                node.fault("method", "weights cannot be given for rungs that are yet to be tuned")
            );
        }
        (Method::Given, _) if variants.iter().any(|own| own.ladders != ladders) => {
            return Err(node.fault("method", "given weights serve one hottest rung alone"));
        }
        (Method::Given, None) => return Err(node.fault("method", "`given` needs `values`")),
        (Method::Given, Some(values)) => {
            if let Some(rungs) = ladders.keys().find(|&&rungs| rungs != values.len()) {
                let cause = format!("{rungs} rungs have {} weights", values.len());
                return Err(node.fault("values", cause));
            }
        }
        (_, Some(_)) => return Err(node.fault("values", "they need `method: given`")),
        (_, None) => {}
    }

    let mut search =
        tuning.map_or_else(Default::default, |_| ladderlift_weights::Settings::for_tuning());
    search.pilot_steps = settings.pilot_steps.map_or(search.pilot_steps, |count| count.0);
    search.chains = settings.chains.map_or(search.chains, Count::size);
    search.steps = settings.steps.map_or(search.steps, |count| count.0);
    search.iterations = settings.iterations.map_or(search.iterations, |count| count.0);
    search.rounds = settings.rounds.map_or(search.rounds, Count::size);
    search.tolerance = settings.tolerance.unwrap_or(search.tolerance);
    if search.tolerance <= 0.0 {
        return Err(node.fault("tolerance", "it must be positive"));
    }
    let has_angles = system.preparable().is_some_and(|model| !model.flattened_angles().is_empty());
    if settings.learning_steps.is_some() && !has_angles {
        return Err(node.fault("learning_steps", "it needs a molecule whose `heat` lists angles"));
    }
    let learning = has_angles
        .then(|| (search.chains, settings.learning_steps.map_or(LEARNING_STEPS, |count| count.0)));
    let observables = columns_of(system);
    let even_in = ladder.even_in(ladders.values().next_back().expect("there is a ladder"), system);
    let ladder_kind = match ladder.tuning() {
        Some(is_auto) => LadderKind::Tuned { is_auto },
        None if method == Method::None => LadderKind::Unweighted,
        None => LadderKind::Plain,
    };
    let (cases, doubts) = (cases_of(&variants), Arc::default());
    let lineage = Lineage {
        variants: variants.into(),
        ladder_kind,
        even_in,
        cases,
        flip: None,
        slow: Vec::new(),
        observables,
        doubts,
    };
    let searches =
        tuning.is_some() || ![Method::Exact, Method::Given, Method::None].contains(&method);
    let settled = reader.chosen.map(|chosen| on_chosen(&lineage, chosen));
    Ok(Box::new(Weights {
        lineage,
        settled,
        tuning,
        method,
        search: searches.then_some(search),
        learning,
        given,
    }))
}

fn cases_of(variants: &[Variant]) -> Vec<CaseId> {
    let cases = |own: &Variant| {
        Vec::from_iter(own.ladders.keys().map(|&rungs| CaseId::ladder(rungs, own.swept.clone())))
    };
    variants.iter().flat_map(cases).collect()
}

fn columns_of(system: &dyn System) -> Vec<String> {
    let parameter = system.parameter();
    [vec![parameter.name.into(), parameter.conjugate.into()], system.observables()].concat()
}

fn on_chosen(lineage: &Lineage, chosen: &Choices) -> Lineage {
    let mut variants = lineage.variants.to_vec();
    variants
        .iter_mut()
        .zip(&chosen.systems)
        .for_each(|(variant, own)| variant.system = own.clone());
    for variant in variants.iter_mut().filter(|_| !chosen.ladders.is_empty()) {
        let own = chosen.ladders.iter().filter(|(swept, _)| *swept == variant.swept);
        variant.ladders = Arc::new(own.map(|(_, betas)| (betas.len(), betas.clone())).collect());
    }
    let (cases, observables) = (cases_of(&variants), columns_of(&*variants[0].system));
    Lineage { cases, observables, variants: variants.into(), ..lineage.clone() }
}

impl Stage for Weights {
    fn settings(&self) -> serde_json::Value {
        let summary = |betas: &Vec<f64>| serde_json::json!({"from": betas[0], "to": betas[betas.len() - 1], "hash": files::hash_of_value(betas)});
        let ladders =
            self.lineage.ladders().iter().map(|(rungs, betas)| (rungs.to_string(), summary(betas)));
        let mut models: Vec<_> =
            self.lineage.variants.iter().map(|own| own.system.settings()).collect();
        let swept: Vec<&str> = self.lineage.naming().swept.keys().collect();
        let hottest =
            Vec::from_iter(self.lineage.variants.iter().filter_map(|own| own.swept.get(HOTTEST)));
        serde_json::json!({
            "hottest": (!hottest.is_empty()).then_some(hottest),
            "model": if swept.is_empty() { models.remove(0) } else { models.into() },
            "swept": (!swept.is_empty()).then_some(swept),
            "ladder": serde_json::Map::from_iter(ladders),
            "method": if self.tuning.is_some() && self.method != Method::Exact { "tuned".into() } else { files::json(&self.method) },
            "tuning": self.tuning,
            "values": self.given,
            "search": self.search,
        "learning": self.learning,
        })
    }

    fn stream_version(&self) -> u32 {
        if self.search.is_some() || self.learning.is_some() {
            self.lineage.stream_version()
        } else {
            1
        }
    }

    fn lineage(&self) -> Option<&Lineage> {
        self.settled.as_ref().or(Some(&self.lineage))
    }

    fn makes_choices(&self) -> bool {
        self.tuning.is_some() || self.prepares()
    }

    fn choices(&self, stored: &Stored) -> Result<Choices, Failure> {
        let ladders = self.lineage.read::<Weight>(stored)?.0.into_iter();
        let betas = |rows: Vec<Weight>| rows.iter().map(|row| row.beta).collect();
        let ladders = ladders.map(|(case, rows)| (case.swept, betas(rows))).collect();
        Ok(Choices { ladders, systems: preparation::restored(&self.lineage, stored)? })
    }

    fn cost(&self, _: Option<&Work<'_>>) -> Cost {
        cost::of_weights(&self.lineage, self.search.as_ref(), self.tuning, self.learning)
    }

    fn case_keys(&self, work: &Work<'_>) -> Vec<String> {
        self.lineage.cases.iter().map(|case| self.key(work, case)).collect()
    }

    fn recheck(&self, work: &Work<'_>, stored: &Stored) -> Result<Recheck, Failure> {
        match self.search {
            Some(_) => Ok(Recheck::Impossible("the search for weights is not run again".into())),
            None if self.prepares() => {
                Ok(Recheck::Impossible("the molecule is not prepared again".into()))
            }
            None => rerun(work, stored, &|work, output| self.run(work, output)),
        }
    }

    fn run(&self, work: &Work<'_>, output: &mut Output) -> Result<(), Failure> {
        let systems = preparation::prepare(
            &self.lineage,
            self.learning.unwrap_or_default(),
            |case| self.key(work, case),
            work,
            output,
        )?;
        let lineage = &on_chosen(&self.lineage, &Choices { systems, ladders: Vec::new() });
        let Some(settings) = &self.search else {
            return tables::write_known(lineage, self.given.as_deref(), output);
        };
        match (self.tuning, self.scheme()) {
            (Some(size), _) => {
                let begin = |engine: &dyn Engine, betas, seed| {
                    Tuning::new(engine, betas, size, settings.clone(), seed)
                };
                let found = self.search((work, lineage), begin, warnings::of_tuning, output)?;
                tuned::write_tuned(lineage, &found, self.method == Method::Exact, output)
            }
            (None, Some(scheme)) => {
                let begin = |engine: &dyn Engine, betas, seed| {
                    OnTheFly::new(engine, betas, scheme, settings.clone(), seed)
                };
                let warning = |case: &CaseId, own: &OnTheFly| {
                    warnings::of_result(lineage, case, own.rounds(), own.converged(), own.gaps())
                };
                let found = self.search((work, lineage), begin, warning, output)?;
                tables::write_samples(lineage, &found, output)?;
                let rounds = found.iter().map(|own| (own.rounds(), own.converged()));
                tables::write_found(lineage, rounds, output)
            }
            (None, None) => {
                let begin = |engine: &dyn Engine, betas, seed| {
                    ParkPande::new(engine, betas, settings.clone(), seed)
                };
                let warning = |case: &CaseId, own: &ParkPande| {
                    warnings::of_result(lineage, case, own.rounds(), own.converged(), own.gaps())
                };
                let found = self.search((work, lineage), begin, warning, output)?;
                let rounds = found.iter().map(|own| (own.rounds(), own.converged()));
                tables::write_found(lineage, rounds, output)
            }
        }
    }
}

fn label(case: &CaseId) -> String {
    format!("k{}{}", case.rungs, case.swept.suffix())
}

impl Weights {
    fn prepares(&self) -> bool {
        self.lineage.system().preparable().is_some()
    }

    fn scheme(&self) -> Option<Scheme> {
        match self.method {
            Method::Sams => Some(Scheme::Sams),
            Method::WangLandau => Some(Scheme::WangLandau),
            Method::Exact | Method::Given | Method::ParkPande | Method::None => None,
        }
    }

    fn key(&self, work: &Work<'_>, case: &CaseId) -> String {
        let (label, correction) = (label(case), self.lineage.correction_of(case));
        let is_intact = |stored: &Stored| stored.bytes(&search::checkpoint_name(&label)).is_ok();
        let model = self.lineage.variant(case).system.settings();
        let what = (model, self.lineage.betas(case), &self.search);
        let options = [
            // A swept model has a random stream of its own.
            (!case.swept.is_empty()).then(|| files::json(&case.swept)),
            self.tuning.as_ref().map(files::json).or(self.scheme().as_ref().map(files::json)),
            // Weights go with their model's preparation, which is kept with its first ladder.
            self.prepares()
                .then(|| files::json(&(self.learning, &*self.lineage.variant(case).ladders))),
        ];
        let key_at = |version| work.case_key(version, &what, &options);
        work.finished_key(&label, correction, key_at, is_intact)
    }

    /// Runs a search for each case to its end, and stores its checkpoint and any `warning`.
    fn search<M: WeightSearch + Send + Serialize + DeserializeOwned>(
        &self,
        (work, lineage): (&Work<'_>, &Lineage),
        begin: impl Fn(&dyn Engine, Vec<f64>, Seed) -> Result<M, Error>,
        warning: impl Fn(&CaseId, &M) -> Option<String>,
        output: &mut Output,
    ) -> Result<Vec<M>, Failure> {
        let found = search::finish_all(work, lineage, |engine, case| {
            let seed = work.seed(&case.swept).child(&format!("k{}", case.rungs));
            let begin = || begin(engine, self.lineage.betas(case).into(), seed);
            Search::open(work, (&label(case), &self.key(work, case)), begin)
        })?;
        for (case, (own, platform)) in lineage.cases.iter().zip(&found) {
            output
                .draft
                .write(&search::checkpoint_name(&label(case)), &checkpoint::encode(own)?)?;
            let key = self.key(work, case);
            output.spent.push(work.case_folder(&key));
            let (warnings, platforms) =
                (Vec::from_iter(warning(case, own)), Vec::from_iter(platform.clone()));
            output
                .cases
                .insert(label(case), CaseRecord { key, warnings, witness: None, platforms });
        }
        Ok(found.into_iter().map(|own| own.0).collect())
    }
}
