//! A program with a model of its own, and every command of `ladderlift`.
//! Run it with `cargo run --example springs -- run examples/springs.yaml`.

use ladderlift::tempering::{Generator, Model, Origin};
use rand::RngExt;
use serde::{Deserialize, Serialize};

/// E = Σ x⁴. Its fields are its keys in a pipeline file.
#[derive(Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Springs {
    count: usize,
    step: f64,
}

impl Model for Springs {
    /// Checkpoints hold whatever serde can store.
    type Configuration = Vec<f64>;

    fn start(&self, _: Origin, _: &mut Generator) -> Vec<f64> {
        vec![0.0; self.count]
    }

    fn step(&self, positions: &mut Vec<f64>, beta: f64, rng: &mut Generator) {
        for x in positions {
            let proposal = *x + self.step * rng.random_range(-1.0..1.0);
            if rng.random::<f64>() < (beta * (x.powi(4) - proposal.powi(4))).exp() {
                *x = proposal;
            }
        }
    }

    fn energy(&self, positions: &Vec<f64>) -> f64 {
        positions.iter().map(|x| x.powi(4)).sum()
    }
}

fn main() -> std::process::ExitCode {
    ladderlift::pipeline::register_model::<Springs>("springs", 1);
    ladderlift::main()
}
