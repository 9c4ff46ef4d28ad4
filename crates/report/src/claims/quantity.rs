//! The numbers that a claim is about, taken from other stages' tables.

use ladderlift_autocorrelation::fit_power_law;
use ladderlift_stages::stage::{
    Conditions, Deviation, KernelName, Lineage, Reader, Selection, Sizes, Work, symbol,
};
use ladderlift_stages::yaml::{List, Node};
use ladderlift_tables::records::{
    ByCase, CaseId, Draw, PredictedTau, RUNGS, WindowedTau, distinct,
};
use ladderlift_tables::store::Failure;
use ladderlift_userdata::Problem;
use serde::{Deserialize, Serialize};

use super::entries::{Entry, SOURCES, entries_of, pairs};
use super::model::Model;
use crate::measured::{Measured, ratio, with_shared_draws};

/// Which numbers a claim is tested on.
#[derive(Clone, Copy)]
pub(crate) enum Basis<'a> {
    Measured,
    Predicted(&'a ByCase<PredictedTau>),
    /// The rows of each stage's own `windows` that have this `variant`.
    Window(&'a str),
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Choice {
    from: Option<String>,
    kernel: Option<List<KernelName>>,
    delta: Option<List<Deviation>>,
    rungs: Option<Sizes>,
    #[serde(rename = "where")]
    conditions: Option<Conditions>,
    observable: Option<List<String>>,
}

/// Chosen rows of one stage's table.
///
/// Stored keys hold the hash of this as JSON, so its form must not change.
#[derive(Serialize)]
pub(crate) struct Quantity {
    stage: String,
    #[serde(skip)]
    pub(crate) lineage: Lineage,
    kind: &'static str,
    cases: Vec<CaseId>,
    observables: Vec<String>,
    /// The first case's Γ.
    steps: u64,
    /// The columns in which a row may differ from the one that is divided by it.
    free: Vec<String>,
}

impl Quantity {
    /// The rows that `node` chooses, from the stage that it names, or else that `fallback` names.
    /// With a `model` they are the model's, or none if it cannot speak for them.
    pub(crate) fn build(
        node: &Node,
        fallback: &Node,
        model: Option<&Model>,
        reader: &mut Reader<'_>,
    ) -> Result<Option<Self>, Problem> {
        let choice: Choice = node.parse()?;
        let naming = if choice.from.is_some() { node } else { fallback };
        let stage = naming.split_off("from")?.0.text()?.to_owned();
        // A divisor that names no observable has those of the rows that it divides.
        let inherited = fallback.parse::<Choice>()?.observable;
        let wanted = choice.observable.as_ref().or(inherited.as_ref());
        let covers = |model: &Model| {
            let known = |name: &String| model.lineage.observables.contains(&name.to_lowercase());
            stage == model.in_place_of && wanted.is_some_and(|names| names.iter().all(known))
        };
        let (stage, (lineage, kind)) = match model {
            None => (stage, reader.stage_and_kind(naming, "from", &SOURCES)?),
            Some(model) if covers(model) => {
                (model.stage.clone(), (model.lineage.clone(), "predict"))
            }
            Some(_) => return Ok(None),
        };
        let selection = Selection {
            kernel: choice.kernel.as_ref(),
            delta: choice.delta.as_ref(),
            rungs: choice.rungs.as_ref(),
            swept: choice.conditions.as_ref(),
        };
        let named = [
            ("kernel", choice.kernel.is_some()),
            ("delta", choice.kernel.is_some() || choice.delta.is_some()),
            ("rungs", choice.rungs.is_some()),
            ("observable", choice.observable.is_some()),
        ];
        let named = named.into_iter().filter(|(_, named)| *named).map(|(column, _)| column.into());
        Ok(Some(Self {
            stage,
            kind,
            cases: selection.among(&lineage.cases, node)?,
            observables: lineage.narrowed(node, "observable")?.observables,
            steps: lineage.run().steps,
            free: named
                .chain(choice.conditions.iter().flat_map(|own| own.keys().cloned()))
                .collect(),
            lineage,
        }))
    }

    /// The chosen ladders, kernels and observables, as a table names them.
    pub(crate) fn in_words(&self) -> [String; 3] {
        let kernel = |case: &CaseId| {
            let partly = case.is_lifted() && case.delta != 1.0;
            let delta = if partly { format!(", δ = {}", case.delta) } else { String::new() };
            format!("{}{delta}{}", case.kernel.to_uppercase(), case.swept)
        };
        [
            distinct(self.cases.iter().map(|case| case.rungs.to_string())),
            distinct(self.cases.iter().map(kernel)),
            distinct(self.observables.iter().map(|name| symbol(name))),
        ]
        .map(|words| words.join(", "))
    }

    /// The same for a divisor, with only what it names: in the rest it follows what it divides.
    pub(crate) fn named_in_words(&self) -> [Option<String>; 3] {
        let named = |column: &str| self.free.iter().any(|free| free == column);
        let swept = self.cases[0].swept.keys().any(named);
        let [ladders, kernels, observables] = self.in_words();
        [
            named(RUNGS).then_some(ladders),
            (named("delta") || swept).then_some(kernels),
            named("observable").then_some(observables),
        ]
    }

    pub(crate) fn is_modelled(&self) -> bool {
        self.kind == "predict"
    }

    pub(crate) fn stage(&self) -> &str {
        &self.stage
    }

    pub(crate) fn windows(&self, work: &Work<'_>) -> Result<ByCase<WindowedTau>, Failure> {
        self.lineage.read(work.input(&self.stage))
    }

    fn is_time(&self) -> bool {
        matches!(self.kind, "autocorrelation" | "relaxation")
    }

    /// The chosen cases that an `entry` stands for: its own, or all that its exponent was fitted to.
    fn cases_of(&self, entry: &Entry) -> (Vec<&CaseId>, Option<&str>) {
        let swept = self.cases[0].swept.keys().find(|key| entry.case.swept.get(key).is_none());
        let fitted = (self.kind == "scaling").then(|| swept.unwrap_or(RUNGS));
        let belongs = |case: &&CaseId| case.across(fitted.unwrap_or_default()) == entry.case;
        (self.cases.iter().filter(belongs).collect(), fitted)
    }

    /// On another `basis` they are the same entries with other numbers, or there are none.
    fn entries(&self, work: &Work<'_>, basis: Basis<'_>) -> Result<Vec<Entry>, Failure> {
        let mut entries = entries_of(self.kind, &self.lineage, work.input(&self.stage))?;
        entries.retain(|entry| {
            let observed =
                entry.observable.is_empty() || self.observables.contains(&entry.observable);
            observed && !self.cases_of(entry).0.is_empty()
        });
        if self.is_modelled() && entries.is_empty() {
            let cause = format!("`{}` has no expected times, which need `memory`", self.stage);
            return Err(Failure::other(cause));
        }
        let windows = match basis {
            Basis::Measured => return Ok(entries),
            _ if !self.is_time() && self.kind != "scaling" => return Ok(Vec::new()),
            Basis::Predicted(_) => ByCase::default(),
            Basis::Window(_) => self.windows(work)?,
        };
        for entry in &mut entries {
            let time = |case: &CaseId| match basis {
                Basis::Predicted(times) => {
                    let row = times.for_run(
                        case,
                        &entry.observable,
                        self.lineage.variant(case).run.steps,
                    )?;
                    Some(Measured { value: row.tau, error: row.tau_error, reliable: row.reliable })
                }
                Basis::Window(variant) => {
                    let fits = |row: &&WindowedTau| {
                        row.variant == variant && row.observable == entry.observable
                    };
                    let row = windows.of(case).iter().find(fits)?;
                    Some(Measured { value: row.tau, error: row.tau_error, reliable: row.reliable })
                }
                Basis::Measured => None,
            };
            let other = match self.cases_of(entry) {
                (cases, Some(key)) => {
                    let points =
                        cases.into_iter().map(|case| Some((case.number(key), time(case)?)));
                    points.collect::<Option<Vec<_>>>().and_then(|points| exponent(&points))
                }
                (_, None) => time(&entry.case),
            };
            entry.measured = other.unwrap_or(Measured::NONE);
        }
        Ok(entries)
    }

    /// A number of an `entry`, as something that can be divided.
    fn divisible(&self, entry: &Entry, Measured { value, error, reliable }: Measured) -> Measured {
        if self.kind == "profile" {
            return Measured {
                value: libm::exp(-value),
                error: libm::exp(-value) * error,
                reliable,
            };
        }
        // Times are compared in steps, since cases may differ in Γ.
        let unit =
            if self.is_time() { self.lineage.variant(&entry.case).run.steps as f64 } else { 1.0 };
        Measured { value: value * unit, error: error * unit, reliable }
    }

    fn name(&self, entry: &Entry) -> String {
        entry.name(self.lineage.system().parameter().name)
    }

    /// Each chosen value, with what tells it from the others.
    pub(crate) fn values(
        &self,
        work: &Work<'_>,
        basis: Basis<'_>,
    ) -> Result<Vec<(String, Measured)>, Failure> {
        Ok(self
            .entries(work, basis)?
            .iter()
            .map(|entry| (self.name(entry), entry.measured))
            .collect())
    }

    /// Each chosen value over its counterparts in `to`, or over its exact value.
    pub(crate) fn ratios(
        &self,
        to: Option<&Self>,
        work: &Work<'_>,
        basis: Basis<'_>,
    ) -> Result<Vec<(String, Measured)>, Failure> {
        let entries = self.entries(work, basis)?;
        let over = |entry: &Entry, divisor| {
            (self.name(entry), ratio(self.divisible(entry, entry.measured), divisor))
        };
        let Some(to) = to else {
            let exact = |own: &Entry| {
                self.divisible(own, Measured { value: own.exact, error: 0.0, ..own.measured })
            };
            return Ok(entries.iter().map(|entry| over(entry, exact(entry))).collect());
        };
        let divisors = to.entries(work, basis)?;
        let shared = self.cases[0].swept.keys().filter(|key| to.cases[0].swept.get(key).is_some());
        let shared: Vec<&str> = shared.collect();
        let is_one_model = self.is_modelled() && self.stage == to.stage;
        let draws: ByCase<Draw> = if is_one_model {
            self.lineage.read(work.input(&self.stage))?
        } else {
            ByCase::default()
        };
        let times = |entry: &Entry| {
            let own = draws.of(&entry.case).iter().filter(|row| row.observable == entry.observable);
            Vec::from_iter(own.map(|row| row.tau))
        };
        let pair = |(top, bottom): (&Entry, &Entry)| {
            let (name, found) = over(top, to.divisible(bottom, bottom.measured));
            (name, with_shared_draws(found, &times(top), &times(bottom)))
        };
        let is_free = |key: &str| to.free.iter().any(|free| *free == key);
        Ok(pairs(&entries, &divisors, &shared, is_free).into_iter().map(pair).collect())
    }
}

/// The fit to estimates of τ. Errors of predictions move together, so all points weigh the same.
fn exponent(points: &[(f64, Measured)]) -> Option<Measured> {
    let relative = points.iter().map(|(_, tau)| tau.error / tau.value).fold(1e-9, f64::max);
    let weighed = points.iter().map(|(x, tau)| (*x, tau.value, relative * tau.value));
    let fit = fit_power_law(&Vec::from_iter(weighed)).ok()?;
    let reliable = points.iter().all(|(_, tau)| tau.reliable);
    Some(Measured { value: fit.exponent, error: fit.exponent_error, reliable })
}
