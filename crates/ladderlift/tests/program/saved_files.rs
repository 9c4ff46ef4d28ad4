//! A pipeline file gives the same result however it was saved.

use crate::support::{SMALL, Sandbox};

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn every_ordinary_way_of_saving_gives_the_clean_files_result() {
    let changed = |from: &str, to: &str| {
        assert!(SMALL.contains(from), "{from}");
        SMALL.replace(from, to).into_bytes()
    };
    let marked = format!("\u{feff}{}", SMALL.replace('\n', "\r\n"));
    let merged = SMALL
        .replace("stages:\n", "anchors: [&short {kind: sample, weights: exact, steps: &nine 9, chains: 7}]\nstages:\n")
        .replace("kind: sample, weights: exact, kernel: igs, steps: 9,", "<<: *short, kernel: igs,")
        .replace("spread, steps: 9", "spread, steps: *nine");
    let variants = [
        ("CRLF", changed("\n", "\r\n")),
        ("CR", changed("\n", "\r")),
        ("byte-order mark", marked.clone().into_bytes()),
        ("UTF-16 LE", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16 BE", utf16(&marked, u16::to_be_bytes)),
        ("a Latin-1 comment", [b"# 4 \xd7 4\n", SMALL.as_bytes()].concat()),
        ("no last newline", SMALL.trim_end().into()),
        ("trailing blanks", changed("\n", " \t\n")),
        ("document markers", format!("---\n{SMALL}...\n").into_bytes()),
        ("an exponent", changed("iterations: 100", "iterations: 1e2")),
        ("underscores", changed("pilot_steps: 200", "pilot_steps: 2_00")),
        ("a quoted number", changed("steps: 2\n", "steps: \"2.0\"\n")),
        ("no-break spaces", changed(": ", ":\u{a0}")),
        ("capitals", changed("[imh, imgs]", "[IMH, Imgs]")),
        ("high to low", changed("[0.2, 0.4]", "[0.4, 0.2]")),
        ("values high to low", changed("[0.1, 0.3]", "[0.3, 0.1]")),
        ("by scale", changed("iterations: 201", "iterations: {smoke: 2, quick: 201}")),
        ("anchors and merge keys", merged.into_bytes()),
        ("a path with spaces", changed("file: claims.yaml", "file: my claims/the claims.yaml")),
    ];
    let sandbox = Sandbox::small();
    sandbox.write("my claims/the claims.yaml", std::fs::read(sandbox.path("claims.yaml")).unwrap());
    sandbox.rerun(&[]);
    for (name, bytes) in variants {
        sandbox.write("small.yaml", bytes);
        // Equal keys mean equal settings, and so equal results.
        assert_eq!(sandbox.rerun(&[]), [""; 0], "{name}");
    }
    sandbox.write("small.yaml", utf16(SMALL, u16::to_le_bytes));
    let ran = sandbox.run(&["run", "small.yaml", "--dry-run"]);
    assert!(ran.code == Some(2) && ran.err.contains("byte-order mark"), "{}", ran.err);
}
