//! `reweight` on a long CSV file, as a whole process, against the release.

use std::io::{BufWriter, Write};
use std::path::Path;
use std::process::Command;

use ladderlift::tempering::{Generator, Ladder};
use rand::{RngExt, SeedableRng};
use rand_distr::{Gamma, StandardNormal};
use serde_json::Value;

use super::release::{self, Cost};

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
    let Some(programs) = release::both_programs() else { return };
    let file = tempfile::NamedTempFile::new().expect("a temporary file can be made");
    write_run(file.path()).expect("there is room for the file");
    let reweight = |program| {
        release::cost(Command::new(program).args(["reweight", "--json"]).arg(file.path()))
    };
    let tries = [(); 3].map(|()| programs.each_ref().map(reweight));
    let best = |of: fn(&Cost) -> f64| release::least(&tries, of);
    let megabytes = file.path().metadata().map_or(0, |facts| facts.len() / 1_000_000);
    let name = format!("row reweighted, CSV of {megabytes} MB, against the release");
    super::report(&name, best(|cost| 1e9 * cost.seconds / ROWS as f64), Some(3.0));
    super::report("  peak memory, in MB", best(|cost| cost.megabytes), Some(3.0));
    let [ours, theirs] = tries[0].each_ref().map(|cost| {
        serde_json::from_str::<Value>(&cost.output).expect("it prints JSON")["states"].take()
    });
    println!("  the results {}", if ours == theirs { "are the same" } else { "DIFFER" });
}
