//! Logs, binary files and long files give the series that they hold.

use std::fs;

use crate::support::*;

fn clean() -> Found {
    Sandbox::new().tau(&input("clean.csv"), None)
}

fn text(name: &str) -> String {
    fs::read_to_string(input(name)).unwrap()
}

#[test]
fn each_small_file_gives_the_clean_series() {
    let clean = clean();
    assert!(
        (number(&clean, "tau") - 4.05).abs() < 0.005
            && (number(&clean, "mean") + 50.107).abs() < 5e-4
    );
    for (name, column, warning) in [
        ("vector.colvars.traj", "energy", ""),
        (
            "restarted.xvg",
            "Potential",
            "at line 670, as after a restart; the later rows replace the 166 rows",
        ),
        ("killed-then-appended.xvg", "Potential", "xvg:504: this row is cut short"),
        ("zeros-after-a-crash.xvg", "Potential", "xvg:1004: zero bytes"),
        ("energy.xvg.bz2", "Potential", ""),
        ("energy.xvg.xz", "Potential", ""),
        ("energy.npy", "1", ""),
        ("with-prints.txt", "Potential Energy", "txt:253: 5 lines of text"),
        ("log.lammps", "PotEng", "run 2 of 2 is read"),
        ("namd.log", "POTENTIAL", ""),
    ] {
        let found = Sandbox::new().tau(&input(name), column);
        assert_eq!(figures(&found), figures(&clean), "{name}");
        assert_warned(&found, warning);
        assert_eq!(word(&found, "unit") == "kcal/mol", name.contains("log"), "{name}");
    }
}

#[test]
fn the_parts_of_a_vector_are_columns_and_names_must_match_the_fields() {
    let sandbox = Sandbox::new();
    let mean = |file: &str, column| number(&sandbox.tau(file, column), "mean");
    // Colvars wrote the vector from atom 1 to atom 2, and the height of 1 above 2.
    let colvars = written("colvars.traj.zst");
    assert_eq!(mean(&colvars, "axis[3]"), -mean(&colvars, "height"));
    assert!((mean(&colvars, "axis_1") - 10.0).abs() < 0.2);

    let plain = text("vector.colvars.traj");
    let tight = plain.replace(" , ", ",").replace("( ", "(").replace(" )", ")");
    let listed = plain.replace(" ,", "").replace('(', "[").replace(')', "]");
    let commas = tight.replace("  ", " ").replace("# ", "").replace(' ', ",");
    for other in [tight, listed, commas] {
        sandbox.write("v", other);
        for column in ["energy", "axis[2]"] {
            assert_eq!(mean("v", column), mean(&input("vector.colvars.traj"), column));
        }
    }
    sandbox
        .write("v", text("clean.csv").replace('-', "(").replace('\n', ")\n").replacen(')', "", 1));
    assert_refused(sandbox.try_tau("v", None), "`(50.0000)` is not a finite number");
    sandbox.write("v", plain.replace("axis", "axis other"));
    assert_refused(sandbox.try_tau("v", "energy"), "no header names the 5 columns");
    sandbox.write("v", format!("@ s1 legend \"Pressure\"\n{}", text("replica0.xvg")));
    assert_refused(sandbox.try_tau("v", "Potential"), "v:5: this row has 2 fields");
}

/// `clean.csv`, with a `delimiter`, and a `line` after every so many rows.
fn interrupted(delimiter: &str, line: &str, every: usize) -> Sandbox {
    let (sandbox, clean) = (Sandbox::new(), text("clean.csv").replace(',', delimiter));
    let lines = clean.lines().zip(0..).map(|(row, at)| match at % every {
        50 => format!("{row}\n{line}\n"),
        _ => format!("{row}\n"),
    });
    sandbox.write("x", String::from_iter(lines));
    sandbox
}

