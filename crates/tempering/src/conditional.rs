//! All that a kernel sees: the distribution of the rung at a fixed configuration.

use std::ops::Range;

use crate::Path;
use crate::ladder::Ladder;
use crate::shares::{Geometric, Shares, Sums, Table, tabulate_logs};

/// So many chains move at once.
pub(crate) const ABREAST: usize = 8;

/// Memory that rung moves reuse. It carries nothing from one move to the next.
#[derive(Debug, Default)]
pub struct Scratch {
    table: Table,
    alone: Sums<1>,
    /// Few callers need it, and some keep thousands of scratches.
    abreast: Option<Box<Sums<ABREAST>>>,
}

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

    /// The same for several chains. Each has `width` of the `values`, of which its terms come first.
    pub fn given_each<'a>(
        &'a self,
        path: Path,
        values: &'a [f64],
        width: usize,
        scratch: &'a mut Scratch,
    ) -> Conditionals<'a> {
        Conditionals { ladder: self, path, values, width, scratch }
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
        self.shares().probabilities(0)
    }

    pub(crate) fn shares(&mut self) -> Shares<'_, 1> {
        if !self.filled {
            self.fill();
        }
        let table = self.geometric.map_or(&self.scratch.table, |ladder| &ladder.table);
        Shares { table, sums: &self.scratch.alone, rungs: self.rungs() }
    }

    fn fill(&mut self) {
        let (source, rungs) = (self.source, self.rungs());
        let Scratch { table, alone, .. } = self.scratch;
        self.filled = true;
        if let Source::Ladder { ladder, energy } = source
            && let Some(geometric) = &ladder.geometric
            && let Some(ratio) = geometric.ratios([energy])
        {
            self.geometric = Some(geometric);
            alone.fill(&geometric.table, ratio);
        } else {
            tabulate_logs(table, rungs, |rung| source.log_probability(rung));
            alone.fill(table, [1.0]);
        }
    }
}

/// The [`Conditional`] of each of several chains on one ladder.
#[derive(Debug)]
pub struct Conditionals<'a> {
    ladder: &'a Ladder,
    path: Path,
    values: &'a [f64],
    width: usize,
    scratch: &'a mut Scratch,
}

impl Conditionals<'_> {
    pub fn of(&mut self, chain: usize) -> Conditional<'_> {
        self.ladder.given_terms(self.path, &self.values[chain * self.width..], self.scratch)
    }

    /// The shares of these `chains`, if one table serves them all. Spare lanes repeat the last chain.
    pub(crate) fn shares(&mut self, chains: Range<usize>) -> Option<Shares<'_, ABREAST>> {
        let geometric = self.ladder.geometric.as_ref().filter(|_| self.path == Path::Straight)?;
        let energy =
            |lane: usize| self.values[(chains.start + lane).min(chains.end - 1) * self.width];
        let sums = self.scratch.abreast.get_or_insert_default();
        sums.fill(&geometric.table, geometric.ratios(std::array::from_fn(energy))?);
        Some(Shares { table: &geometric.table, sums, rungs: self.ladder.rungs() })
    }
}
