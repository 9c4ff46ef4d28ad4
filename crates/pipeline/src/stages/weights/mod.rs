//! `kind: weights`: w_k = −ln Z(β_k) of each ladder.

mod search;

use std::sync::Arc;

use ladderlift_tempering::{Engine, Ladder};
use ladderlift_weights::{AdaptingSample, OnTheFly, ParkPande, Round, Scheme};
use rayon::prelude::*;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use self::search::Found;
use super::ladder::LadderSettings;
use crate::input::{Count, Node, Problem, limits};
use crate::plan::Reader;
use crate::stage::{Cost, Kind, Lineage, Output, Recheck, RunLength, Stage, Work, rerun};
use crate::store::{Stored, files};
use crate::table::{Table, cells};
use crate::{Failure, systems};

pub(super) const KIND: Kind =
    Kind { name: "weights", version: 1, random: true, build, schema: Settings::json_schema };

/// The weights that make all rungs equally likely.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Settings {
    /// The system to temper.
    #[schemars(schema_with = "systems::schema")]
    #[expect(dead_code, reason = "read by its kind, from the node")]
    model: serde::de::IgnoredAny,
    ladder: LadderSettings,
    method: Method,
    /// For a search: steps of each chain at a fixed β, for the first guess (4000).
    pilot_steps: Option<Count<1, { limits::STEPS }>>,
    /// For a search: the number of chains (64).
    chains: Option<Count<2, { limits::CHAINS }>>,
    /// For a search: steps between two rung moves (20).
    steps: Option<Count<1, { limits::STEPS }>>,
    /// For a search: iterations of each chain in the first round (1000).
    iterations: Option<Count<1, { limits::STEPS }>>,
    /// For a search: the most rounds after the first guess (8).
    rounds: Option<Count<0, 16>>,
    /// For a search: the largest |ln(K·occupancy)| that counts as even (0.1).
    tolerance: Option<f64>,
}

/// How the weights are found.
#[derive(Clone, Copy, PartialEq, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
enum Method {
    Exact,
    ParkPande,
    Sams,
    WangLandau,
}

struct Weights {
    lineage: Lineage,
    method: Method,
    /// None for exact weights.
    search: Option<ladderlift_weights::Settings>,
}

fn build(node: &Node, reader: &mut Reader<'_, '_>) -> Result<Box<dyn Stage>, Problem> {
    let settings: Settings = node.parse()?;
    let system = systems::build(node.at("model"), reader)?;
    let ladders = settings.ladder.resolve(node.at("ladder"), &*system)?;
    let mut ends = ladders.values().flat_map(|betas| [betas[0], betas[betas.len() - 1]]);
    if settings.method == Method::Exact
        && !ends.all(|beta| system.ln_z(beta).is_some_and(f64::is_finite))
    {
        return Err(node
            .fault("method", "this model has no exact weights on this ladder; use `park-pande`"));
    }

    let mut search = ladderlift_weights::Settings::default();
    search.pilot_steps = settings.pilot_steps.map_or(search.pilot_steps, |count| count.0);
    search.chains = settings.chains.map_or(search.chains, Count::size);
    search.steps = settings.steps.map_or(search.steps, |count| count.0);
    search.iterations = settings.iterations.map_or(search.iterations, |count| count.0);
    search.rounds = settings.rounds.map_or(search.rounds, Count::size);
    search.tolerance = settings.tolerance.unwrap_or(search.tolerance);
    if search.tolerance <= 0.0 {
        return Err(node.fault("tolerance", "it must be positive"));
    }
    let parameter = system.parameter();
    let observables =
        [vec![parameter.name.into(), parameter.conjugate.into()], system.observables()].concat();
    let lineage = Lineage {
        doubts: Arc::default(),
        system,
        ladders: Arc::new(ladders),
        cases: Vec::new(),
        flip: None,
        run: RunLength::default(),
        observables,
    };
    Ok(Box::new(Weights {
        lineage,
        method: settings.method,
        search: (settings.method != Method::Exact).then_some(search),
    }))
}

impl Stage for Weights {
    fn settings(&self) -> serde_json::Value {
        let summary = |betas: &Vec<f64>| serde_json::json!({"from": betas[0], "to": betas[betas.len() - 1], "hash": files::hash_of_value(betas)});
        let ladders =
            self.lineage.ladders.iter().map(|(rungs, betas)| (rungs.to_string(), summary(betas)));
        serde_json::json!({
            "model": self.lineage.system.settings(),
            "ladder": serde_json::Map::from_iter(ladders),
            "method": self.method,
            "search": self.search,
        })
    }

    fn lineage(&self) -> Option<&Lineage> {
        Some(&self.lineage)
    }

    fn cost(&self, _: Option<&Work<'_>>) -> Cost {
        // Three rounds, in half-empty batches.
        let steps = self.search.as_ref().map_or(0.0, |search| {
            search.chains as f64
                * (search.pilot_steps as f64
                    + 20.0 * search.iterations as f64 * search.steps as f64)
        });
        Cost {
            core_seconds: 2.0
                * steps
                * self.lineage.ladders.len() as f64
                * self.lineage.system.seconds_per_step(),
            bytes: 0.0,
        }
    }

    fn case_keys(&self, work: &Work<'_>) -> Vec<String> {
        self.lineage.ladders.values().map(|betas| self.key(work, betas)).collect()
    }

