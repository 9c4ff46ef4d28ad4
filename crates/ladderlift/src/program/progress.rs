//! Progress on standard error: a bar on a terminal, plain lines elsewhere.

use std::io::IsTerminal;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use super::print;
use crate::pipeline::{Event, StageReport, State};

const FIRST_PLAIN_LINE: Duration = Duration::from_secs(10);
const PLAIN_LINE_EVERY: Duration = Duration::from_secs(30);
const WARNINGS_SHOWN: usize = 4;

/// What is said of the stages, beside their progress and their failures.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Told {
    /// The start, the end and the warnings of each.
    Stages,
    /// Each figure, once it is ready. The report has the warnings.
    Figures,
}

pub(super) struct Progress<'a> {
    pipeline: &'a str,
    told: Told,
    current: Mutex<Current>,
}

/// The stage under way.
struct Current {
    bar: ProgressBar,
    /// The least and the most position at which the bar will end, once the stage has said.
    end: Option<[u64; 2]>,
    next_plain_line: Instant,
    last_note: String,
}

impl Current {
    fn new(bar: ProgressBar) -> Self {
        Self {
            bar,
            end: None,
            next_plain_line: Instant::now() + FIRST_PLAIN_LINE,
            last_note: String::new(),
        }
    }
}

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).expect("the template is valid").progress_chars("=> ")
}

impl<'a> Progress<'a> {
    pub(super) fn new(pipeline: &'a str, told: Told) -> Self {
        // A Slurm task has progress, but no start.
        let bar = ProgressBar::hidden().with_prefix(pipeline.to_owned());
        Self { pipeline, told, current: Mutex::new(Current::new(bar)) }
    }

    pub(super) fn show(&self, event: Event<'_>) {
        let current = &mut *self.current.lock().unwrap_or_else(PoisonError::into_inner);
        let Current { bar, end, next_plain_line, last_note } = current;
        match event {
            Event::Started(stage) => {
                let name = format!("{}/{}", self.pipeline, stage.name);
                let is_news = stage.state != State::Missing;
                if is_news || (self.told == Told::Stages && !std::io::stderr().is_terminal()) {
                    print::err(&format!("{name}: running: {}", stage.reason));
                }
                let bar = ProgressBar::no_length()
                    .with_style(style("{prefix} {spinner} {elapsed}"))
                    .with_prefix(name);
                bar.enable_steady_tick(Duration::from_millis(200));
                *current = Current::new(bar);
            }
            Event::Expected(units) => {
                bar.set_style(style("{prefix} [{wide_bar}] {percent:>3}%, {eta} left"));
                bar.set_length(units);
                *end = Some([units; 2]);
            }
            Event::ExpectedBetween(least, most) => {
                bar.set_style(style("{prefix} {spinner} {wide_msg}"));
                *end = Some([least, most].map(|left| bar.position().saturating_add(left)));
            }
            Event::Advanced(units) => {
                bar.inc(units);
                let time_left = time_left(bar.elapsed().as_secs_f64(), bar.position(), *end);
                if bar.is_hidden() && Instant::now() > *next_plain_line {
                    *next_plain_line = Instant::now() + PLAIN_LINE_EVERY;
                    print::err(&format!("{}: {time_left}", bar.prefix()));
                }
                bar.set_message(time_left);
            }
            Event::Ended(stage) => {
                bar.finish_and_clear();
                self.ended(stage);
            }
            Event::Note(note) if note == last_note => {}
            Event::Note(note) => {
                bar.suspend(|| print::err(&format!("{}/{note}", self.pipeline)));
                *last_note = note.into();
            }
            Event::Warning(warning) => bar.suspend(|| print::err(&format!("warning: {warning}"))),
        }
    }

    fn ended(&self, stage: &StageReport) {
        let name = format!("{}/{}", self.pipeline, stage.name);
        match stage.state {
            State::Ran if self.told == Told::Figures => {
                let figure = stage.folder.join("figure.png");
                figure.exists().then(|| print::err(&format!("Ready: {}", figure.display())));
            }
            State::Ran => print::err(&format!("{name}: ran in {}", print::duration(stage.seconds))),
            State::Done if !stage.reason.is_empty() => {
                print::err(&format!("{name}: {}", stage.reason))
            }
            State::Failed => print::err(&format!("error: {name} failed: {}", stage.reason)),
            State::Blocked => print::err(&format!("{name}: not run: {}", stage.reason)),
            _ => {}
        }
        if self.told == Told::Figures {
            return;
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

/// The time that remains, if the work goes on at the pace of these `seconds`.
fn time_left(seconds: f64, done: u64, end: Option<[u64; 2]>) -> String {
    let time_to =
        |end: u64| print::duration(seconds * end.saturating_sub(done) as f64 / done as f64);
    let so_far = print::duration(seconds);
    match end.filter(|_| done > 0) {
        None => format!("{so_far} so far"),
        Some([least, most]) if least == most => {
            format!("{:.0}%, {} left", 100.0 * done as f64 / most.max(done) as f64, time_to(most))
        }
        Some([least, most]) => format!(
            "{so_far} so far; {} left if it converges in this round, {} at most",
            time_to(least),
            time_to(most)
        ),
    }
}

#[cfg(test)]
mod tests {
    use super::time_left;

    #[test]
    fn the_time_left_is_a_number_a_range_or_unknown() {
        assert_eq!(time_left(10.0, 25, Some([100, 100])), "25%, 30.0 s left");
        assert_eq!(time_left(10.0, 101, Some([100, 100])), "100%, 0.0 s left");
        assert_eq!(
            time_left(10.0, 25, Some([50, 1525])),
            "10.0 s so far; 10.0 s left if it converges in this round, 10.0 min at most"
        );
        assert_eq!(time_left(10.0, 0, Some([100, 100])), "10.0 s so far");
        assert_eq!(time_left(10.0, 25, None), "10.0 s so far");
    }
}
