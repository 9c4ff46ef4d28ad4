//! The points of a sweep over the model's numbers and Γ, which are found by their swept values.

use std::collections::{BTreeMap, HashMap};
use std::ops::Deref;
use std::sync::Arc;

use ladderlift_reweighting::Blocking;
use ladderlift_tables::records::Swept;

use crate::stage::storage::Storage;
use crate::stage::system::System;

/// One point of the sweep over the model's numbers and Γ.
#[derive(Clone)]
pub struct Variant {
    pub swept: Swept,
    pub system: Arc<dyn System>,
    pub run: RunLength,
    /// Each model of a sweep tunes ladders of its own.
    pub ladders: Arc<Ladders>,
}

/// β of each rung, by the number of rungs.
pub type Ladders = BTreeMap<usize, Vec<f64>>;

#[derive(Clone, Copy, Debug, Default)]
pub struct RunLength {
    pub steps: u64,
    pub iterations: u64,
    pub chains: usize,
    pub record_every: u64,
    pub storage: Storage,
    /// Whether there are measurements between the rows.
    pub tallied: bool,
    pub trajectory_every: Option<u64>,
    /// The blocks of a user's own chains, which may be shorter than `iterations`.
    pub imported: Option<Blocking>,
}

impl Variant {
    /// Whether the samples lack this `column`, since it follows from another.
    pub fn leaves_out(&self, column: &str) -> bool {
        let follows =
            column == self.system.parameter().name || self.system.derived(column).is_some();
        self.run.storage != Storage::Full && follows
    }

    /// Whether the observables are rounded, and not only their means.
    pub fn rounds_rows(&self) -> bool {
        self.run.storage == Storage::Coarse && !self.system.is_discrete()
    }
}

impl RunLength {
    /// The rows of one chain.
    pub fn rows(&self) -> u64 {
        self.iterations / self.record_every.max(1)
    }

    pub fn blocking(&self) -> Blocking {
        self.imported.unwrap_or(Blocking::new(self.chains))
    }
}

/// A sweep may have thousands, so they are shared, and not searched one by one.
#[derive(Clone)]
pub struct Variants {
    all: Arc<[Variant]>,
    places: Arc<HashMap<Vec<u64>, usize>>,
}

fn values(swept: &Swept) -> Vec<u64> {
    swept.0.iter().map(|own| own.value.to_bits()).collect()
}

impl Variants {
    /// The place of the variant with these `swept` values, or of the first that has them among others.
    pub(crate) fn place(&self, swept: &Swept) -> usize {
        let fits = |own: &Variant| swept.0.iter().all(|value| own.swept.0.contains(value));
        let exact = self.places.get(&values(swept)).copied().filter(|&at| fits(&self[at]));
        exact.or_else(|| self.iter().position(fits)).expect("the case is of this lineage")
    }
}

impl From<Vec<Variant>> for Variants {
    fn from(all: Vec<Variant>) -> Self {
        let places = all.iter().enumerate().rev().map(|(at, own)| (values(&own.swept), at));
        Self { places: Arc::new(places.collect()), all: all.into() }
    }
}

impl FromIterator<Variant> for Variants {
    fn from_iter<I: IntoIterator<Item = Variant>>(all: I) -> Self {
        Vec::from_iter(all).into()
    }
}

impl Deref for Variants {
    type Target = [Variant];

    fn deref(&self) -> &[Variant] {
        &self.all
    }
}
