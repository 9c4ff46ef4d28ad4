//! A child process that exchanges lines. Each pipe has a thread, so that none can block the caller.

use std::collections::VecDeque;
use std::io::{self, BufRead, BufReader, Write};
use std::process::{Child, Command};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::Duration;

const STDERR_LINES_KEPT: usize = 12;
/// How long an ending process has to close its standard error.
const GRACE: Duration = Duration::from_secs(1);

/// The process is killed when this is dropped.
pub(super) struct Process {
    child: Child,
    input: Sender<String>,
    output: Receiver<String>,
    end_of_stderr: Receiver<String>,
}

impl Process {
    pub(super) fn spawn(mut command: Command) -> io::Result<Self> {
        // The child is put out of reach of Ctrl-C, so that the caller can still save the chain.
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        let ((stdin, mut requests), (replies, stdout)) = (io::pipe()?, io::pipe()?);
        let (complaints, stderr) = io::pipe()?;
        let child = command.stdin(stdin).stdout(stdout).stderr(stderr).spawn()?;

        let (input, unwritten) = mpsc::channel::<String>();
        let (heard, output) = mpsc::channel();
        let (ended, end_of_stderr) = mpsc::channel();
        let process = Self { child, input, output, end_of_stderr };
        thread::Builder::new()
            .spawn(move || unwritten.iter().try_for_each(|line| writeln!(requests, "{line}")))?;
        thread::Builder::new()
            .spawn(move || lines(replies).try_for_each(|line| heard.send(line)))?;
        thread::Builder::new().spawn(move || ended.send(last_lines(complaints)))?;
        Ok(process)
    }

    /// A process that no longer reads is noticed by [`receive`](Self::receive).
    pub(super) fn send(&self, line: String) {
        self.input.send(line).ok();
    }

    pub(super) fn receive(&self, patience: Duration) -> Result<String, RecvTimeoutError> {
        // It waits in two halves, so that suspending this program cannot use up all the patience.
        self.output.recv_timeout(patience / 2).or_else(|_| self.output.recv_timeout(patience / 2))
    }

    pub(super) fn kill(&mut self) {
        self.child.kill().ok();
    }

    /// Lets the process end, or kills it, and gives its exit status and last words.
    pub(super) fn obituary(&mut self) -> String {
        let on_its_own = self.end_of_stderr.recv_timeout(GRACE);
        self.kill();
        let status = self.child.wait().map_or_else(|error| error.to_string(), |s| s.to_string());
        let last_words = on_its_own.or_else(|_| self.end_of_stderr.recv_timeout(GRACE));
        format!("{status}\n{}", last_words.unwrap_or_default()).trim_end().into()
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.kill();
        self.child.wait().ok();
    }
}

fn lines(pipe: io::PipeReader) -> impl Iterator<Item = String> {
    let lines = BufReader::new(pipe).split(b'\n').map_while(Result::ok);
    lines.map(|bytes| String::from_utf8_lossy(&bytes).into_owned())
}

fn last_lines(pipe: io::PipeReader) -> String {
    let mut kept = VecDeque::new();
    for line in lines(pipe) {
        if kept.len() == STDERR_LINES_KEPT {
            kept.pop_front();
        }
        kept.push_back(line);
    }
    Vec::from(kept).join("\n")
}
