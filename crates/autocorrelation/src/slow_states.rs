//! The states between which an observable crosses only now and then.
//!
//! They are the hills of its histogram. Each has a core, and between the cores a row keeps its last
//! state, so that a failed crossing does not count.

use crate::Period;

const BINS: usize = 48;
const MOST_STATES: usize = 4;
/// The histogram is made of at most so many values, and its range leaves out this share at each end.
const MOST_VALUES: usize = 200_000;
const OUTLIERS: f64 = 1e-3;
/// A valley parts two hills if it is below this share of the lower one, and by so many errors.
const DEPTH: f64 = 0.6;
const ERRORS: f64 = 3.0;
/// A core begins where the histogram has risen by this share of the way from the valley to the peak.
const RISE: f64 = 0.25;
/// States are slow if they change less often than this share of what independent draws would.
const SLOW: f64 = 0.9;

/// An observable's slow states, in the order of their values.
///
/// ```
/// use ladderlift_autocorrelation::SlowStates;
///
/// // A value that jitters about −1 or 1, and changes sides every 500 rows.
/// let value = |row: u32| f64::from(row / 500 % 2) * 2.0 - 1.0 + 0.001 * f64::from(row * 7 % 100);
/// let chain: Vec<f64> = (0..5000).map(value).collect();
///
/// let states = SlowStates::find(&[&chain], None).unwrap();
/// let path: Vec<usize> = states.along(&chain).collect();
/// assert_eq!(states.count(), 2);
/// assert_eq!(path.windows(2).filter(|pair| pair[0] != pair[1]).count(), 9);
/// ```
#[derive(Clone, Debug)]
pub struct SlowStates {
    /// The turn starts in a valley, so that no state is cut in two.
    turn: Option<Period>,
    /// Each lies in the valley between one state and the next.
    borders: Vec<f64>,
    cores: Vec<[f64; 2]>,
}

impl SlowStates {
    /// There are none if the values have one hill, change hills freely, or are not all finite.
    pub fn find(chains: &[&[f64]], period: Option<Period>) -> Option<Self> {
        let all = || chains.iter().copied().flatten().copied();
        // An odd stride does not fall in step with rows that alternate.
        let mut values = Vec::from_iter(all().step_by((all().count() / MOST_VALUES) | 1));
        (!values.is_empty() && all().all(f64::is_finite)).then_some(())?;
        let turn = period.map(|period| from_lowest_valley(&values, period));
        values.iter_mut().for_each(|value| *value = onto(turn, *value));
        values.sort_by(f64::total_cmp);
        let states = Self::of_sorted(&values, turn);
        (states.count() > 1 && states.are_slow(chains)).then_some(states)
    }

    fn of_sorted(values: &[f64], turn: Option<Period>) -> Self {
        let distinct = Vec::from_iter(values.chunk_by(|a, b| a == b).take(BINS + 1));
        let (edges, heights) = if distinct.len() <= BINS {
            // Each value of a count has its own bin, since empty ones would pass for valleys.
            let between = distinct.windows(2).map(|pair| pair[0][0].midpoint(pair[1][0]));
            let edges = [values[0]].into_iter().chain(between).chain([values[values.len() - 1]]);
            (Vec::from_iter(edges), Vec::from_iter(distinct.iter().map(|own| own.len() as f64)))
        } else {
            let outliers = (OUTLIERS * values.len() as f64) as usize;
            let ends = [values[outliers], values[values.len() - 1 - outliers]];
            let [from, to] = turn.map_or(ends, |turn| [turn.from, turn.from + turn.length]);
            let edges = (0..=BINS).map(|edge| from + (to - from) * edge as f64 / BINS as f64);
            (edges.collect(), histogram(values, from, to, turn.is_some()))
        };
        if heights.len() <= MOST_STATES {
            // So few values are labels of states.
            let (borders, cores) =
                (edges[1..heights.len()].into(), distinct.iter().map(|own| [own[0]; 2]));
            return Self { turn, borders, cores: cores.collect() };
        }
        let valleys = valleys(&heights);
        let ends = Vec::from_iter(
            [0].into_iter().chain(valleys.iter().copied()).chain([heights.len() - 1]),
        );
        let core = |ends: &[usize]| {
            let bins = ends[0]..=ends[1];
            let peak = highest(&heights[bins.clone()]);
            let is_high = |bin: &usize, end: usize| {
                heights[*bin] >= heights[end] + RISE * (peak - heights[end])
            };
            let first = bins.clone().find(|bin| is_high(bin, ends[0])).unwrap_or(ends[0]);
            let last = bins.clone().rfind(|bin| is_high(bin, ends[1])).unwrap_or(ends[1]);
            [edges[first], edges[last + 1]]
        };
        let borders = valleys.iter().map(|&bin| edges[bin].midpoint(edges[bin + 1])).collect();
        Self { turn, borders, cores: ends.windows(2).map(core).collect() }
    }

