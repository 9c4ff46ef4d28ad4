//! The kernels. Each lifted kernel is its reversible parent at δ = 0.
//!
//! ```
//! use ladderlift_tempering::kernels::{Delta, Family};
//!
//! let imgs = Family::named("imgs").unwrap();
//! assert!(imgs.is_lifted());
//! let _kernel = imgs.kernel(Delta::new(0.5).unwrap());
//! ```

mod abreast;
mod barker;
mod fixed;
mod gibbs;
mod intervals;
mod metropolis;
mod metropolised_gibbs;
mod mirror;
mod sh1;
mod skew;
mod suwa_todo;

pub use skew::Delta;

use crate::{Kernel, Reach};

/// How a lifted kernel changes its direction.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Flip {
    /// As rarely as the balance allows: the rule of Turitsyn, Chertkov and Vucelja.
    #[default]
    Tcv,
    /// As often as it would move if it faced the other way: Sakai and Hukushima's first rule.
    Sh1,
}

type Build = fn(Delta) -> Box<dyn Kernel>;

/// A kernel by name, before its δ is chosen.
#[derive(Debug)]
pub struct Family {
    name: &'static str,
    build: Build,
    /// Only a lifted kernel has a flip.
    with_sh1: Option<Build>,
}

const fn plain(name: &'static str, build: Build) -> Family {
    Family { name, build, with_sh1: None }
}

const fn lifted(name: &'static str, build: Build, with_sh1: Build) -> Family {
    Family { name, build, with_sh1: Some(with_sh1) }
}

const FAMILIES: &[Family] = &[
    plain("mh", metropolis::kernel),
    lifted("imh", metropolis::kernel, sh1::of_metropolis),
    plain("gs", gibbs::kernel),
    lifted("igs", gibbs::kernel, sh1::of_gibbs),
    plain("mgs", metropolised_gibbs::kernel),
    lifted("imgs", metropolised_gibbs::kernel, sh1::of_metropolised_gibbs),
    plain("fixed", fixed::kernel),
    plain("mirror", mirror::kernel),
    plain("suwa-todo", suwa_todo::kernel),
    plain("barker", barker::kernel),
];

impl Family {
    pub fn all() -> &'static [Self] {
        FAMILIES
    }

    /// The kernel of this name, in any letter case.
    pub fn named(name: &str) -> Option<&'static Self> {
        let name = name.replace(['_', ' ', '–'], "-");
        FAMILIES.iter().find(|family| family.name.eq_ignore_ascii_case(&name))
    }

    /// The kernel to start with. It makes the most round trips on every model that we have ranked.
    pub fn advised() -> &'static Self {
        Self::named("mirror").expect("it is registered")
    }

    /// The name, in lower case.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Whether the kernel has a direction and so takes a δ.
    pub fn is_lifted(&self) -> bool {
        self.with_sh1.is_some()
    }

    /// How far it moves.
    pub fn reach(&self) -> Reach {
        if ["mh", "imh", "barker", "fixed"].contains(&self.name) {
            Reach::Neighbours
        } else {
            Reach::AnyRung
        }
    }

    /// The kernel at `delta`, which one without a direction ignores.
    pub fn kernel(&self, delta: Delta) -> Box<dyn Kernel> {
        self.kernel_with_flip(delta, Flip::Tcv)
    }

    /// The kernel at `delta` that changes direction by `flip`. One without a direction ignores both.
    pub fn kernel_with_flip(&self, delta: Delta, flip: Flip) -> Box<dyn Kernel> {
        match (self.with_sh1, flip) {
            (None, _) => (self.build)(Delta::ZERO),
            (Some(_), Flip::Tcv) => (self.build)(delta),
            (Some(build), Flip::Sh1) => build(delta),
        }
    }
}