#[test]
fn messages_are_skipped_and_counted_but_damaged_rows_are_not() {
    let clean = figures(&clean());
    for delimiter in [",", " ", "\t"] {
        for message in [
            "Done",
            "Saved checkpoint",
            "Saved a checkpoint, at step 500",
            "Step 500",
            "acceptance 0.43",
            "Energy: -50.5",
            "500 steps are done",
            "2026-12-24 12:00:01,123 INFO saved",
            "[rank 0] 50% done",
            "--------",
            "WARNING: Bond atom missing (src/domain.cpp:777)",
        ] {
            let found = interrupted(delimiter, message, 100).tau("x", None);
            assert_eq!(figures(&found), clean, "{message}");
            assert_warned(&found, "x:52: 10 lines of text");
        }
        for damaged in [
            "49.5",
            "49.5|-5O.1",
            "49.5|oops",
            "49.5|-50.1|7",
            "x49.5|-50.1",
            "49.5|-50.1Saved it",
            "time|volume",
        ] {
            let sandbox = interrupted(delimiter, &damaged.replace('|', delimiter), 1000);
            assert_refused(sandbox.try_tau("x", None), "x:52: ");
        }
    }
}

#[test]
fn a_long_file_is_read_whole_and_its_lines_are_counted() {
    let (sandbox, values) = (Sandbox::new(), ar1(0.5, 250_000));
    let mut lines =
        Vec::from_iter(values.iter().zip(0..).map(|(x, step)| format!("{step},{x},{}", step % 7)));
    let mut tau = |edit: (usize, &str)| {
        lines.insert(edit.0, edit.1.into());
        sandbox.write("x", lines.join("\r\n") + "\r\n");
        sandbox.try_tau("x", "x")
    };
    let whole = tau((0, "step,x,other")).unwrap();
    let mean = values.iter().sum::<f64>() / 250_000.0;
    assert!(
        number(&whole, "samples") == 250_000.0 && (number(&whole, "mean") - mean).abs() < 1e-12
    );
    assert_warned(&tau((200_000, "Saved a checkpoint")).unwrap(), "x:200001: 1 line of text");
    assert_refused(tau((150_000, "149998.5,oops,1")), "x:150001: column `x`: `oops`");
    assert_refused(tau((100_000, "1,2")), "x:100001: this row has 2 fields");
}

#[test]
fn a_log_loses_its_minimisation_and_its_equilibration_but_not_its_restart() {
    let (sandbox, clean) = (Sandbox::new(), figures(&clean()));
    let (lammps, namd) = (text("log.lammps"), text("namd.log"));
    let warm_up = "Step Temp PotEng\n0 900 7.5\n500 600 -20.5\n1000 300 -40.5\nLoop time of 1\nfix 1 all nvt\nrun 1";
    let shake = "SHAKE stats (type/ave/delta/count) on step 1010\n  1 0.97 1e-6\n  2 109.4 2e-4 64\n    1010 ";
    // The first log is killed within a row, and the second goes on from an earlier step.
    let restarted = |log: &str, from: &str, killed: &str, start: &str| {
        let [from, killed] = [from, killed].map(|row| log.find(row).unwrap());
        format!("{}{start}{}", &log[..killed + 16], &log[from..])
    };
    let again =
        "LAMMPS (29 Aug 2024)\nunits real\nread_restart a\nfix 1 all nvt\nStep Temp PotEng\n";
    let minimised = "TCL: Minimizing for 9 steps\nENERGY: 0 1.0 9e9\nENERGY: 1 1.0 7.0\nTCL: Running for 9 steps\nETITLE";
    for (log, column) in [
        (lammps.replace("run 10000", warm_up), "PotEng"),
        (lammps.replacen("    1010 ", shake, 1), "PotEng"),
        (
            lammps.replace("run 10000", "fix 2 all print 9 a").replacen(
                "    1010 ",
                "9 -3.5\n 1010 ",
                1,
            ),
            "PotEng",
        ),
        (restarted(&lammps, "    5000 ", "    6000 ", again), "PotEng"),
        (namd.replacen("ETITLE", minimised, 1), "POTENTIAL"),
        (restarted(&namd, "ENERGY:   50100", "ENERGY:   60000", "Info: NAMD 3.0\n"), "POTENTIAL"),
        (format!("{namd}ENERGY: 100000 12.5"), "POTENTIAL"),
    ] {
        sandbox.write("log", &log);
        assert_eq!(figures(&sandbox.tau("log", column)), clean, "{}", &log[..400]);
    }
    sandbox.write("log", namd.replace("-49.1768", "-49.1x68"));
    assert_refused(sandbox.try_tau("log", "POTENTIAL"), "log:8: column `POTENTIAL`");
}

