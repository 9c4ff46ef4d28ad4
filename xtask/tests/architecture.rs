//! The crates are what `docs/architecture.md` says they are.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

/// The text of each source file of each crate, by its path from the crate's `src`.
fn sources() -> BTreeMap<String, BTreeMap<PathBuf, String>> {
    fn below(path: PathBuf) -> Vec<PathBuf> {
        match fs::read_dir(&path) {
            Ok(entries) => entries.flat_map(|entry| below(entry.unwrap().path())).collect(),
            Err(_) => {
                Vec::from_iter(path.extension().is_some_and(|end| end == "rs").then_some(path))
            }
        }
    }
    let of_crate = |folder: fs::DirEntry| {
        let src = folder.path().join("src");
        let read = |path: PathBuf| {
            (path.strip_prefix(&src).unwrap().into(), fs::read_to_string(&path).unwrap())
        };
        (
            folder.file_name().into_string().unwrap(),
            below(src.clone()).into_iter().map(read).collect(),
        )
    };
    fs::read_dir(root().join("crates")).unwrap().map(Result::unwrap).map(of_crate).collect()
}

#[test]
fn each_crate_uses_what_the_architecture_page_says_and_no_more() {
    let page = fs::read_to_string(root().join("docs/architecture.md")).unwrap();
    let row_of = |name: &str| {
        let found =
            page.lines().enumerate().find(|(_, line)| line.starts_with(&format!("| `{name}` |")));
        found.unwrap_or_else(|| panic!("{name} has no row"))
    };
    let all = sources();
    for name in all.keys() {
        let (place, row) = row_of(name);
        let stated: BTreeSet<&str> = match row.split('|').nth(4).unwrap().trim() {
            "all the others" => all.keys().map(String::as_str).filter(|own| own != name).collect(),
            listed => listed.split('`').skip(1).step_by(2).collect(),
        };
        assert!(stated.iter().all(|used| row_of(used).0 < place), "{name} uses a crate below it");

        let manifest =
            fs::read_to_string(root().join("crates").join(name).join("Cargo.toml")).unwrap();
        let section = manifest.lines().skip_while(|line| *line != "[dependencies]").skip(1);
        let used: BTreeSet<&str> = section
            .take_while(|line| !line.starts_with('['))
            .filter_map(|line| line.split(['.', ' ']).next())
            .collect();
        assert_eq!(
            stated,
            used.iter().filter_map(|used| used.strip_prefix("ladderlift-")).collect(),
            "{name}"
        );
        for (library, owner) in [
            ("polars", "tables"),
            ("serde_yaml", "stages"),
            ("plotters", "figures"),
            ("clap", "ladderlift"),
        ] {
            assert_eq!(used.contains(library), name == owner, "{name} and {library}");
        }
    }
}

#[test]
fn serde_yaml_stays_inside_one_module() {
    let sources = sources();
    let users =
        Vec::from_iter(sources["stages"].iter().filter(|(_, text)| text.contains("serde_yaml::")));
    assert!(!users.is_empty() && users.iter().all(|(path, _)| path.starts_with("yaml/parser")));
}

#[test]
fn no_crate_holds_over_a_fifth_of_the_source() {
    let lines = |files: BTreeMap<_, String>| files.values().map(|text| text.lines().count()).sum();
    let sizes: BTreeMap<String, usize> =
        sources().into_iter().map(|(name, files)| (name, lines(files))).collect();
    assert!(5 * sizes.values().max().unwrap() <= sizes.values().sum(), "{sizes:?}");
}
