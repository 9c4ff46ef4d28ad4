//! An atom's chemical symbol.

/// The `stated` symbol, or else the one that the names of the atom and its residue suggest.
pub(super) fn symbol(stated: &str, atom: &str, residue: &str) -> String {
    let is_symbol = !stated.is_empty() && stated.chars().all(|letter| letter.is_ascii_alphabetic());
    let symbol = if is_symbol { stated } else { in_name(letters(atom), letters(residue)) };
    let mut letters = symbol.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).collect::<String>()
        + &letters.as_str().to_lowercase()
}

fn letters(name: &str) -> &str {
    name.trim_matches(|c: char| !c.is_ascii_alphabetic())
}

fn in_name<'t>(name: &'t str, residue: &str) -> &'t str {
    // An ion is named as its residue is, which tells calcium from an α carbon.
    let is_ion = name == residue;
    match name {
        "POT" if is_ion => "K",
        "SOD" if is_ion => "NA",
        "CLA" if is_ion => "CL",
        "CAL" if is_ion => "CA",
        "BR" | "CL" | "FE" | "MG" | "MN" | "SE" | "ZN" => name,
        _ if is_ion && name.len() == 2 => name,
        _ => name.get(..1).unwrap_or("X"),
    }
}
