//! One row for each claim, where several stages have judged it.

use ladderlift_tables::records::grouped;

use super::evidence::Evidence;
use super::row::ClaimRow;

/// Lower for the better evidence. A run that is too short to be reliable displaces no model.
fn precedence(row: &ClaimRow) -> u8 {
    match row {
        _ if row.rests_on(Evidence::Run) && row.reliable => 0,
        _ if row.rests_on(Evidence::Model) => 1,
        _ if row.rests_on(Evidence::Run) => 2,
        _ if !row.stand_in.is_empty() => 3,
        _ => 4,
    }
}

/// The best-founded row of each claim, by figure. A stand-in's result stays beside it.
pub(crate) fn merged_claims(mut rows: Vec<ClaimRow>) -> Vec<ClaimRow> {
    rows.sort_by(|a, b| a.figure.cmp(&b.figure));
    let mut merged = Vec::new();
    for (_, rows) in grouped(rows, |row| row.id.clone()) {
        let first = &rows[0];
        let best = rows.iter().min_by_key(|row| precedence(row)).unwrap_or(first);
        let ClaimRow { stand_in, stand_in_value, stand_in_error, stand_in_verdict, .. } =
            rows.iter().find(|row| !row.stand_in.is_empty()).unwrap_or(first).clone();
        let cost = rows.iter().map(|row| &row.cost).find(|cost| !cost.is_empty());
        merged.push(ClaimRow {
            stand_in,
            stand_in_value,
            stand_in_error,
            stand_in_verdict,
            cost: cost.filter(|_| best.rests_on(Evidence::None)).cloned().unwrap_or_default(),
            ..best.clone()
        });
    }
    merged
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_reliable_run_displaces_a_model() {
        let row = |evidence: Evidence, reliable, value| ClaimRow {
            evidence: evidence.name().into(),
            reliable,
            value,
            ..ClaimRow::default()
        };
        let stand_in = ClaimRow { stand_in: "toy".into(), ..row(Evidence::None, true, 1.0) };
        let costly = ClaimRow { cost: "a year".into(), ..row(Evidence::None, false, 2.0) };
        let (model, short) = (row(Evidence::Model, true, 3.0), row(Evidence::Run, false, 4.0));
        let long = row(Evidence::Run, true, 5.0);
        for (others, value, cost) in [
            (vec![], 1.0, "a year"),
            (vec![&short], 4.0, ""),
            (vec![&short, &model], 3.0, ""),
            (vec![&model, &long], 5.0, ""),
        ] {
            let rows = [&costly, &stand_in].into_iter().chain(others).cloned();
            let [only] = &merged_claims(rows.collect())[..] else { panic!("there is one claim") };
            assert_eq!((only.value, &*only.cost, &*only.stand_in), (value, cost, "toy"));
        }
    }
}
