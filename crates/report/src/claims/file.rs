//! The file of claims.

use std::path::Path;

use ladderlift_stages::stage::Reader;
use ladderlift_stages::yaml::parse_yaml;
use ladderlift_userdata::Problem;
use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};

use super::finding::Test;
use super::model::Model;
use super::quantity::Quantity;
use super::verdict::Statement;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ClaimsFile {
    #[serde(rename = "version")]
    _version: IgnoredAny,
    figure: String,
    #[serde(default)]
    system: String,
    claims: Vec<Written>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Written {
    id: String,
    place: String,
    #[serde(default)]
    panel: String,
    says: String,
    #[serde(default)]
    subject: String,
    conclusion: Option<String>,
    value: Option<f64>,
    ratio: Option<f64>,
    exponent: Option<f64>,
    #[serde(default)]
    greater: bool,
    error: Option<f64>,
    #[serde(rename = "of")]
    _of: IgnoredAny,
    to: Option<IgnoredAny>,
    #[serde(default)]
    pooled: bool,
    where_error_below: Option<f64>,
    #[serde(default)]
    explanation: String,
}

#[derive(Serialize)]
pub(crate) struct Claim {
    pub(crate) id: String,
    pub(crate) figure: String,
    pub(crate) system: String,
    pub(crate) subject: String,
    pub(crate) place: String,
    pub(crate) panel: String,
    pub(crate) says: String,
    /// What the claim is evidence for. Only the page shows it, so it stays out of the key.
    #[serde(skip)]
    pub(crate) conclusion: Option<String>,
    pub(crate) statement: Statement,
    pub(crate) paper_error: Option<f64>,
    pub(crate) explanation: String,
    /// There is none if the stage has a model, which cannot speak for this claim.
    pub(crate) test: Option<Test>,
}

/// The claims in a file, with their tests on the stages that they name, or else on a `model`.
pub(crate) fn read(
    path: &Path,
    bytes: &[u8],
    model: Option<&Model>,
    reader: &mut Reader<'_>,
) -> Result<Vec<Claim>, Problem> {
    let root = parse_yaml(path, bytes)?;
    let file: ClaimsFile = root.parse()?;
    let mut claims: Vec<Claim> = Vec::new();
    for (written, node) in file.claims.into_iter().zip(root.at("claims").items()) {
        let statement = match (written.value, written.ratio, written.exponent, written.greater) {
            (Some(value), None, None, false) => Statement::Value(value),
            (None, Some(ratio), None, false) => Statement::Ratio(ratio),
            (None, None, Some(exponent), false) => Statement::Exponent(exponent),
            (None, None, None, true) => Statement::Greater,
            _ => {
                return Err(
                    node.problem("a claim has one of `value`, `ratio`, `exponent` and `greater`")
                );
            }
        };
        if claims.iter().any(|claim| claim.id == written.id) {
            return Err(node.fault("id", format!("`{}` is repeated", written.id)));
        }
        if written.panel.len() > 1
            || !written.panel.bytes().all(|letter| letter.is_ascii_lowercase())
        {
            return Err(node.fault("panel", "a panel is one letter, from a to z"));
        }
        if written.error.is_some_and(|error| !(error > 0.0 && error.is_finite())) {
            return Err(node.fault("error", "a stated error is a number above 0"));
        }
        let mut quantity = |key| Quantity::build(node.at(key), node.at("of"), model, reader);
        let (of, to) = (quantity("of")?, written.to.map(|_| quantity("to")).transpose()?);
        let Written { id, place, panel, says, subject, pooled, where_error_below, .. } = written;
        let test = match (of, to) {
            (None, _) | (_, Some(None)) => None,
            (Some(of), to) => {
                let paper_error = written.error.unwrap_or(0.0);
                Some(Test {
                    statement,
                    paper_error,
                    of,
                    to: to.flatten(),
                    pooled,
                    where_error_below,
                })
            }
        };
        claims.push(Claim {
            id,
            figure: file.figure.clone(),
            system: file.system.clone(),
            subject,
            place,
            panel,
            says,
            conclusion: written.conclusion,
            statement,
            paper_error: written.error,
            explanation: written.explanation,
            test,
        });
    }
    Ok(claims)
}
