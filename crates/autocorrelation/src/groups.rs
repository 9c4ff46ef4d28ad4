//! The jackknife's groups: the chains, laid end to end, are cut into equal parts.

use std::ops::Range;

use crate::jackknife;

/// With 64 groups an error is itself known to 9%.
pub(crate) const MOST_GROUPS: usize = 64;

/// The part of one chain that lies in one group.
pub(crate) struct Piece {
    pub(crate) group: usize,
    pub(crate) chain: usize,
    pub(crate) range: Range<usize>,
}

/// Cuts chains of the given lengths into `groups` groups.
pub(crate) fn cut(lengths: impl Iterator<Item = usize> + Clone, groups: usize) -> Vec<Piece> {
    let total: usize = lengths.clone().sum();
    let mut pieces = Vec::new();
    let mut offset = 0;
    for (chain, length) in lengths.enumerate() {
        let mut start = 0;
        while start < length {
            let group = (offset + start) * groups / total;
            let end = (((group + 1) * total).div_ceil(groups) - offset).min(length);
            pieces.push(Piece { group, chain, range: start..end });
            start = end;
        }
        offset += length;
    }
    pieces
}

/// A sum, kept group by group.
#[derive(Clone)]
pub(crate) struct GroupedSum {
    total: f64,
    parts: Vec<f64>,
}

impl GroupedSum {
    pub(crate) fn new(groups: usize) -> Self {
        Self { total: 0.0, parts: vec![0.0; groups] }
    }

    pub(crate) fn add(&mut self, group: usize, term: f64) {
        self.total += term;
        self.parts[group] += term;
    }

    /// The sum without one group, or the whole sum for `None`.
    pub(crate) fn without(&self, group: Option<usize>) -> f64 {
        self.total - group.map_or(0.0, |group| self.parts[group])
    }
}

/// The standard error of `estimate(None)`, where `estimate(Some(g))` leaves out group g.
/// It is infinite when the estimate rests on one group alone.
pub(crate) fn jackknife_error(groups: usize, estimate: impl Fn(Option<usize>) -> f64) -> f64 {
    let error = jackknife::error((0..groups).map(Some).map(estimate));
    if error.is_nan() { f64::INFINITY } else { error }
}
