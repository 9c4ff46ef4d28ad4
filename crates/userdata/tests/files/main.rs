//! Users' files, read through the library. The commands' own tests are in the crate `ladderlift`.

mod formats;
mod saving;
mod spelling;
mod support;
mod times;
