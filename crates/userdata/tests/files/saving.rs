//! Users' files give the clean file's result however they were saved, or a message with the line.

use std::io::Write;

use ladderlift_tables::store::Table;
use ladderlift_tempering::Generator;
use ladderlift_userdata::{DataFile, Layout, Reweighting};
use rand::{RngExt, SeedableRng};
use rand_distr::Gamma;

use crate::support::*;

/// Rows of step, energy and temperature, as texts.
fn rows() -> Vec<[String; 3]> {
    let mut rng = Generator::seed_from_u64(1);
    let row = |step: usize| {
        let (beta, kelvin) = [(1.0, "360.5"), (1.2, "300.5")][rng.random_range(0..2)];
        let energy = rng.sample(Gamma::new(10.0, 1.0 / beta).unwrap());
        [step.to_string(), format!("{:.4}", 3.0 * energy - 50.0), kelvin.into()]
    };
    (1..=400).map(row).collect()
}

fn body(delimiter: &str) -> String {
    rows().iter().map(|row| row.join(delimiter) + "\n").collect()
}

const HEADER: &str = "step,energy (kJ/mol),temperature\n";

fn clean() -> String {
    HEADER.to_owned() + &body(",")
}

fn gzipped(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

/// What `reweight` and `tau` find, and their warnings.
fn results(bytes: &[u8], layout: &Layout) -> ((Table, [f64; 4]), String) {
    let sandbox = Sandbox::new();
    sandbox.write("run", bytes);
    let mut found = sandbox.file("run", layout.clone()).reweight(&Reweighting::default()).unwrap();
    ((found.tables.remove(0).1, figures(&sandbox.tau("run", "2")).0), found.warnings.join("\n"))
}

fn in_unit(unit: &str) -> Layout {
    Layout { unit: Some(unit.into()), ..Layout::default() }
}

#[test]
fn every_format_and_way_of_saving_gives_the_clean_result() {
    let (clean, commas, spaces) = (clean(), body(","), body("   "));
    let halves = |text: &str, between: &str| {
        let middle = text[..text.len() / 2].rfind('\n').unwrap() + 1;
        format!("{}{between}{}", &text[..middle], &text[middle..])
    };
    let utf16 = |bytes: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{clean}").encode_utf16().flat_map(bytes).collect()
    };
    let fortran = rows().into_iter().map(|[step, energy, kelvin]| {
        format!("{step} {:E} {kelvin}D+00\n", energy.parse::<f64>().unwrap())
    });
    let xvg = "# gmx energy\n@    title \"GROMACS Energies\"\n@    xaxis  label \"Time (ps)\"\n@    yaxis  label \"(kJ/mol), (K)\"\n\
        @TYPE xy\n@ legend on\n@ s0 legend \"Potential\"\n@ s1 legend \"Temperature\"\n";
    let plumed = "#! FIELDS time energy temperature\n#! SET min_phi -pi\n";
    let openmm = "#\"Step\",\"Potential Energy (kJ/mole)\",\"Temperature (K)\"\n";
    let (none, unit) = (&Layout::default(), &in_unit("kJ/mol"));
    let numbered =
        &Layout { energy: Some("2".into()), temperature: Some("3".into()), ..in_unit("kj/mol") };
    let cases: Vec<(&str, Vec<u8>, &Layout)> = vec![
        ("tabs", clean.replace(',', "\t").into(), none),
        ("spaces", format!("step energy (kJ/mol) temperature\n{spaces}").into(), none),
        (
            "a commented header",
            format!("# made by hand\n# step energy temperature\n{spaces}").into(),
            unit,
        ),
        ("xvg", format!("{xvg}{spaces}&\n").into(), none),
        ("xvg, restarted", format!("{xvg}{}", halves(&spaces, xvg)).into(), none),
        ("COLVAR, restarted", format!("{plumed}{}", halves(&spaces, plumed)).into(), unit),
        (
            "StateDataReporter, restarted",
            format!("{openmm}{}", halves(&commas, openmm)).into(),
            none,
        ),
        ("gzip", gzipped(clean.as_bytes()), none),
        ("byte-order mark", format!("\u{feff}{clean}").into(), none),
        ("UTF-16 LE", utf16(u16::to_le_bytes), none),
        (
            "UTF-16 in gzip",
            gzipped(&Vec::from_iter(
                format!("\u{feff}{clean}").encode_utf16().flat_map(u16::to_le_bytes),
            )),
            none,
        ),
        ("UTF-16 BE", utf16(u16::to_be_bytes), none),
        ("CRLF", clean.replace('\n', "\r\n").into(), none),
        ("no last line break", clean.trim_end().into(), none),
        ("semicolons, decimal commas", clean.replace(',', ";").replace('.', ",").into(), none),
        (
            "spaces, decimal commas",
            format!("step energy temperature\n{}", spaces.replace('.', ",")).into(),
            unit,
        ),
        (
            "quotes",
            clean
                .lines()
                .map(|line| format!("\"{}\"\n", line.replace(',', "\",\"")))
                .collect::<String>()
                .into(),
            none,
        ),
        ("comments and a title", format!("Run 7, 2026\n# a, b, c\nMy run,,\n{clean}").into(), none),
        ("a row of units", format!("step,energy,temperature\n,kJ/mol,K\n{commas}").into(), none),
        (
            "a remark under the header",
            format!("# step energy temperature\n# units: kJ/mol K\n{spaces}").into(),
            unit,
        ),
        ("R's row names", format!("\"energy\" \"temperature\"\n{spaces}").into(), unit),
        ("a rule under the header", format!("{HEADER}---,---,---\n{commas}").into(), none),
        ("no header", commas.clone().into(), numbered),
        ("a title and no header", format!("Run 7\n{spaces}").into(), numbered),
        ("blank rows", format!("\n{}\n\n", halves(&clean, "\n,,\n  \n")).into(), none),
        ("trailing commas", clean.replace('\n', ",\n").into(), none),
        ("capitals", clean.to_uppercase().into(), none),
        (
            "Fortran",
            format!("step energy temperature\n{}", fortran.collect::<String>().replace('E', "D"))
                .into(),
            unit,
        ),
        ("a repeated header", halves(&clean, &format!("\u{feff}{HEADER}")).into(), none),
    ];
    let expected = results(clean.as_bytes(), none);
    assert_eq!((expected.0.1[3], expected.1.as_str()), (400.0, ""));
    for (name, bytes, layout) in cases {
        println!("{name}");
        assert_eq!(results(&bytes, layout), expected, "{name}");
    }
    for ending in ["401,-2", "401,-20.1234,", "401,-20.1234,30", "401,-20.1234,3e"] {
        let (found, warnings) = results(format!("{clean}{ending}").as_bytes(), none);
        assert!(
            found == expected.0 && warnings.contains("run:402: the last line is cut short"),
            "{ending}: {warnings}"
        );
    }
}

