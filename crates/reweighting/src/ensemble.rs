//! WHAM's view of a [`Target`]: observables were summed as the samples came in.

use crate::levels::Term;
use crate::tally::{COUNT, OBSERVABLES};
use crate::target::Target;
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

    /// Why the samples do not support this β, if they do not. See also [`Wham::doubts`].
    pub fn doubt(&self) -> Option<Doubt> {
        let beta = self.0.beta;
        self.0.doubt().or_else(|| self.one_block_dominates().then_some(Doubt::FewBlocks { beta }))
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
