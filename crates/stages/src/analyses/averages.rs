//! `kind: averages`: free energies, and averages at any β, from the samples of all rungs.

use ladderlift_reweighting::{Checked, Ensemble, Estimate, Judged, Observable, Wham};
use ladderlift_tables::records::{Average, FreeEnergy, SampleCost};
use ladderlift_tables::store::Failure;
use ladderlift_tempering::Path;
use ladderlift_userdata::Problem;
use schemars::JsonSchema;
use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};

use crate::analyses::case_samples::Samples;
use crate::analyses::cost::Demand;
use crate::analyses::efficiency::PlainStage;
use crate::analyses::per_case::{Analysis, Findings, per_case};
use crate::analyses::tallies;
use crate::stage::{Kind, Lineage, Reader, Stage, Unit};
use crate::yaml::{List, Node, Numbers};

pub const KIND: Kind =
    Kind { name: "averages", version: 4, random: false, build, schema: Settings::json_schema };

/// Reweights every observable to any temperatures inside the ladder. Give one of `beta`, `kelvin`
/// and `field`. If the ladder heats only a part of a molecule, the one temperature is its coldest.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[expect(dead_code, reason = "the numbers are read from the node")]
struct Settings {
    /// The `sample` or `import` stage to read.
    samples: String,
    /// The inverse temperatures: a list, or a range such as `{from: 0.2, to: 0.5, count: 61}`.
    #[schemars(with = "Option<Numbers>")]
    beta: Option<IgnoredAny>,
    /// Like `beta`, as temperatures, for a molecule.
    #[schemars(with = "Option<Numbers>")]
    kelvin: Option<IgnoredAny>,
    /// Like `beta`, as external fields, for the model `ising-field`.
    #[schemars(with = "Option<Numbers>")]
    field: Option<IgnoredAny>,
    /// The observables to list. The others are still checked. Default: all.
    observables: Option<List<String>>,
    /// Another `averages` or `profile` stage, of a run without tempering, to measure the gain
    /// against. Default: this stage's own `fixed` case.
    plain: Option<String>,
}

#[derive(Serialize)]
struct Averages {
    samples: String,
    beta: Vec<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    plain: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    observables: Option<Vec<String>>,
    #[serde(skip)]
    plain_stage: Option<PlainStage>,
}

fn build(node: &Node, reader: &mut Reader<'_>) -> Result<Box<dyn Stage>, Problem> {
    let Settings { samples, plain, observables: chosen, .. } = node.parse()?;
    let [beta, kelvin, field] = ["beta", "kelvin", "field"].map(|key| Numbers::read(node, key));
    let (beta, kelvin, field) = (beta?, kelvin?, field?);
    let source = reader.samples_to_reweight(node)?;
    let beta =
        Unit::targets(node, [&beta, &kelvin, &field].map(Option::as_deref), source.system())?;
    let all = Vec::from_iter(averaged(&source).into_iter().map(String::from));
    let listed =
        Lineage { observables: all, ..source.clone() }.narrowed(node, "observables")?.observables;
    let (plain_stage, observables) =
        (PlainStage::read(node, reader, &source, &listed)?, chosen.map(|_| listed.clone()));
    per_case(Averages { samples, beta, plain, observables, plain_stage }, node, source, listed)
}

impl Averages {
    fn lists(&self, observable: &String) -> bool {
        self.observables.as_ref().is_none_or(|own| own.contains(observable))
    }
}

/// The names of the rows: all observables but β, and then what is derived from them.
fn averaged(source: &Lineage) -> Vec<&str> {
    let derived = source.system().particles().map(|_| "specific_heat");
    let sampled = source.observables[1..].iter().map(String::as_str);
    sampled.chain(derived).chain(["free_energy"]).collect()
}

impl Analysis for Averages {
    fn plain_stage(&self) -> Option<&PlainStage> {
        self.plain_stage.as_ref()
    }

    fn demand(&self, lineage: &Lineage) -> Demand {
        let observables = lineage.observables.len();
        Demand::of_reweighting(observables, observables * self.beta.len())
    }

    const DEPENDS_ON_PERIODS: bool = true;
    const COMPARES_CASES: bool = true;

    fn analyse(&self, samples: &Samples<'_>, findings: &mut Findings<'_>) -> Result<(), Failure> {
        let names = &samples.lineage.observables[2..];
        samples.checked(names, |checked| {
            findings.take_in(checked, samples);
            let observables = checked.observables(names.len());
            // Tallies hold plain sums, which say nothing of an angle or of velocities.
            let are_plain = names.iter().all(|name| samples.system.period(name).is_none())
                && observables.iter().all(Observable::is_position);
            let (run, tau) = (samples.run, checked.tau() * samples.run.record_every as f64);
            // Their blocks are fixed, so the rows serve in their place where only those give sound errors.
            let need_rows =
                run.blocking().is_too_fine(run.iterations as f64, tau) && checked.is_sound();
            let are_tallied =
                run.tallied && are_plain && samples.system.path() == Path::Straight && !need_rows;
            let tallies = are_tallied.then(|| tallies::solve(samples, names)).transpose()?;
            let solved = Solved { samples, checked, tallies };
            let mut averages = solved.averages(&self.beta, &observables, findings);
            let mut costs = solved.costs(&averages, &observables);
            averages.retain(|own| self.lists(&own.observable));
            costs.retain(|own| self.lists(&own.observable));
            findings.add(&averages)?;
            findings.add(&costs)?;
            let free_energies = solved.free_energies(findings);
            findings.add(&free_energies)
        })
    }
}

