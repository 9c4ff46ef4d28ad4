//! WHAM's view of a [`Target`]: observables and bins were summed as the samples came in.

use crate::levels::Term;
use crate::tally::{COUNT, OBSERVABLES};
use crate::target::{Member, Target, log_weight};
use crate::{Doubt, Estimate, Wham};

/// The fraction of the weight above which one block dominates.
const DOMINANT_SHARE: f64 = 0.9;

/// All the samples, reweighted to one β.
#[derive(Clone, Debug)]
pub struct Ensemble<'a>(pub(crate) Target<'a, Wham>);

impl Ensemble<'_> {
    /// −ln Z, less that of rung 0.
    pub fn free_energy(&self) -> Estimate {
        self.0.free_energy()
    }

    /// ⟨E⟩.
    pub fn energy(&self) -> Estimate {
        self.0.energy()
    }

    /// ⟨E²⟩ − ⟨E⟩², spread inside the levels included; times β² it is the heat capacity.
    pub fn energy_variance(&self) -> Estimate {
        self.0.energy_variance()
    }

    /// The mean of an observable; NaN if there is no such observable, or one of its values was NaN.
    pub fn average(&self, observable_index: usize) -> Estimate {
        let Target { solution, weights, .. } = &self.0;
        let terms = solution.levels.terms(|level, cell| {
            weights[level] * cell[OBSERVABLES..].get(observable_index).unwrap_or(&f64::NAN)
        });
        self.0.average(terms.map(Term::placed))
    }

    /// −ln of the probability of each of the first `bins` bins; `None` for an empty one.
    pub fn profile(&self, bins: usize) -> Vec<Option<Estimate>> {
        let Target { solution: Wham { levels, log_denominators, .. }, beta, log_scale, .. } =
            self.0;
        let member = |&(_, term): &(usize, Term)| {
            let (place, count) = term.placed();
            let log =
                log_weight(beta, levels.pooled[term.level].energy, log_denominators[term.level]);
            Member { place, count, log_weight: log - log_scale }
        };
        let of_bin = |bin| self.0.free_energy_of_bin(levels.in_bin(bin).iter().map(member), 0.0);
        (0..bins).map(of_bin).collect()
    }

    /// Why the samples do not support this β, if they do not. See also [`Wham::doubts`].
    pub fn doubt(&self) -> Option<Doubt> {
        let beta = self.0.beta;
        self.0
            .doubt()
            .or_else(|| self.one_block_dominates().then_some(Doubt::OneBlockDominates { beta }))
    }

    fn one_block_dominates(&self) -> bool {
        let Target { solution, weights, total_weight, .. } = &self.0;
        let mut by_block = solution.jackknife.no_amounts();
        let terms = solution.levels.terms(|level, cell| weights[level] * cell[COUNT]);
        terms.for_each(|term| by_block[term.block] += term.amount);
        let most = DOMINANT_SHARE * total_weight.value;
        by_block.len() > 1 && by_block.iter().any(|&weight| weight > most)
    }
}
