//! `verify`, and results that are kept without their samples.

use std::fs;

use crate::support::{Sandbox, files_below};

fn finished() -> Sandbox {
    let sandbox = Sandbox::small();
    sandbox.stages(&[]);
    sandbox
}

fn fails_naming(sandbox: &Sandbox, name: &str) -> String {
    let ran = sandbox.run(&["verify", "out"]);
    assert!(ran.code == Some(1) && ran.err.contains(name), "{name}: {:?} {}", ran.code, ran.err);
    ran.err
}

pub(crate) fn edit_manifest(
    sandbox: &Sandbox,
    folder: &str,
    edit: impl FnOnce(&mut serde_json::Value),
) {
    let name = format!("{folder}/manifest.json");
    let mut manifest = serde_json::from_slice(&fs::read(sandbox.path(&name)).unwrap()).unwrap();
    edit(&mut manifest);
    sandbox.write(&name, manifest.to_string());
}

#[test]
fn whole_results_pass_and_are_left_as_they_are() {
    let sandbox = finished();
    let before = sandbox.results("out");
    let out = sandbox.succeed(&["verify", "out"]).out;
    for said in [
        "sampled again",
        "same values: claims.parquet",
        "same values: acf.parquet, crossings.parquet, tau.parquet",
    ] {
        assert!(out.contains(said), "{said}: {out}");
    }
    assert!(sandbox.results("out") == before);

    // A stage that has left the file is no fault, though its input is then made anew.
    sandbox.edit("small.yaml", "  visits: {kind: occupancy, samples: chains}\n", "");
    sandbox.edit("small.yaml", "iterations: 201", "iterations: 301");
    sandbox.stages(&[]);
    assert!(sandbox.succeed(&["verify", "out"]).out.contains("has no such stage"));
    assert_eq!(sandbox.run(&["verify", "nowhere"]).code, Some(2));
}

#[test]
fn a_changed_or_missing_file_of_any_kind_is_named() {
    let sandbox = finished();
    let mut tried = std::collections::BTreeSet::new();
    for path in files_below(&sandbox.path("out")) {
        let (name, whole) = (path.file_name().unwrap().to_str().unwrap(), fs::read(&path).unwrap());
        let sort = (
            path.extension().unwrap().to_owned(),
            path.components().count(),
            name == "manifest.json",
        );
        if tried.insert(sort) {
            let mut changed = whole.clone();
            changed[0] ^= 1;
            fs::write(&path, changed).unwrap();
            fails_naming(&sandbox, name);
            fs::remove_file(&path).unwrap();
            fails_naming(&sandbox, name);
            fs::write(&path, whole).unwrap();
        }
    }
    assert!(tried.len() >= 8);
    sandbox.write("out/small/chains/samples.parquet/stranger.parquet", "");
    fails_naming(&sandbox, "stranger.parquet");
    fs::remove_dir_all(sandbox.path("out/small/verdicts")).unwrap();
    fails_naming(&sandbox, "verdicts");
}

#[test]
fn a_table_that_was_swapped_together_with_its_hash_is_caught() {
    let (sandbox, other) = (finished(), Sandbox::small());
    other.edit("small.yaml", "iterations: 201", "iterations: 301");
    other.stages(&[]);
    let forged = fs::read(other.path("out/small/times/tau.parquet")).unwrap();
    edit_manifest(&sandbox, "out/small/times", |manifest| {
        manifest["files"]["tau.parquet"] = blake3::hash(&forged).to_string().into();
    });
    sandbox.write("out/small/times/tau.parquet", forged);
    let err = fails_naming(&sandbox, "tau.parquet is damaged: recomputing it gives another result");
    assert!(err.contains("was not made from"), "{err}");
}

#[test]
fn chains_that_do_not_follow_from_the_seed_are_caught() {
    let sandbox = finished();
    edit_manifest(&sandbox, "out/small/chains", |manifest| {
        let cases = manifest["cases"].as_object_mut().unwrap();
        cases.values_mut().next().unwrap()["witness"]["hash"] = "0".into();
    });
    fails_naming(&sandbox, "again does not give the recorded hash");
}

#[test]
fn summaries_stand_without_their_samples_only_where_that_is_declared() {
    let sandbox = finished();
    let whole = sandbox.results("out");
    for folder in ["samples.parquet", "checkpoints"] {
        fs::remove_dir_all(sandbox.path(&format!("out/small/chains/{folder}"))).unwrap();
    }
    fails_naming(&sandbox, "is missing");

    sandbox.write("out/.summaries-only", "");
    let out = sandbox.succeed(&["verify", "out"]).out;
    assert!(
        out.contains("its samples are not kept here") && out.contains("sampled again"),
        "{out}"
    );
    assert!(sandbox.rerun(&[]).is_empty());
    let ran = sandbox.run(&["run", "small.yaml", "--out", "out", "--stage", "times", "--force"]);
    assert!(ran.code == Some(1) && ran.err.contains("`--stage chains --force`"), "{}", ran.err);
    assert_eq!(sandbox.rerun(&["--stage", "chains", "--force"]), ["chains"]);
    assert!(sandbox.rerun(&[]).is_empty() && sandbox.results("out") == whole);
    sandbox.edit("small.yaml", "title: Small", "title: Other");
    fails_naming(&sandbox, "title changed");
}
