//! The numbers in a stage's table, in the one form in which claims are tested.

use std::collections::HashMap;

use ladderlift_stages::stage::Lineage;
use ladderlift_tables::records::{
    Average, ByCase, CaseId, ExpectedTau, Exponent, ProfileBin, RUNGS, Record, Share, Tau,
};
use ladderlift_tables::store::{Failure, Stored};

use crate::measured::Measured;

/// The kinds of stage that a claim can name.
pub(crate) const SOURCES: [&str; 6] =
    ["autocorrelation", "relaxation", "scaling", "averages", "occupancy", "profile"];

/// One number, and what it is of. A place that does not apply is NaN.
#[derive(Clone)]
pub(crate) struct Entry {
    pub(crate) case: CaseId,
    pub(crate) observable: String,
    /// The ladder's parameter, and the centres of a bin.
    pub(crate) place: [f64; 3],
    pub(crate) measured: Measured,
    pub(crate) exact: f64,
}

/// The observable; the place; the value, its error and the exact value; whether it is reliable.
type Parts<'r> = (&'r str, [f64; 3], [f64; 3], bool);

/// Every entry of a `stored` result of this `kind`.
pub(crate) fn entries_of(
    kind: &str,
    lineage: &Lineage,
    stored: &Stored,
) -> Result<Vec<Entry>, Failure> {
    const NONE: f64 = f64::NAN;
    fn all<R: Record>(rows: ByCase<R>, parts: fn(&R) -> Parts<'_>) -> Vec<Entry> {
        let entry = |(case, row): (&CaseId, &R)| {
            let (observable, place, [value, error, exact], reliable) = parts(row);
            let measured = Measured { value, error, reliable };
            Entry { case: case.clone(), observable: observable.into(), place, measured, exact }
        };
        rows.iter().map(entry).collect()
    }
    Ok(match kind {
        "scaling" => all(lineage.read(stored)?, |row: &Exponent| {
            (&row.observable, [NONE; 3], [row.z, row.z_error, NONE], row.reliable)
        }),
        "averages" => all(lineage.read(stored)?, |row: &Average| {
            (
                &row.observable,
                [row.beta, NONE, NONE],
                [row.value, row.error, row.exact],
                row.reliable,
            )
        }),
        "occupancy" => all(lineage.read(stored)?, |row: &Share| {
            ("", [row.beta, NONE, NONE], [row.value, row.error, row.exact], row.reliable)
        }),
        "profile" => all(lineage.read(stored)?, |row: &ProfileBin| {
            let place = [row.beta, row.centre, row.second_centre];
            ("", place, [row.free_energy, row.error, row.exact], row.reliable)
        }),
        "predict" => all(lineage.read(stored)?, |row: &ExpectedTau| {
            (&row.observable, [NONE; 3], [row.tau, row.tau_error, NONE], row.reliable)
        }),
        _ => all(lineage.read(stored)?, |row: &Tau| {
            (&row.observable, [NONE; 3], [row.tau, row.tau_error, NONE], row.reliable)
        }),
    })
}

impl Entry {
    /// What tells it from the other entries of a stage whose ladder is in this `parameter`.
    pub(crate) fn name(&self, parameter: &str) -> String {
        let numbered = |(key, value): (&str, f64)| {
            value.is_finite().then(|| format!("{key} {}", (value * 1e4).round() / 1e4))
        };
        let CaseId { kernel, delta, rungs, swept } = &self.case;
        let case =
            [("delta", *delta)].into_iter().chain((*rungs > 0).then_some((RUNGS, *rungs as f64)));
        let case = case.chain(swept.0.iter().map(|own| (own.key.as_str(), own.value)));
        let place = [parameter, "centre", "second_centre"].into_iter().zip(self.place);
        let words = [(*kernel).to_owned()].into_iter().chain(case.filter_map(numbered));
        let words = words.chain([self.observable.clone()]).chain(place.filter_map(numbered));
        Vec::from_iter(words.filter(|word| !word.is_empty())).join(", ")
    }
}

/// Each of the `entries` with each of the `others` that is the same in all but the `free` keys, in order.
///
/// Of the keys that are swept, only the `shared` ones count.
pub(crate) fn pairs<'e>(
    entries: &'e [Entry],
    others: &'e [Entry],
    shared: &[&str],
    is_free: impl Fn(&str) -> bool,
) -> Vec<(&'e Entry, &'e Entry)> {
    let identity = |own: &Entry| {
        let places = ["the parameter", "centre", "second_centre"].into_iter().zip(own.place);
        let keys = [RUNGS].iter().chain(shared).map(|&key| (key, own.case.number(key)));
        // As text, NaN agrees with NaN. Adding 0 makes −0 the same as 0.
        let numbers = keys.chain(places).chain([("delta", own.case.delta)]);
        let texts = numbers.map(|(key, number)| (key, (number + 0.0).to_string()));
        let texts = texts
            .chain([("kernel", own.case.kernel.into()), ("observable", own.observable.clone())]);
        Vec::from_iter(texts.filter(|(key, _)| !is_free(key)).map(|(_, text)| text))
    };
    let mut alike: HashMap<_, Vec<&Entry>> = HashMap::new();
    others.iter().for_each(|other| alike.entry(identity(other)).or_default().push(other));
    let with_others = |own: &'e Entry| {
        alike.get(&identity(own)).into_iter().flatten().map(move |&other| (own, other))
    };
    entries.iter().flat_map(with_others).collect()
}
