//! The public items of `ladderlift-reweighting` 0.1.0.

use std::fmt::{Debug, Display};
use std::panic::UnwindSafe;

use ladderlift::reweighting::{
    Doubt, Ensemble, Error, Estimate, Histogram, Mbar, Overlap, Reweighted, Wham,
};

use crate::has;

fn doubt_type() {
    implements!(Doubt: Clone, Debug, Display, PartialEq, Send, Sync, UnwindSafe);
    let _ = [Doubt::TooFewBlocks];
    fn variants(this: Doubt) {
        match this {
            Doubt::NotConverged { residual } => has::<f64>(residual),
            Doubt::NoOverlap { lower, upper } => has::<(usize, usize)>((lower, upper)),
            Doubt::OutsideSampledRange { beta, lowest, highest } => {
                has::<(f64, f64, f64)>((beta, lowest, highest))
            }
            Doubt::FewEffectiveSamples { beta, effective } => has::<(f64, f64)>((beta, effective)),
            Doubt::OneBlockDominates { beta } => has::<f64>(beta),
            _ => {}
        }
    }
}

fn ensemble_type<'a>() {
    implements!(Ensemble<'static>: Clone, Debug, Send, Sync, UnwindSafe);
    let _: fn(&Ensemble<'a>) -> Estimate = Ensemble::free_energy;
    let _: fn(&Ensemble<'a>) -> Estimate = Ensemble::energy;
    let _: fn(&Ensemble<'a>) -> Estimate = Ensemble::energy_variance;
    let _: fn(&Ensemble<'a>, usize) -> Estimate = Ensemble::average;
    let _: fn(&Ensemble<'a>, usize) -> Vec<Option<Estimate>> = Ensemble::profile;
    let _: fn(&Ensemble<'a>) -> Option<Doubt> = Ensemble::doubt;
}

fn error_type() {
    implements!(Error: Clone, Debug, Display, PartialEq, Send, Sync, UnwindSafe, std::error::Error);
    let _ = [Error::BadLadder, Error::NoSamples, Error::UnequalLengths];
    fn variants(this: Error) {
        match this {
            Error::NonFiniteEnergy { energy } => has::<f64>(energy),
            Error::EnergyTooLarge { energy } => has::<f64>(energy),
            Error::BadCount { count } => has::<f64>(count),
            Error::NoSuchBlock { block, blocks } => has::<(usize, usize)>((block, blocks)),
            Error::NoSuchRung { rung, rungs } => has::<(usize, usize)>((rung, rungs)),
            Error::WrongObservableCount { found, expected } => {
                has::<(usize, usize)>((found, expected))
            }
            Error::CountsDisagree { block, by_rung, by_energy } => {
                has::<(usize, f64, f64)>((block, by_rung, by_energy))
            }
            _ => {}
        }
    }
}

fn estimate_type() {
    implements!(Estimate: Clone, Copy, Debug, PartialEq, Send, Sync, UnwindSafe);
    fn fields(this: Estimate) {
        let _: f64 = this.value;
        let _: f64 = this.error;
    }
}

fn histogram_type() {
    implements!(Histogram: Clone, Debug, Send, Sync, UnwindSafe);
    let _: fn(&[f64], usize, usize) -> Histogram = Histogram::new;
    let _: fn(&mut Histogram, usize, usize, f64, &[f64]) = Histogram::add;
    let _: fn(&mut Histogram, usize, usize, f64, Option<usize>) = Histogram::add_in_bin;
    let _: fn(&mut Histogram, usize, usize, f64) = Histogram::add_visits;
    let _: fn(&mut Histogram, usize, f64, f64, &[f64]) = Histogram::add_level;
    let _: fn(Histogram) -> Result<Wham, Error> = Histogram::solve;
}

fn mbar_type<'a>() {
    implements!(Mbar<'static>: Clone, Debug, Send, Sync, UnwindSafe);
    let _: fn(&[f64], &[u32], &'a [f64], &'a [u32]) -> Result<Mbar<'a>, Error> = Mbar::solve;
    let _: for<'s> fn(&'s Mbar<'a>, f64) -> Reweighted<'s> = Mbar::at;
    let _: for<'s> fn(&'s Mbar<'a>) -> &'s [Overlap] = Mbar::overlaps;
    let _: for<'s> fn(&'s Mbar<'a>) -> &'s [Doubt] = Mbar::doubts;
}

fn overlap_type() {
    implements!(Overlap: Clone, Copy, Debug, PartialEq, Send, Sync, UnwindSafe);
    fn fields(this: Overlap) {
        let _: usize = this.lower;
        let _: usize = this.upper;
        let _: f64 = this.chance;
        let _: f64 = this.shared_samples;
    }
}

fn reweighted_type<'a>() {
    implements!(Reweighted<'static>: Clone, Debug, Send, Sync, UnwindSafe);
    let _: fn(&Reweighted<'a>) -> Estimate = Reweighted::free_energy;
    let _: fn(&Reweighted<'a>) -> Estimate = Reweighted::energy;
    let _: fn(&Reweighted<'a>) -> Estimate = Reweighted::energy_variance;
    let _: fn(&Reweighted<'a>) -> f64 = Reweighted::effective_samples;
    let _: fn(&Reweighted<'a>, &[f64]) -> Estimate = Reweighted::average;
    let _: fn(&Reweighted<'a>) -> Option<Doubt> = Reweighted::doubt;
    fn profile<'a>(
        this: &Reweighted<'a>,
        bins: usize,
        bin_of_sample: impl Fn(usize) -> Option<usize>,
    ) -> Vec<Option<Estimate>> {
        Reweighted::profile(this, bins, bin_of_sample)
    }
}

fn wham_type() {
    implements!(Wham: Clone, Debug, Send, Sync, UnwindSafe);
    let _: fn(&Wham) -> Vec<(f64, f64)> = Wham::density_of_states;
    let _: fn(&Wham, usize) -> Vec<Vec<(f64, f64)>> = Wham::density_replicates;
    let _: fn(&Wham) -> Vec<Estimate> = Wham::free_energies;
    let _: fn(&Wham) -> Vec<Doubt> = Wham::doubts;
    let _: fn(&Wham, f64) -> Ensemble<'_> = Wham::at;
}
