//! The value of `ladder:`.

use std::sync::Arc;

use ladderlift_tables::records::{HOTTEST, Setting};
use ladderlift_tempering::{EvenIn, Ladder};
use ladderlift_userdata::{Problem, limits};
use ladderlift_weights::Tuning;
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::Deserialize;

use crate::simulation::models::MOST_VARIANTS;
use crate::stage::{Ladders, Sizes, System, Unit, Variant, symbol};
use crate::yaml::{Count, List, Node, or_by_scale};

const NEEDS_A_COUNT: &str = "it needs the two ends, and a count of `rungs`";

/// The rungs. Give one of `beta`, `kelvin`, `field` and `values`.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct LadderSettings {
    /// The two ends, as inverse temperatures. Without `rungs`, the ladder between them is tuned.
    /// Three or more values list every rung.
    beta: Option<List<f64>>,
    /// Like `beta`, as temperatures, for a molecule. With `rungs`, they are evenly spaced in
    /// temperature.
    kelvin: Option<List<f64>>,
    /// Like `beta`, as external fields, for the model `ising-field`.
    field: Option<List<f64>>,
    /// The hot end, in the unit of `kelvin` or `beta`, which then gives the cold end alone. A list is a sweep.
    hottest: Option<List<f64>>,
    /// The β of every rung, even if there are only two.
    values: Option<List<f64>>,
    /// The number of rungs, K. A list is a sweep. With `auto`, the tuning chooses it. Default:
    /// `auto`, between two ends.
    #[serde(default)]
    #[schemars(schema_with = "sizes_or_auto")]
    rungs: Option<Sizes>,
    /// How the rungs lie between the two ends. Default: `linear`, or `tuned` with `rungs: auto`.
    spacing: Option<Spacing>,
    /// Whether `rungs` is `auto`.
    #[serde(skip)]
    is_auto: bool,
}

fn sizes_or_auto(generator: &mut SchemaGenerator) -> Schema {
    or_by_scale(
        &json_schema!({"anyOf": [generator.subschema_for::<Option<Sizes>>(), {"enum": ["auto"]}]}),
    )
}

/// How the rungs lie between the two ends.
#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
enum Spacing {
    /// Neighbours have the same difference.
    Linear,
    /// Neighbours have the same ratio.
    Geometric,
    /// Neighbours reject their swaps equally often, so rungs crowd where the ladder is hard to
    /// cross.
    Tuned,
}

impl LadderSettings {
    /// Reads the `ladder`. Two bare ends are tuned, unless the stage `has_weights` given for them.
    pub(crate) fn read(ladder: &Node, has_weights: bool) -> Result<Self, Problem> {
        let says_auto =
            |rungs: &Node| rungs.text().is_ok_and(|text| text.eq_ignore_ascii_case("auto"));
        let is_auto = ladder.get("rungs").is_some_and(says_auto);
        let rest = if is_auto { ladder.split_off("rungs")?.1 } else { ladder.clone() };
        let mut settings =
            Self { is_auto, ..rest.parse().map_err(|problem| problem.under("ladder"))? };
        let given = [&settings.beta, &settings.kelvin, &settings.field];
        let has_two_ends = settings.hottest.is_some()
            || given.into_iter().flatten().any(|values| values.len() == 2);
        let are_bare = settings.rungs.is_none() && has_two_ends;
        if are_bare && !is_auto && !has_weights && settings.spacing == Some(Spacing::Linear) {
            return Err(ladder.fault("spacing", NEEDS_A_COUNT));
        }
        settings.is_auto |=
            are_bare && settings.spacing.map_or(!has_weights, |own| own == Spacing::Tuned);
        if settings.is_auto {
            if *settings.spacing.get_or_insert(Spacing::Tuned) != Spacing::Tuned {
                return Err(ladder.fault("spacing", "`rungs: auto` needs it to be `tuned`"));
            }
            settings.rungs = Some(List::of(Count(Tuning::FIRST_SIZE as u64)));
        }
        Ok(settings)
    }

    /// If the ladder is tuned: whether its number of rungs is too.
    pub(crate) fn tuning(&self) -> Option<bool> {
        (self.spacing == Some(Spacing::Tuned)).then_some(self.is_auto)
    }

    /// The scale on which the `longest` of the ladders is even.
    pub(crate) fn even_in(&self, longest: &[f64], system: &dyn System) -> EvenIn {
        match self.spacing {
            Some(Spacing::Geometric) => EvenIn::Logarithm,
            Some(Spacing::Tuned) => EvenIn::Beta,
            Some(Spacing::Linear) | None => EvenIn::guess(longest, system.boltzmann().is_some()),
        }
    }

