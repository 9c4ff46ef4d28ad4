//! A file's times: their unit, their spacing, and restarts.

use crate::support::*;

/// A file `x` of these rows of one series, at these times.
fn timed(rows: impl IntoIterator<Item = (f64, usize)>) -> Sandbox {
    let (sandbox, values) = (Sandbox::new(), ar1(0.6, 4000));
    let rows = rows.into_iter().map(|(time, row)| format!("{time} {}\n", values[row]));
    sandbox.write("x", format!("time (ns) x\n{}", String::from_iter(rows)));
    sandbox
}

fn tau(rows: impl IntoIterator<Item = usize>) -> Found {
    timed(rows.into_iter().map(|row| (0.25 * row as f64, row))).tau("x", None)
}

#[test]
fn tau_is_also_given_in_the_unit_of_the_time_however_that_is_rounded() {
    let rounded = timed((0..2000).map(|row| ((2.5 * row as f64).round() / 10.0, row)));
    for found in [tau(0..2000), rounded.tau("x", None)] {
        assert!(
            (number(&found, "tau_time") / number(&found, "tau") - 0.25).abs() < 1e-4,
            "{found:?}"
        );
        assert!(word(&found, "time_unit") == "ns" && is_reliable(&found));
        assert_warned(&found, "");
    }
}

#[test]
fn rows_that_a_restart_repeats_count_once() {
    let clean = figures(&tau(0..2000));
    for (stretches, warning) in [
        ([0..1001, 1000..2000, 0..0], "replace the row that"),
        ([0..700, 500..1800, 1200..2000], "replace the 800 rows"),
        ([0..700, 0..2000, 0..0], "replace the 700 rows"),
        ([0..500, 1000..2000, 500..1000], "put in its order"),
    ] {
        let found = tau(stretches.into_iter().flatten());
        assert_eq!(figures(&found), clean, "{warning}");
        assert_warned(&found, warning);
    }
}

#[test]
fn a_second_run_from_time_zero_loses_no_row_and_a_stray_time_is_an_error() {
    let found = timed((0..2000).map(|row| ((row % 1000) as f64, row))).tau("x", None);
    assert_eq!(figures(&found), figures(&tau(0..2000)));
    assert_warned(&found, "goes back at line 1002 to its start");
    let stray = timed((0..2000).map(|row| (if row == 1500 { 150.0 } else { row as f64 }, row)));
    assert_refused(stray.try_tau("x", None), "x:1502: column `time (ns)`: 150 is out of line");
}

#[test]
fn a_row_that_a_kill_cut_short_is_dropped_wherever_it_ends() {
    let (sandbox, clean) = (Sandbox::new(), std::fs::read_to_string(input("clean.csv")).unwrap());
    let expected = figures(&sandbox.tau(&input("clean.csv"), None));
    let [from, killed] = ["\n480,", "\n500,"].map(|row| clean.find(row).unwrap() + 1);
    for (length, between) in
        [(2, "step,energy\n"), (2, "\nstep,energy\n"), (9, "step,energy\n"), (9, "\0\0\0")]
    {
        sandbox.write("x", format!("{}{between}{}", &clean[..killed + length], &clean[from..]));
        let found = sandbox.tau("x", None);
        assert_eq!(figures(&found), expected, "{between}");
        assert_warned(&found, "x:502: ");
    }
}

#[test]
fn a_change_of_spacing_is_named_and_a_single_gap_is_harmless() {
    let sandbox = Sandbox::new();
    let found = sandbox.tau(&input("stride-changes.xvg"), None);
    assert!(!is_reliable(&found) && number(&found, "tau_time").is_nan());
    assert_warned(&found, "changes from 0.5 to 2.5 at line 405");

    let slightly = tau((0..400).map(|row| 4 * row).chain((320..800).map(|row| 5 * row)));
    assert!(!is_reliable(&slightly));
    assert_warned(&slightly, "changes from 1 to 1.25 at line 403");
    let gap = tau((0..1000).chain(1500..2500));
    assert!(is_reliable(&gap));
    assert_warned(&gap, "at line 1002, for too few rows to matter");
}
