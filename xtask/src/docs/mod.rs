//! `cargo xtask docs [FOLDER]`: writes the manual's reference from the code.

mod columns;
mod keys;
mod records;
mod tables;

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

const GENERATED: &str =
    "<!-- `cargo xtask docs` writes this page from the doc comments. Edit those. -->\n";

pub(crate) fn run(folder: Option<&String>) -> ExitCode {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let folder = folder.map_or(root.join("docs/reference"), PathBuf::from);
    match write(&root, &folder) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn write(root: &Path, folder: &Path) -> Result<(), Box<dyn Error>> {
    let schema = serde_json::from_str(&ladderlift::pipeline::Pipeline::schema())?;
    let records = records::below(&root.join("crates"))?;
    let pages = [("keys.md", keys::page(&schema)), ("columns.md", columns::page(&records)?)];
    std::fs::create_dir_all(folder)?;
    for (name, page) in pages {
        std::fs::write(folder.join(name), format!("{GENERATED}{}\n", page.trim_end()))?;
    }
    Ok(())
}

/// A Markdown table, and the blank line after it.
fn table<const N: usize>(header: [&str; N], rows: impl IntoIterator<Item = [String; N]>) -> String {
    let line = |cells: [String; N]| {
        format!("| {} |\n", cells.map(|cell| cell.replace('|', r"\|")).join(" | "))
    };
    let rows = String::from_iter(rows.into_iter().map(line));
    format!("{}{}|\n{rows}\n", line(header.map(String::from)), "|---".repeat(N))
}

/// A link to the `heading`, by the anchor that GitHub gives it.
fn link(text: &str, heading: &str) -> String {
    let kept = heading.chars().filter(|&c| c.is_alphanumeric() || " -_".contains(c));
    format!("[{text}](#{})", String::from_iter(kept).to_lowercase().replace(' ', "-"))
}
