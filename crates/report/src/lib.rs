//! The stages that draw and judge, and the page that shows what they found.
//!
//! [`plots`] turns tables into figures. Claims, rankings and tables of speed-ups are judged from
//! tables too. [`page`] gathers all of them into one HTML file.

mod claims;
mod markup;
pub mod page;
pub mod plots;
mod ranking;
mod speedups;

pub use claims::KIND as CLAIMS;
pub use claims::evidence::Evidence;
pub use claims::merge::merged_claims;
pub use claims::row::{ClaimRow, Explanation, Modelled};
pub use claims::verdict::{RELATIVE_TOLERANCE, stated};
pub use ranking::KIND as RANKING;
pub use ranking::row::Ranked;
pub use speedups::{KIND as TABLE, Speedup};
