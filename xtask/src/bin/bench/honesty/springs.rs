//! Files of springs at four temperatures, given to `reweight`. With n springs, Z ∝ T^(n/2).

use std::fmt::Write;

use ladderlift::tempering::{BOLTZMANN, Generator};
use rand::{RngExt, SeedableRng};
use rand_distr::{Gamma, StandardNormal};

use super::{Kind, Outcome, command};

const KELVINS: [f64; 4] = [300.0, 350.0, 410.0, 480.0];
const LISTED: &str = "--temperatures 300,350,410,480 --unit kJ/mol";
/// Half the number of springs, of which one has the coordinate x and the energy x²/2.
const SHAPE: f64 = 15.0;
/// Half the number of velocities, and the power of the volume in the density of states plus 1.
const FURTHER: f64 = 10.0;
const KT: f64 = BOLTZMANN * 300.0;
const ROWS: usize = 3000;
/// The configuration is drawn afresh with this probability, so τ = 7.
const REFRESH: f64 = 0.25;

pub(super) const SOUND: &[Kind] = &[
    ("plain runs at four temperatures", |seed| {
        let files = plain(seed, "time energy x2", |at| vec![at.energy(), at.x * at.x]);
        judge(&files, &format!("{LISTED} --average x2"), SHAPE, Some(KT))
    }),
    ("one tempered chain", |seed| tempered(seed, &[0.0], 4 * ROWS)),
    ("32 short tempered chains", |seed| tempered(seed, &[0.0; 32], ROWS / 6)),
];

pub(super) const FAULTY: &[Kind] = &[
    ("a kinetic energy under another name", |seed| column(seed, |at| at.further, FURTHER)),
    ("a total energy under another name", |seed| {
        column(seed, |at| at.further + at.energy(), SHAPE + FURTHER)
    }),
    ("a pressure", |seed| column(seed, |at| at.further - 0.4 * at.energy(), FURTHER - 0.4 * SHAPE)),
    ("constant pressure", |seed| {
        let files = plain(seed, "time energy Volume pV", |at| {
            vec![at.energy(), 10.0 * at.further, at.further]
        });
        let volume = Some(10.0 * FURTHER * KT);
        judge(&files, &format!("{LISTED} --average Volume"), SHAPE + FURTHER, volume)
    }),
    ("a fixed bias", |seed| {
        // The bias −x²/4 makes x √2 times as wide.
        let row = |at: &State| vec![at.rest + at.x * at.x, 2.0 * at.x * at.x, -0.5 * at.x * at.x];
        let files = plain(seed, "time energy x2 metad.bias", row);
        judge(&files, &format!("{LISTED} --average x2"), SHAPE, Some(KT))
    }),
    ("energies in another unit than is said", |seed| {
        judge(&plain(seed, "time energy", |at| vec![at.energy() / 4.184]), LISTED, SHAPE, None)
    }),
    ("chains trapped in two basins of equal weight", |seed| {
        tempered(seed, &[-1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0], ROWS / 2)
    }),
];

#[derive(Default)]
struct State {
    x: f64,
    /// The energy of the other springs.
    rest: f64,
    /// A kinetic energy, or pV.
    further: f64,
}

impl State {
    fn draw(kelvin: f64, rng: &mut Generator) -> Self {
        let heat = BOLTZMANN * kelvin;
        let [rest, further] = [SHAPE - 0.5, FURTHER]
            .map(|shape| rng.sample(Gamma::new(shape, heat).expect("both are positive")));
        Self { x: heat.sqrt() * rng.sample::<f64, _>(StandardNormal), rest, further }
    }

    fn energy(&self) -> f64 {
        self.rest + 0.5 * self.x * self.x
    }
}

/// One file for each temperature, with PLUMED's header.
fn plain(seed: u64, fields: &str, row: impl Fn(&State) -> Vec<f64>) -> Vec<String> {
    let mut rng = Generator::seed_from_u64(seed);
    let file = |kelvin| {
        let (mut text, mut state) = (format!("#! FIELDS {fields}\n"), State::default());
        for time in 0..ROWS {
            if time == 0 || rng.random_bool(REFRESH) {
                state = State::draw(kelvin, &mut rng);
            }
            let cells = String::from_iter(row(&state).iter().map(|cell| format!(" {cell:.5}")));
            let _ = writeln!(text, "{time}{cells}");
        }
        text
    };
    KELVINS.map(file).into()
}

/// A column whose exact mean is so many `kts`.
fn column(seed: u64, of: fn(&State) -> f64, kts: f64) -> Vec<Outcome> {
    let files = plain(seed, "time energy a", |at| vec![at.energy(), of(at)]);
    judge(&files, &format!("{LISTED} --average a"), SHAPE, Some(kts * KT))
}

/// Metropolis moves with exact weights. Each chain's `a` is x plus its own offset, whose true mean is 0.
fn tempered(seed: u64, offsets: &[f64], rows: usize) -> Vec<Outcome> {
    let (mut rng, mut text) =
        (Generator::seed_from_u64(seed), String::from("chain,kelvin,energy,a\n"));
    for (chain, offset) in offsets.iter().enumerate() {
        let mut rung = rng.random_range(0..KELVINS.len());
        let mut state = State::draw(KELVINS[rung], &mut rng);
        for _ in 0..rows {
            if rng.random_bool(REFRESH) {
                state = State::draw(KELVINS[rung], &mut rng);
            }
            let (kelvin, energy) = (KELVINS[rung], state.energy());
            let _ = writeln!(text, "{chain},{kelvin},{energy:.5},{:.5}", state.x + offset);
            let log = |kelvin: f64| -SHAPE * kelvin.ln() - energy / (BOLTZMANN * kelvin);
            let next = if rng.random() { rung + 1 } else { rung.wrapping_sub(1) };
            if KELVINS.get(next).is_some_and(|&to| rng.random::<f64>().ln() < log(to) - log(kelvin))
            {
                rung = next;
            }
        }
    }
    judge(&[text], "--unit kJ/mol --average a", SHAPE, Some(0.0))
}

/// The results at 300 K, for a model with Z ∝ T^`shape` and perhaps an exact `average`.
fn judge(files: &[String], flags: &str, shape: f64, average: Option<f64>) -> Vec<Outcome> {
    let found = command("reweight", files, &format!("{flags} --at 300"));
    let state = &found["at"][0];
    let mut outcomes = vec![
        Outcome::of(state, ["free_energy", "error"], shape * 1.6f64.ln()),
        Outcome::of(state, ["mean_energy", "mean_energy_error"], shape * KT),
        Outcome::of(state, ["heat_capacity", "heat_capacity_error"], shape),
    ];
    outcomes
        .extend(average.map(|exact| Outcome::of(&found["averages"][0], ["value", "error"], exact)));
    outcomes
}
