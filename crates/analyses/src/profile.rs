//! `kind: profile`: βF = −ln π(coordinate | β), by WHAM over all rungs.

use ladderlift_estimation::{Bins, LARGEST_BIN_ERROR, Period};
use ladderlift_input::{List, Node, Problem, Span, limits};
use ladderlift_records::ProfileBin;
use ladderlift_reweighting::{Estimate, Histogram};
use ladderlift_stage::{Kind, Reader, Stage, Unit};
use ladderlift_store::Failure;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::case_samples::Samples;
use crate::per_case::{Analysis, Findings, per_case};
use crate::reweighting::{Reweighting, Source};

pub const KIND: Kind =
    Kind { name: "profile", version: 2, random: false, build, schema: Settings::json_schema };

/// The free energy along a coordinate, at one temperature.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Settings {
    /// The `sample` stage.
    samples: String,
    /// The inverse temperature.
    beta: Option<f64>,
    /// The temperature, for a molecule.
    kelvin: Option<f64>,
    /// The field, for `ising-field`.
    field: Option<f64>,
    /// An observable, or two for a landscape.
    #[expect(dead_code, reason = "checked against the model, from the node")]
    coordinate: List<String>,
    /// For each coordinate, or once for both.
    bins: List<Span>,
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

    fn bins(&self) -> Bins {
        self.cut
    }
}

#[derive(Serialize)]
struct Profile {
    samples: String,
    beta: f64,
    first: Axis,
    second: Option<Axis>,
}

fn build(node: &Node, reader: &mut Reader<'_>) -> Result<Box<dyn Stage>, Problem> {
    let Settings { samples, beta, kelvin, field, coordinate: _, bins } = node.parse()?;
    let source = reader.samples_to_reweight(node)?;
    let given = [&beta, &kelvin, &field].map(|value| value.as_ref().map(std::slice::from_ref));
    let (unit, values) = Unit::choose(node, given, source.system())?;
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
    let profile = Profile { samples, beta: unit.beta(values[0]), first, second: axes.next() };
    if !profile.axes().all(|axis| axis.bins().have_width()) {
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

    fn histogram(&self, samples: &Samples<'_>, coordinates: &[&str]) -> Result<Histogram, Failure> {
        let mut histogram = Histogram::new(samples.betas(), samples.run.blocking().count(), 0);
        let (first, second) = (self.first.bins(), self.second.as_ref().map(Axis::bins));
        samples.each(&[&[samples.conjugate()], coordinates].concat(), |block, rung, values| {
            let line = second.map_or(Some(0), |second| second.holding(values[2]));
            let bin =
                first.holding(values[1]).zip(line).map(|(place, line)| place + line * first.count);
            histogram.add_in_bin(block, rung, values[0], bin);
        })?;
        Ok(histogram)
    }
}

impl Analysis for Profile {
    fn analyse(&self, samples: &Samples<'_>, findings: &mut Findings<'_>) -> Result<(), Failure> {
        let coordinates: Vec<&str> = self.axes().map(|axis| axis.coordinate.as_str()).collect();
        let histogram = (self.histogram(samples, &coordinates)?, Source::Rows);
        let observables = [&[samples.conjugate()], &coordinates[..]].concat();
        let solution = Reweighting::new(histogram, samples, &observables, findings)?;
        let (ensemble, sound) = solution.at(self.beta, findings);
        let (first, second) = (self.first.bins(), self.second.as_ref().map(Axis::bins));
        let log_volume = libm::log(self.axes().map(|axis| axis.bins().width()).product());
        let row = |(bin, found): (usize, Option<Estimate>)| {
            let (free_energy, error) =
                found.map_or((f64::NAN, f64::NAN), |found| (found.value + log_volume, found.error));
            let exact =
                || samples.system.exact_profile(coordinates[0], self.beta, first.edges(bin));
            ProfileBin {
                centre: first.centre(bin % first.count),
                free_energy,
                error,
                exact: second.is_none().then(exact).flatten().unwrap_or(f64::NAN),
                beta: self.beta,
                second_centre: second.map_or(f64::NAN, |second| second.centre(bin / first.count)),
                reliable: sound && error <= LARGEST_BIN_ERROR,
            }
        };
        findings
            .add(&Vec::from_iter(ensemble.profile(self.bins()).into_iter().enumerate().map(row)))
    }
}
