//! A few rows that stand for many.

/// At most so many `wanted` of the `rows`.
///
/// Steps of the golden ratio cannot fall in with rows that cycle through the rungs.
pub(crate) fn spread_rows(rows: usize, wanted: usize) -> impl Iterator<Item = usize> {
    let golden =
        move |n: usize| ((n as f64 * 0.618_033_988_749_895).fract() * rows as f64) as usize;
    (0..rows.min(wanted)).map(move |n| if rows <= wanted { n } else { golden(n) })
}