#[test]
fn numpy_and_parquet_keep_their_signs_their_axes_and_their_order() {
    let (sandbox, series) =
        (Sandbox::new(), (0..240).map(|row: u32| (row / 120, row.pow(3) % 101)));
    sandbox.write("plain", String::from_iter(series.map(|(chain, x)| format!("{chain} {x}\n"))));
    let (one, two) = (sandbox.tau("plain", "2"), sandbox.tau_of_chains("plain", "2", "1"));
    for (name, column, expected, scale, offset) in [
        ("big-endian.npy", "1", &one, 1.0, -200.0),
        ("half.npy", "1", &one, 1.0, 0.0),
        ("rows.npy", "2", &one, 1.0, 0.0),
        ("fortran.npy", "2", &one, 1.0, 0.0),
        ("transposed.npy", "2", &one, 1.0, 0.0),
        ("records.npy", "x", &one, 1.0, 0.0),
        ("brotli.parquet", "x", &two, 1.0, 150.0),
        ("brotli.parquet", "u32", &two, 1.0, 2f64.powi(31) - 50.0),
        ("brotli.parquet", "u64", &two, 2f64.powi(40), 2f64.powi(63)),
        ("partitioned", "x", &two, 1.0, 150.0),
    ] {
        let found = sandbox.tau(&written(name), column);
        let mean = (number(&found, "mean") - offset) / scale;
        assert!((mean - number(expected, "mean")).abs() < 1e-5, "{name}: {found:?}");
        assert!(
            (number(&found, "tau") - number(expected, "tau")).abs() < 1e-9,
            "{name}: {found:?}"
        );
    }
    let bytes = fs::read(written("rows.npy")).unwrap();
    for length in (6..bytes.len()).step_by(61) {
        sandbox.write("cut", &bytes[..length]);
        assert_refused(sandbox.try_tau("cut", None), "cut: cannot be read as a NumPy array");
    }
    assert_refused(sandbox.try_tau(&written("complex.npy"), None), "`<c16` is no real number");
}

#[test]
fn a_format_that_is_not_read_is_named_with_its_converter() {
    let (sandbox, archive) = (Sandbox::new(), fs::read(written("arrays.npz")).unwrap());
    let packed = fs::read(input("energy.xvg.xz")).unwrap();
    for (bytes, name, advice) in [
        (&b"\xff\xff\x26\xfd\0\0\0\x05"[..], ".edr", "gmx energy"),
        (b"CDF\x02\0\0\0\x01", "NetCDF", "ncdump"),
        (b"\x89HDF\r\n\x1a\n\0\0", "HDF5", "h5py"),
        (b"\x54\0\0\0CORD\0\0", "DCD", "plumed driver"),
        (b"   Energies (kJ/mol)\n  Bond  Potential\n 1.5 2.5\n", "GROMACS log", "gmx energy"),
        (b"\x01\x02\x03\0\x05\0\0\0\x07", "unknown format", "CSV"),
        (b"x\0\n\x001\0\n\x002\0\n\0", "UTF-16 without a byte-order mark", "UTF-8"),
        (b"\n\0x\0\n\x001\0\n\0", "UTF-16 without a byte-order mark", "UTF-8"),
        (b"\0x\0\n\x001\0\n\x002", "UTF-16 without a byte-order mark", "UTF-8"),
        (b"\xff\xfe\0\x001\0\0\0\n\0\0\0", "unknown format", "UTF-8"),
        (&archive, ".npz", "unzip"),
        (&packed[..2000], "xz", "not a whole"),
    ] {
        sandbox.write("x", bytes);
        assert_refused(sandbox.try_tau("x", None), name);
        assert_refused(sandbox.try_tau("x", None), advice);
    }
}
