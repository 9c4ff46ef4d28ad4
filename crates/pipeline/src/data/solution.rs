//! MBAR on a user's run, with all that casts doubt on it.

use ladderlift_reweighting::{Doubt, Estimate, Mbar, Reweighted};

use super::{Blocking, Doubts, Run, residual_time};
use crate::input::Problem;
use crate::table::{Table, Value, cells};

/// A rung's own mean energy may lie this many errors from the reweighted one,
const MISFIT: f64 = 6.0;
/// where it rests on this many independent samples.
const ENOUGH_FOR_MISFIT: f64 = 30.0;
pub(super) const UNKNOWN: (f64, f64) = (f64::NAN, f64::NAN);

pub(super) struct Solution<'a> {
    run: &'a Run<'a>,
    mbar: Mbar<'a>,
    /// The slowest [`residual_time`].
    tau: f64,
    /// Whether nothing casts doubt on every result.
    sound: bool,
    pub(super) warnings: Vec<String>,
    /// The highest β whose free energy is tied to the first.
    tied_to: f64,
    pub(super) failure: Option<String>,
}

/// The blocks, the slowest τ of the energy and of the `others`, and the doubts about them.
pub(super) fn blocks(run: &Run<'_>, others: &[(String, &[f64])]) -> (Vec<u32>, f64, Vec<String>) {
    let (mut slowest, mut doubts) = (0.0f64, Vec::new());
    for (name, values) in [(run.columns[0].name(), run.energies)].iter().chain(others) {
        let (tau, doubt) = residual_time(values, &run.rungs, &run.chains);
        slowest = slowest.max(tau);
        doubts
            .extend(doubt.map(|doubt| format!("the errors are unreliable, by `{name}`: {doubt}")));
    }
    let blocking = Blocking::new(&run.rungs, &run.chains, slowest);
    if doubts.is_empty() && !blocking.sound {
        doubts.push(format!("the errors are unreliable: the chains are short against τ = {slowest:.0} rows; run longer"));
    }
    (blocking.blocks(&run.chains), slowest, doubts)
}

impl<'a> Solution<'a> {
    pub(super) fn new(
        run: &'a Run<'a>,
        blocks: &'a [u32],
        tau: f64,
        mut warnings: Vec<String>,
    ) -> Result<Self, Problem> {
        let mbar =
            Mbar::solve(&run.betas, &run.rungs, run.energies, blocks).map_err(Problem::new)?;
        let (mut tied_to, mut failure) = (f64::INFINITY, None);
        for doubt in mbar.doubts() {
            let &Doubt::NoOverlap { lower, upper } = doubt else {
                warnings.push(doubt.to_string());
                continue;
            };
            let [below, above] = [lower, upper].map(|rung| run.name(run.betas[rung]));
            let apart =
                mbar.overlaps().iter().any(|cut| cut.lower == lower && cut.shared_samples < 0.5);
            if apart && failure.is_none() {
                tied_to = run.betas[lower];
                failure = Some(format!(
                    "the energies at {below} and {above} do not overlap, so nothing ties the two sides together; add rungs between them"
                ));
            } else {
                warnings.push(format!("the energies at {below} and {above} barely overlap; add rungs between them, or sample longer"));
            }
        }
        let mut solution = Self { run, mbar, tau, sound: true, warnings, tied_to, failure };
        solution.warnings.extend(solution.misfit());
        solution.sound = solution.warnings.is_empty() && solution.failure.is_none();
        Ok(solution)
    }

    /// Each rung's number of rows, and their mean energy.
    fn direct(&self) -> Vec<(usize, f64)> {
        let mut rungs = vec![(0, 0.0); self.run.betas.len()];
        for (&rung, energy) in self.run.rungs.iter().zip(self.run.energies) {
            let (count, mean) = &mut rungs[rung as usize];
            *count += 1;
            *mean += (energy - *mean) / *count as f64;
        }
        rungs
    }

