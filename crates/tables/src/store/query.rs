//! Choosing, grouping, stacking and joining rows.

use polars::prelude::{DataFrameJoinOps, JoinArgs, JoinType, MaintainOrderJoin};

use crate::store::failure::Failure;
use crate::store::table::Table;

impl Table {
    pub fn has(&self, column: &str) -> bool {
        self.frame.get_column_index(column).is_some()
    }

    pub fn without(&self, columns: &[&str]) -> Self {
        Self { frame: self.frame.drop_many(columns.iter().copied()) }
    }

    /// Renames the column `from`, if there is one.
    pub fn renamed(mut self, from: &str, to: &str) -> Result<Self, Failure> {
        if self.has(from) && from != to {
            self.frame.rename(from, to.into()).map_err(Failure::other)?;
        }
        Ok(self)
    }

    /// The same columns, with no rows.
    pub fn emptied(&self) -> Self {
        Self { frame: self.frame.clear() }
    }

    /// The rows that agree in all the `keys`, group by group, in the order in which they come.
    pub fn groups(&self, keys: &[&str]) -> Result<Vec<Self>, Failure> {
        let groups = self.frame.partition_by_stable(keys.iter().copied(), true);
        let groups = groups.map_err(Failure::other)?.into_iter();
        Ok(groups.filter(|frame| frame.height() > 0).map(|frame| Self { frame }).collect())
    }

    /// The rows of all these `tables`, which have the same columns.
    pub fn stacked(tables: impl IntoIterator<Item = Self>) -> Result<Self, Failure> {
        let mut frames = tables.into_iter().map(|table| table.frame);
        let mut all = frames.next().unwrap_or_default();
        for frame in frames {
            all.vstack_mut_owned(frame).map_err(Failure::other)?;
        }
        all.rechunk_mut();
        Ok(Self { frame: all })
    }

    /// Each row here with each row of `other` that agrees with it in the `keys`, by their
    /// numbers, in order. Null agrees with null.
    // A join takes 40 s to compile with this crate's optimisation. Inlining leaves it to its one
    // caller, in `ladderlift-report`, which has none.
    #[inline]
    pub fn matches(&self, other: &Self, keys: &[&str]) -> Result<Vec<(usize, usize)>, Failure> {
        let numbered = |table: &Self, name: &str| {
            let rows = table.frame.height();
            let keys =
                Self { frame: table.frame.select(keys.iter().copied()).map_err(Failure::other)? };
            // With no keys, the constant matches every row with every other.
            let all = Self::constant(".all", &true.into(), rows);
            Self::side_by_side([keys, all, Table::column(name, (0..rows).collect())])
        };
        let (left, right) = (numbered(self, ".left")?, numbered(other, ".right")?);
        let keys = if keys.is_empty() { &[".all"] } else { keys };
        let mut how = JoinArgs::new(JoinType::Inner);
        (how.nulls_equal, how.maintain_order) = (true, MaintainOrderJoin::LeftRight);
        let pairs = left.frame.join(&right.frame, keys, keys, how, None);
        let pairs = Self { frame: pairs.map_err(Failure::other)? };
        let (own, others) = (pairs.integers(".left")?, pairs.integers(".right")?);
        Ok(own.iter().zip(&*others).map(|(&own, &other)| (own as usize, other as usize)).collect())
    }
}