    /// Each of the `models` with its ladders, once for each hottest rung of a sweep.
    pub(crate) fn attach(&self, node: &Node, models: &[Variant]) -> Result<Vec<Variant>, Problem> {
        let system = &*models[0].system;
        let is_swept = node.get(HOTTEST).is_some_and(Node::is_list);
        if is_swept && models[0].swept.get(HOTTEST).is_some() {
            return Err(node.fault(HOTTEST, "the model sweeps a key of this name too"));
        }
        let hot_ends = match &self.hottest {
            Some(ends) => Vec::from_iter(ends.iter().map(|&end| Some(end + 0.0))),
            None => vec![None],
        };
        if models.len() * hot_ends.len() > MOST_VARIANTS {
            let cause =
                format!("the sweep passes the limit of {MOST_VARIANTS} models and hot ends");
            return Err(node.fault(HOTTEST, cause));
        }
        let mut all = Vec::<(Option<f64>, Arc<Ladders>)>::new();
        for end in hot_ends {
            if let Some(end) = end.filter(|_| all.iter().any(|own| own.0 == end)) {
                return Err(node.fault(HOTTEST, format!("{end} is repeated")));
            }
            all.push((end, Arc::new(self.resolve(node, system, end)?)));
        }
        let variant = |model: &Variant, (end, ladders): &(Option<f64>, Arc<Ladders>)| {
            let swept = match end.filter(|_| is_swept) {
                Some(value) => {
                    model.swept.with(Setting { key: HOTTEST.into(), value, whole: false })
                }
                None => model.swept.clone(),
            };
            let coldest =
                ladders.values().filter_map(|betas| betas.last().copied()).fold(f64::MIN, f64::max);
            let system = model.system.on_ladder(coldest).unwrap_or_else(|| model.system.clone());
            Variant { swept, system, ladders: ladders.clone(), ..model.clone() }
        };
        Ok(models.iter().flat_map(|model| all.iter().map(move |own| variant(model, own))).collect())
    }

    /// Each ladder's β, rising, by its number of rungs. A tuning starts from these.
    fn resolve(
        &self,
        node: &Node,
        system: &dyn System,
        hottest: Option<f64>,
    ) -> Result<Ladders, Problem> {
        let others = [&self.beta, &self.kelvin, &self.field, &self.hottest];
        let has_others = self.rungs.is_some() || others.iter().any(|own| own.is_some());
        if self.values.is_some() && has_others {
            return Err(node.fault("values", "it lists every β, so it stands alone"));
        }
        let beta = self.values.as_deref().or(self.beta.as_deref());
        let (unit, values) =
            Unit::choose(node, [beta, self.kelvin.as_deref(), self.field.as_deref()], system)?;
        let mut values = values.to_vec();
        if let Some(hottest) = hottest {
            let cause = match (unit, &values[..]) {
                (Unit::Field, _) => Some("a ladder in the field has no hot end".into()),
                (_, &[cold]) => (unit.beta(hottest) >= unit.beta(cold))
                    .then(|| format!("{hottest} is not hotter than the cold end, {cold}")),
                _ => Some(format!("with it, `{}` gives the cold end alone", unit.key())),
            };
            if let Some(cause) = cause {
                return Err(node.fault(HOTTEST, cause));
            }
            unit.check(hottest, system).map_err(|cause| node.fault(HOTTEST, cause))?;
            values.push(hottest);
        }
        values.sort_by(f64::total_cmp);
        let ladders: Vec<Vec<f64>> = match (&self.rungs, &values[..]) {
            (None, _) if self.spacing == Some(Spacing::Geometric) => {
                return Err(node.fault("spacing", NEEDS_A_COUNT));
            }
            (None, _) => vec![values],
            (Some(rungs), _)
                if rungs.iter().map(|rungs| rungs.0).sum::<u64>() > 16 * limits::RUNGS =>
            {
                return Err(node.fault(
                    "rungs",
                    format!("all ladders together pass the limit of {} rungs", 16 * limits::RUNGS),
                ));
            }
            (Some(rungs), &[low, _]) if self.spacing == Some(Spacing::Geometric) => {
                if low <= 0.0 {
                    return Err(node.fault("spacing", "a geometric ladder needs both ends above 0"));
                }
                rungs
                    .iter()
                    .map(|rungs| EvenIn::Logarithm.respaced(&values, rungs.size()))
                    .collect()
            }
            (Some(rungs), &[low, high]) => {
                rungs.iter().map(|rungs| Ladder::evenly_spaced(low, high, rungs.size())).collect()
            }
            (Some(_), _) => {
                return Err(node.fault(unit.key(), "with `rungs`, give the two ends: [low, high]"));
            }
        };

        let mut resolved = Ladders::new();
        for values in ladders {
            let mut betas: Vec<f64> = values.iter().map(|&value| unit.beta(value)).collect();
            betas.sort_by(f64::total_cmp);
            let rungs = betas.len();
            if !(2..=limits::RUNGS as usize).contains(&rungs) {
                return Err(node.problem(format!(
                    "a ladder needs at least two rungs, and at most {}",
                    limits::RUNGS
                )));
            }
            if let Some(pair) =
                betas.windows(2).find(|pair| pair[1] - pair[0] <= 1e-12 * pair[1].abs())
            {
                return Err(node.problem(format!(
                    "the rung at {} = {} is repeated",
                    symbol(system.parameter().name),
                    pair[0]
                )));
            }
            if resolved.insert(rungs, betas).is_some() {
                return Err(node.fault("rungs", format!("{rungs} is repeated")));
            }
        }
        Ok(resolved)
    }
}
