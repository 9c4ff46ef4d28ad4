//! The flags of the commands that read a user's own file.

use std::num::NonZeroUsize;
use std::ops::RangeInclusive;
use std::path::PathBuf;

use clap::Args;
use ladderlift_tempering::kernels::{Delta, Family};
use ladderlift_userdata::{DataFile, Layout, Predicting, Reweighting};

#[derive(Args, Clone)]
pub(super) struct FileOptions {
    /// Text in columns, .xvg, COLVAR, a log of OpenMM, LAMMPS, NAMD, AMBER or CP2K, .npy or Parquet, which may be compressed; - for standard input. Several files are the chains or the temperatures of one run
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The period of an angle, such as 360, 2pi or phi=2pi; none if it only looks periodic [default: the header's]
    #[arg(long, value_name = "[COLUMN=]LENGTH", value_parser = period)]
    period: Vec<(Option<String>, f64)>,
    /// The runs of a LAMMPS, NAMD or AMBER log, such as 3 or 2-5 [default: the last stretch of unchanged dynamics]
    #[arg(long, value_name = "N", value_parser = runs)]
    run: Option<RangeInclusive<usize>>,
    /// The column that tells chains apart [default: chain, if there is one]
    #[arg(long, alias = "chain-column", value_name = "COLUMN")]
    chain: Option<String>,
    /// Only rows with this value; may be repeated
    #[arg(long = "where", value_name = "COLUMN=VALUE", value_parser = condition)]
    conditions: Vec<(String, String)>,
    /// Drop so many rows from the start of each chain
    #[arg(long, value_name = "ROWS", default_value_t)]
    discard: usize,
    /// For a log of OpenMM that has no energies: its sampler's file of reduced energies, or a StateDataReporter's
    #[arg(long, value_name = "FILE")]
    energies: Option<PathBuf>,
}

#[derive(Args, Clone)]
pub(super) struct LadderOptions {
    #[command(flatten)]
    file: FileOptions,
    /// The column of potential energies [default: energy]
    #[arg(long, alias = "energy-column", value_name = "COLUMN")]
    energy: Option<String>,
    /// The column of inverse temperatures [default: beta]
    #[arg(long, alias = "beta-column", value_name = "COLUMN")]
    beta: Option<String>,
    /// The column of temperatures, in kelvin [default: temperature]
    #[arg(long, alias = "temperature-column", value_name = "COLUMN", conflicts_with = "beta")]
    temperature: Option<String>,
    /// The energy's unit, if the header has none: kJ/mol, kcal/mol, J/mol, eV or hartree
    #[arg(long, alias = "energy-unit")]
    unit: Option<String>,
    /// The barostat's pressure, in bar or with a unit, such as 1atm; 0 adds no pV [default: the file's own]
    #[arg(long, allow_hyphen_values = true)]
    pressure: Option<String>,
    /// The column of volumes [default: volume]
    #[arg(long, value_name = "COLUMN")]
    volume: Option<String>,
    /// The volume's unit, if the header has none, such as nm^3 or A^3
    #[arg(long, value_name = "UNIT")]
    volume_unit: Option<String>,
    /// A column of biases that the energy does not hold, to be taken out; may be repeated, or none [default: PLUMED's *.bias]
    #[arg(long, value_name = "COLUMN")]
    bias: Vec<String>,
    /// The temperature of each file, of each column, or of each value of a column `state`; or the two ends of OpenMM's own ladder
    #[arg(long, value_name = "KELVIN", value_delimiter = ',', conflicts_with_all = ["beta", "temperature"])]
    temperatures: Vec<f64>,
    /// For one file a replica: the table of each one's state, such as the main log of LAMMPS's `temper`
    #[arg(long, value_name = "FILE")]
    states: Option<PathBuf>,
    /// The same as inverse temperatures, for energies without a unit
    #[arg(long, value_name = "VALUES", value_delimiter = ',', allow_hyphen_values = true, conflicts_with_all = ["beta", "temperature", "temperatures"])]
    betas: Vec<f64>,
}

#[derive(Args)]
pub(super) struct TauOptions {
    #[command(flatten)]
    pub(super) file: FileOptions,
    /// The column's name, or its number from 1 [default: the only one]
    #[arg(long, value_name = "NAME")]
    pub(super) column: Option<String>,
    /// Find the equilibration at the start, and drop it
    #[arg(long)]
    pub(super) equilibrate: bool,
    /// Draw C(t) into this .svg, .png or .pdf file
    #[arg(long, value_name = "FILE", num_args = 0..=1, default_missing_value = "tau.svg", value_parser = picture)]
    pub(super) plot: Option<PathBuf>,
}

#[derive(Args, Clone)]
pub(super) struct ReweightOptions {
    #[command(flatten)]
    pub(super) ladder: LadderOptions,
    /// Also reweight to these: in kelvin if the rungs are, and else β
    #[arg(long, value_name = "VALUES", value_delimiter = ',', allow_hyphen_values = true)]
    at: Vec<f64>,
    /// Average this column, at --at or else at every rung; may be repeated
    #[arg(long, value_name = "COLUMN")]
    average: Vec<String>,
    /// Give βF along this column, or along two for a landscape, at --at or else at the coldest rung
    #[arg(long, value_name = "COLUMN[,COLUMN]", value_delimiter = ',')]
    profile: Vec<String>,
    /// The profile's number of bins [default: 40]
    #[arg(long, value_name = "N", requires = "profile")]
    bins: Option<usize>,
    /// The profile's range; may be repeated for a second column [default: the column's]
    #[arg(long, value_name = "FROM,TO", allow_hyphen_values = true, value_parser = range, requires = "profile")]
    range: Vec<(f64, f64)>,
    /// For a ladder in the Hamiltonian: the columns of reduced potentials in the states 0, 1, … of a column `state`, such as u0,u1,u2 or 'u*'. --at then lists states
    #[arg(long, value_name = "COLUMNS", value_delimiter = ',', conflicts_with_all = ["energy", "beta", "temperature", "temperatures", "betas", "states", "unit", "pressure", "volume", "bias"])]
    potentials: Vec<String>,
}

#[derive(Args)]
pub(super) struct PredictOptions {
    #[command(flatten)]
    ladder: LadderOptions,
    /// A slow variable's column, whose τ and gain to predict; may be repeated
    #[arg(long, value_name = "COLUMN")]
    pub(super) observable: Vec<String>,
    /// The hottest rungs to try: in kelvin if the rungs are, and else β [default: the pilot's]
    #[arg(long, value_name = "VALUES", value_delimiter = ',', allow_hyphen_values = true)]
    pub(super) hottest: Vec<f64>,
    /// Draw the gain against the hottest rung into this .svg, .png or .pdf file
    #[arg(long, value_name = "FILE", num_args = 0..=1, default_missing_value = "gain.svg", value_parser = picture, requires = "observable")]
    pub(super) plot: Option<PathBuf>,
    /// The numbers of rungs [default: the pilot's or enough to overlap, its half and its double]
    #[arg(long, value_name = "K", value_delimiter = ',')]
    rungs: Vec<usize>,
    /// The kernels [default: all]
    #[arg(long, value_name = "NAMES", value_delimiter = ',', value_parser = kernel)]
    kernel: Vec<&'static Family>,
    /// δ of the lifted kernels
    #[arg(long, default_value = "1", value_parser = delta)]
    delta: Delta,
    /// The column of kinetic energies [default: kinetic energy, if there is one]
    #[arg(long, alias = "kinetic-column", value_name = "COLUMN")]
    kinetic: Option<String>,
    /// The pilot's rows from one rung move to the next [default: 1, or as its changes of rung show]
    #[arg(long, value_name = "ROWS")]
    rows_per_move: Option<NonZeroUsize>,
    /// Predict for a system so many times as large, of the same stuff
    #[arg(long, value_name = "FACTOR")]
    size: Option<f64>,
}

impl FileOptions {
    pub(super) fn data(&self) -> DataFile {
        let mut layout = Layout::default();
        for (name, length) in self.period.iter().cloned() {
            match name {
                Some(name) => layout.periods.push((name, length)),
                None => layout.period = Some(length),
            }
        }
        let Self { files: paths, run: runs, chain, conditions, discard, energies, .. } =
            self.clone();
        let layout = Layout { chain, conditions, discard, ..layout };
        DataFile { paths, energies, states: None, runs, layout, shows_bar: true }
    }
}

impl LadderOptions {
    pub(super) fn data(&self) -> DataFile {
        let (mut data, own) = (self.file.data(), self.clone());
        let Self { energy, beta, temperature, unit, temperatures, betas, .. } = own;
        data.layout =
            Layout { energy, beta, temperature, unit, temperatures, betas, ..data.layout };
        let Self { pressure, volume, volume_unit, bias: biases, states, .. } = own;
        data.layout = Layout { pressure, volume, volume_unit, biases, ..data.layout };
        DataFile { states, ..data }
    }
}

impl PredictOptions {
    pub(super) fn data(&self) -> DataFile {
        let mut data = self.ladder.data();
        (data.layout.rows_per_move, data.layout.size) = (self.rows_per_move, self.size);
        data.layout.kinetic.clone_from(&self.kinetic);
        data
    }

