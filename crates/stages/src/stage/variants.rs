//! The variants of a lineage, which are found by their swept values.

use std::collections::HashMap;
use std::ops::Deref;
use std::sync::Arc;

use ladderlift_tables::records::Swept;

use crate::stage::lineage::Variant;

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
