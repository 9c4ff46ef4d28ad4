//! What a referee should conclude, with which the report opens. All of it follows from the verdicts.

mod grounds;
mod overall;
mod terms;

use std::cmp::Reverse;
use std::collections::HashMap;

use ladderlift_figures::{Page, Phrase};
use ladderlift_tables::records::grouped;

use self::grounds::Support;
pub(crate) use self::overall::finding;
use crate::claims::Claims;
use crate::page::finished::Finished;
use crate::{ClaimRow, RELATIVE_TOLERANCE};

/// A file that names no conclusions has one for each claim, which may be many.
const MOST_LISTED: usize = 12;

pub(crate) struct Conclusion {
    /// The overall finding, the terms that are used, and the rule.
    paragraphs: Vec<String>,
    /// Under each heading, the statements with the grounds for putting them there.
    lists: Vec<(&'static str, Vec<[String; 2]>)>,
}

impl Conclusion {
    pub(crate) fn of(claims: &[ClaimRow], all: &[Finished]) -> Self {
        let stages = all.iter().flat_map(|finished| &finished.plan.stages).filter_map(Claims::of);
        Self::new(claims, &stages.flat_map(Claims::conclusions).collect())
    }

    /// `stated` has the conclusion that a claim supports, by its id. Any other claim stands alone.
    fn new(claims: &[ClaimRow], stated: &HashMap<&str, &str>) -> Self {
        let statement_of = |claim: &&ClaimRow| {
            let text = stated.get(&*claim.id).copied().unwrap_or(&claim.says);
            format!("{}.", text.trim().trim_end_matches('.'))
        };
        let (mut statements, mut lists) = (grouped(claims, statement_of), Vec::new());
        // A paper comes back most often to what it cares most about.
        statements.sort_by_key(|(_, behind)| Reverse(behind.len()));
        for support in Support::ALL {
            let own = statements.iter().filter(|(_, behind)| Support::of(behind) == support);
            let mut items =
                Vec::from_iter(own.map(|(text, behind)| [text.clone(), grounds::of(behind)]));
            if items.len() > MOST_LISTED {
                let more = items.len() - (MOST_LISTED - 1);
                items.truncate(MOST_LISTED - 1);
                items.push([format!("The verdicts have {more} more."), String::new()]);
            }
            lists.extend((!items.is_empty()).then_some((support.heading(), items)));
        }
        let rule = format!(
            "Each statement below stands for one claim or several. A number holds if ours is within {:.0}% \
             or three standard errors of it, and a ranking if the gap is over three standard errors.",
            100.0 * RELATIVE_TOLERANCE
        );
        let paragraphs =
            finding(claims).into_iter().chain(terms::used_in(statements.iter().map(|own| &*own.0)));
        Self { paragraphs: paragraphs.chain([rule]).collect(), lists }
    }

    pub(crate) fn page(&self) -> Page {
        let mut page = self.paragraphs.iter().fold(Page::default(), Page::paragraph);
        for (heading, items) in &self.lists {
            let item = |[statement, grounds]: &[String; 2]| Phrase::from(statement).remark(grounds);
            page = page.subsection("", *heading).bullets(items.iter().map(item));
        }
        page
    }
}

#[cfg(test)]
mod tests;
