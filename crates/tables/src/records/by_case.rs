//! Rows that belong to cases. A record holds only what follows the case's columns.

use std::collections::HashMap;
use std::sync::OnceLock;

use crate::records::case::CaseId;

/// The rows of a table, case by case.
#[derive(Clone, Debug, Default)]
pub struct ByCase<R>(pub Vec<(CaseId, Vec<R>)>, OnceLock<HashMap<String, usize>>);

impl<R> ByCase<R> {
    pub fn new(cases: Vec<(CaseId, Vec<R>)>) -> Self {
        Self(cases, OnceLock::new())
    }

    pub fn push(&mut self, case: &CaseId, row: R) {
        self.1.take();
        match self.0.last_mut() {
            Some((last, rows)) if last == case => rows.push(row),
            _ => self.0.push((case.clone(), vec![row])),
        }
    }

    /// The rows of one `case`; none if the table lacks it.
    pub fn of(&self, case: &CaseId) -> &[R] {
        // A sweep may have thousands of cases, each of which is looked up.
        let places = self.1.get_or_init(|| {
            self.0.iter().enumerate().rev().map(|(at, (own, _))| (own.label(), at)).collect()
        });
        let found = places.get(&case.label()).and_then(|&at| self.0.get(at));
        found.filter(|(own, _)| own == case).map_or(&[], |(_, rows)| rows)
    }

    pub fn iter(&self) -> impl Iterator<Item = (&CaseId, &R)> + Clone {
        self.0.iter().flat_map(|(case, rows)| rows.iter().map(move |row| (case, row)))
    }

    /// The rows of one `case` that are about an `observable`.
    pub fn about(&self, case: &CaseId, observable: &str) -> Vec<&R>
    where
        R: OfObservable,
    {
        self.of(case).iter().filter(|row| row.observable() == observable).collect()
    }
}

/// A record with the column `observable`.
pub trait OfObservable {
    fn observable(&self) -> &str;
}
