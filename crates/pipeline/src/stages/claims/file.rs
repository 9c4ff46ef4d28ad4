//! The file of claims.

use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};

use super::quantity::Quantity;
use super::verdict::Statement;
use crate::input::{self, Problem};
use crate::plan::{Reader, check_version};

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
pub(super) struct Claim {
    pub(super) id: String,
    pub(super) place: String,
    pub(super) panel: String,
    pub(super) says: String,
    pub(super) statement: Statement,
    pub(super) of: Quantity,
    pub(super) to: Option<Quantity>,
    pub(super) pooled: bool,
    pub(super) where_error_below: Option<f64>,
    pub(super) explanation: String,
}

/// The figure that the claims are about, and the claims.
pub(super) fn read(
    bytes: &[u8],
    reader: &mut Reader<'_, '_>,
) -> Result<(String, Vec<Claim>), Problem> {
    let root = input::parse_yaml(bytes)?;
    check_version(&root)?;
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
