//! At constant pressure, the rungs weigh U + pV.

use ladderlift::molecules::BOLTZMANN;

use crate::data_ladders::{
    BAR_NM3, Draws, GAS, KCAL, LISTED, SHAPE, assert_free_energy, assert_imported_alike,
    one_file_a_rung, reweight,
};
use crate::data_support::{assert_near, assert_refused};
use crate::support::Sandbox;

const BAR: f64 = 200.0;

/// Files whose rows are made of the step, U and pV in kJ/mol, and a kinetic energy.
fn gas(
    header: impl Fn(f64) -> String,
    row: impl Fn(usize, [f64; 3]) -> String,
) -> (Sandbox, Vec<String>) {
    let (sandbox, mut draws) = (Sandbox::new(), Draws::new());
    let files = one_file_a_rung(&sandbox, "run", header, |step, kelvin| {
        row(step, [SHAPE, GAS, SHAPE].map(|shape| draws.energy(shape, kelvin)))
    });
    (sandbox, files)
}

fn nm3(work: f64) -> f64 {
    work / (BAR * BAR_NM3)
}

fn xvg(legends: &[&str]) -> String {
    let legends =
        legends.iter().zip(0..).map(|(name, set)| format!("\n@ s{set} legend \"{name}\""));
    format!(
        "@ xaxis label \"Time (ps)\"\n@ yaxis label \"(kJ/mol), (nm^3)\"{}",
        String::from_iter(legends)
    )
}

