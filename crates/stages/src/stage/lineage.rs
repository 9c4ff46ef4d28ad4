//! What is known of a stage's results before anything runs.

use std::collections::BTreeSet;
use std::sync::Arc;

use ladderlift_sampling::Case;
use ladderlift_tables::records::{ByCase, CaseId, Record, STEPS, Weight};
use ladderlift_tables::store::{Failure, Naming, Stored};
use ladderlift_tempering::kernels::Flip;
use ladderlift_tempering::{EvenIn, Ladder};
use ladderlift_userdata::{Problem, unknown};

use crate::stage::doubts::Doubts;
use crate::stage::system::{Correction, System};
use crate::stage::variants::{Ladders, RunLength, Variant, Variants};
use crate::yaml::Node;

/// What is particular about a stage's ladders.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum LadderKind {
    #[default]
    Plain,
    /// They have no weights, so they serve parallel tempering alone.
    Unweighted,
    /// They were tuned. Until then, the lineage has the ladders from which the tuning starts.
    Tuned {
        /// Whether the number of rungs is chosen too.
        is_auto: bool,
    },
}

#[derive(Clone)]
pub struct Lineage {
    /// There is at least one. All have the same kind of model, observables and chains.
    pub variants: Variants,
    pub ladder_kind: LadderKind,
    pub even_in: EvenIn,
    /// Before sampling, they are the ladders alone.
    pub cases: Vec<CaseId>,
    /// The flip of the lifted kernels, unless it is the usual one.
    pub flip: Option<Flip>,
    /// What the stage's tables hold.
    pub observables: Vec<String>,
    /// Those of them whose gain a `predict` stage gives.
    pub slow: Vec<String>,
    /// Only imported samples have any.
    pub doubts: Arc<Doubts>,
}

impl Lineage {
    /// The model of the first variant.
    pub fn system(&self) -> &dyn System {
        &*self.variants[0].system
    }

    /// The run of the first variant.
    pub fn run(&self) -> RunLength {
        self.variants[0].run
    }

    /// The ladders of the first variant.
    pub fn ladders(&self) -> &Ladders {
        &self.variants[0].ladders
    }

    /// β of each rung of a `case`.
    pub fn betas(&self, case: &CaseId) -> &[f64] {
        &self.variant(case).ladders[&case.rungs]
    }

    /// The variant that a `case` belongs to, or the first that has its values.
    pub fn variant(&self, case: &CaseId) -> &Variant {
        &self.variants[self.variants.place(&case.swept)]
    }

    /// The latest version in which its chains changed, for whatever reason.
    pub(crate) fn stream_version(&self) -> u32 {
        let versions = self.variants.iter().map(|own| own.system.stream_version());
        versions.chain(self.correction().map(|own| own.version)).max().unwrap_or(1)
    }

    /// The latest [`System::correction`] of its cases.
    pub fn correction(&self) -> Option<Correction> {
        self.cases.iter().filter_map(|case| self.correction_of(case)).max_by_key(|own| own.version)
    }

    pub(crate) fn correction_of(&self, case: &CaseId) -> Option<Correction> {
        let Variant { system, run, .. } = self.variant(case);
        // The cases of `weights` name no kernel and have no run, but a search moves its rungs.
        let moves_rungs = case.kernel != "fixed" || run.iterations == 0;
        system.correction(self.betas(case)[0], moves_rungs)
    }

    /// This lineage with only these `cases`, and their variants.
    pub fn keeping(&self, cases: Vec<CaseId>) -> Self {
        let used = BTreeSet::from_iter(cases.iter().map(|case| self.variants.place(&case.swept)));
        let variants = used.into_iter().map(|at| self.variants[at].clone()).collect();
        let observables = self.observables.clone();
        Self {
            variants,
            cases,
            observables,
            slow: self.slow.clone(),
            doubts: self.doubts.clone(),
            ..*self
        }
    }

    /// One lineage for each variant that has cases.
    pub(crate) fn by_variant(&self) -> impl Iterator<Item = Self> {
        let mut cases = vec![Vec::new(); self.variants.len()];
        for case in &self.cases {
            cases[self.variants.place(&case.swept)].push(case.clone());
        }
        cases.into_iter().filter(|own| !own.is_empty()).map(|own| self.keeping(own))
    }

    /// The ladder of so many `rungs`, or else one spaced like the longest.
    pub fn respaced(&self, rungs: usize) -> Vec<f64> {
        let longest = || self.ladders().values().next_back().expect("there is a ladder");
        self.even_in.respaced(self.ladders().get(&rungs).unwrap_or_else(longest), rungs)
    }

