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
use crate::table::{Table, cells};

pub(super) const KIND: Kind =
    Kind { name: "claims", version: 1, random: false, build, schema: Settings::json_schema };

/// Judges the claims in a file by this pipeline's results.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Settings {
    /// The file of claims, relative to this one.
    #[expect(dead_code, reason = "read through the reader")]
    file: String,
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
    ratio: Option<f64>,
    exponent: Option<f64>,
    #[serde(default)]
    greater: bool,
    #[serde(rename = "of")]
    _of: IgnoredAny,
    to: Option<IgnoredAny>,
    #[serde(default)]
    pooled: bool,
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
}

#[derive(Serialize)]
struct Claims {
    figure: String,
    claims: Vec<Claim>,
}

fn build(node: &Node, reader: &mut Reader<'_, '_>) -> Result<Box<dyn Stage>, Problem> {
    node.parse::<Settings>()?;
    // The claims go into the settings, so the file's comments do not count.
    let (path, bytes) = reader.unhashed_file(node, "file", limits::YAML_BYTES)?;
    Ok(Box::new(read(&bytes, reader).map_err(|problem| problem.in_file(&path))?))
}

fn read(bytes: &[u8], reader: &mut Reader<'_, '_>) -> Result<Claims, Problem> {
    let root = input::parse_yaml(bytes)?;
    check_version(&root)?;
    let file: ClaimsFile = root.parse()?;
    let mut claims: Vec<Claim> = Vec::new();
    for (written, node) in file.claims.into_iter().zip(root.at("claims").items()) {
        let statement = match (written.ratio, written.exponent, written.greater) {
            (Some(ratio), None, false) => Statement::Ratio(ratio),
            (None, Some(exponent), false) => Statement::Exponent(exponent),
            (None, None, true) => Statement::Greater,
            _ => return Err(node.problem("a claim has one of `ratio`, `exponent` and `greater`")),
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
        });
    }
    Ok(Claims { figure: file.figure, claims })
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
        let all = match self.statement {
            Statement::Exponent(_) => self.of.values(work)?,
            _ => self.of.ratios(self.to.as_ref(), work)?,
        };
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
            let numbers = cells![claim.statement.paper_value(), ours.value, ours.error, None];
            let words = cells![
                verdict.name(),
                claim.statement.name(),
                &claim.says,
                &claim.place,
                detail,
                ours.reliable
            ];
            table.push(cells![&claim.id, &self.figure].into_iter().chain(numbers).chain(words));
        }
        table
    }
}

/// The table `claims`, without rows.
pub(crate) fn empty_table() -> Table {
    (Table::default().texts(&["id", "figure"]).floats(&[
        "paper_value",
        "value",
        "error",
        "predicted",
    ]))
    .texts(&["verdict", "test", "says", "place", "detail"])
    .flags(&["reliable"])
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
