//! `reweight` on a long CSV file, as a whole process, against reading the file with pandas.

use std::io::{BufWriter, Write};
use std::path::Path;

use ladderlift::tempering::{Generator, Ladder};
use rand::{RngExt, SeedableRng};
use rand_distr::{Gamma, StandardNormal};

use super::process::{self, Cost};

const ROWS: usize = 10_000_000;
const RUNGS: usize = 32;

/// A tempering run's step, β, energy and one more column, in about 36 bytes a row.
fn write_run(path: &Path) -> std::io::Result<()> {
    let mut file = BufWriter::new(std::fs::File::create(path)?);
    let (betas, mut rng) = (Ladder::evenly_spaced(1.0, 2.0, RUNGS), Generator::seed_from_u64(1));
    let unit = Gamma::new(500.0, 1.0).expect("the shape is positive");
    writeln!(file, "step,beta,energy,x")?;
    for step in 0..ROWS {
        let beta = (1e6 * betas[rng.random_range(0..RUNGS)]).round() / 1e6;
        let (energy, x) = (rng.sample(unit) / beta, rng.sample::<f64, _>(StandardNormal));
        writeln!(file, "{step},{beta:.6},{energy:.6},{x:.5}")?;
    }
    file.flush()
}

pub(super) fn run() {
    let file = tempfile::NamedTempFile::new().expect("a temporary file can be made");
    write_run(file.path()).expect("there is room for the file");
    let mut ours = process::ours();
    ours.args(["reweight", "--json"]).arg(file.path());
    let mut theirs = process::peer("reading.py");
    theirs.arg(file.path());
    let tries = [(); 3].map(|()| [&mut ours, &mut theirs].map(process::cost));
    if tries[0][1].output.trim() != ROWS.to_string() {
        return process::skipped("reading", "pandas");
    }
    let best = |of: fn(&Cost) -> f64| {
        [0, 1]
            .map(|side| tries.iter().map(|pair| of(&pair[side])).fold(f64::INFINITY, f64::min))
            .into()
    };
    let megabytes = file.path().metadata().map_or(0, |facts| facts.len() / 1_000_000);
    let name = format!("row reweighted, CSV of {megabytes} MB, against pandas reading it");
    super::report(&name, best(|cost| 1e9 * cost.seconds / ROWS as f64), None);
    super::report("  peak memory, in MB", best(|cost| cost.megabytes), None);
}
