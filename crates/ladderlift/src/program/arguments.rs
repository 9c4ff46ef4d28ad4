//! The commands and their flags.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand, ValueEnum};

use super::data_arguments::{PredictOptions, ReweightOptions, TauOptions};
use crate::pipeline::Scale;

const EXAMPLES: &str = "\
Examples:
  ladderlift reproduce                      every figure of the paper, into results/quick
  ladderlift reproduce fig4 --scale paper   one figure at the paper's run lengths
  ladderlift init && ladderlift run pipeline.yaml
  ladderlift run pipeline.yaml --dry-run    what would run, why, and at what cost
  ladderlift show results/quick             the tables in a folder
  ladderlift show results/quick/claims --csv > claims.csv
  ladderlift status
  ladderlift clean                          free the space of superseded samples
  ladderlift verify results/paper           check the stored results of the paper
  ladderlift tau COLVAR --column d1         τ of a series of your own
  ladderlift predict pilot.csv              the kernel and ladder to choose

Exit status: 0 done, 1 a stage or a check failed, 2 bad input or usage, 130 interrupted.";

/// Simulated tempering with irreversible Gibbs moves on the temperature ladder.
#[derive(Parser)]
#[command(name = "ladderlift", version, after_help = EXAMPLES)]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub(super) command: Command,
    /// Print the result as one JSON object
    #[arg(long, global = true)]
    pub(super) json: bool,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Recompute the paper's figures and judge its claims
    #[command(
        after_help = "Examples:\n  ladderlift reproduce --scale smoke\n  ladderlift reproduce fig1 fig2 --out well"
    )]
    Reproduce {
        /// Which figures; `model` judges the claims that the explicit-water pilots decide, and samples nothing [default: all]
        #[arg(value_parser = super::paper::target_names(), ignore_case = true)]
        targets: Vec<String>,
        #[command(flatten)]
        options: RunOptions,
    },
    /// Bring the results of a pipeline file up to date
    #[command(
        after_help = "Examples:\n  ladderlift run well.yaml --out results\n  ladderlift run well.yaml --stage times --force"
    )]
    Run {
        /// The pipeline file
        file: PathBuf,
        #[command(flatten)]
        options: RunOptions,
    },
    /// Print a table, or list the tables in a folder
    #[command(
        after_help = "Examples:\n  ladderlift show results/quick\n  ladderlift show results/quick/well/times/tau --csv > tau.csv"
    )]
    Show(ShowOptions),
    /// Show what is done, stale, partial, missing or set aside, and why
    Status {
        /// An output folder, or one pipeline's folder in it
        #[arg(default_value = "results")]
        folder: PathBuf,
    },
    /// Delete the results that are set aside, and work in progress
    #[command(
        after_help = "Examples:\n  ladderlift clean\n  ladderlift clean results/paper --stage chains --yes"
    )]
    Clean {
        /// An output folder, or one pipeline's folder in it
        #[arg(default_value = "results")]
        folder: PathBuf,
        /// Only those of this stage; may be repeated
        #[arg(long, value_name = "NAME")]
        stage: Vec<String>,
        /// Delete without asking
        #[arg(long, short)]
        yes: bool,
    },
    /// Check stored results against their manifests, and recompute what can be
    #[command(after_help = "Example:\n  ladderlift verify results/paper")]
    Verify {
        /// An output folder, or one pipeline's folder in it
        #[arg(default_value = "results")]
        folder: PathBuf,
    },
    /// Find τ of a series in your file
    #[command(
        after_help = "Examples:\n  ladderlift tau energy.xvg --column Potential --equilibrate\n  ladderlift tau COLVAR --column d1 --plot d1.png"
    )]
    Tau(TauOptions),
    /// Find free energies, averages and profiles from your tempering run, by MBAR
    #[command(
        after_help = "Examples:\n  ladderlift reweight run.csv --unit kcal/mol --at 300 --profile phi\n  ladderlift reweight tempering.log --energies state.csv --temperatures 300,500"
    )]
    Reweight(ReweightOptions),
    /// Predict from your pilot run whether tempering will pay, and with which kernel and ladder
    #[command(after_help = "Example:\n  ladderlift predict pilot.csv --rungs 8,16,32")]
    Predict(PredictOptions),
    /// Print the native engine's energy and forces of a molecule
    #[command(
        after_help = "Example:\n  ladderlift energy --system data/ala5/implicit.xml.gz --positions data/ala5/implicit.pdb"
    )]
    Energy {
        /// OpenMM's serialised System, which may be compressed
        #[arg(long, value_name = "XML")]
        system: PathBuf,
        /// The atoms' positions: a PDB or mmCIF file, which may be compressed
        #[arg(long, value_name = "FILE")]
        positions: PathBuf,
    },
    /// Write a commented pipeline file to start from, or a whole study of a molecule
    #[command(after_help = "Examples:\n  ladderlift init\n  ladderlift init peptide.pdb")]
    Init {
        /// The new file, which must not exist; or a PDB or mmCIF file, beside which its study is written
        #[arg(default_value = "pipeline.yaml")]
        file: PathBuf,
    },
    /// One job of --executor slurm
    #[command(hide = true)]
    SlurmTask {
        file: PathBuf,
        #[arg(long)]
        ticket: String,
        #[arg(long)]
        task: Option<usize>,
        #[command(flatten)]
        options: RunOptions,
    },
    /// Print the JSON Schema of pipeline files, for editors
    Schema,
    /// Print a completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub(super) struct ShowOptions {
    /// A table, with or without its ending .parquet, or a folder of results
    pub(super) path: PathBuf,
    /// Only the first N rows [default: 40 of a table on screen, otherwise all]
    #[arg(long, value_name = "N")]
    pub(super) rows: Option<usize>,
    /// Write CSV for a spreadsheet, at full precision
    #[arg(long)]
    pub(super) csv: bool,
}

#[derive(Args)]
pub(super) struct RunOptions {
    /// The length of the runs: smoke, quick or paper
    #[arg(long, default_value_t)]
    pub(super) scale: Scale,
    /// The output folder [default: results/SCALE]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Only this stage, and whatever it needs that is stale; may be repeated
    #[arg(long, value_name = "NAME")]
    pub(super) stage: Vec<String>,
    /// Run the chosen stages, or all, even if they are up to date
    #[arg(long)]
    pub(super) force: bool,
    /// Show what would run, why, and its rough cost; write nothing
    #[arg(long)]
    pub(super) dry_run: bool,
    /// The number of threads [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=4096))]
    pub(super) jobs: Option<u16>,
    /// Where the work runs
    #[arg(long, value_enum, default_value = "local")]
    pub(super) executor: Executor,
    /// The time between checkpoints
    #[arg(long, value_name = "SECONDS", default_value = "30", value_parser = seconds)]
    pub(super) checkpoint_every: Duration,
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum Executor {
    /// In this process
    Local,
    /// As Slurm jobs, with the file's `slurm` settings
    Slurm,
}

impl RunOptions {
    pub(super) fn out(&self) -> PathBuf {
        self.out.clone().unwrap_or_else(|| PathBuf::from("results").join(self.scale.to_string()))
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.filter(|duration| !duration.is_zero()).ok_or("expected a positive number of seconds")
}