#[test]
fn separators_of_thousands_are_read_where_a_fraction_makes_them_certain() {
    let tau = |separator: &str, mark: &str| {
        let (sandbox, row) = (Sandbox::new(), |row: i32| {
            format!("{row};-1{separator}{:03}{mark}25\n", row.pow(3) % 101)
        });
        sandbox.write("run", String::from_iter((0..200).map(row)));
        figures(&sandbox.tau("run", "2"))
    };
    for (separator, mark) in [(",", "."), (".", ","), (" ", "."), ("\u{202f}", ",")] {
        assert_eq!(tau(separator, mark), tau("", "."));
    }
}

#[test]
fn parquet_is_read_whoever_wrote_it() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "plain",
        (0..200).map(|row: i32| format!("{}\n", row.pow(3) % 101)).collect::<String>(),
    );
    let expected = number(&sandbox.tau("plain", None), "tau");
    for writer in ["polars", "snappy", "gzip", "lz4", "zstd"] {
        let file = data(&format!("{writer}.parquet"));
        for column in ["whole", "single"] {
            assert_eq!(number(&sandbox.tau(&file, column), "tau"), expected, "{writer}");
        }
        assert_refused(
            sandbox.try_tau(&file, "holed"),
            "row 150, column `holed`: the cell is empty",
        );
        assert_eq!(number(&sandbox.tau_of_chains(&file, "whole", "name"), "chains"), 3.0);
        let bytes = std::fs::read(file).unwrap();
        sandbox.write("cut", &bytes[..bytes.len() / 2]);
        assert_refused(sandbox.try_tau("cut", None), "cut: cannot be read as Parquet");
    }
}

