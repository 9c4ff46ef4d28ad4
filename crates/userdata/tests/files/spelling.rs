//! Units, groups of digits, stray zeros and rounded times change nothing.

use crate::support::*;

#[test]
fn a_row_of_dashes_grouped_steps_and_zeros_after_a_word_lose_no_row() {
    let (sandbox, values) = (Sandbox::new(), ar1(0.6, 600));
    let tau = |header: &str, row: &dyn Fn(usize, f64) -> String| {
        let rows = values.iter().zip(0..).map(|(&x, at)| row(100 * at, x) + "\n");
        sandbox.write("x", format!("{header}\n{}", String::from_iter(rows)));
        let found = sandbox.tau("x", "rg");
        assert_warned(&found, "");
        (figures(&found), number(&found, "tau_time"))
    };
    let plain = |step, x| format!("{step},{x},folded state");
    let clean = tau("step,rg,label", &plain);
    for units in ["-,-,", "-,nm,", ",nm,-"] {
        assert_eq!(tau(&format!("step,rg,label\n{units}"), &plain), clean, "{units}");
    }
    for space in ['\u{a0}', '\u{202f}', ' ', '\''] {
        let row = |step: usize, x: f64| match step {
            ..1000 => format!("{step};{x};folded state"),
            _ => format!("{}{space}{:03};{x};folded state", step / 1000, step % 1000),
        };
        assert_eq!(
            tau("step;rg;label", &|step, x| row(step, x).replace('.', ",")),
            clean,
            "{space}"
        );
    }
    assert_eq!(
        tau("step,rg,label", &|step, x| plain(step, x) + if step % 700 == 0 { "\0" } else { "" }),
        clean
    );
    assert_eq!(tau("step,label,rg", &|step, x| format!("{step},folded\0\0\0,{x}")), clean);
    sandbox.write("x", "#! FIELDS\n0 1.25\n1 2.5\n");
    assert_refused(sandbox.try_tau("x", "2"), "x:1: `#! FIELDS` names no columns");
}

#[test]
fn times_that_are_only_rounded_are_evenly_spaced_and_walkers_are_not() {
    let (sandbox, values) = (Sandbox::new(), ar1(0.8, 10_000));
    let tau = |time: &dyn Fn(f64) -> String, place: fn(usize) -> usize| {
        let rows = (0..10_000).map(|row| format!("{} {}\n", time(row as f64), values[place(row)]));
        sandbox.write("x", format!("# time x\n{}", String::from_iter(rows)));
        sandbox.tau("x", "x")
    };
    for start in [99_000.0, 99_900.0, 250_000.0, 2_000_000.0] {
        let found = tau(&|row| format!("{:.5e}", start + 0.2 * row), |row| row);
        assert_near(&found, ["tau", "tau_error"], 9.0);
        assert!(
            (number(&found, "tau_time") / number(&found, "tau") - 0.2).abs() < 2e-3,
            "{found:?}"
        );
    }
    assert_near(&tau(&|row| format!("{:.2}", 0.004 * row), |row| row), ["tau", "tau_error"], 9.0);
    let walkers = tau(&|row| format!("{}", 250_000.0 + ((row + 2.0) / 5.0).floor()), |row| {
        row % 5 * 2000 + row / 5
    });
    assert_warned(&walkers, "with `--chain`");
    let changed = tau(
        &|row| format!("{:.5e}", 250_000.0 + 0.2 * row + 0.3 * (row - 5000.0).max(0.0)),
        |row| row,
    );
    assert!(!is_reliable(&changed));
}

#[test]
fn a_unit_of_angles_gives_the_period_to_values_that_cross_the_cut() {
    let (sandbox, noise) = (Sandbox::new(), ar1(0.5, 4000));
    let tau = |header: &str, angle: &dyn Fn(usize) -> f64| {
        sandbox.write(
            "x",
            format!(
                "{header}\n{}",
                String::from_iter((0..4000).map(|row| format!("{}\n", angle(row))))
            ),
        );
        sandbox.tau("x", None)
    };
    // The wells at ±130° lie on both sides of the cut.
    let wells = |row: usize| noise[row].signum() * 130.0 + noise[3999 - row];
    for (header, turn) in [
        ("phi (degrees)", 360.0),
        ("phi [°]", 360.0),
        ("phi_deg", 360.0),
        ("phi (rad)", std::f64::consts::TAU),
    ] {
        let found = tau(header, &|row| wells(row) * turn / 360.0);
        assert!(
            0.5 * turn - number(&found, "mean").abs() < 4.0 * number(&found, "mean_error"),
            "{found:?}"
        );
    }
    for spread in [10.0, 100.0] {
        let found = tau("angle (degrees)", &|row| 109.0 + spread * noise[row]);
        assert!(number(&found, "period").is_nan());
    }
}

#[test]
fn blank_lines_that_may_be_missing_values_are_refused() {
    let (sandbox, values) = (Sandbox::new(), ar1(0.6, 600));
    let write = |every: usize| {
        let row =
            |(x, row): (&f64, usize)| format!("{x}\n{}", if row % every == 0 { "\n" } else { "" });
        sandbox.write("x", String::from_iter(values.iter().zip(1..).map(row)));
    };
    write(1000);
    let clean = figures(&sandbox.tau("x", None));
    for every in [1, 200] {
        write(every);
        assert_eq!(figures(&sandbox.tau("x", None)), clean);
    }
    write(3);
    assert_refused(sandbox.try_tau("x", None), "x:5: 199 rows follow a blank line");
}
