//! The Rust end of one Python worker. Any thread may send it requests, which it answers in turn.

use std::path::Path;
use std::process::Command;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use serde::de::DeserializeOwned;
use serde_json::Value;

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
import importlib.machinery as machinery
sources = dict(zip(sys.argv[1::2], sys.argv[2::2]))
def run(module): exec(compile(sources[module.__name__], module.__name__ + '.py', 'exec'), vars(module))
loader = types.SimpleNamespace(create_module=lambda _: None, exec_module=run)
def find(name, *_): return machinery.ModuleSpec(name, loader) if name in sources else None
sys.meta_path.insert(0, types.SimpleNamespace(find_spec=find))
import worker
worker.main()";
const MODULES: [[&str; 2]; 5] = [
    ["builder", include_str!("builder.py")],
    ["fast_form", include_str!("fast_form.py")],
    ["heating", include_str!("heating.py")],
    ["platforms", include_str!("platforms.py")],
    ["worker", include_str!("worker.py")],
];
const THREADS: &str = "OPENMM_CPU_THREADS";

type Answer = Result<Value, WorkerError>;
type Task = (String, Sender<Answer>);

/// The process ends when this is dropped, once it has answered all that it was sent.
pub(super) struct Worker {
    /// Both are there until the worker is dropped.
    tasks: Option<Sender<Task>>,
    thread: Option<JoinHandle<()>>,
    is_lost: Arc<AtomicBool>,
}

/// An answer that is yet to come.
pub(super) struct Pending(Receiver<Answer>);

impl Worker {
    /// Returns at once. A failure to start is the answer to every request.
    pub(super) fn start(python: &Path, patience: Duration) -> Self {
        let ((tasks, queue), is_lost) = (mpsc::channel::<Task>(), Arc::new(AtomicBool::new(false)));
        let (python, lost) = (python.to_owned(), is_lost.clone());
        let serve = move || {
            let mut link = Link::open(&python, patience);
            for (line, asker) in queue {
                let answer =
                    link.as_mut().map_err(|error| error.clone()).and_then(|own| own.exchange(line));
                // After a fault of one chain, the worker's other chains can still be saved.
                if let Some(error) = answer
                    .as_ref()
                    .err()
                    .filter(|own| !matches!(own, WorkerError::BlewUp(_) | WorkerError::Failed(_)))
                {
                    link = Err(error.clone());
                    lost.store(true, Relaxed);
                }
                asker.send(answer).ok();
            }
        };
        Self { tasks: Some(tasks), thread: thread::Builder::new().spawn(serve).ok(), is_lost }
    }

    pub(super) fn send(&self, request: &Request) -> Pending {
        let (asker, answer) = mpsc::channel();
        if let Some((tasks, line)) = self.tasks.as_ref().zip(serde_json::to_string(request).ok()) {
            tasks.send((line, asker)).ok();
        }
        Pending(answer)
    }

    pub(super) fn ask<T: DeserializeOwned>(&self, request: &Request) -> Result<T, WorkerError> {
        self.send(request).wait()
    }

    /// Whether its process is gone.
    pub(super) fn is_lost(&self) -> bool {
        self.is_lost.load(Relaxed)
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.tasks = None;
        self.thread.take().map(JoinHandle::join);
    }
}

impl Pending {
    pub(super) fn wait<T: DeserializeOwned>(self) -> Result<T, WorkerError> {
        let value =
            self.0.recv().map_err(|_| WorkerError::Died("its thread has ended".into()))??;
        T::deserialize(&value)
            .map_err(|error| WorkerError::Garbled(format!("`{:.80}`: {error}", value.to_string())))
    }
}

/// A process that has greeted in the right protocol.
struct Link {
    process: Process,
    patience: Duration,
}

impl Link {
    fn open(python: &Path, patience: Duration) -> Result<Self, WorkerError> {
        let mut command = Command::new(python);
        command.args(["-c", LAUNCHER]).args(MODULES.as_flattened());
        // The caller already runs one worker a core.
        if std::env::var_os(THREADS).is_none() {
            command.env(THREADS, "1");
        }
        let missing = |cause| WorkerError::Missing { python: python.into(), cause };
        let process = Process::spawn(command).map_err(|error| missing(error.to_string()))?;
        let mut link = Self { process, patience };
        match link.receive() {
            Ok(Greeting { protocol: VERSION }) => Ok(link),
            Ok(Greeting { protocol }) => Err(WorkerError::Version(protocol)),
            Err(WorkerError::Died(obituary)) => Err(missing(obituary)),
            Err(error) => Err(error),
        }
    }

    fn exchange(&mut self, line: String) -> Answer {
        self.process.send(line);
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
