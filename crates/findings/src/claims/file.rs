//! The file of claims.

use std::path::Path;

use ladderlift_input::{Problem, parse_yaml};
use ladderlift_stage::Reader;
use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};

use super::quantity::Quantity;
use super::verdict::Statement;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ClaimsFile {
    #[serde(rename = "version")]
    _version: IgnoredAny,
    figure: String,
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
    value: Option<f64>,
    ratio: Option<f64>,
    exponent: Option<f64>,
    #[serde(default)]
    greater: bool,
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
    pub(crate) place: String,
    pub(crate) panel: String,
    pub(crate) says: String,
    pub(crate) statement: Statement,
    pub(crate) of: Quantity,
    pub(crate) to: Option<Quantity>,
    pub(crate) pooled: bool,
    pub(crate) where_error_below: Option<f64>,
    pub(crate) explanation: String,
}

/// The figure that the claims are about, and the claims.
pub(crate) fn read(
    path: &Path,
    bytes: &[u8],
    reader: &mut Reader<'_>,
) -> Result<(String, Vec<Claim>), Problem> {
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
        let of = Quantity::build(node.at("of"), node.at("of"), reader)?;
        let to = written
            .to
            .map(|_| Quantity::build(node.at("to"), node.at("of"), reader))
            .transpose()?;
        let Written { id, place, panel, says, pooled, where_error_below, explanation, .. } =
            written;
        claims.push(Claim {
            id,
            place,
            panel,
            says,
            statement,
            of,
            to,
            pooled,
            where_error_below,
            explanation,
        });
    }
    Ok((file.figure, claims))
}
