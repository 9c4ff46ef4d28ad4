//! The public items of `ladderlift-pipeline` 0.1.0.

use std::fmt::{Debug, Display};
use std::panic::UnwindSafe;
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use ladderlift::pipeline::{
    Answer, Check, Collection, DataFile, Event, Failure, InputError, Outcome, Pipeline, Report,
    Reweighting, Row, RunError, Runner, Scale, StageReport, State, Table, Value, claim_in_brief,
    read_molecule, register_model,
};
use ladderlift::{md, sampling, tempering};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::has;

fn answer_type() {
    implements!(Answer: Clone, Debug, Default, Send, Sync, UnwindSafe);
    let _: for<'s> fn(&'s Answer, &str) -> Option<&'s Table> = Answer::table;
    let _: fn(&Answer, &Path) -> Result<(), Failure> = Answer::plot;
    fn fields(this: Answer) {
        let _: Vec<(&'static str, Table)> = this.tables;
        let _: Vec<String> = this.warnings;
        let _: Option<String> = this.failure;
    }
}

fn check_type() {
    implements!(Check: Clone, Debug, Send, Serialize, Sync, UnwindSafe);
    fn fields(this: Check) {
        let _: PathBuf = this.folder;
        let _: Outcome = this.outcome;
        let _: String = this.finding;
    }
}

fn collection_type() {
    implements!(Collection: Debug, Send, Sync, UnwindSafe);
    let _: fn(&[Pipeline], &Path, &str) -> Result<Collection, RunError> = Collection::gather;
    fn fields(this: Collection) {
        let _: Vec<PathBuf> = this.figures;
        let _: Vec<PathBuf> = this.tables;
        let _: Table = this.claims;
        let _: PathBuf = this.page;
    }
}

