//! CP2K's `.ener`, whose names have spaces in them.

use crate::columns::Heading;

const NAMES: [&str; 7] = [
    "Step Nr.",
    "Time[fs]",
    "Kin.[a.u.]",
    "Temp[K]",
    "Pot.[a.u.]",
    "Cons Qty[a.u.]",
    "UsedTime[s]",
];

pub(super) fn is_ener(head: &str) -> bool {
    let is_header = |line: &str| {
        let words = line.trim_start_matches(['\u{feff}', '#']).split_whitespace();
        words.eq(NAMES.iter().flat_map(|name| name.split(' ')))
    };
    head.contains(NAMES[4]) && head.lines().any(is_header)
}

pub(super) fn headings() -> Vec<Heading> {
    let heading = |name: &str| match name.ends_with("[a.u.]") {
        true => Heading::new(name).with_unit(Some("hartree")),
        false => Heading::new(name),
    };
    NAMES.map(heading).into()
}
