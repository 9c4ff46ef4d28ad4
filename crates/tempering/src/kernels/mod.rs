//! The kernels. Each lifted kernel is its reversible parent at δ = 0.
//!
//! ```
//! use ladderlift_tempering::kernels::{Delta, Family};
//!
//! let imgs = Family::named("imgs").unwrap();
//! assert!(imgs.is_lifted());
//! let _kernel = imgs.kernel(Delta::new(0.5).unwrap());
//! ```

mod fixed;
mod gibbs;
mod metropolis;
mod metropolised_gibbs;
mod skew;

pub use skew::Delta;

use crate::Kernel;

/// A kernel by name, before its δ is chosen.
#[derive(Debug)]
pub struct Family {
    name: &'static str,
    lifted: bool,
    build: fn(Delta) -> Box<dyn Kernel>,
}

const FAMILIES: &[Family] = &[
    Family { name: "mh", lifted: false, build: metropolis::kernel },
    Family { name: "imh", lifted: true, build: metropolis::kernel },
    Family { name: "gs", lifted: false, build: gibbs::kernel },
    Family { name: "igs", lifted: true, build: gibbs::kernel },
    Family { name: "mgs", lifted: false, build: metropolised_gibbs::kernel },
    Family { name: "imgs", lifted: true, build: metropolised_gibbs::kernel },
    Family { name: "fixed", lifted: false, build: fixed::kernel },
];

impl Family {
    /// Every kernel there is.
    pub fn all() -> &'static [Self] {
        FAMILIES
    }

    /// The kernel of this name, in any letter case.
    pub fn named(name: &str) -> Option<&'static Self> {
        FAMILIES.iter().find(|family| family.name.eq_ignore_ascii_case(name))
    }

    /// The name, in lower case.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Whether the kernel has a direction and so takes a δ.
    pub fn is_lifted(&self) -> bool {
        self.lifted
    }

    /// The kernel at `delta`, which a reversible kernel ignores.
    pub fn kernel(&self, delta: Delta) -> Box<dyn Kernel> {
        (self.build)(if self.lifted { delta } else { Delta::ZERO })
    }
}
