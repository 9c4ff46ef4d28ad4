//! A table of a `weights` stage. It has no kernel, so its cases are ladders.

use ladderlift_tables::records::{ByCase, CaseId, Record};
use ladderlift_tables::store::Failure;

use crate::stage::{Lineage, Output};

pub(super) fn write<R: Record>(
    lineage: &Lineage,
    rows: &ByCase<R>,
    output: &mut Output,
) -> Result<(), Failure> {
    output.table(R::TABLE, &lineage.naming().by_case(rows)?.without(&CaseId::COLUMNS[..2]))
}
