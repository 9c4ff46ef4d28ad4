//! Lists the paper's pipelines and data, for the program to embed.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn files_below(path: &Path) -> io::Result<Vec<PathBuf>> {
    if !path.is_dir() {
        return Ok(vec![path.into()]);
    }
    // No pipeline reads these, nor the last states of GROMACS's runs.
    if path.ends_with("ala5/checks") {
        return Ok(Vec::new());
    }
    let mut files = Vec::new();
    for entry in fs::read_dir(path)? {
        files.extend(files_below(&entry?.path())?);
    }
    files.retain(|file| !file.to_string_lossy().ends_with(".gro.gz"));
    files.sort();
    Ok(files)
}

fn main() -> io::Result<()> {
    let package = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").expect("cargo sets it"));
    // A package has copies in place of the links, and a checkout on Windows may have neither.
    let root = if package.join("pipelines").is_dir() { package } else { package.join("../..") };
    let mut list = String::from("&[\n");
    for folder in ["pipelines", "data"].map(|folder| root.join(folder)) {
        println!("cargo::rerun-if-changed={}", folder.display());
        for file in files_below(&folder)? {
            if file.extension().is_some_and(|extension| {
                ["yaml", "xml", "pdb", "gz"].iter().any(|known| extension == *known)
            }) {
                let name = file
                    .strip_prefix(&root)
                    .expect("it is below the root")
                    .to_string_lossy()
                    .replace('\\', "/");
                list += &format!("({name:?}, include_bytes!({file:?})),\n");
            }
        }
    }
    fs::write(
        Path::new(&env::var_os("OUT_DIR").expect("cargo sets it")).join("embedded.rs"),
        list + "]",
    )
}