    fn are_slow(&self, chains: &[&[f64]]) -> bool {
        let (mut rows, mut pairs, mut changes) = (vec![0.0; self.count()], 0.0, 0.0);
        for pair in chains.iter().flat_map(|chain| chain.windows(2)) {
            let [from, to] = [pair[0], pair[1]].map(|value| self.basin(value));
            rows[from] += 1.0;
            (pairs, changes) = (pairs + 1.0, changes + f64::from(from != to));
        }
        let if_independent: f64 = rows.iter().map(|own| own * (1.0 - own / pairs)).sum();
        changes < SLOW * if_independent
    }

    pub fn count(&self) -> usize {
        self.cores.len()
    }

    /// Each core's lowest and highest value. That of an angle may run past the end of its period.
    pub fn cores(&self) -> &[[f64; 2]] {
        &self.cores
    }

    /// The state on whose side of the valleys a `value` lies, whether or not it is in the core.
    pub fn basin(&self, value: f64) -> usize {
        let value = onto(self.turn, value);
        self.borders.partition_point(|&border| border < value)
    }

    /// The state in whose core a `value` lies. Beyond the outermost cores of a line, it is theirs.
    fn core(&self, value: f64) -> Option<usize> {
        let (state, value) = (self.basin(value), onto(self.turn, value));
        let ([from, to], is_line) = (self.cores[state], self.turn.is_none());
        let is_above = value >= from || (is_line && state == 0);
        let is_below = value <= to || (is_line && state == self.borders.len());
        (is_above && is_below).then_some(state)
    }

    /// Each row's state: that of the last core that the `chain` was in, or of the first that it reaches.
    pub fn along<'a>(&'a self, chain: &'a [f64]) -> impl Iterator<Item = usize> + 'a {
        let first = chain.iter().find_map(|&value| self.core(value));
        let mut state = first.or(chain.first().map(|&value| self.basin(value))).unwrap_or(0);
        chain.iter().map(move |&value| {
            state = self.core(value).unwrap_or(state);
            state
        })
    }
}

fn onto(turn: Option<Period>, value: f64) -> f64 {
    turn.map_or(value, |turn| turn.from + (value - turn.from).rem_euclid(turn.length))
}

fn highest(heights: &[f64]) -> f64 {
    heights.iter().copied().fold(0.0, f64::max)
}

/// The middle one of the bins that have the least of these `heights`.
fn lowest_bin(heights: &[f64]) -> usize {
    let least = heights.iter().copied().fold(f64::INFINITY, f64::min);
    let bins = Vec::from_iter((0..heights.len()).filter(|&bin| heights[bin] == least));
    bins[bins.len() / 2]
}

/// Each bin shares half of its count with its neighbours, which evens out values on a grid.
fn histogram(values: &[f64], from: f64, to: f64, wraps: bool) -> Vec<f64> {
    let mut heights = vec![0.0; BINS];
    for value in values.iter().filter(|value| (from..=to).contains(value)) {
        let bin = (((value - from) / (to - from) * BINS as f64) as usize).min(BINS - 1);
        let below = if wraps { (bin + BINS - 1) % BINS } else { bin.saturating_sub(1) };
        let above = if wraps { (bin + 1) % BINS } else { (bin + 1).min(BINS - 1) };
        [below, bin, bin, above].into_iter().for_each(|own| heights[own] += 0.25);
    }
    heights
}

/// The same `period`, begun where the `values` are fewest, and less than half a turn from its own start.
fn from_lowest_valley(values: &[f64], period: Period) -> Period {
    let Period { from, length } = period;
    let values = Vec::from_iter(values.iter().map(|&value| onto(Some(period), value)));
    let bin = lowest_bin(&histogram(&values, from, from + length, true));
    let share = (bin as f64 + 0.5) / BINS as f64;
    Period { from: from + (share - share.round()) * length, length }
}

/// The lowest bins between the hills, from merging the two least parted hills until all are apart.
fn valleys(heights: &[f64]) -> Vec<usize> {
    let is_peak = |&bin: &usize| {
        (bin == 0 || heights[bin] > heights[bin - 1])
            && heights.get(bin + 1).is_none_or(|&next| heights[bin] >= next)
    };
    let mut peaks = Vec::from_iter((0..heights.len()).filter(is_peak));
    loop {
        let valleys = Vec::from_iter(
            peaks.windows(2).map(|own| own[0] + lowest_bin(&heights[own[0]..=own[1]])),
        );
        // It is how many errors the valley lies below the lower peak, or 0 if it is too shallow.
        let parting = |gap: usize| {
            let (peak, valley) =
                (heights[peaks[gap]].min(heights[peaks[gap + 1]]), heights[valleys[gap]]);
            f64::from(valley < DEPTH * peak) * (peak - valley) / (peak + valley + 1.0).sqrt()
        };
        match (0..valleys.len()).min_by(|&a, &b| parting(a).total_cmp(&parting(b))) {
            Some(gap) if parting(gap) < ERRORS || peaks.len() > MOST_STATES => {
                peaks.remove(gap + usize::from(heights[peaks[gap]] >= heights[peaks[gap + 1]]));
            }
            _ => return valleys,
        }
    }
}
