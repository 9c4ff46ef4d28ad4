//! Why a stored result is stale, in words.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::Value;

use crate::store::manifest::Recipe;

impl Recipe {
    /// Each way in which this differs from the `old` recipe of a stored result.
    pub fn differences_from(&self, old: &Self) -> Vec<String> {
        if old.kind != self.kind {
            return vec![format!("its kind changed from {} to {}", old.kind, self.kind)];
        }
        let mut reasons = Vec::new();
        if old.kind_version != self.kind_version {
            reasons.push(format!(
                "this program computes version {} of `{}`, not {}",
                self.kind_version, self.kind, old.kind_version
            ));
        }
        if let Some((old, new)) = old.seed.zip(self.seed).filter(|(old, new)| old != new) {
            reasons.push(format!("seed changed from {old} to {new}"));
        }
        settings("", &old.settings, &self.settings, &mut reasons);
        reasons.extend(
            changed(&old.input_files, &self.input_files)
                .map(|key| format!("the file named by `{key}` changed")),
        );
        reasons.extend(
            changed(&old.inputs, &self.inputs).map(|stage| format!("its input `{stage}` changed")),
        );
        reasons
    }
}

fn changed<'a>(
    old: &'a BTreeMap<String, String>,
    new: &'a BTreeMap<String, String>,
) -> impl Iterator<Item = &'a String> {
    new.iter().filter(|(name, hash)| old.get(*name) != Some(hash)).map(|(name, _)| name)
}

fn settings(path: &str, old: &Value, new: &Value, reasons: &mut Vec<String>) {
    match (old, new) {
        _ if old == new => {}
        (Value::Object(before), Value::Object(after)) => {
            for key in before.keys().chain(after.keys()).collect::<BTreeSet<_>>() {
                settings(
                    format!("{path}.{key}").trim_start_matches('.'),
                    &old[key],
                    &new[key],
                    reasons,
                );
            }
        }
        (Value::Null, Value::Object(_)) => reasons.push(format!("{path} was added")),
        (Value::Object(_), Value::Null) => reasons.push(format!("{path} was removed")),
        _ => {
            let [old, new] = [old, new]
                .map(|value| value.to_string().replace('"', "").replace("null", "nothing"));
            let brief = old.len().max(new.len()) <= 40;
            reasons.push(if brief {
                format!("{path} changed from {old} to {new}")
            } else {
                format!("{path} changed")
            });
        }
    }
}
