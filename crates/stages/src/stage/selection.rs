//! Choosing among the cases of a stage.

use std::collections::BTreeMap;

use ladderlift_tables::records::{CaseId, RUNGS};
use ladderlift_userdata::{Problem, unknown};

use crate::stage::case_keys::{Deviation, KernelName, Sizes};
use crate::yaml::{List, Node};

/// The value of `where`: for each swept key, the values to take.
pub type Conditions = BTreeMap<String, List<f64>>;

/// The cases that have one of the listed values, for each key that is given.
#[derive(Clone, Copy)]
pub struct Selection<'a> {
    pub kernel: Option<&'a List<KernelName>>,
    pub delta: Option<&'a List<Deviation>>,
    pub rungs: Option<&'a Sizes>,
    pub swept: Option<&'a Conditions>,
}

impl Selection<'_> {
    /// Fails if any listed value selects nothing.
    pub fn among(self, cases: &[CaseId], node: &Node) -> Result<Vec<CaseId>, Problem> {
        let mut lists: Vec<(&str, Vec<String>)> = Vec::new();
        lists.extend(self.kernel.map(|list| ("kernel", words(list, |own| own.name()))));
        lists.extend(self.delta.map(|list| ("delta", words(list, |own| own.0))));
        lists.extend(self.rungs.map(|list| (RUNGS, words(list, |own| own.0))));
        let usual = lists.len();
        for (key, list) in self.swept.into_iter().flatten() {
            if CaseId::COLUMNS.contains(&key.as_str()) {
                return Err(
                    node.fault("where", format!("`{key}` is a key of its own, beside `where`"))
                );
            }
            if cases[0].swept.get(key).is_none() {
                return Err(node.fault("where", unknown("swept key", key, cases[0].swept.keys())));
            }
            lists.push((key, words(list, |own| *own)));
        }
        let value = |case: &CaseId, key: &str| match key {
            "kernel" => case.kernel.into(),
            "delta" => case.delta.to_string(),
            _ => case.number(key).to_string(),
        };
        let admits =
            |case: &&CaseId| lists.iter().all(|(key, list)| list.contains(&value(case, key)));
        let chosen: Vec<CaseId> = cases.iter().filter(admits).cloned().collect();
        for (index, (key, list)) in lists.iter().enumerate() {
            if let Some(own) =
                list.iter().find(|own| chosen.iter().all(|case| value(case, key) != **own))
            {
                let owner = if index < usual { node } else { node.at("where") };
                return Err(owner.fault(key, format!("no case chosen here has the value {own}")));
            }
        }
        Ok(chosen)
    }
}

fn words<T, V: ToString>(list: &[T], value: impl Fn(&T) -> V) -> Vec<String> {
    list.iter().map(|own| value(own).to_string()).collect()
}