    /// What is run for a `case`, on its ladder with these `weights`.
    pub(crate) fn to_run(&self, weights: &ByCase<Weight>, case: &CaseId) -> Result<Case, Failure> {
        let (rows, betas) =
            (weights.of(&CaseId::ladder(case.rungs, case.swept.without(STEPS))), self.betas(case));
        if !rows.iter().map(|row| &row.beta).eq(betas) {
            return Err(Failure::other(format!("{case}: the stored weights are for other rungs")));
        }
        // Swaps use no weights, so new weights leave their samples up to date.
        let has_none = case.swaps().is_some() || self.ladder_kind == LadderKind::Unweighted;
        let weights = rows.iter().map(|row| if has_none { 0.0 } else { row.weight }).collect();
        let ladder = Ladder::new(betas.into(), weights).map_err(Failure::other)?;
        Ok(match case.swaps() {
            Some(swaps) => Case::exchanging(case.to_string(), ladder, Box::new(swaps)),
            None => Case::new(case.to_string(), ladder, case.kernel(self.flip)),
        })
    }

    pub fn naming(&self) -> Naming<'_> {
        Naming { swept: &self.variants[0].swept, parameter: self.system().parameter() }
    }

    /// The rows of one of the `stored` tables; none if the result lacks that table.
    pub fn read<R: Record>(&self, stored: &Stored) -> Result<ByCase<R>, Failure> {
        match stored.has_table(R::TABLE) {
            true => self.naming().read(&stored.table(R::TABLE)?),
            false => Ok(ByCase::new(Vec::new())),
        }
    }

    /// This lineage with only the observables that `key` names, or all if it names none.
    pub fn narrowed(&self, settings: &Node, key: &str) -> Result<Self, Problem> {
        let mut observables: Vec<String> = Vec::new();
        for item in settings.get(key).map_or(&[][..], Node::items) {
            let name = item.text()?;
            // American spelling is taken too.
            let spelt = name.to_lowercase().replace("magnetization", "magnetisation");
            let fault = |cause: String| item.problem(cause).under(key);
            let is_meant = |known: &&String| *known == name || known.to_lowercase() == spelt;
            let known = self.observables.iter().find(is_meant);
            let known =
                known.ok_or_else(|| fault(unknown("observable", name, &self.observables)))?;
            if observables.contains(known) {
                return Err(fault(format!("`{name}` is repeated")));
            }
            observables.push(known.clone());
        }
        Ok(if observables.is_empty() { self.clone() } else { Self { observables, ..self.clone() } })
    }

    /// This lineage of a `predict` stage, with the observables whose times its model can expect.
    pub fn expected(&self) -> Self {
        let (system, mut lineage) = (self.system(), self.clone());
        let names = [system.parameter().name, system.parameter().conjugate, "total_energy"];
        let names = &names[..if system.heated().is_some() { 2 } else { 3 }];
        let known = |name: &str| names.contains(&name) || system.scaled_energy() == Some(name);
        lineage.observables.retain(|name| known(name) || self.slow.contains(name));
        lineage
    }

    /// Fails at `key` unless these predictions are for the model and the ladders of a `run`.
    pub fn check_predicts(&self, run: &Self, settings: &Node, key: &str) -> Result<(), Problem> {
        let close = |a: &f64, b: &f64| (a - b).abs() <= 1e-9 * a.abs();
        let alike = |(rungs, own): (&usize, &Vec<f64>)| {
            run.ladders()
                .get(rungs)
                .is_none_or(|other| own.iter().zip(other).all(|(a, b)| close(a, b)))
        };
        if self.flip != run.flip {
            return Err(settings.fault(key, "the predictions are for another `flip`"));
        }
        let models =
            |of: &Self| Vec::from_iter(of.variants.iter().map(|own| own.system.settings()));
        let (own, other) = (models(self), models(run));
        let same_keys = self.naming().swept.keys().eq(run.naming().swept.without(STEPS).keys());
        if same_keys
            && other.iter().any(|model| own.contains(model))
            && self.ladders().iter().all(alike)
        {
            Ok(())
        } else {
            Err(settings.fault(key, "the predictions are for another model or other rungs"))
        }
    }

    /// "16 chains × 1,000 iterations of 100 steps", with a range where the variants differ, and the
    /// flip if it is not the usual one.
    pub fn run_length(&self) -> String {
        fn grouped(count: u64) -> String {
            if count < 1000 {
                count.to_string()
            } else {
                format!("{},{:03}", grouped(count / 1000), count % 1000)
            }
        }
        let counted = |of: fn(&RunLength) -> u64, unit: &str| {
            let counts = self.variants.iter().map(|own| of(&own.run));
            match (counts.clone().min().unwrap_or(0), counts.max().unwrap_or(0)) {
                (1, 1) => format!("1 {unit}"),
                (least, most) if least == most => format!("{} {unit}s", grouped(most)),
                (least, most) => format!("{} to {} {unit}s", grouped(least), grouped(most)),
            }
        };
        let are_ensembles = self.cases.iter().all(|case| case.swaps().is_some());
        let chains =
            counted(|run| run.chains as u64, if are_ensembles { "ensemble" } else { "chain" });
        if self.run().imported.is_some() {
            let most = if self.run().chains > 1 { "up to " } else { "" };
            return format!("{chains} × {most}{}", counted(|run| run.iterations, "imported row"));
        }
        let iterations = counted(|run| run.iterations, "iteration");
        let steps = counted(|run| run.steps, self.system().step_name());
        format!(
            "{chains} × {iterations} of {steps}{}",
            self.flip.map_or("", |_| ", with the flip SH1")
        )
    }
}
