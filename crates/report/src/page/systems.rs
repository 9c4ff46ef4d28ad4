//! Claims, grouped by what they are about.

use ladderlift_tables::records::grouped;

use crate::ClaimRow;
use crate::page::wording::listed;

/// A file of claims need not name its system; its figure then does.
pub(crate) fn system_of(claim: &ClaimRow) -> &str {
    if claim.system.is_empty() { &claim.figure } else { &claim.system }
}

/// Each system with its claims, in the order in which they come.
pub(crate) fn by_system<'c>(
    claims: impl IntoIterator<Item = &'c ClaimRow>,
) -> Vec<(&'c str, Vec<&'c ClaimRow>)> {
    grouped(claims, |claim| system_of(claim))
}

/// The systems of these `claims`, for a sentence.
pub(crate) fn in_words(claims: &[&ClaimRow]) -> String {
    listed(claims.iter().map(|claim| match &*claim.system {
        "" => format!("the system in {}", claim.figure),
        system => system.into(),
    }))
}
