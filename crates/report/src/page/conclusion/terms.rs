//! The abbreviations in a conclusion, spelled out.

use crate::page::wording::listed;

const KERNELS: [(&str, &str); 8] = [
    ("MH", "Metropolis–Hastings"),
    ("IMH", "irreversible Metropolis–Hastings"),
    ("GS", "the Gibbs sampler"),
    ("IGS", "the irreversible Gibbs sampler"),
    ("MGS", "the Metropolised Gibbs sampler"),
    ("IMGS", "the irreversible Metropolised Gibbs sampler"),
    ("DEO", "deterministic even–odd swaps"),
    ("SEO", "stochastic even–odd swaps"),
];

const SYMBOLS: [(&str, &str); 3] = [
    ("τ", "τ is the autocorrelation time: the shorter it is, the faster a run samples."),
    ("β", "β is the inverse temperature."),
    ("δ", "δ is the strength of the irreversibility, from 0 to 1."),
];

/// A paragraph that explains the terms in these `statements`, if they have any.
pub(super) fn used_in<'a>(statements: impl Iterator<Item = &'a str> + Clone) -> Option<String> {
    let words = || statements.clone().flat_map(|text| text.split(|c: char| !c.is_alphanumeric()));
    let is_used = |(term, _): &&(&str, &str)| words().any(|word| word == *term);
    let kernels =
        listed(KERNELS.iter().filter(is_used).map(|(short, long)| format!("{long} ({short})")));
    let kernels = (!kernels.is_empty()).then(|| {
        format!("A kernel is the rule that moves a run between temperatures, the rungs of its ladder. The claims are about {kernels}.")
    });
    let symbols = SYMBOLS.iter().filter(is_used).map(|(_, sentence)| (*sentence).to_owned());
    kernels.into_iter().chain(symbols).reduce(|all, next| format!("{all} {next}"))
}
