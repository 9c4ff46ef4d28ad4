//! The crates are what `docs/architecture.md` says they are.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

#[test]
fn each_crate_uses_what_the_architecture_page_says_and_no_more() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let page = fs::read_to_string(root.join("docs/architecture.md")).unwrap();
    for folder in fs::read_dir(root.join("crates")).unwrap().map(Result::unwrap) {
        let name = folder.file_name().into_string().unwrap();
        let row = page
            .lines()
            .find(|line| line.starts_with(&format!("| `{name}` |")))
            .unwrap_or_else(|| panic!("{name} has no row"));
        let stated: BTreeSet<&str> =
            row.split('|').nth(3).unwrap().split('`').skip(1).step_by(2).collect();

        let manifest = fs::read_to_string(folder.path().join("Cargo.toml")).unwrap();
        let section = manifest
            .lines()
            .skip_while(|line| *line != "[dependencies]")
            .skip(1)
            .take_while(|line| !line.starts_with('['));
        let used: BTreeSet<&str> =
            section.filter_map(|line| line.split(['.', ' ']).next()).collect();
        assert_eq!(
            stated,
            used.iter().filter_map(|used| used.strip_prefix("ladderlift-")).collect(),
            "{name}"
        );
        for (library, owner) in [
            ("parquet", "pipeline"),
            ("saphyr-parser", "pipeline"),
            ("clap", "ladderlift"),
            ("indicatif", "ladderlift"),
        ] {
            assert_eq!(used.contains(library), name == owner, "{name} and {library}");
        }
    }
}