    fn recheck(&self, work: &Work<'_>, stored: &Stored) -> Result<Recheck, Failure> {
        match self.search {
            Some(_) => Ok(Recheck::Impossible("the search for weights is not run again".into())),
            None => rerun(self, work, stored),
        }
    }

    fn run(&self, work: &Work<'_>, output: &mut Output) -> Result<(), Failure> {
        let parameter = self.lineage.system.parameter().name;
        let mut table = Table::default()
            .integers(&["rungs", "rung"])
            .floats(&[parameter, "weight", "error"])
            .flags(&["converged"]);
        let Some(settings) = &self.search else {
            for (&rungs, betas) in self.lineage.ladders.iter() {
                for (rung, &beta) in betas.iter().enumerate() {
                    table.push(cells![
                        rungs,
                        rung,
                        beta,
                        self.lineage.system.ln_z(beta).map(|ln_z| -ln_z),
                        0.0,
                        true
                    ]);
                }
            }
            return output.table("weights", &table);
        };

        let engine = self.lineage.system.engine()?;
        let search = |(_, betas): (_, &Vec<f64>)| self.search(work, &*engine, betas, settings);
        // Every search gets to save its state before the first failure is returned.
        let searches: Vec<_> = self.lineage.ladders.par_iter().map(search).collect();
        let mut rounds = Table::default()
            .integers(&["rungs", "round", "iterations", "rung"])
            .floats(&[parameter, "weight", "error", "occupancy"]);
        let mut samples = Table::default()
            .integers(&["rungs", "chain", "iteration", "rung"])
            .floats(&[parameter, self.lineage.system.parameter().conjugate, "gain"])
            .flags(&["adapting"]);
        for ((&rungs, betas), found) in self.lineage.ladders.iter().zip(searches) {
            let search = found?;
            for &AdaptingSample { chain, iteration, rung, energy, gain, .. } in &search.samples {
                samples.push(cells![
                    rungs,
                    chain,
                    iteration,
                    rung,
                    betas[rung],
                    energy,
                    gain,
                    true
                ]);
            }
            for (index, round) in search.rounds.iter().enumerate() {
                for (rung, (&beta, &weight)) in betas.iter().zip(&round.weights).enumerate() {
                    let [error, occupancy] = [&round.errors, &round.occupancy]
                        .map(|all| all.as_ref().map(|all| all[rung]));
                    rounds.push(cells![
                        rungs,
                        index,
                        round.iterations,
                        rung,
                        beta,
                        weight,
                        error,
                        occupancy
                    ]);
                    if index + 1 == search.rounds.len() {
                        table.push(cells![rungs, rung, beta, weight, error, search.converged]);
                    }
                }
            }
            let warning = search
                .rounds
                .last()
                .filter(|_| !search.converged)
                .map(|last| not_converged(rungs, last));
            output.draft.write(&search::checkpoint_name(&label(rungs)), &search.checkpoint)?;
            output.record(label(rungs), self.key(work, betas), warning.into_iter().collect());
        }
        output.table("weights", &table)?;
        if self.method != Method::ParkPande {
            output.table("samples", &samples)?;
        }
        output.table("rounds", &rounds)
    }
}

fn label(rungs: usize) -> String {
    format!("k{rungs}")
}

/// The ladder of so many `rungs`, with the weights that a stage has `stored`.
pub(super) fn ladder(stored: &Stored, lineage: &Lineage, rungs: usize) -> Result<Ladder, Failure> {
    let table = stored.table("weights")?;
    let rows = table.integer_column("rungs")?.iter().zip(table.float_column("weight")?);
    let weights = rows.filter(|(size, _)| **size == rungs as i64).map(|(_, &weight)| weight);
    Ladder::new(lineage.ladders[&rungs].clone(), weights.collect()).map_err(Failure::other)
}

fn not_converged(rungs: usize, last: &Round) -> String {
    let state = match last.errors {
        Some(_) => format!(
            "the occupancy is uneven by {:.2} and the largest error is {:.3}",
            last.unevenness(),
            last.largest_error()
        ),
        None => "only the first guess was made".into(),
    };
    format!("K = {rungs}: the weights did not converge: {state}; raise `rounds` or `iterations`")
}

impl Weights {
    fn scheme(&self) -> Option<Scheme> {
        match self.method {
            Method::Sams => Some(Scheme::Sams),
            Method::WangLandau => Some(Scheme::WangLandau),
            Method::Exact | Method::ParkPande => None,
        }
    }

    fn key(&self, work: &Work<'_>, betas: &[f64]) -> String {
        let key = work.case_key(&(self.lineage.system.settings(), betas, &self.search));
        self.scheme().map_or(key.clone(), |scheme| files::hash_of_value(&(key, scheme)))
    }

    fn search(
        &self,
        work: &Work<'_>,
        engine: &dyn Engine,
        betas: &[f64],
        settings: &ladderlift_weights::Settings,
    ) -> Result<Found, Failure> {
        let (label, key) = (label(betas.len()), self.key(work, betas));
        let (betas, settings, seed) = (betas.to_vec(), settings.clone(), work.seed().child(&label));
        match self.scheme() {
            None => search::finish(work, engine, (&label, &key), || {
                ParkPande::new(engine, betas, settings, seed)
            }),
            Some(scheme) => search::finish(work, engine, (&label, &key), || {
                OnTheFly::new(engine, betas, scheme, settings, seed)
            }),
        }
    }
}
