//! What figures call the observables.

/// (observable, name, symbol)
const KNOWN: &[(&str, &str, &str)] = &[
    ("beta", "inverse temperature", "β"),
    ("energy", "energy", "E"),
    ("energy_density", "energy density", "ℰ"),
    ("magnetisation", "magnetisation", "m"),
    ("abs_magnetisation", "magnetisation", "|m|"),
    ("susceptibility", "susceptibility", "χ"),
    ("specific_heat", "specific heat", "c"),
    ("free_energy", "free energy", "βF"),
    ("x", "position", "x"),
];

pub(super) fn symbol(observable: &str) -> String {
    KNOWN.iter().find(|known| known.0 == observable).map_or(observable, |known| known.2).into()
}

/// The name and the symbol, for an axis.
pub(super) fn label(observable: &str) -> String {
    KNOWN
        .iter()
        .find(|known| known.0 == observable)
        .map_or_else(|| symbol(observable), |known| format!("{} {}", known.1, known.2))
}

/// `of` with the observable for a subscript, if there is only one.
pub(super) fn subscripted(of: &str, observables: &[String]) -> String {
    match observables {
        [only] => format!("{of}_{{{}}}", symbol(only)),
        _ => of.into(),
    }
}