#[test]
fn what_is_ambiguous_or_no_number_is_named_with_its_line() {
    let with = |line: &str| {
        let mut lines = Vec::from_iter(clean().lines().map(String::from));
        lines[9] = line.into();
        lines.join("\n")
    };
    let no_unit = clean().replace(" (kJ/mol)", "");
    let kinetic: String = (0..50).map(|row| format!("{row},{},{}\n", row % 7, 300 + row)).collect();
    let none = &Layout::default();
    let cases: &[(String, &Layout, &str)] = &[
        (
            with("9,NaN,300.5"),
            none,
            "run:10: column `energy (kJ/mol)`: `NaN` is not a finite number",
        ),
        (with("9,-inf,300.5"), none, "run:10: column `energy (kJ/mol)`: `-inf`"),
        (with("9,,300.5"), none, "run:10: column `energy (kJ/mol)`: the cell is empty"),
        (with("9,********,300.5"), none, "run:10: column"),
        (with("9,-20.5"), none, "run:10: this row has 2 fields"),
        (with("9,-20,5,300.5"), none, "run:10: this row has 4 fields"),
        (
            with("9,\"-20,5\",300.5"),
            none,
            "run:10: column `energy (kJ/mol)`: it has both decimal points and commas",
        ),
        (with("9,-20.5,-3"), none, "run:10: column `temperature`: -3 is no temperature"),
        (with("step,temperature,energy (kJ/mol)"), none, "run:10: the columns change here"),
        (with("&"), none, "run:11: a second data set"),
        (
            format!("{HEADER}0,oops,300.5\n{}", body(",")),
            none,
            "run:2: column `energy (kJ/mol)`: `oops`",
        ),
        (
            "energy\tbeta\n1,234\t1\n2,345\t1\n".into(),
            none,
            "run:2: column `energy`: the comma may be decimal or separate thousands",
        ),
        (
            "1,5\n2,25\n3,75\n".into(),
            none,
            "run:1: `1,5` may be one number with a decimal comma, or two",
        ),
        (
            "#! FIELDS energy beta\n1 1\n#! FIELDS energy d1\n2 1\n".into(),
            none,
            "run:3: the columns change here",
        ),
        (
            "energy,potential,beta\n1,2,3\n".into(),
            none,
            "`energy` or `potential` may be the potential energy",
        ),
        (
            "energy\n1.5\n\"\"\n2.5\n".into(),
            &Layout { beta: Some("1".into()), ..Layout::default() },
            "run:3: column `energy`: the cell is empty",
        ),
        ("energy,Energy,beta\n1,2,3\n".into(), none, "columns 1 and 2 are both called"),
        (no_unit.clone(), none, "give `--unit`"),
        (no_unit, &in_unit("BTU"), "unknown unit `BTU`"),
        (clean(), &in_unit("kcal/mol"), "the header has the energy in kJ/mol"),
        (clean().replace("temperature", "temperature (°C)"), none, "must be in kelvin"),
        (format!("{HEADER}{kinetic}"), none, "not an instantaneous temperature"),
        (
            clean(),
            &Layout { energy: Some("enrgy".into()), ..Layout::default() },
            "did you mean `energy (kJ/mol)`",
        ),
        (body(","), none, "there is no column `energy`"),
        (String::new(), none, "there are no rows of numbers"),
        (HEADER.into(), none, "there are no rows of numbers"),
    ];
    let sandbox = Sandbox::new();
    for (text, layout, message) in cases {
        sandbox.write("run", text);
        let file = sandbox.file("run", (*layout).clone());
        assert_refused(file.reweight(&Reweighting::default()), message);
    }
}

#[test]
fn a_damaged_file_gives_an_answer_or_an_error_that_names_it() {
    let (sandbox, mut rng) = (Sandbox::new(), Generator::seed_from_u64(1));
    const PIECES: [&str; 16] = [
        ",",
        ";",
        "\t",
        " ",
        "\n",
        "\"",
        "#",
        "(",
        ")",
        "é",
        "1e308",
        "-",
        "nan",
        "&\n",
        "@ s9 legend \"",
        "#! FIELDS",
    ];
    for _ in 0..400 {
        let mut text: Vec<char> = clean().chars().take(rng.random_range(1..400)).collect();
        for _ in 0..rng.random_range(1..6) {
            let at = rng.random_range(0..text.len());
            text.splice(at..=at, PIECES[rng.random_range(0..PIECES.len())].chars());
        }
        sandbox.write("run", String::from_iter(text));
        let file = DataFile::new(sandbox.path("run"));
        for result in [file.tau(Some("2"), true), file.reweight(&Default::default())] {
            match result {
                Ok(answer) => assert!(answer.tables[0].1.rows().len() > 0),
                Err(error) => assert_eq!(error.file, sandbox.path("run")),
            }
        }
    }
}
