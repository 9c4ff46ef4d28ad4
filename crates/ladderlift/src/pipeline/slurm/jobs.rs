//! The jobs of one stage: their names, options and scripts.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::path::{Path, PathBuf};

use ladderlift_report::page::shell_word;
use ladderlift_stages::stage::Planned;
use ladderlift_tables::store::{At, Failure, Store, files};

use super::cluster::SlurmJob;
use crate::pipeline::load::Pipeline;

/// This ends the name of every job that runs tasks.
const CASES: &str = "|cases";

/// For each stage, a hash of everything in the file that it depends on.
///
/// A stage's key is not known until its inputs have run. This is, so jobs are named by it.
pub(super) fn tickets(pipeline: &Pipeline) -> BTreeMap<&str, String> {
    let mut tickets: BTreeMap<&str, String> = BTreeMap::new();
    for planned in &pipeline.plan.stages {
        let inputs: Vec<&String> =
            planned.inputs.iter().map(|input| &tickets[input.as_str()]).collect();
        let own = (
            &planned.name,
            planned.kind.name,
            planned.version(),
            planned.settings(),
            &planned.input_files,
        );
        let cases_per_task = pipeline.slurm.cases_per_task(planned);
        let hash = files::hash_of_value(&(own, inputs, pipeline.plan.seed, cases_per_task));
        tickets.insert(&planned.name, hash[..12].into());
    }
    tickets
}

/// Whether `job` is the last of its stage, which stores the result.
pub(super) fn is_finisher(job: &SlurmJob) -> bool {
    !job.name.ends_with(CASES)
}

/// The name of the stage that `job` is for, under today's settings or others.
pub(super) fn stage_of(job: &SlurmJob) -> &str {
    job.name.split('|').nth(1).unwrap_or_default()
}

/// Describes the jobs of one pipeline.
pub(super) struct Jobs<'a> {
    pipeline: &'a Pipeline,
    tickets: BTreeMap<&'a str, String>,
    /// This begins the name of every job for this folder of results.
    pub(super) prefix: String,
    /// The quoted command that every job starts with.
    command: String,
    logs: PathBuf,
    quoted_logs: String,
}

impl<'a> Jobs<'a> {
    pub(super) fn new(
        program: &Path,
        pipeline: &'a Pipeline,
        out: &Path,
        store: &Store,
    ) -> Result<Self, Failure> {
        let absolute = |path: &Path| std::path::absolute(path).at(path);
        let logs = absolute(&store.work(".slurm"))?;
        std::fs::create_dir_all(&logs).at(&logs)?;
        let folder = store.folder().canonicalize().at(store.folder())?;
        let (program, file, out) =
            (quoted(program)?, quoted(&absolute(&pipeline.plan.file)?)?, quoted(&absolute(out)?)?);
        Ok(Self {
            pipeline,
            tickets: tickets(pipeline),
            prefix: format!(
                "ladderlift-{}|",
                &files::hash(folder.as_os_str().as_encoded_bytes())[..8]
            ),
            command: format!(
                "{program} slurm-task {file} --out {out} --scale {}",
                pipeline.plan.scale
            ),
            quoted_logs: quoted(&logs)?,
            logs,
        })
    }

    /// The number of tasks that run the stage's cases before its last job.
    pub(super) fn tasks(&self, planned: &Planned) -> usize {
        planned.stage.independent_cases().div_ceil(self.pipeline.slurm.cases_per_task(planned))
    }

    /// The name of the job that runs these `tasks`. With none it is the finisher, whose name begins
    /// all the others.
    pub(super) fn name(&self, planned: &Planned, tasks: &Range<usize>) -> String {
        let suffix = match tasks.start {
            _ if tasks.is_empty() => String::new(),
            0 => CASES.into(),
            first => format!("|{first}{CASES}"),
        };
        format!("{}{}|{}{suffix}", self.prefix, planned.name, self.tickets[planned.name.as_str()])
    }

    /// Whether `job` is for this stage under today's settings.
    pub(super) fn is_current(&self, planned: &Planned, job: &SlurmJob) -> bool {
        job.name.starts_with(&self.name(planned, &(0..0)))
    }

    pub(super) fn log(&self, job: &SlurmJob) -> PathBuf {
        self.logs.join(format!("{}.log", job.id))
    }

    /// The clusters that the stage may run on, as `sbatch` will choose them.
    pub(super) fn clusters(&self, planned: &Planned) -> Option<String> {
        let options = self.pipeline.slurm.options(planned);
        let option = options.iter().rfind(|option| option.subject() == "clusters");
        let variable = |name| std::env::var(name).ok().filter(|value| !value.is_empty());
        let given = option.and_then(|option| option.value()).map(String::from);
        given.or(variable("SLURM_CLUSTERS")).or(variable("SBATCH_CLUSTERS"))
    }

    /// The arguments of `sbatch` for a job that waits for those `after`, on this `cluster` if any.
    pub(super) fn arguments(
        &self,
        planned: &Planned,
        array: Option<usize>,
        after: &BTreeSet<u64>,
        cluster: Option<&str>,
    ) -> Vec<String> {
        // The script opens the log itself: in `--output`, a path's `%` and `\` would be patterns.
        let mut arguments: Vec<String> =
            ["--output=/dev/null", "--requeue", "--kill-on-invalid-dep=yes"]
                .map(String::from)
                .into();
        arguments.extend(array.map(|size| format!("--array=0-{}", size - 1)));
        let jobs: String = after.iter().map(|job| format!(":{job}")).collect();
        let mut conditions = Vec::from_iter((!jobs.is_empty()).then(|| format!("afterok{jobs}")));
        let mut users = Vec::new();
        for option in self.pipeline.slurm.options(planned) {
            match option.subject() {
                "dependency" => conditions.extend(option.value().map(String::from)),
                "clusters" if cluster.is_some() => {}
                // With these we would lose track of the job.
                "job-name" | "array" | "wait" => {}
                _ => users.extend(option.arguments()),
            }
        }
        if !conditions.is_empty() {
            arguments.push(format!("--dependency={}", conditions.join(",")));
        }
        arguments.extend(cluster.map(|cluster| format!("--clusters={cluster}")));
        [arguments, users].concat()
    }

    pub(super) fn script(&self, planned: &Planned, flags: &str) -> Result<String, Failure> {
        let (stage, ticket) =
            (quoted(planned.name.as_ref())?, &self.tickets[planned.name.as_str()]);
        // With `exec`, the program itself gets the SIGTERM that comes at the time limit.
        Ok(format!(
            "#!/bin/sh\nexec >>{}/\"$SLURM_JOB_ID\".log 2>&1\nexec {} --stage {stage} --ticket {ticket} {flags}\n",
            self.quoted_logs, self.command,
        ))
    }
}

/// One word for `sh`, whatever it holds.
fn quoted(text: &Path) -> Result<String, Failure> {
    let plain = text.to_str().ok_or_else(|| {
        Failure::other(format!("{} is not UTF-8, which a job script needs", text.display()))
    })?;
    Ok(shell_word(plain))
}