/// The verdicts come from the rows, and the values from the `tallies` where there are any.
struct Solved<'a> {
    samples: &'a Samples<'a>,
    checked: &'a Checked<'a>,
    tallies: Option<Wham>,
}

impl Solved<'_> {
    fn averages(
        &self,
        betas: &[f64],
        observables: &[Observable<'_>],
        findings: &mut Findings<'_>,
    ) -> Vec<Average> {
        let (system, names) = (self.samples.system, averaged(self.samples.lineage));
        let mut by_name = vec![Vec::new(); names.len()];
        for &beta in betas {
            let (mut target, tallied) =
                (self.checked.at(beta), self.tallies.as_ref().map(|wham| wham.at(beta)));
            let refined = |own: Judged, of: &dyn Fn(&Ensemble<'_>) -> Estimate| {
                tallied.as_ref().map_or(own, |tallied| own.refined(of(tallied)))
            };
            let mut found = vec![refined(target.energy(), &|own| own.energy())];
            for (index, observable) in observables.iter().enumerate() {
                found.push(refined(target.average(observable), &|own| own.average(index)));
            }
            let variance = refined(target.energy_variance(), &|own| own.energy_variance());
            found.extend(system.particles().map(|count| variance.times(beta * beta / count)));
            found.push(refined(target.free_energy(), &|own| own.free_energy()));
            target.warnings.iter().for_each(|warning| findings.warn(warning));
            for (index, (found, &name)) in found.into_iter().zip(&names).enumerate() {
                let exact = match name {
                    _ if index == 0 => system.exact("energy", beta),
                    _ if index + 1 == names.len() => self.exact_free_energy(beta),
                    name => system.exact(name, beta),
                };
                by_name[index].push((found, exact.unwrap_or(f64::NAN)));
            }
        }
        names.iter().zip(&mut by_name).for_each(|(name, own)| findings.hold_to_exact(name, own));

        let mut averages = Vec::new();
        for (at, &beta) in betas.iter().enumerate() {
            for (&name, own) in names.iter().zip(&by_name) {
                let (found @ Judged { value, error, reliable }, exact) = own[at];
                findings.witness.iter_mut().for_each(|own| own.add_result(name, found));
                averages.push(Average {
                    beta,
                    observable: name.into(),
                    value,
                    error,
                    exact,
                    reliable,
                });
            }
        }
        averages
    }

    /// What the `averages` of the energy and the `observables` cost, at the coldest of their β.
    fn costs(&self, averages: &[Average], observables: &[Observable<'_>]) -> Vec<SampleCost> {
        let beta = averages.iter().map(|own| own.beta).fold(f64::MIN, f64::max);
        let cost = |(average, observable): (&Average, Option<&Observable<'_>>)| {
            let mut efficiency = self.checked.efficiency(beta, observable);
            if self.tallies.is_some() {
                efficiency = efficiency.with_error(average.error);
            }
            efficiency.rows_per_sample.reliable &= average.reliable;
            self.samples.sample_cost(self.checked, beta, &average.observable, efficiency)
        };
        let observables = [None].into_iter().chain(observables.iter().map(Some));
        averages.iter().filter(|own| own.beta == beta).zip(observables).map(cost).collect()
    }

    fn free_energies(&self, findings: &mut Findings<'_>) -> Vec<FreeEnergy> {
        let (betas, tallied) = (self.samples.betas(), &self.tallies);
        let of_rung = |&beta: &f64| {
            let found = self.checked.at(beta).free_energy();
            let found =
                tallied.as_ref().map_or(found, |tallied| found.refined(tallied.free_energy(beta)));
            (found, self.exact_free_energy(beta).unwrap_or(f64::NAN))
        };
        let mut all = Vec::from_iter(betas.iter().map(of_rung));
        findings.hold_to_exact("a rung's free energy", &mut all);
        let row = |(rung, (Judged { value, error, reliable }, exact))| FreeEnergy {
            rung,
            beta: betas[rung],
            free_energy: value,
            error,
            exact,
            reliable,
        };
        all.into_iter().enumerate().map(row).collect()
    }

    fn exact_free_energy(&self, beta: f64) -> Option<f64> {
        let system = self.samples.system;
        Some(system.ln_z(self.samples.betas()[0])? - system.ln_z(beta)?)
    }
}
