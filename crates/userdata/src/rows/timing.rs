//! How far apart in time the rows lie, and whether evenly.

use std::ops::Range;

use super::clock::Clock;
use crate::columns::SourceFile;
use crate::error::Problem;

/// Two spacings are the same within this share.
const ALIKE: f64 = 0.1;
/// One odd spacing in so many is a gap, which hardly changes τ.
const RARE: usize = 100;
/// One odd spacing in so many hides how the energy relaxes.
const TOO_MANY_FOR_MEMORY: usize = 10;

#[derive(Default)]
pub(crate) struct Timing {
    /// The time from row to row, and its unit.
    pub(crate) spacing: Option<(f64, String)>,
    /// Whether most rows have the time of the row before, as those of several walkers do.
    pub(crate) is_shared: bool,
    /// Where the spacing changes, if it does for more than a few rows.
    pub(crate) uneven: Option<String>,
    /// Where the spacing changes, if it does for only a few rows.
    pub(crate) gap: Option<String>,
    /// Why the rows cannot show how the energy relaxes from one to the next.
    pub(crate) obstacle_to_memory: Option<String>,
}

/// The spacing of a clock's times.
struct Spacing {
    usual: f64,
    /// The number of rows at another spacing.
    odd: usize,
    /// A row at which it changes, from what, and to what.
    change: Option<(usize, f64, f64)>,
}

fn alike(a: f64, b: f64) -> bool {
    (a - b).abs() <= ALIKE * b.abs()
}

impl Spacing {
    fn of(clock: Clock<'_>, chains: &[Range<usize>]) -> Option<Self> {
        let steps = |chain: &Range<usize>| {
            let rows = chain.start + 1..chain.end;
            rows.map(move |row| (row, clock.times[row] - clock.times[row - 1]))
        };
        let even =
            |chain: &Range<usize>| clock.even_spacing(clock.times[chain.clone()].iter().copied());
        let evens = Vec::from_iter(chains.iter().map(even));
        let longest = (0..chains.len()).rev().max_by_key(|&at| chains[at].len())?;
        let usual = evens[longest].or_else(|| {
            let mut steps = Vec::from_iter(steps(&chains[longest]).map(|(_, step)| step));
            let middle = steps.len().checked_sub(1)? / 2;
            Some(*steps.select_nth_unstable_by(middle, f64::total_cmp).1)
        })?;
        let mut found = Self { usual, odd: 0, change: None };
        for (chain, even) in chains.iter().zip(evens) {
            let (odd, change) = match even {
                Some(own) if alike(own, usual) => continue,
                Some(own) => (chain.len() - 1, Some((chain.start + 1, usual, own))),
                None => {
                    let steps = Vec::from_iter(steps(chain));
                    let odd = steps.iter().filter(|(_, step)| !alike(*step, usual)).count();
                    (odd, first_change(&steps, usual))
                }
            };
            (found.odd, found.change) = (found.odd + odd, found.change.or(change));
        }
        Some(found)
    }
}

/// The first change of spacing that lasts, or else the first odd step forward.
fn first_change(steps: &[(usize, f64)], usual: f64) -> Option<(usize, f64, f64)> {
    let lasts = |four: &&[(usize, f64)]| {
        alike(four[0].1, four[1].1) && !alike(four[2].1, four[1].1) && alike(four[3].1, four[2].1)
    };
    let lasting = steps.windows(4).find(lasts).map(|four| (four[2].0, four[1].1, four[2].1));
    let odd = || steps.iter().filter(|(_, step)| !alike(*step, usual));
    let single = || odd().find(|(_, step)| *step > 0.0).or_else(|| odd().next());
    lasting.or_else(|| single().map(|&(row, step)| (row, usual, step)))
}

impl Timing {
    pub(super) fn of(source: &SourceFile, chains: &[Range<usize>]) -> Result<Self, Problem> {
        let Some(clock) = Clock::of(source)? else { return Ok(Self::default()) };
        let (name, rows) = (clock.column.name(), source.rows());
        let not_evenly = format!("by `{name}`, the rows do not follow each other evenly in time");
        if chains.iter().any(|chain| clock.has_walkers(source, chain.clone())) {
            let obstacle_to_memory = Some(not_evenly);
            return Ok(Self { is_shared: true, obstacle_to_memory, ..Self::default() });
        }
        let Some(Spacing { usual, odd, change }) = Spacing::of(clock, chains) else {
            return Ok(Self::default());
        };
        let is_rare = |odd: usize| odd <= 1 || RARE * odd <= rows;
        let short = |value: f64| format!("{value:.5e}").parse().unwrap_or(value);
        let said = change.map(|(row, from, to)| {
            let (place, from, to) = (clock.column.places.name(row), short(from), short(to));
            format!("the rows' spacing in `{name}` changes from {from} to {to} at {place}")
        });
        let mut timing = Self::default();
        if is_rare(odd) {
            // A step back has had its own warning.
            timing.gap = said.filter(|_| change.is_some_and(|(.., to)| to > 0.0));
            let time = Clock::named(source, &["time"])?.filter(|_| clock.counts_steps());
            let time = time.and_then(|time| Some((time, Spacing::of(time, chains)?)));
            let time = time.filter(|(_, own)| is_rare(own.odd) && own.usual > 0.0);
            let (clock, spacing) = time.map_or((clock, usual), |(time, own)| (time, own.usual));
            timing.spacing = Some((spacing.abs(), unit(clock)));
        } else {
            timing.uneven = said;
        }
        let apart = clock.column.heading.key == "iteration" && usual > 1.0;
        timing.obstacle_to_memory = (TOO_MANY_FOR_MEMORY * odd > rows)
            .then_some(not_evenly)
            .or_else(|| apart.then(|| format!("the rows lie {usual} iterations apart")));
        Ok(timing)
    }
}

fn unit(clock: Clock<'_>) -> String {
    let heading = &clock.column.heading;
    heading.unit.clone().unwrap_or_else(|| match heading.key.as_str() {
        "time" => format!("units of {}", heading.text),
        "iteration" => "iterations".into(),
        _ => "steps".into(),
    })
}
