//! Progress on standard error: a bar on a terminal, plain lines elsewhere.

use std::io::IsTerminal;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use ladderlift_pipeline::{Event, StageReport, State};

use super::print;

const PLAIN_LINE_EVERY: Duration = Duration::from_secs(30);
const WARNINGS_SHOWN: usize = 4;

pub(super) struct Progress<'a> {
    pipeline: &'a str,
    /// The bar of the stage under way, and when a plain line was last printed.
    current: Mutex<(ProgressBar, Instant)>,
}

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).expect("the template is valid").progress_chars("=> ")
}

impl<'a> Progress<'a> {
    pub(super) fn new(pipeline: &'a str) -> Self {
        Self { pipeline, current: Mutex::new((ProgressBar::hidden(), Instant::now())) }
    }

    pub(super) fn show(&self, event: Event<'_>) {
        let (bar, last_line) = &mut *self.current.lock().unwrap_or_else(PoisonError::into_inner);
        match event {
            Event::Started(stage) => {
                let name = format!("{}/{}", self.pipeline, stage.name);
                if stage.state != State::Missing || !std::io::stderr().is_terminal() {
                    print::err(&format!("{name}: running: {}", stage.reason));
                }
                (*bar, *last_line) = (
                    ProgressBar::no_length()
                        .with_style(style("{prefix} {spinner} {elapsed}"))
                        .with_prefix(name),
                    Instant::now(),
                );
                bar.enable_steady_tick(Duration::from_millis(200));
            }
            Event::Expected(units) => {
                bar.set_style(style("{prefix} [{wide_bar}] {percent:>3}%, {eta} left"));
                bar.set_length(units);
            }
            Event::Advanced(units) => {
                bar.inc(units);
                if bar.is_hidden() && last_line.elapsed() > PLAIN_LINE_EVERY {
                    *last_line = Instant::now();
                    print::err(&plain_line(bar));
                }
            }
            Event::Ended(stage) => {
                bar.finish_and_clear();
                self.ended(stage);
            }
            Event::Note(note) => bar.suspend(|| print::err(&format!("{}/{note}", self.pipeline))),
            Event::Warning(warning) => bar.suspend(|| print::err(&format!("warning: {warning}"))),
            _ => {}
        }
    }

    fn ended(&self, stage: &StageReport) {
        let name = format!("{}/{}", self.pipeline, stage.name);
        match stage.state {
            State::Ran => print::err(&format!("{name}: ran in {}", print::duration(stage.seconds))),
            State::Failed => print::err(&format!("error: {name} failed: {}", stage.reason)),
            State::Blocked => print::err(&format!("{name}: not run: {}", stage.reason)),
            _ => {}
        }
        for warning in stage.warnings.iter().take(WARNINGS_SHOWN) {
            print::err(&format!("warning: {name}: {warning}"));
        }
        if let Some(more @ 1..) = stage.warnings.len().checked_sub(WARNINGS_SHOWN) {
            print::err(&format!(
                "warning: {name}: and {more} more, in {}",
                stage.folder.join("manifest.json").display()
            ));
        }
    }
}

fn plain_line(bar: &ProgressBar) -> String {
    let elapsed = bar.elapsed().as_secs_f64();
    match bar.length().map(|length| bar.position() as f64 / length as f64) {
        Some(done) => format!(
            "{}: {:.0}%, {} left",
            bar.prefix(),
            100.0 * done,
            print::duration(elapsed * (1.0 - done) / done)
        ),
        None => format!("{}: {} so far", bar.prefix(), print::duration(elapsed)),
    }
}
