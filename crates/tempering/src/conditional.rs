//! All that a kernel sees: the distribution of the rung at a fixed configuration.

use crate::Path;
use crate::ladder::Ladder;
use crate::shares::{Buffers, Geometric, Shares};

/// Memory that rung moves reuse. It carries nothing from one move to the next.
#[derive(Debug, Default)]
pub struct Scratch(Buffers);

#[derive(Clone, Copy, Debug)]
enum Source<'a> {
    Logs(&'a [f64]),
    Ladder { ladder: &'a Ladder, energy: f64 },
    Bent { ladder: &'a Ladder, path: Path, terms: [f64; 2] },
}

impl Source<'_> {
    fn log_probability(self, rung: usize) -> f64 {
        match self {
            Self::Logs(logs) => logs[rung],
            Self::Ladder { ladder, energy } => {
                ladder.weights()[rung] - ladder.betas()[rung] * energy
            }
            Self::Bent { ladder, path, terms: [energy, cross] } => {
                let beta = ladder.betas()[rung];
                ladder.weights()[rung] - beta * energy - path.bend(beta) * cross
            }
        }
    }
}

/// π(k | σ). Only the rungs that a kernel asks about are computed.
#[derive(Debug)]
pub struct Conditional<'a> {
    source: Source<'a>,
    scratch: &'a mut Scratch,
    filled: bool,
    geometric: Option<&'a Geometric>,
}

impl Ladder {
    /// The distribution of the rung, given a configuration of this `energy`.
    pub fn given<'a>(&'a self, energy: f64, scratch: &'a mut Scratch) -> Conditional<'a> {
        let source = Source::Ladder { ladder: self, energy };
        Conditional { source, scratch, filled: false, geometric: None }
    }

    /// The same along any `path`, for a configuration with these `terms`.
    #[inline]
    pub fn given_terms<'a>(
        &'a self,
        path: Path,
        terms: &[f64],
        scratch: &'a mut Scratch,
    ) -> Conditional<'a> {
        let source = match path {
            Path::Straight => Source::Ladder { ladder: self, energy: terms[0] },
            path => Source::Bent { ladder: self, path, terms: [terms[0], terms[1]] },
        };
        Conditional { source, scratch, filled: false, geometric: None }
    }
}

impl<'a> Conditional<'a> {
    /// The distribution with these log-probabilities, which need not be normalised.
    pub fn from_logs(logs: &'a [f64], scratch: &'a mut Scratch) -> Self {
        Self { source: Source::Logs(logs), scratch, filled: false, geometric: None }
    }

    /// The number of rungs, K.
    pub fn rungs(&self) -> usize {
        match self.source {
            Source::Logs(logs) => logs.len(),
            Source::Ladder { ladder, .. } | Source::Bent { ladder, .. } => ladder.rungs(),
        }
    }

    /// ln π(rung | σ), up to a constant that all rungs share.
    pub fn log_probability(&self, rung: usize) -> f64 {
        self.source.log_probability(rung)
    }

    /// π(k | σ) of each rung in turn.
    pub fn probabilities(&mut self) -> impl Iterator<Item = f64> {
        let shares = self.shares();
        let scale = 1.0 / shares.total();
        shares.all().into_iter().map(move |share| share * scale)
    }

    pub(crate) fn shares(&mut self) -> Shares<'_> {
        if !self.filled {
            self.fill();
        }
        self.scratch.0.view(self.geometric, self.rungs())
    }

    fn fill(&mut self) {
        let (source, rungs) = (self.source, self.rungs());
        self.filled = true;
        if let Source::Ladder { ladder, energy } = source
            && let Some(geometric) = &ladder.geometric
            && let Some(ratio) = geometric.ratio(energy, rungs)
        {
            self.geometric = Some(geometric);
            self.scratch.0.sum_blocks(&geometric.table, ratio, rungs);
        } else {
            self.scratch.0.fill_from_logs(rungs, |rung| source.log_probability(rung));
        }
    }
}
