//! The jobs of one stage: their names, options and scripts.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use ladderlift_stage::Planned;
use ladderlift_store::{At, Failure, Store, files};

use super::cluster;
use super::cluster::Listed;
use crate::pipeline::Pipeline;

/// For each stage, a hash of everything in the file that it depends on.
///
/// A stage's key is not known until its inputs have run. This is, so jobs are named by it.
pub(crate) fn tickets(pipeline: &Pipeline) -> BTreeMap<&str, String> {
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
        let hash =
            files::hash_of_value(&(own, inputs, pipeline.plan.seed, pipeline.slurm.cases_per_task));
        tickets.insert(&planned.name, hash[..12].into());
    }
    tickets
}

/// Makes and sends the jobs of one pipeline.
pub(crate) struct Sender<'a> {
    pipeline: &'a Pipeline,
    tickets: BTreeMap<&'a str, String>,
    /// Begins the name of every job for this folder of results.
    pub(crate) prefix: String,
    /// The quoted command that every job starts with.
    command: String,
    logs: PathBuf,
    largest_array: usize,
}

impl<'a> Sender<'a> {
    pub(crate) fn new(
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
            logs,
            largest_array: cluster::largest_array()?,
        })
    }

    /// The name of the job that finishes the stage. Its arrays add `|cases`.
    pub(crate) fn name(&self, planned: &Planned) -> String {
        format!("{}{}|{}", self.prefix, planned.name, self.tickets[planned.name.as_str()])
    }

    /// Whether `job` is for this stage, under today's settings or others.
    pub(crate) fn concerns(&self, planned: &Planned, job: &Listed) -> bool {
        job.name.split('|').nth(1) == Some(&planned.name)
    }

    pub(crate) fn log(&self, job: &Listed) -> PathBuf {
        self.logs.join(format!("{}.log", job.id))
    }

    /// Sends the stage's cases as arrays, then the job that finishes it, and adds their numbers to `sent`.
    pub(crate) fn send(
        &self,
        planned: &Planned,
        after: &[u64],
        flags: &str,
        sent: &mut Vec<u64>,
    ) -> Result<(), Failure> {
        let tasks =
            planned.stage.independent_cases().div_ceil(self.pipeline.slurm.cases_per_task.size());
        let size = self.largest_array.max(1);
        for first in (0..tasks).step_by(size) {
            let array = (self.largest_array > 0)
                .then(|| format!("--array=0-{}", size.min(tasks - first) - 1));
            let offset = if array.is_some() { "SLURM_ARRAY_TASK_ID" } else { "0" };
            let flags = format!("{flags} --task \"$(({first} + {offset}))\"");
            sent.push(self.submit(planned, "|cases", after, array, &flags)?);
        }
        let last = self.submit(planned, "", if tasks == 0 { after } else { sent }, None, flags)?;
        sent.push(last);
        Ok(())
    }

    fn submit(
        &self,
        planned: &Planned,
        suffix: &str,
        after: &[u64],
        array: Option<String>,
        flags: &str,
    ) -> Result<u64, Failure> {
        let mut options = vec![format!("--job-name={}{suffix}", self.name(planned))];
        // The script opens the log itself: in `--output`, a path's `%` and `\` would be patterns.
        options.extend(
            ["--output=/dev/null", "--requeue", "--kill-on-invalid-dep=yes"].map(String::from),
        );
        options.extend(array);
        if !after.is_empty() {
            options.push(format!(
                "--dependency=afterok{}",
                after.iter().map(|job| format!(":{job}")).collect::<String>()
            ));
        }
        options.extend(self.pipeline.slurm.options());
        let (stage, ticket) =
            (quoted(planned.name.as_ref())?, &self.tickets[planned.name.as_str()]);
        // With `exec`, the program itself gets the SIGTERM that comes at the time limit.
        let script = format!(
            "#!/bin/sh\nexec >>{}/\"$SLURM_JOB_ID\".log 2>&1\nexec {} --stage {stage} --ticket {ticket} {flags}\n",
            quoted(&self.logs)?,
            self.command,
        );
        cluster::submit(&options, &script)
    }
}

/// One word for `sh`, whatever it holds.
fn quoted(text: &Path) -> Result<String, Failure> {
    let plain = text.to_str().ok_or_else(|| {
        Failure::other(format!("{} is not UTF-8, which a job script needs", text.display()))
    })?;
    Ok(format!("'{}'", plain.replace('\'', r"'\''")))
}