#[test]
fn the_column_pv_of_gromacs_is_added_and_its_enthalpy_is_refused() {
    let (sandbox, files) = gas(
        |_| xvg(&["Potential", "Volume", "pV", "Enthalpy"]),
        |step, [u, pv, k]| format!("{step} {u} {} {pv} {}", nm3(pv), u + pv + k),
    );
    let flags = |more: &[&'static str]| reweight(&files, &[&LISTED, more].concat());
    let found = sandbox.json(&flags(&["--at", "300", "--average", "Volume"]));
    assert_free_energy(&found, SHAPE + GAS);
    assert_near(&found["averages"][0], ["value", "error"], nm3(GAS * BOLTZMANN * 300.0));
    assert_eq!(
        sandbox.json(&flags(&["--pressure", "200"]))["states"],
        sandbox.json(&flags(&[]))["states"]
    );
    assert_refused(&sandbox, &flags(&["--pressure", "1"]), "at the pressure given");
    assert_refused(&sandbox, &flags(&["--energy", "Enthalpy"]), "holds the kinetic energy");
    assert_imported_alike(&sandbox, "run?, temperatures: [300, 350, 410, 480]", &found);
    // The imported energy is whole, though a volume stands beside it.
    let again = sandbox.json(&["reweight", "own/run/samples.parquet"]);
    assert_near(&again["states"][3], ["free_energy", "error"], (SHAPE + GAS) * 1.6f64.ln());
}

#[test]
fn a_volume_that_varies_needs_a_pressure_in_any_unit() {
    let header = "#\"Step\",\"Potential Energy (kJ/mole)\",\"Box Volume (nm^3)\"";
    let (sandbox, files) =
        gas(|_| header.into(), |step, [u, pv, _]| format!("{step},{u},{}", nm3(pv)));
    let flags = |more: &[&'static str]| reweight(&files, &[&LISTED, more].concat());
    assert_refused(&sandbox, &flags(&[]), "give the barostat's `--pressure`");
    assert_refused(&sandbox, &[&["predict"], &flags(&[])[1..]].concat(), "`--pressure`");
    assert_refused(&sandbox, &flags(&["--pressure", "200 psi"]), "is no pressure");
    for pressure in ["200", "20MPa", "197.3847 atm", "2e7 Pa"] {
        assert_free_energy(&sandbox.json(&flags(&["--pressure", pressure])), SHAPE + GAS);
    }
    let found = sandbox.json(&flags(&["--pressure", "200"]));
    assert_imported_alike(
        &sandbox,
        "run?, temperatures: [300, 350, 410, 480], pressure: 200",
        &found,
    );
    assert_free_energy(&sandbox.json(&flags(&["--pressure", "0"])), SHAPE);
}

#[test]
fn every_sign_of_a_barostat_is_heeded() {
    let with_pressure = [&LISTED[..], &["--pressure", "200"]].concat();
    let (sandbox, files) =
        gas(|_| "energy (kJ/mol),volume".into(), |_, [u, pv, _]| format!("{u},{}", 1e3 * nm3(pv)));
    assert_refused(&sandbox, &reweight(&files, &with_pressure), "give `--volume-unit`");
    let in_angstrom = [&with_pressure[..], &["--volume-unit", "A^3"]].concat();
    assert_free_energy(&sandbox.json(&reweight(&files, &in_angstrom)), SHAPE + GAS);

    let edges = |_| xvg(&["Potential", "Box-X", "Box-Y", "Box-Z"]).replace("nm^3", "nm");
    let (sandbox, files) = gas(edges, |step, [u, pv, _]| format!("{step} {u} 2.0 0.5 {}", nm3(pv)));
    assert_free_energy(&sandbox.json(&reweight(&files, &with_pressure)), SHAPE + GAS);
    for (legend, sign) in [("Density", "`Density` varies"), ("Enthalpy", "had a barostat")] {
        let (sandbox, files) =
            gas(|_| xvg(&["Potential", legend]), |step, [u, pv, _]| format!("{step} {u} {pv}"));
        assert_refused(&sandbox, &reweight(&files, &LISTED), sign);
    }
    let (sandbox, files) =
        gas(|_| xvg(&["Potential", "Volume"]), |step, [u, ..]| format!("{step} {u} 8.0"));
    assert_free_energy(&sandbox.json(&reweight(&files, &LISTED)), SHAPE);
    assert_refused(&sandbox, &reweight(&files, &with_pressure), "never changes");
    sandbox.write(
        "run0",
        std::fs::read_to_string(sandbox.path("run0")).unwrap().replace(" 8.0\n", " 7.0\n"),
    );
    assert_refused(&sandbox, &reweight(&files, &LISTED), "a fixed `Volume` of its own");
}

#[test]
fn a_total_energy_is_refused_under_any_name() {
    let (sandbox, files) =
        gas(|_| "H,U,Kinetic Energy".into(), |_, [u, _, k]| format!("{},{u},{k}", u + k));
    let flags = |energy| {
        reweight(&files, &[&LISTED[..], &["--unit", "kJ/mol", "--energy", energy]].concat())
    };
    assert_refused(&sandbox, &flags("H"), "`H` holds the kinetic energy");
    assert_free_energy(&sandbox.json(&flags("U")), SHAPE);
}

#[test]
fn lammps_gives_its_pressure_and_temperature_in_every_style_of_units() {
    let joule = 6.022_140_76e20;
    // Each with its energy in kJ/mol, its volume in nm³ and its pressure in bar.
    for (style, energy, volume, pressure) in [
        ("real", KCAL, 1e-3, 1.01325),
        ("metal", 96.485_332, 1e-3, 1.0),
        ("electron", 2625.4996, 0.052_917_721f64.powi(3), 1e-5),
        ("si", joule, 1e27, 1e-5),
        ("cgs", 1e-7 * joule, 1e21, 1e-6),
        ("micro", 1e-15 * joule, 1e9, 1e-2),
        ("nano", 1e-21 * joule, 1.0, 10.0),
    ] {
        let header = |kelvin| {
            let target = BAR / pressure;
            format!(
                "LAMMPS (22 Jul 2025)\nunits {style}\nfix old all npt temp 9 9 1 iso 5 5 1\nunfix old\n\
                fix 1 all npt temp $T $T 1 iso $P $P 9\nfix 1 all npt temp {kelvin} {kelvin} 1 iso {target} {target} 9\n\
                run 1500\nStep PotEng Volume"
            )
        };
        let (sandbox, files) = gas(header, |step, [u, pv, _]| {
            format!("{step} {:e} {:e}", u / energy, nm3(pv) / volume)
        });
        assert_free_energy(&sandbox.json(&reweight(&files, &[])), SHAPE + GAS);
        assert_refused(
            &sandbox,
            &reweight(&files, &["--pressure", "1"]),
            "the log's barostat is at",
        );
        assert_refused(
            &sandbox,
            &reweight(&files, &["--temperatures", "300,350,400,480"]),
            "300,350,410,480",
        );
        sandbox.edit(
            "run2",
            "fix 1 all npt temp 410 410 1 iso ",
            "fix 1 all npt temp 410 410 1 x 1 1 1 z ",
        );
        assert_refused(&sandbox, &reweight(&files, &[]), "more than one pressure");
    }
}

#[test]
fn namd_and_amber_give_their_pressure_and_temperature() {
    let namd = |kelvin| {
        format!(
            "Info: NAMD 3.0\nInfo: LANGEVIN TEMPERATURE   {kelvin}\nInfo: LANGEVIN PISTON PRESSURE CONTROL ACTIVE\n\
            Info:        TARGET PRESSURE IS {BAR} BAR\nETITLE: TS TOTAL POTENTIAL VOLUME"
        )
    };
    let (sandbox, files) = gas(namd, |step, [u, pv, k]| {
        format!("ENERGY: {step} {} {} {}", (u + k) / KCAL, u / KCAL, 1e3 * nm3(pv))
    });
    assert_free_energy(&sandbox.json(&reweight(&files, &[])), SHAPE + GAS);
    assert_refused(&sandbox, &reweight(&files, &["--energy", "TOTAL"]), "holds the kinetic energy");
    sandbox.edit("run1", "IS 200", "IS 1");
    assert_refused(&sandbox, &reweight(&files, &[]), "run1: its barostat is not that of run0");

    let amber = |kelvin| {
        format!(
            " temp0=1.0, pres0=7.0,\n   2.  CONTROL  DATA  FOR  THE  RUN\n     nmropt  =       0\n\
            \x20    temp0   = {kelvin:.5}, tempi   =   0.00000\n     pres0   = {BAR:.5}, comp    =  44.60000\n   4.  RESULTS"
        )
    };
    let block = |step: usize, [u, pv, k]: [f64; 3]| {
        let [u, k, volume] = [u / KCAL, k / KCAL, 1e3 * nm3(pv)];
        format!(
            " NSTEP = {step:8}   TIME(PS) = {step:8}.000  TEMP(K) = {:8.2}  PRESS =     0.0\n \
            Etot   = {:14.4}  EKtot   = {k:14.4}  EPtot      = {u:14.4}\n \
            1-4 NB =  1.0  1-4 EEL = -2.0  VOLUME     = {volume:14.4}\n ----------\n",
            30.0 * k,
            u + k
        )
    };
    let (sandbox, files) = gas(amber, block);
    let found = sandbox.json(&reweight(&files, &[]));
    assert_free_energy(&found, SHAPE + GAS);
    assert_imported_alike(&sandbox, "run?", &found);
}