    /// MBAR solves any samples, even those whose unit or rungs are wrong. Then its means are not theirs.
    fn misfit(&self) -> Option<String> {
        let deviation = |(&beta, (count, mean)): (&f64, (usize, f64))| {
            let independent = count as f64 / self.tau.max(1.0);
            let state = (independent >= ENOUGH_FOR_MISFIT).then(|| self.mbar.at(beta))?;
            let rounding = 1e-8 * mean.abs();
            let gap = (mean - state.energy().value).abs() - rounding;
            Some((gap / (state.energy_variance().value / independent).sqrt(), beta))
        };
        let deviations = self.run.betas.iter().zip(self.direct()).filter_map(deviation);
        let (errors, beta) =
            deviations.filter(|found| found.0 > MISFIT).max_by(|a, b| a.0.total_cmp(&b.0))?;
        Some(format!(
            "the energies are not distributed as their temperatures say: the mean at {} is {errors:.0} errors off; \
             check the unit, that the energy is the whole potential, and that each row's belongs to its rung",
            self.run.name(beta)
        ))
    }

    /// The state at `beta`, and whether it is reliable.
    pub(super) fn at(&self, beta: f64, warnings: &mut Vec<String>) -> (Reweighted<'_>, bool) {
        let (state, name) = (self.mbar.at(beta), self.run.name(beta));
        let warning = state.doubt().map(|doubt| match doubt {
            Doubt::OutsideSampledRange { .. } => {
                format!("{name} is outside the sampled range, so its results are extrapolated")
            }
            _ => format!(
                "only {:.0} samples count at {name}; sample longer, or add a rung near it",
                state.effective_samples()
            ),
        });
        let reliable = self.sound && warning.is_none();
        warnings.extend(warning.filter(|warning| !warnings.contains(warning)));
        (state, reliable)
    }

    pub(super) fn columns() -> Table {
        let numbers =
            ["beta", "temperature", "free_energy", "error", "mean_energy", "mean_energy_error"];
        Table::default()
            .floats(&numbers)
            .floats(&["heat_capacity", "heat_capacity_error", "effective_samples"])
            .flags(&["reliable"])
    }

    pub(super) fn thermodynamics(&self, beta: f64, warnings: &mut Vec<String>) -> [Value; 10] {
        let (state, reliable) = self.at(beta, warnings);
        let pair = |found: Estimate, scale: f64| (scale * found.value, scale * found.error);
        let free = if beta > self.tied_to { UNKNOWN } else { pair(state.free_energy(), 1.0) };
        let (energy, heat) =
            (pair(state.energy(), 1.0), pair(state.energy_variance(), beta * beta));
        let effective = state.effective_samples() / self.tau.max(1.0);
        cells![
            beta,
            self.run.temperature(beta),
            free.0,
            free.1,
            energy.0,
            energy.1,
            heat.0,
            heat.1,
            effective,
            reliable
        ]
    }

    pub(super) fn states(&self, warnings: &mut Vec<String>) -> Table {
        let mut table = Self::columns().integers(&["samples"]).floats(&["overlap"]);
        for (rung, (&beta, (count, _))) in self.run.betas.iter().zip(self.direct()).enumerate() {
            if count == 0 {
                warnings.push(format!(
                    "{} has no samples; its results come from the other rungs",
                    self.run.name(beta)
                ));
            }
            let overlap =
                self.mbar.overlaps().iter().find(|cut| cut.lower == rung).map(|cut| cut.chance);
            table.push(
                self.thermodynamics(beta, warnings).into_iter().chain(cells![count, overlap]),
            );
        }
        table
    }
}

impl Run<'_> {
    /// All that casts doubt on reweighting it.
    pub(crate) fn doubts(&self) -> Result<Doubts, Problem> {
        let (blocks, tau, doubts) = blocks(self, &[]);
        let solution = Solution::new(self, &blocks, tau, doubts)?;
        Ok(Doubts {
            tied_to: solution.failure.is_some().then_some(solution.tied_to),
            reweighting: solution.failure.into_iter().chain(solution.warnings).collect(),
            ..Doubts::default()
        })
    }
}
