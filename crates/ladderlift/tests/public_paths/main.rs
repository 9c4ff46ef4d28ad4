//! A program written against release 0.1.0, which must compile with every later release.
//!
//! Each crate's module lists its public items, as rustdoc gave them. A plain function is cast to
//! its type, and a generic one is called from a function with its signature. Add to these lists at
//! each release, but never change or remove a line.

#![expect(dead_code, reason = "the lists are checked by being compiled")]
#![allow(
    clippy::extra_unused_lifetimes,
    clippy::needless_lifetimes,
    clippy::single_match,
    clippy::too_many_arguments,
    clippy::type_complexity,
    reason = "signatures are spelt out as they were released"
)]

/// Compiles only if the type has all the traits.
macro_rules! implements {
    ($type:ty: $($bound:path),+) => {{
        fn check<T: $($bound +)+>() {}
        check::<$type>();
    }};
}

mod autocorrelation;
mod behaviour;
mod facade;
mod figures;
mod md;
mod models;
mod pipeline;
mod prediction;
mod reweighting;
mod sampling;
mod tempering;
mod weights;

/// Compiles only if a variant's fields have these types.
fn has<Fields>(_: Fields) {}
