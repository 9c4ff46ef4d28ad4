//! `kind: profile`: βF = −ln π(coordinate | β), by WHAM over all rungs.

use std::f64::consts::TAU;

use ladderlift_reweighting::Histogram;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::analysis::{self, Analysis, Findings};
use super::averages::solve;
use super::figure::symbol;
use super::samples::Samples;
use super::temperature::Unit;
use crate::Failure;
use crate::case::CaseId;
use crate::input::{Count, List, Node, Problem, limits};
use crate::plan::Reader;
use crate::stage::{Kind, Stage};
use crate::table::{Table, cells};

pub(super) const KIND: Kind =
    Kind { name: "profile", version: 1, random: false, build, schema: Settings::json_schema };

/// A bin with a larger error rests on a few samples, and its true error may be far larger still.
pub(crate) const LARGEST_ERROR: f64 = 0.5;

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
    bins: List<Bins>,
}

/// Bins of equal width.
#[derive(Clone, Copy, Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Bins {
    from: f64,
    to: f64,
    count: Count<1, { limits::BINS }>,
}

/// One coordinate with its bins.
#[derive(Serialize)]
struct Axis {
    coordinate: String,
    bins: Bins,
    /// Whether the coordinate is an angle, which is taken modulo 2π.
    periodic: bool,
}

impl Axis {
    fn new(coordinate: String, mut bins: Bins, periodic: bool) -> Self {
        // A full turn is meant, however many digits of π were typed.
        if periodic && (bins.to - bins.from - TAU).abs() < 0.01 {
            let middle = 0.5 * (bins.from + bins.to);
            (bins.from, bins.to) = (middle - 0.5 * TAU, middle + 0.5 * TAU);
        }
        Self { coordinate, bins, periodic }
    }

    fn width(&self) -> f64 {
        (self.bins.to - self.bins.from) / self.bins.count.0 as f64
    }

    fn holding(&self, value: f64) -> Option<usize> {
        let offset = if self.periodic {
            (value - self.bins.from).rem_euclid(TAU)
        } else {
            value - self.bins.from
        };
        (0.0..=self.bins.to - self.bins.from)
            .contains(&offset)
            .then(|| ((offset / self.width()) as usize).min(self.bins.count.size() - 1))
    }

    fn edges(&self, bin: usize) -> (f64, f64) {
        (
            self.bins.from + bin as f64 * self.width(),
            self.bins.from + (bin + 1) as f64 * self.width(),
        )
    }

    fn centre(&self, bin: usize) -> f64 {
        let (low, high) = self.edges(bin);
        0.5 * (low + high)
    }
}

#[derive(Serialize)]
struct Profile {
    samples: String,
    beta: f64,
    first: Axis,
    second: Option<Axis>,
    #[serde(skip)]
    parameter: &'static str,
}

fn build(node: &Node, reader: &mut Reader<'_, '_>) -> Result<Box<dyn Stage>, Problem> {
    let Settings { samples, beta, kelvin, field, coordinate: _, bins } = node.parse()?;
    let source = reader.samples_on_a_ladder(node)?;
    let given = [&beta, &kelvin, &field].map(|value| value.as_ref().map(std::slice::from_ref));
    let (unit, values) = Unit::choose(node, given, &*source.system)?;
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
        .map(|(name, &bins)| Axis::new(name.clone(), bins, source.system.is_angle(name)));
    let first = axes.next().expect("a list is not empty");
    let profile = Profile {
        samples,
        beta: unit.beta(values[0]),
        first,
        second: axes.next(),
        parameter: source.system.parameter().name,
    };
    if !profile.axes().all(|axis| axis.width() > 0.0 && axis.width().is_finite()) {
        return Err(node.fault("bins", "`from` must be less than `to`"));
    }
    if profile.axes().any(|axis| axis.periodic && axis.bins.to - axis.bins.from > TAU + 0.01) {
        return Err(node.fault("bins", "angles are in radians, so their bins span at most 2π"));
    }
    if profile.bins() as u64 > limits::BINS {
        return Err(node.fault("bins", format!("together they pass the limit of {}", limits::BINS)));
    }
    analysis::stage(profile, node, source, observables)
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
        let mut histogram = Histogram::new(samples.betas(), samples.blocks(), 0);
        for part in samples
            .scan(&[&["chain", "iteration", "rung", samples.conjugate()], coordinates].concat())
        {
            let part = part?;
            let (rungs, energies) =
                (part.integer_column("rung")?, part.float_column(samples.conjugate())?);
            let values = coordinates
                .iter()
                .map(|name| part.float_column(name))
                .collect::<Result<Vec<_>, _>>()?;
            for (row, block) in samples.blocks_of(&part)?.into_iter().enumerate() {
                let line =
                    self.second.as_ref().map_or(Some(0), |second| second.holding(values[1][row]));
                let bin = self
                    .first
                    .holding(values[0][row])
                    .zip(line)
                    .map(|(place, line)| place + line * self.first.bins.count.size());
                histogram.add_in_bin(block, rungs[row] as usize, energies[row], bin);
            }
        }
        Ok(histogram)
    }
}

impl Analysis for Profile {
    fn tables(&self) -> Vec<(&'static str, Table)> {
        let numbers = ["centre", "free_energy", "error", "exact", self.parameter, "second_centre"];
        vec![("profile", CaseId::table().floats(&numbers).flags(&["reliable"]))]
    }

    fn analyse(&self, samples: &Samples<'_>, findings: &mut Findings) -> Result<(), Failure> {
        let coordinates: Vec<&str> = self.axes().map(|axis| axis.coordinate.as_str()).collect();
        let (wham, sound) = solve(
            self.histogram(samples, &coordinates)?,
            samples,
            &[&[samples.conjugate()], &coordinates[..]].concat(),
            findings,
        )?;
        let ensemble = wham.at(self.beta);
        let doubt = ensemble.doubt().inspect(|doubt| {
            findings.warn(format!("at {} = {}: {doubt}", symbol(self.parameter), self.beta))
        });
        let (across, log_volume) =
            (self.first.bins.count.size(), libm::log(self.axes().map(Axis::width).product()));
        for (bin, found) in ensemble.profile(self.bins()).into_iter().enumerate() {
            let (value, error) = found.map(|found| (found.value + log_volume, found.error)).unzip();
            let second_centre = self.second.as_ref().map(|second| second.centre(bin / across));
            let exact = match self.second {
                None => samples.lineage.system.exact_profile(
                    coordinates[0],
                    self.beta,
                    self.first.edges(bin),
                ),
                Some(_) => None,
            };
            let reliable =
                sound && doubt.is_none() && error.is_some_and(|error| error <= LARGEST_ERROR);
            findings.push(
                "profile",
                cells![
                    self.first.centre(bin % across),
                    value,
                    error,
                    exact,
                    self.beta,
                    second_centre,
                    reliable
                ],
            );
        }
        Ok(())
    }
}
