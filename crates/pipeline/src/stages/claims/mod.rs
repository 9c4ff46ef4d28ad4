//! `kind: claims`: stated numbers and rankings beside ours, each with a verdict.

mod quantity;
mod verdict;

use schemars::JsonSchema;
use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};

use self::quantity::{Quantity, pooled};
use self::verdict::{Measured, Statement, Verdict};
use crate::Failure;
use crate::input::{self, Node, Problem, limits};
use crate::plan::{Reader, check_version};
use crate::stage::{Kind, Output, Stage, Work};
use crate::table::{Row, Table, cells};

pub(super) const KIND: Kind =
    Kind { name: "claims", version: 1, random: false, build, schema: Settings::json_schema };

/// Judges the claims in a file by this pipeline's results.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Settings {
    /// The file of claims, relative to this one.
    #[expect(dead_code, reason = "read through the reader")]
    file: String,
    /// What this pipeline runs in place of the system that the claims are about. They then stay untested.
    stand_in: Option<String>,
}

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
}

#[derive(Serialize)]
struct Claim {
    id: String,
    place: String,
    says: String,
    statement: Statement,
    of: Quantity,
    to: Option<Quantity>,
    pooled: bool,
    where_error_below: Option<f64>,
}

#[derive(Serialize)]
struct Claims {
    stand_in: Option<String>,
    figure: String,
    claims: Vec<Claim>,
}

fn build(node: &Node, reader: &mut Reader<'_, '_>) -> Result<Box<dyn Stage>, Problem> {
    let Settings { stand_in, .. } = node.parse()?;
    // The claims go into the settings, so the file's comments do not count.
    let (path, bytes) = reader.unhashed_file(node, "file", limits::YAML_BYTES)?;
    Ok(Box::new(Claims {
        stand_in,
        ..read(&bytes, reader).map_err(|problem| problem.in_file(&path))?
    }))
}

fn read(bytes: &[u8], reader: &mut Reader<'_, '_>) -> Result<Claims, Problem> {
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
        let of = Quantity::build(node.at("of"), node.at("of"), reader)?;
        let to = written
            .to
            .map(|_| Quantity::build(node.at("to"), node.at("of"), reader))
            .transpose()?;
        claims.push(Claim {
            id: written.id,
            place: written.place,
            says: written.says,
            statement,
            of,
            to,
            pooled: written.pooled,
            where_error_below: written.where_error_below,
        });
    }
    Ok(Claims { stand_in: None, figure: file.figure, claims })
}

struct Finding {
    ours: Measured,
    verdict: Verdict,
    /// Which of several comparisons is shown.
    detail: String,
}

impl Claim {
    /// A claim about many rows is as good as its worst.
    fn test(&self, work: &Work<'_>) -> Result<Finding, Failure> {
        let mut all = match self.statement {
            Statement::Value(_) | Statement::Exponent(_) => self.of.values(work)?,
            _ => self.of.ratios(self.to.as_ref(), work)?,
        };
        let precise = |(_, ours): &(String, Measured)| {
            self.where_error_below.is_none_or(|most| ours.error < most * ours.value.abs())
        };
        if all.iter().any(precise) {
            all.retain(precise);
        }
        let rank = |ours: Measured| (self.statement.judge(ours), self.statement.strain(ours));
        let worst = all
            .iter()
            .max_by(|a, b| rank(a.1).partial_cmp(&rank(b.1)).unwrap_or(std::cmp::Ordering::Equal));
        let (ours, detail) = match worst {
            None => {
                return Err(Failure::other(format!("the claim `{}` compares no rows", self.id)));
            }
            Some((_, ours)) if all.len() == 1 => (*ours, String::new()),
            Some(_) if self.pooled => (pooled(&all), format!("geometric mean of {}", all.len())),
            Some((identity, ours)) => (*ours, format!("worst of {}: {identity}", all.len())),
        };
        Ok(Finding { ours, verdict: self.statement.judge(ours), detail })
    }
}

impl Claims {
    fn table(&self, findings: impl IntoIterator<Item = Finding>) -> Table {
        let mut table = empty_table();
        for (claim, Finding { ours, verdict, detail }) in self.claims.iter().zip(findings) {
            let (verdict, stand_in) = match &self.stand_in {
                Some(name) => {
                    (Verdict::Untested, cells![name, ours.value, ours.error, verdict.name()])
                }
                None => (verdict, cells!["", None, None, ""]),
            };
            let numbers = cells![claim.statement.paper_value(), ours.value, ours.error, None];
            let words = cells![
                verdict.name(),
                claim.statement.name(),
                &claim.says,
                &claim.place,
                detail,
                ours.reliable
            ];
            table.push(
                cells![&claim.id, &self.figure]
                    .into_iter()
                    .chain(numbers)
                    .chain(words)
                    .chain(stand_in),
            );
        }
        table
    }
}

const STAND_IN_COLUMNS: [&str; 4] =
    ["stand_in", "stand_in_value", "stand_in_error", "stand_in_verdict"];

fn empty_table() -> Table {
    let table = Table::default().texts(&["id", "figure"]).floats(&[
        "paper_value",
        "value",
        "error",
        "predicted",
    ]);
    let table = table.texts(&["verdict", "test", "says", "place", "detail"]).flags(&["reliable"]);
    table
        .texts(&STAND_IN_COLUMNS[..1])
        .floats(&STAND_IN_COLUMNS[1..3])
        .texts(&STAND_IN_COLUMNS[3..])
}

/// One row for each claim in `tables`, by figure. A real test wins over a stand-in, which stays beside it.
pub(crate) fn merged(tables: &[Table]) -> Table {
    let mut rows: Vec<Row<'_>> = tables.iter().flat_map(Table::rows).collect();
    rows.sort_by_key(|row| row.text("figure"));
    let (mut merged, names) = (empty_table(), empty_table());
    for (index, first) in rows.iter().enumerate() {
        let same = |row: &&Row<'_>| row.text("id") == first.text("id");
        if rows[..index].iter().any(|row| same(&row)) {
            continue;
        }
        let stand_in =
            rows.iter().filter(same).find(|row| !row.text("stand_in").is_empty()).unwrap_or(first);
        let tested = rows
            .iter()
            .filter(same)
            .find(|row| row.text("verdict") != Verdict::Untested.name())
            .unwrap_or(stand_in);
        merged.push(names.names().filter_map(|name| {
            if STAND_IN_COLUMNS.contains(&name) { stand_in } else { tested }.get(name)
        }));
    }
    merged
}

impl Stage for Claims {
    fn settings(&self) -> serde_json::Value {
        serde_json::json!({"claims": crate::store::files::hash_of_value(self)})
    }

    fn untested_claims(&self) -> Option<Table> {
        let ours = Measured { value: f64::NAN, error: f64::NAN, reliable: false };
        Some(self.table(std::iter::repeat_with(|| Finding {
            ours,
            verdict: Verdict::Untested,
            detail: String::new(),
        })))
    }

    fn run(&self, work: &Work<'_>, output: &mut Output) -> Result<(), Failure> {
        let findings =
            self.claims.iter().map(|claim| claim.test(work)).collect::<Result<Vec<_>, _>>()?;
        output.table("claims", &self.table(findings))
    }
}
