//! `kind: profile`: βF = −ln π(coordinate | β), from the samples of all rungs.

use ladderlift_autocorrelation::Period;
use ladderlift_reweighting::{Bins, Judged};
use ladderlift_tables::records::ProfileBin;
use ladderlift_tables::store::Failure;
use ladderlift_userdata::{Problem, limits};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::analyses::case_samples::Samples;
use crate::analyses::cost::Demand;
use crate::analyses::efficiency::PlainStage;
use crate::analyses::per_case::{Analysis, Findings, per_case};
use crate::stage::{Kind, Lineage, Reader, Stage, Unit};
use crate::yaml::{List, Node, Span};

pub const KIND: Kind =
    Kind { name: "profile", version: 4, random: false, build, schema: Settings::json_schema };

/// A bin with a larger error is too far from normal to be held against another case's.
const NORMAL_ERROR: f64 = 0.2;

/// Finds the free energy along one coordinate or two, at one temperature. Give one of `beta`,
/// `kelvin` and `field`. If the ladder heats only a part of a molecule, that is its coldest.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Settings {
    /// The `sample` or `import` stage to read.
    samples: String,
    /// The inverse temperature.
    beta: Option<f64>,
    /// The temperature, for a molecule.
    kelvin: Option<f64>,
    /// The external field, for the model `ising-field`.
    field: Option<f64>,
    /// An observable, or two for a landscape. A periodic one is taken modulo its period.
    #[expect(dead_code, reason = "checked against the model, from the node")]
    coordinate: List<String>,
    /// The bins, for each coordinate or once for both.
    bins: List<Span>,
    /// Another `averages` or `profile` stage, of a run without tempering, to measure the gain
    /// against. Default: this stage's own `fixed` case.
    plain: Option<String>,
}

/// One coordinate with its bins.
#[derive(Serialize)]
struct Axis {
    coordinate: String,
    bins: Span,
    periodic: bool,
    /// The length of a period that is not 2π.
    #[serde(skip_serializing_if = "Option::is_none")]
    period: Option<f64>,
    #[serde(skip)]
    cut: Bins,
}

impl Axis {
    fn new(coordinate: String, typed: Span, period: Option<Period>) -> Self {
        let cut = Bins::new(typed.from, typed.to, typed.count.size(), period);
        let (bins, periodic) = (Span { from: cut.from, to: cut.to, ..typed }, period.is_some());
        let period = period.map(|own| own.length).filter(|&own| own != Period::RADIANS.length);
        Self { coordinate, bins, periodic, period, cut }
    }
}

#[derive(Serialize)]
struct Profile {
    samples: String,
    beta: f64,
    first: Axis,
    second: Option<Axis>,
    #[serde(skip_serializing_if = "Option::is_none")]
    plain: Option<String>,
    #[serde(skip)]
    plain_stage: Option<PlainStage>,
}

fn build(node: &Node, reader: &mut Reader<'_>) -> Result<Box<dyn Stage>, Problem> {
    let Settings { samples, beta, kelvin, field, coordinate: _, bins, plain } = node.parse()?;
    let source = reader.samples_to_reweight(node)?;
    let given = [&beta, &kelvin, &field].map(|value| value.as_ref().map(std::slice::from_ref));
    let betas = Unit::targets(node, given, source.system())?;
    let observables = source.narrowed(node, "coordinate")?.observables;
    if observables.len() > 2 || bins.len() > observables.len() {
        return Err(node.fault(
            "coordinate",
            "a profile has one coordinate or two, and no more `bins` than that",
        ));
    }
    let mut axes = observables
        .iter()
        .zip(bins.iter().cycle())
        .map(|(name, &bins)| Axis::new(name.clone(), bins, source.system().period(name)));
    let first = axes.next().expect("a list is not empty");
    let (beta, second) = (betas[0], axes.next());
    let plain_stage = PlainStage::read(node, reader, &source, &observables)?;
    let profile = Profile { samples, beta, first, second, plain, plain_stage };
    if !profile.axes().all(|axis| axis.cut.have_width()) {
        return Err(node.fault("bins", "`from` must be less than `to`"));
    }
    if let Some(axis) = profile.axes().find(|axis| !axis.cut.fit_the_period()) {
        let radians = "angles are in radians, so their bins span at most 2π".into();
        let other = |length| {
            format!("`{}` has the period {length}, so its bins span at most that", axis.coordinate)
        };
        return Err(node.fault("bins", axis.period.map_or(radians, other)));
    }
    if profile.bins() as u64 > limits::BINS {
        return Err(node.fault("bins", format!("together they pass the limit of {}", limits::BINS)));
    }
    per_case(profile, node, source, observables)
}

impl Profile {
    fn axes(&self) -> impl Iterator<Item = &Axis> {
        [&self.first].into_iter().chain(&self.second)
    }

    /// Bins are counted along the first coordinate, then along the second.
    fn bins(&self) -> usize {
        self.axes().map(|axis| axis.bins.count.size()).product()
    }
}

impl Analysis for Profile {
    const COMPARES_CASES: bool = true;

    fn plain_stage(&self) -> Option<&PlainStage> {
        self.plain_stage.as_ref()
    }

    fn demand(&self, lineage: &Lineage) -> Demand {
        Demand::of_reweighting(lineage.observables.len(), self.bins())
    }

    fn analyse(&self, samples: &Samples<'_>, findings: &mut Findings<'_>) -> Result<(), Failure> {
        let names = samples.led_by(&Vec::from_iter(self.axes().map(|axis| &*axis.coordinate)));
        let found = samples.checked(&names, |checked| {
            findings.take_in(checked, samples);
            let observables = checked.observables(self.axes().count());
            let mut target = checked.at(self.beta);
            let found = target
                .profile(&Vec::from_iter(observables.iter().zip(self.axes().map(|axis| axis.cut))));
            target.warnings.iter().for_each(|warning| findings.warn(warning));
            let cost = |(name, observable): (&String, _)| {
                let efficiency = checked.efficiency(self.beta, Some(observable));
                samples.sample_cost(checked, self.beta, name, efficiency)
            };
            findings.add(&Vec::from_iter(names.iter().zip(&observables).map(cost)))?;
            Ok(found)
        })?;

        let (first, second) = (self.first.cut, self.second.as_ref().map(|axis| axis.cut));
        let exact = |bin| samples.system.exact_profile(&names[0], self.beta, first.edges(bin));
        let exact =
            (0..).map(|bin| second.is_none().then(|| exact(bin)).flatten().unwrap_or(f64::NAN));
        let mut bins = Vec::from_iter(found.into_iter().zip(exact));
        findings.hold_to_exact("a bin's free energy", &mut bins);
        for (found, _) in &bins {
            let found = Judged { reliable: found.reliable && found.error < NORMAL_ERROR, ..*found };
            findings.witness.iter_mut().for_each(|own| own.add_result("profile", found));
        }
        let row = |(bin, (found, exact)): (usize, (Judged, f64))| ProfileBin {
            centre: first.centre(bin % first.count),
            free_energy: found.value,
            error: found.error,
            exact,
            beta: self.beta,
            second_centre: second.map_or(f64::NAN, |second| second.centre(bin / first.count)),
            reliable: found.reliable,
        };
        findings.add(&Vec::from_iter(bins.into_iter().enumerate().map(row)))
    }
}
