//! How each column is laid out in a Parquet file.
//!
//! Polars makes no dictionary of floats, although β and a lattice's observables take few values.
//! Its search for one also takes longer than sampling a row. So the dictionaries are made here.

use polars::prelude::{ArrayRef, Column, CompatLevel, DataType, InitHashMaps, PlHashMap};
use polars_arrow::array::{DictionaryArray, PrimitiveArray};
use polars_arrow::types::NativeType;
use polars_parquet::write::Encoding;

/// Lattice observables and rounded ones fit a dictionary of this size. Continuous ones soon give it up.
const MOST_WORDS: usize = 8192;

pub(crate) fn encoded(column: &Column) -> (ArrayRef, Encoding) {
    let whole = |column: &Column| column.clone().rechunk_to_arrow(CompatLevel::newest());
    let dictionary = match column.dtype() {
        DataType::Boolean => None,
        _ if column.is_empty() || column.has_nulls() => None,
        _ if column.as_scalar_column().is_some() => {
            Some((vec![0; column.len()], whole(&column.slice(0, 1))))
        }
        DataType::Int64 => column
            .i64()
            .and_then(|own| own.cont_slice())
            .ok()
            .and_then(|own| words(own, |value| value as u64)),
        _ => column
            .f64()
            .and_then(|own| own.cont_slice())
            .ok()
            .and_then(|own| words(own, f64::to_bits)),
    };
    let array = |(keys, words)| {
        DictionaryArray::<u32>::try_from_keys(PrimitiveArray::from_vec(keys), words, false).ok()
    };
    match (dictionary.and_then(array), column.dtype()) {
        (Some(array), _) => (array.boxed(), Encoding::RleDictionary),
        (None, DataType::Int64) if !column.is_empty() => {
            (whole(column), Encoding::DeltaBinaryPacked)
        }
        (None, _) => (whole(column), Encoding::Plain),
    }
}

/// Each value's place among the different values, and those; `None` if they are too many.
fn words<T: NativeType>(values: &[T], bits: impl Fn(T) -> u64) -> Option<(Vec<u32>, ArrayRef)> {
    let (mut places, mut words) = (PlHashMap::new(), Vec::new());
    let mut keys = Vec::with_capacity(values.len());
    for &value in values {
        keys.push(*places.entry(bits(value)).or_insert_with(|| {
            words.push(value);
            words.len() as u32 - 1
        }));
        if words.len() > MOST_WORDS.min(values.len() / 2) {
            return None;
        }
    }
    Some((keys, PrimitiveArray::from_vec(words).boxed()))
}
