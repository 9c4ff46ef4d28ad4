//! What figures, tables and messages call the observables.

/// (observable, name, symbol)
const KNOWN: &[(&str, &str, &str)] = &[
    ("beta", "inverse temperature", "β"),
    ("energy", "energy", "E"),
    ("heated_energy", "heated energy", "E_{h}"),
    ("cross_energy", "cross energy", "E_{×}"),
    ("energy_density", "energy density", "ℰ"),
    ("total_energy", "total energy", "ℰ"),
    ("magnetisation", "magnetisation", "m"),
    ("abs_magnetisation", "magnetisation", "|m|"),
    ("susceptibility", "susceptibility", "χ"),
    ("specific_heat", "specific heat", "c"),
    ("free_energy", "free energy", "βF"),
    ("field", "external field", "h"),
    ("conjugate", "conjugate of the field", "−βM"),
    ("bond_energy", "bond energy", "H₀"),
    ("x", "position", "x"),
];

/// φ₃ for `phi3`, with a tilde for `phi3_tilde`, and χ₁(LEU2) for `chi1_LEU2`.
fn backbone(observable: &str) -> Option<String> {
    let (letter, rest) = [("phi", 'φ'), ("psi", 'ψ'), ("chi", 'χ'), ("omega", 'ω')]
        .into_iter()
        .find_map(|(name, letter)| Some((letter, observable.strip_prefix(name)?)))?;
    let is_residue = |(_, own): &(&str, &str)| {
        own.starts_with(char::is_uppercase) && own.contains(char::is_numeric)
    };
    let (rest, residue) = match rest.split_once('_').filter(is_residue) {
        Some((rest, residue)) => (rest, format!("({})", residue.replace('_', " "))),
        None if "φψ".contains(letter) => (rest, String::new()),
        None => return None,
    };
    let (number, tilde) =
        rest.strip_suffix("_tilde").map_or((rest, ""), |number| (number, "\u{303}"));
    let subscript: String = number
        .chars()
        .map(|digit| char::from_u32('₀' as u32 + digit.to_digit(10)?))
        .collect::<Option<_>>()?;
    Some(format!("{letter}{tilde}{subscript}{residue}"))
}

pub fn symbol(observable: &str) -> String {
    let known = KNOWN.iter().find(|known| known.0 == observable).map(|known| known.2.into());
    known.or_else(|| backbone(observable)).unwrap_or_else(|| observable.into())
}

/// The name and the symbol, for an axis.
pub fn label(observable: &str) -> String {
    match (KNOWN.iter().find(|known| known.0 == observable), backbone(observable)) {
        (Some((_, name, symbol)), _) => format!("{name} {symbol}"),
        (None, Some(angle)) if !observable.ends_with("_tilde") => format!("{angle} (rad)"),
        _ => symbol(observable),
    }
}

/// The unit to put after a molecule's symbol.
pub fn molecular_unit(observable: &str) -> &'static str {
    match observable {
        "beta" => " (mol/kJ)",
        "energy" | "total_energy" | "heated_energy" | "cross_energy" => " (kJ/mol)",
        _ => "",
    }
}

/// `of` with the observable for a subscript, if there is only one.
pub fn subscripted(of: &str, observables: &[String]) -> String {
    match observables {
        [only] => format!("{of}_{{{}}}", symbol(only)),
        _ => of.into(),
    }
}
