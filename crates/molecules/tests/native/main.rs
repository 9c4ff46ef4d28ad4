//! The native engine against OpenMM and against statistical mechanics.

mod dynamics;
mod energies;
mod refusals;

use std::io::Read;

use ladderlift_molecules::{Structure, System};

/// A fixture made by `data/make_references.py`.
fn fixture(name: &str) -> String {
    let bytes = std::fs::read(format!("{}/tests/data/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let mut text = String::new();
    if name.ends_with(".gz") {
        flate2::read::GzDecoder::new(&bytes[..]).read_to_string(&mut text).unwrap();
    } else {
        text = String::from_utf8(bytes).unwrap();
    }
    text
}

fn molecule(name: &str) -> (System, Structure) {
    (
        System::read(&fixture(&format!("{name}.xml.gz"))).unwrap(),
        Structure::read(&fixture(&format!("{name}.pdb"))).unwrap(),
    )
}