fn data_file_type() {
    implements!(DataFile: Clone, Debug, Default, Send, Sync, UnwindSafe);
    let _: fn(
        &DataFile,
        &[usize],
        &[&'static tempering::kernels::Family],
        tempering::kernels::Delta,
    ) -> Result<Answer, InputError> = DataFile::predict;
    let _: fn(&DataFile, &Reweighting) -> Result<Answer, InputError> = DataFile::reweight;
    let _: fn(&DataFile, Option<&str>, bool) -> Result<Answer, InputError> = DataFile::tau;
    fn fields(this: DataFile) {
        let _: PathBuf = this.path;
        let _: Option<String> = this.energy;
        let _: Option<String> = this.beta;
        let _: Option<String> = this.temperature;
        let _: Option<String> = this.chain;
        let _: Option<String> = this.unit;
        let _: Option<PathBuf> = this.energies;
        let _: Vec<f64> = this.temperatures;
        let _: Vec<(String, String)> = this.conditions;
        let _: usize = this.discard;
    }
    fn new(path: impl Into<PathBuf>) -> DataFile {
        DataFile::new(path)
    }
}

fn event_type() {
    implements!(Event<'static>: Clone, Copy, Debug, Send, Sync, UnwindSafe);
    fn variants<'a>(this: Event<'a>) {
        match this {
            Event::Started(inner) => has::<&'a StageReport>(inner),
            Event::Expected(inner) => has::<u64>(inner),
            Event::Advanced(inner) => has::<u64>(inner),
            Event::Ended(inner) => has::<&'a StageReport>(inner),
            Event::Note(inner) => has::<&'a str>(inner),
            Event::Warning(inner) => has::<&'a str>(inner),
            _ => {}
        }
    }
}

fn failure_type() {
    implements!(Failure: Debug, Display, From<sampling::Error>, From<tempering::Fault>, Send, Sync);
    implements!(Failure: std::error::Error);
    let _ = [Failure::Interrupted];
    fn variants(this: Failure) {
        match this {
            Failure::Io { path, source } => has::<(PathBuf, std::io::Error)>((path, source)),
            Failure::Damaged { path, cause } => has::<(PathBuf, String)>((path, cause)),
            Failure::TooNew { path, format } => has::<(PathBuf, u32)>((path, format)),
            Failure::NotKept(inner) => has::<PathBuf>(inner),
            Failure::Locked(inner) => has::<PathBuf>(inner),
            Failure::Sampling(inner) => has::<sampling::Error>(inner),
            Failure::Other(inner) => has::<String>(inner),
            _ => {}
        }
    }
}

fn input_error_type() {
    implements!(InputError: Clone, Debug, Display, Send, Sync, UnwindSafe, std::error::Error);
    fn fields(this: InputError) {
        let _: PathBuf = this.file;
        let _: Option<usize> = this.line;
        let _: String = this.cause;
    }
}

fn outcome_type() {
    implements!(Outcome: Clone, Copy, Debug, Eq, PartialEq, Send, Serialize, Sync, UnwindSafe);
    let _ = [Outcome::Passed, Outcome::Skipped, Outcome::Failed];
}

fn pipeline_type() {
    implements!(Pipeline: Send, Sync);
    let _: fn() -> String = Pipeline::schema;
    let _: fn(&Path, Scale) -> Result<Pipeline, InputError> = Pipeline::load;
    let _: fn(&Pipeline) -> &str = Pipeline::name;
    let _: fn(&Pipeline, &Path) -> Result<PathBuf, Failure> = Pipeline::write_page;
    let _: fn(&Path) -> Vec<PathBuf> = Pipeline::find_results;
    let _: fn(&Path) -> Result<Pipeline, RunError> = Pipeline::of_results;
    fn stage_names(this: &Pipeline) -> impl Iterator<Item = &str> {
        Pipeline::stage_names(this)
    }
}

fn report_type() {
    implements!(Report: Clone, Debug, Send, Serialize, Sync, UnwindSafe);
    let _: fn(&Report, State) -> bool = Report::has;
    fn fields(this: Report) {
        let _: String = this.pipeline;
        let _: Vec<StageReport> = this.stages;
    }
}

fn reweighting_type() {
    implements!(Reweighting: Clone, Debug, Default, Send, Sync, UnwindSafe);
    fn fields(this: Reweighting) {
        let _: Vec<f64> = this.at;
        let _: Vec<String> = this.averages;
        let _: Option<String> = this.profile;
        let _: Option<usize> = this.bins;
        let _: Option<(f64, f64)> = this.range;
    }
}

fn row_type<'t>() {
    implements!(Row<'static>: Clone, Copy, Debug, Send, Sync, UnwindSafe);
    let _: fn(&Row<'t>, &str) -> Option<Value> = Row::get;
    let _: fn(&Row<'t>, &str) -> f64 = Row::number;
    let _: fn(&Row<'t>, &str) -> &'t str = Row::text;
    let _: fn(&Row<'t>, &str) -> bool = Row::flag;
    fn values<'t>(this: &Row<'t>) -> impl Iterator<Item = Value> {
        Row::values(this)
    }
}

fn run_error_type() {
    implements!(RunError: Debug, Display, From<Failure>, From<InputError>, Send, Sync);
    implements!(RunError: std::error::Error);
    fn variants(this: RunError) {
        match this {
            RunError::Input(inner) => has::<InputError>(inner),
            RunError::Store(inner) => has::<Failure>(inner),
            _ => {}
        }
    }
}

fn runner_type<'a>() {
    implements!(Runner<'static>: Clone, Send, Sync);
    let _: fn(&Runner<'a>, &Pipeline, &str, Option<usize>) -> Result<(), RunError> =
        Runner::run_slurm_task;
    let _: fn(&Runner<'a>) -> Result<Vec<Check>, Failure> = Runner::verify;
    let _: fn(Runner<'a>, bool) -> Runner<'a> = Runner::force;
    let _: fn(Runner<'a>, usize) -> Runner<'a> = Runner::jobs;
    let _: fn(Runner<'a>, Duration) -> Runner<'a> = Runner::checkpoint_every;
    let _: fn(Runner<'a>, &'a AtomicBool) -> Runner<'a> = Runner::stop_on;
    let _: fn(Runner<'a>, &'a (dyn Fn(Event<'_>) + Sync)) -> Runner<'a> = Runner::on_event;
    let _: fn(&Runner<'a>, &Pipeline) -> Result<Report, RunError> = Runner::survey;
    let _: fn(&Runner<'a>, &Pipeline) -> Result<Report, RunError> = Runner::run;
    fn new<'a>(out: impl Into<PathBuf>) -> Runner<'a> {
        Runner::new(out)
    }
    fn stages<'a>(this: Runner<'a>, stages: impl IntoIterator<Item: Into<String>>) -> Runner<'a> {
        Runner::stages(this, stages)
    }
    fn slurm<'a>(this: Runner<'a>, program: impl Into<PathBuf>) -> Runner<'a> {
        Runner::slurm(this, program)
    }
}

fn scale_type() {
    implements!(Scale: Clone, Copy, Debug, Default, DeserializeOwned, Display, Eq, FromStr);
    implements!(Scale: PartialEq, Send, Serialize, Sync, UnwindSafe);
    let _: fn(&str) -> Result<Scale, String> = Scale::from_str;
    let _ = [Scale::Smoke, Scale::Quick, Scale::Paper];
}

fn stage_report_type() {
    implements!(StageReport: Clone, Debug, Send, Serialize, Sync, UnwindSafe);
    fn fields(this: StageReport) {
        let _: String = this.name;
        let _: String = this.kind;
        let _: State = this.state;
        let _: String = this.reason;
        let _: Vec<String> = this.warnings;
        let _: f64 = this.seconds;
        let _: u64 = this.bytes;
        let _: PathBuf = this.folder;
    }
}

fn state_type() {
    implements!(State: Clone, Copy, Debug, Display, Eq, PartialEq, Send, Serialize, Sync);
    implements!(State: UnwindSafe);
    let _ = [
        State::Done,
        State::Stale,
        State::Partial,
        State::Missing,
        State::Ran,
        State::Failed,
        State::Blocked,
        State::Interrupted,
    ];
    let _: fn(State) -> bool = State::is_whole;
}

fn table_type() {
    implements!(Table: Clone, Debug, Default, PartialEq, Send, Sync, UnwindSafe);
    let _: fn(&Path) -> Result<Table, Failure> = Table::read;
    fn names(this: &Table) -> impl Iterator<Item = &str> {
        Table::names(this)
    }
    fn rows(this: &Table) -> impl ExactSizeIterator<Item = Row<'_>> + Clone {
        Table::rows(this)
    }
}

fn value_type() {
    implements!(Value: Clone, Debug, From<&'static String>, From<&'static str>, From<Option<f64>>);
    implements!(Value: From<String>, From<bool>, From<f64>, From<i64>, From<u64>, From<usize>);
    implements!(Value: PartialEq, Send, Sync, UnwindSafe);
    fn variants(this: Value) {
        match this {
            Value::Integer(inner) => has::<i64>(inner),
            Value::Float(inner) => has::<f64>(inner),
            Value::Text(inner) => has::<String>(inner),
            Value::Flag(inner) => has::<bool>(inner),
            _ => {}
        }
    }
}

fn free_items() {
    let _: fn(&Row<'_>) -> [String; 2] = claim_in_brief;
    let _: fn(&Path, &Path) -> Result<(md::System, md::Structure), InputError> = read_molecule;
    fn calls_register_model<M>(name: &'static str, version: u32)
    where
        M: tempering::Model<Configuration: Serialize + DeserializeOwned>
            + Serialize
            + DeserializeOwned
            + Clone
            + Send
            + Sync
            + 'static,
    {
        register_model::<M>(name, version)
    }
}
