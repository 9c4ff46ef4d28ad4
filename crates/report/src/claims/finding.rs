//! Testing one claim: on our measurements, on predictions, and on other estimates.

use ladderlift_stages::stage::Work;
use ladderlift_tables::store::Failure;
use serde::Serialize;

use super::quantity::{Basis, Quantity};
use super::verdict::{Statement, Verdict};
use crate::measured::{Measured, pooled};

/// The rows that a statement is held against.
#[derive(Serialize)]
pub(crate) struct Test {
    pub(crate) statement: Statement,
    /// It is 0 if the paper states none. The claim's own copy goes into the stage's key.
    #[serde(skip)]
    pub(crate) paper_error: f64,
    pub(crate) of: Quantity,
    pub(crate) to: Option<Quantity>,
    pub(crate) pooled: bool,
    pub(crate) where_error_below: Option<f64>,
}

pub(crate) struct Finding {
    pub(crate) ours: Measured,
    pub(crate) verdict: Verdict,
    /// Which of several comparisons is shown.
    pub(crate) detail: String,
    /// Where those that are shown stand among all the claim's comparisons.
    shown: Vec<usize>,
}

impl Finding {
    pub(crate) fn untested() -> Self {
        Self {
            ours: Measured::NONE,
            verdict: Verdict::Untested,
            detail: String::new(),
            shown: Vec::new(),
        }
    }
}

impl Test {
    pub(crate) fn judge(&self, ours: Measured) -> Verdict {
        self.statement.judge(ours, self.paper_error)
    }

    fn comparisons(
        &self,
        work: &Work<'_>,
        basis: Basis<'_>,
    ) -> Result<Vec<(String, Measured)>, Failure> {
        match self.statement {
            Statement::Value(_) | Statement::Exponent(_) => self.of.values(work, basis),
            _ => self.of.ratios(self.to.as_ref(), work, basis),
        }
    }

    /// The finding on the claim `id`. A claim about many rows is as good as its worst.
    pub(crate) fn make(&self, id: &str, work: &Work<'_>) -> Result<Finding, Failure> {
        let all = self.comparisons(work, Basis::Measured)?;
        let precise = |&index: &usize| {
            let ours = all[index].1;
            self.where_error_below.is_none_or(|most| ours.error < most * ours.value.abs())
        };
        let mut kept: Vec<usize> = (0..all.len()).collect();
        if kept.iter().any(precise) {
            kept.retain(precise);
        }
        let rank = |&index: &usize| (self.judge(all[index].1), self.statement.strain(all[index].1));
        let worst = kept
            .iter()
            .max_by(|a, b| rank(a).partial_cmp(&rank(b)).unwrap_or(std::cmp::Ordering::Equal));
        let (shown, detail) = match (worst, kept.len()) {
            (None, _) => {
                return Err(Failure::other(format!("the claim `{id}` compares no rows")));
            }
            (_, 1) => (kept, String::new()),
            (_, count) if self.pooled => (kept, format!("geometric mean of {count}")),
            (Some(&worst), count) => (vec![worst], format!("worst of {count}: {}", all[worst].0)),
        };
        let ours = summary(&all, &shown);
        Ok(Finding { ours, verdict: self.judge(ours), detail, shown })
    }

    /// What the comparisons of the `finding` come to on another `basis`.
    pub(crate) fn retest(
        &self,
        finding: &Finding,
        work: &Work<'_>,
        basis: Basis<'_>,
    ) -> Result<Measured, Failure> {
        Ok(summary(&self.comparisons(work, basis)?, &finding.shown))
    }

    /// The run that would decide an inconclusive claim.
    pub(crate) fn deciding_run(&self, ours: Measured, predicted: Measured) -> String {
        let (likely, of) =
            (Some(predicted.value).filter(|value| value.is_finite()), self.of.stage());
        let likely = likely.unwrap_or(ours.value);
        let Some(factor) = self.statement.longer_by(ours, likely, self.paper_error) else {
            return "a smaller error on the stated value: no run can tell it from ours".into();
        };
        let stages = match self.to.as_ref().map(|to| to.stage()).filter(|to| *to != of) {
            Some(to) => format!("`{of}` and `{to}`"),
            None => format!("`{of}`"),
        };
        let amount = if ours.reliable { "about" } else { "at least" };
        match self.of.is_modelled() {
            true => {
                format!(
                    "a run, or errors {amount} {:.1} times smaller from {stages}",
                    factor.sqrt()
                )
            }
            false => format!("{amount} {factor} times the iterations in the runs behind {stages}"),
        }
    }

    /// The ladders, kernels and observables that it compares, as a table names them.
    pub(crate) fn in_words(&self) -> [String; 3] {
        let mut words = self.of.in_words();
        for (own, other) in words.iter_mut().zip(self.to.iter().flat_map(Quantity::named_in_words))
        {
            if let Some(other) = other.filter(|other| other != own) {
                *own += &format!(" / {other}");
            }
        }
        words
    }
}

fn summary(all: &[(String, Measured)], shown: &[usize]) -> Measured {
    let chosen: Option<Vec<Measured>> =
        shown.iter().map(|&index| Some(all.get(index)?.1)).collect();
    match chosen.as_deref() {
        None | Some([]) => Measured::NONE,
        Some(&[only]) => only,
        Some(several) => pooled(several),
    }
}
