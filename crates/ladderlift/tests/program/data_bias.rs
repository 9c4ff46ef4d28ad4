//! PLUMED's biases are taken out, or refused.
//!
//! The potential energy holds 50x², so that ⟨x²⟩ = kT/100.

use ladderlift::molecules::BOLTZMANN;

use crate::data_ladders::{
    Draws, LISTED, ROWS, SHAPE, assert_free_energy, assert_imported_alike, one_file_a_rung,
    reweight,
};
use crate::data_support::{assert_near, assert_refused, number};
use crate::support::Sandbox;

/// Runs under the bias −a·x², where `flattening` gives a from the share of the time and the temperature.
///
/// The `fields` are made of that bias, that share and the temperature.
fn biased(
    names: &str,
    flattening: impl Fn(f64, f64) -> f64,
    fields: impl Fn(f64, f64, f64) -> String,
) -> (Sandbox, Vec<String>) {
    let (sandbox, mut draws) = (Sandbox::new(), Draws::new());
    let header = |_| format!("#! FIELDS time x square energy {names}");
    let files = one_file_a_rung(&sandbox, "COLVAR.", header, |step, kelvin| {
        let share = step as f64 / ROWS as f64;
        let a = flattening(share, kelvin);
        let x = draws.position(100.0 - 2.0 * a, kelvin);
        let energy = draws.energy(SHAPE - 0.5, kelvin) + 50.0 * x * x;
        format!("{step} {x:.6} {:.6} {energy:.6} {}", x * x, fields(-a * x * x, share, kelvin))
    });
    (sandbox, files)
}

fn asked<'a>(files: &'a [String], more: &[&'a str]) -> Vec<&'a str> {
    reweight(
        files,
        &[&LISTED[..], &["--unit", "kJ/mol", "--at", "300", "--average", "square"], more].concat(),
    )
}

#[track_caller]
fn assert_unbiased((sandbox, files): &(Sandbox, Vec<String>), more: &[&str]) {
    let found = sandbox.json(&asked(files, more));
    assert_free_energy(&found, SHAPE);
    assert_near(&found["averages"][0], ["value", "error"], BOLTZMANN * 3.0);
    assert_near(&found["at"][0], ["mean_energy", "mean_energy_error"], SHAPE * BOLTZMANN * 300.0);
}

/// Rows that spread as the bias grows are not called reliable, but their weighted means are right.
#[track_caller]
fn assert_right((sandbox, files): &(Sandbox, Vec<String>)) {
    let found = sandbox.json(&asked(files, &[]));
    let (average, exact) = (&found["averages"][0], BOLTZMANN * 3.0);
    let error = number(average, "error");
    assert!(
        (number(average, "value") - exact).abs() < 4.0 * error && error < 0.1 * exact,
        "{found}"
    );
}

#[test]
fn fixed_biases_are_taken_out_together() {
    let one = biased("metad.bias", |_, _| 37.5, |bias, _, _| format!("{}", 20.0 + bias));
    assert_unbiased(&one, &[]);
    let (sandbox, files) = &one;
    let found = sandbox.json(&asked(files, &["--profile", "x", "--bins", "5", "--range=-0.5,0.5"]));
    // The last bin is from 0.3 to 0.5, where the deviation of x is 0.15794.
    assert_near(&found["profile"][4], ["free_energy", "error"], -(0.027_976f64 / 0.2).ln());
    assert_imported_alike(
        sandbox,
        "COLVAR.?, unit: kJ/mol, temperatures: [300, 350, 410, 480]",
        &found,
    );

    let parts = |bias: f64, _, _| format!("{} {} 0.0 {bias}", 1.2 * bias, -0.2 * bias);
    assert_unbiased(&biased("ext.bias uwall.bias lwall.bias ext.x_bias", |_, _| 37.5, parts), &[]);
}

#[test]
fn a_bias_of_each_rungs_own_is_taken_out() {
    let own = biased(
        "metad.bias",
        |_, kelvin| 40.0 - 0.2 * (kelvin - 300.0),
        |bias, _, kelvin| format!("{}", bias + 0.1 * kelvin),
    );
    assert_unbiased(&own, &[]);
    let (sandbox, files) = &own;
    let as_windows = reweight(files, &["--temperatures", "300,300,300,300", "--unit", "kJ/mol"]);
    assert_refused(sandbox, &as_windows, "umbrella sampling");
}

#[test]
fn a_bias_that_grows_needs_its_offset() {
    let growing = |share: f64, _| 40.0 * share.sqrt();
    // The offset c(t) makes the mean of exp(β·rbias) 1.
    let offset =
        |share: f64, kelvin: f64| 0.5 * BOLTZMANN * kelvin * (1.0 - 0.8 * share.sqrt()).ln();
    let height = |share: f64| 30.0 * share.sqrt();
    let raw = |bias: f64, share: f64| bias + height(share);
    let with_rbias =
        |bias, share, kelvin| format!("{} {}", raw(bias, share), bias - offset(share, kelvin));
    assert_right(&biased("metad.bias metad.rbias", growing, with_rbias));
    let rising = |bias, share, _| format!("{} {bias}", raw(bias, share));
    assert_unbiased(&biased("metad.bias metad.rbias", |_, _| 37.5, rising), &[]);
    let with_rct = |bias, share, kelvin| {
        format!("{} {}", raw(bias, share), height(share) + offset(share, kelvin))
    };
    assert_right(&biased("metad.bias metad.rct", growing, with_rct));
    let opes = |bias: f64, share: f64, kelvin| {
        format!("{} {share} {}", bias - offset(share, kelvin), 1.0 + share)
    };
    assert_right(&biased("opes.bias opes.rct opes.neff", growing, opes));

    let (sandbox, files) =
        biased("metad.bias", growing, |bias, share, _| raw(bias, share).to_string());
    assert_refused(&sandbox, &asked(&files, &[]), "`metad.bias` changes in time");
    // Its mean need not drift, and its coordinate need not be logged.
    let level = |bias: f64, share: f64, kelvin: f64| {
        let a = growing(share, kelvin);
        (bias + a * BOLTZMANN * kelvin / (100.0 - 2.0 * a)).to_string()
    };
    let (sandbox, files) = biased("metad.bias", growing, level);
    assert_refused(&sandbox, &asked(&files, &[]), "changes in time");
    let (sandbox, files) = biased(
        "other.bias",
        |_, _| 0.0,
        |_, share, _| (height(share) + (1e4 * share).sin()).to_string(),
    );
    assert_refused(&sandbox, &asked(&files, &[]), "changes in time");
}

#[test]
fn a_bias_that_is_not_plumeds_needs_a_word() {
    let plain = biased("bias", |_, _| 37.5, |bias, _, _| bias.to_string());
    assert_refused(&plain.0, &asked(&plain.1, &[]), "give `--bias bias`");
    assert_unbiased(&plain, &["--bias", "bias"]);
    assert_unbiased(
        &biased("bias", |_, _| 0.0, |_, share, _| (1e4 * share).sin().to_string()),
        &["--bias", "none"],
    );
}
