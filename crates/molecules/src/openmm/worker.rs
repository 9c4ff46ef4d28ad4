//! The Rust end of one Python worker.

use std::path::Path;
use std::process::Command;
use std::sync::mpsc::RecvTimeoutError;
use std::time::Duration;

use serde::de::DeserializeOwned;

use super::error::WorkerError;
use super::process::Process;
use super::protocol::{Greeting, Reply, Request, VERSION};

/// Slurm signals every process of a job, but a worker must live until its chain is saved. So it
/// ignores such signals, from before its slow imports, and ends when its input does.
///
/// `python -c` searches the current folder first, where a user's file could shadow a module.
const LAUNCHER: &str = "import sys; sys.path = [p for p in sys.path if p]
import signal, types
for name in {'SIGINT', 'SIGTERM', 'SIGHUP', 'SIGUSR1', 'SIGUSR2'} & set(dir(signal)):
    signal.signal(getattr(signal, name), signal.SIG_IGN)
module = sys.modules['fast_form'] = types.ModuleType('fast_form')
exec(compile(sys.argv[1], 'fast_form.py', 'exec'), vars(module))
exec(compile(sys.argv[2], 'worker.py', 'exec'))";
const SOURCES: [&str; 2] = [include_str!("fast_form.py"), include_str!("worker.py")];
const THREADS: &str = "OPENMM_CPU_THREADS";

pub(super) struct Worker {
    process: Process,
    patience: Duration,
    has_failed: bool,
}

impl Worker {
    pub(super) fn start(python: &Path, patience: Duration) -> Result<Self, WorkerError> {
        let mut command = Command::new(python);
        command.args(["-c", LAUNCHER]).args(SOURCES);
        // The caller already runs one worker a core.
        if std::env::var_os(THREADS).is_none() {
            command.env(THREADS, "1");
        }
        let missing = |cause| WorkerError::Missing { python: python.into(), cause };
        let process = Process::spawn(command).map_err(|error| missing(error.to_string()))?;
        let mut worker = Self { process, patience, has_failed: false };
        match worker.receive() {
            Ok(Greeting { protocol: VERSION }) => Ok(worker),
            Ok(Greeting { protocol }) => Err(WorkerError::Version(protocol)),
            Err(WorkerError::Died(obituary)) => Err(missing(obituary)),
            Err(error) => Err(error),
        }
    }

    pub(super) fn ask<T: DeserializeOwned>(&mut self, request: &Request) -> Result<T, WorkerError> {
        let answer = self.exchange(request);
        self.has_failed |= answer.is_err();
        answer
    }

    /// Whether it can serve another chain.
    pub(super) fn is_sound(&mut self) -> bool {
        !self.has_failed && self.process.is_running()
    }

    fn exchange<T: DeserializeOwned>(&mut self, request: &Request) -> Result<T, WorkerError> {
        let line = serde_json::to_string(request);
        self.process.send(line.map_err(|error| WorkerError::Failed(error.to_string()))?);
        loop {
            match self.receive()? {
                Reply::Heartbeat => {}
                Reply::Done(answer) => return Ok(answer),
                Reply::BlewUp(steps) => return Err(WorkerError::BlewUp(steps)),
                Reply::Failed(cause) => return Err(WorkerError::Failed(cause)),
            }
        }
    }

    fn receive<T: DeserializeOwned>(&mut self) -> Result<T, WorkerError> {
        match self.process.receive(self.patience) {
            Ok(line) => serde_json::from_str(&line)
                .map_err(|error| WorkerError::Garbled(format!("`{line:.80}`: {error}"))),
            Err(RecvTimeoutError::Disconnected) => Err(WorkerError::Died(self.process.obituary())),
            Err(RecvTimeoutError::Timeout) => {
                self.process.kill();
                Err(WorkerError::Hung(self.patience, self.process.obituary()))
            }
        }
    }
}