    pub(super) fn wanted(&self) -> Predicting {
        Predicting {
            rungs: self.rungs.clone(),
            kernels: self.kernel.clone(),
            delta: self.delta,
            observables: self.observable.clone(),
            hottest: self.hottest.clone(),
        }
    }
}

impl ReweightOptions {
    pub(super) fn wanted(&self) -> Reweighting {
        let Self { at, average: averages, profile, bins, range: ranges, potentials, .. } =
            self.clone();
        Reweighting { at, averages, profile, bins, ranges, potentials }
    }
}

fn condition(text: &str) -> Result<(String, String), &'static str> {
    text.split_once('=')
        .map(|(column, value)| (column.into(), value.into()))
        .ok_or("expected COLUMN=VALUE")
}

fn period(text: &str) -> Result<(Option<String>, f64), &'static str> {
    let (name, length) =
        text.rsplit_once('=').map_or((None, text), |(name, length)| (Some(name.into()), length));
    Ok((
        name,
        DataFile::period_from(length).ok_or("expected a length such as 360 or 2pi, or none")?,
    ))
}

fn runs(text: &str) -> Result<RangeInclusive<usize>, &'static str> {
    DataFile::runs_from(text).ok_or("expected a run such as 3, or runs such as 2-5")
}

fn range(text: &str) -> Result<(f64, f64), &'static str> {
    let ends = text.split_once(',').and_then(|(from, to)| from.parse().ok().zip(to.parse().ok()));
    ends.ok_or("expected two numbers with a comma between them")
}

/// The ending also keeps a slip of the hand from overwriting the data.
fn picture(text: &str) -> Result<PathBuf, &'static str> {
    let known = [".svg", ".png", ".pdf"].iter().any(|end| text.to_lowercase().ends_with(end));
    known.then(|| text.into()).ok_or("expected a file that ends in .svg, .png or .pdf")
}

fn kernel(name: &str) -> Result<&'static Family, String> {
    let moves = |family: &&Family| family.name() != "fixed";
    let known = || Vec::from_iter(Family::all().iter().filter(moves).map(Family::name)).join(", ");
    Family::named(name).filter(moves).ok_or_else(|| format!("expected one of {}", known()))
}

fn delta(text: &str) -> Result<Delta, &'static str> {
    text.parse().ok().and_then(Delta::new).ok_or("expected a number from 0 to 1")
}
