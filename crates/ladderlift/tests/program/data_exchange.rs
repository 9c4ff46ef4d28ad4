//! The logs of replica exchange and tempering, as GROMACS, OpenMM, LAMMPS, AMBER and CP2K write them.

use ladderlift::molecules::BOLTZMANN;

use crate::data_ladders::{
    BAR_NM3, Draws, GAS, KCAL, KELVIN, LISTED, ROWS, SHAPE, assert_free_energy,
    assert_imported_alike, one_file_a_rung, reweight,
};
use crate::data_support::{
    ar1, assert_near, assert_refused, assert_warned, figures, import, number,
};
use crate::support::Sandbox;

fn joined(values: impl IntoIterator<Item: ToString>, between: &str) -> String {
    Vec::from_iter(values.into_iter().map(|value| value.to_string())).join(between)
}

#[test]
fn the_legends_of_dhdl_give_the_ladder_and_must_be_of_temperatures_alone() {
    let (sandbox, mut draws) = (Sandbox::new(), Draws::new());
    let rows = draws.swaps().into_iter().zip(0..);
    let rows = rows.map(|([state, ..], time)| {
        format!("{time}.0 {state} {} 0 0 0 0\n", draws.energy(SHAPE, KELVIN[state]))
    });
    let rows = String::from_iter(rows);
    let write = |energy: &str, lambda: fn(usize) -> String| {
        let legend = |state| {
            format!(
                "@ s{} legend \"\\xD\\f{{}}H \\xl\\f{{}} to {}T = {} (K)\"\n",
                state + 2,
                lambda(state),
                KELVIN[state]
            )
        };
        let start = format!(
            "@ xaxis label \"Time (ps)\"\n@ s0 legend \"Thermodynamic state\"\n@ s1 legend \"{energy} (kJ/mol)\"\n"
        );
        sandbox.write("dhdl.xvg", start + &String::from_iter((0..4).map(legend)) + &rows);
    };
    write("Potential Energy", |_| String::new());
    let found = sandbox.json(&["reweight", "dhdl.xvg"]);
    assert_free_energy(&found, SHAPE);
    assert_imported_alike(&sandbox, "dhdl.xvg", &found);
    for listed in ["300,350.1,410,480", "300,480"] {
        assert_eq!(
            sandbox.json(&["reweight", "dhdl.xvg", "--temperatures", listed])["states"],
            found["states"]
        );
    }
    assert_refused(
        &sandbox,
        &["reweight", "dhdl.xvg", "--temperatures", "300,360,420,480"],
        "are 300,350,410,480",
    );
    write("Potential Energy", |state| format!("(0.0000, 0.{state}000)"));
    assert_refused(&sandbox, &["reweight", "dhdl.xvg"], "also differ in λ");
    for name in ["Total Energy", "Energy"] {
        write(name, |_| String::new());
        assert_refused(&sandbox, &["reweight", "dhdl.xvg"], "`dhdl-print-energy = potential`");
        assert_refused(
            &sandbox,
            &["reweight", "dhdl.xvg", "--energy", name],
            "`dhdl-print-energy = potential`",
        );
    }
}

fn reduced(energy: f64) -> String {
    joined(KELVIN.map(|kelvin| format!("{:.5e}", energy / (BOLTZMANN * kelvin))), ",")
}

#[test]
fn openmms_replica_exchange_is_read_with_its_energies_and_volumes() {
    let (sandbox, mut draws) = (Sandbox::new(), Draws::new());
    let names = joined((0..4).map(|replica| format!("Replica_{replica}_State")), ",");
    let (mut log, mut energies, mut volumes) =
        (format!("Iteration,Step,{names}\n"), String::new(), String::new());
    for (states, round) in draws.swaps().into_iter().zip(1..) {
        log += &format!("{round},{},{}\n", 50 * round, joined(states, ","));
        energies +=
            &(joined(states.map(|state| reduced(draws.energy(SHAPE, KELVIN[state]))), ",") + "\n");
        volumes +=
            &(joined(states.map(|state| draws.energy(GAS, KELVIN[state]) / BAR_NM3), ",") + "\n");
    }
    sandbox.write("log.csv", log);
    sandbox.write("energy.csv", &energies);
    let command = [&["reweight", "log.csv", "--energies", "energy.csv"][..], &LISTED].concat();
    let found = sandbox.json(&command);
    assert_free_energy(&found, SHAPE);
    assert_refused(
        &sandbox,
        &[&["reweight", "log.csv", "--unit", "kJ/mol"][..], &LISTED].concat(),
        "no energies",
    );
    assert_refused(
        &sandbox,
        &[&command[..5], &["300,340,410,480"]].concat(),
        "are 300,350,410,480",
    );

    sandbox.write("volume.csv", volumes);
    assert_refused(&sandbox, &command, "give the barostat's `--pressure`");
    let found = sandbox.json(&[&command[..], &["--pressure", "1"]].concat());
    assert_free_energy(&found, SHAPE + GAS);
    assert_imported_alike(
        &sandbox,
        "log.csv, energies: energy.csv, temperatures: [300, 480], pressure: 1 bar",
        &found,
    );
    sandbox.write("energy.csv", format!("n/a{}", &energies[11..]));
    assert_refused(&sandbox, &command, "it has 1500 rows of 16 numbers");
    sandbox.write("energy.csv", energies.replacen(',', ",1", 1));
    assert_refused(&sandbox, &command, "differ in more than their temperature");
}

#[test]
fn openmms_expanded_ensemble_is_read_with_its_reduced_energies() {
    let (sandbox, mut draws) = (Sandbox::new(), Draws::new());
    let names = |name: &str| joined((0..4).map(|state| format!("\"{name}{state}\"")), ",");
    let mut log = format!("\"Steps\",\"Iteration\",\"State\",{}\n", names("Weight "));
    let mut energies = format!("\"Steps\",{}\n", names("u"));
    for ([state, ..], round) in draws.swaps().into_iter().zip(1..) {
        log += &format!("{},{round},{state},0,-2.3,-4.7,-7.05\n", 10 * round);
        energies += &format!("{},{}\n", 10 * round, reduced(draws.energy(SHAPE, KELVIN[state])));
    }
    sandbox.write("log", log);
    sandbox.write("energy", energies);
    let command = [&["reweight", "log", "--energies", "energy"][..], &LISTED].concat();
    assert_free_energy(&sandbox.json(&command), SHAPE);
    assert_refused(&sandbox, &command[..4], "list them with `--temperatures");
    assert_refused(&sandbox, &[&command[..2], &LISTED].concat(), "with `--energies`");
}

#[test]
fn temper_is_read_after_an_equilibration_and_with_the_default_columns() {
    let (sandbox, mut draws) = (Sandbox::new(), Draws::new());
    let swaps = draws.swaps();
    let table = swaps
        .iter()
        .zip(10..)
        .map(|(states, round)| format!("{} {}\n", 100 * round, joined(states, " ")));
    sandbox.write(
        "log.lammps",
        format!("LAMMPS (22 Jul 2025)\nStep T0 T1 T2 T3\n{}", String::from_iter(table)),
    );
    let mut replica = |replica: usize| {
        let (kelvin, header) = (KELVIN[replica], "Step Temp E_pair E_mol TotEng Press\n");
        let mut log = format!(
            "LAMMPS (22 Jul 2025)\nunits real\nfix bath all nvt temp {kelvin} {kelvin} 100\nrun 1000\n{header}"
        );
        log.extend((0..=10).map(|round| format!("{} 1 -900 0 0 0\n", 100 * round)));
        log += &format!(
            "Loop time of 1 on 1 procs for 1000 steps with 10 atoms\ntemper 150000 100 {kelvin} bath 0 1\n{header}"
        );
        for round in 0..=ROWS {
            // The steps up to a row ran in the state of the round before.
            let kelvin = KELVIN[swaps[round.saturating_sub(1)][replica]];
            let [pair, bonded] = [SHAPE - 5.0, 5.0].map(|shape| draws.energy(shape, kelvin) / KCAL);
            log += &format!("{} {} {pair} {bonded} 0 0\n", 1000 + 100 * round, kelvin + pair);
        }
        sandbox.write(&format!("log.lammps.{replica}"), log);
        format!("log.lammps.{replica}")
    };
    let files = [0, 1, 2, 3].map(&mut replica);
    let found = sandbox.json(&reweight(&files, &["--states", "log.lammps"]));
    assert_free_energy(&found, SHAPE);
    assert_eq!(
        sandbox.json(&reweight(&files, &[&LISTED[..], &["--states", "log.lammps"]].concat()))["states"],
        found["states"]
    );
    assert_imported_alike(&sandbox, "log.lammps.?, states: log.lammps", &found);
    assert_refused(&sandbox, &reweight(&files, &LISTED), "give the main log with `--states`");
    assert_refused(
        &sandbox,
        &[&["reweight", "log.lammps", "--unit", "eV"][..], &LISTED].concat(),
        "numbers of states",
    );
    // The energy of a fix is in neither part.
    files
        .iter()
        .for_each(|file| sandbox.edit(file, "run 1000", "fix_modify wall energy yes\nrun 1000"));
    assert_refused(
        &sandbox,
        &reweight(&files, &["--states", "log.lammps"]),
        "there is no column `energy`",
    );
}

#[test]
fn a_lammps_log_without_a_thermostat_is_imported_as_plain_series() {
    let rows = ar1(0.5, 2000)
        .into_iter()
        .zip(0..)
        .map(|(x, step)| format!("{step} {} {x} 0\n", 300.0 + x));
    let sandbox = Sandbox::new();
    sandbox.write(
        "log",
        format!(
            "LAMMPS (22 Jul 2025)\nunits real\nrun 2000\nStep Temp E_pair E_mol\n{}",
            String::from_iter(rows)
        ),
    );
    import(&sandbox, "log", "autocorrelation, observables: e_pair");
    let table = sandbox.table("own/it/tau");
    let row = table.rows().next().unwrap();
    assert!((row.number("tau") - 3.0).abs() < 4.0 * row.number("tau_error"));
}

#[test]
fn lammps_without_units_has_reduced_energies_for_each_atom() {
    let (sandbox, mut draws) = (Sandbox::new(), Draws::new());
    let header = |kelvin: f64| {
        let t = kelvin / 300.0;
        format!(
            "LAMMPS (22 Jul 2025)\ncreate_box 1 b\nCreated 108 atoms\nfix 1 all npt temp {t} {t} 0.2 iso 2 2 1\nrun 9\nStep PotEng Volume"
        )
    };
    let files = one_file_a_rung(&sandbox, "lj", header, |step, kelvin| {
        let [energy, work] =
            [SHAPE, GAS].map(|shape| draws.energy(shape, kelvin) / (BOLTZMANN * 300.0));
        format!("{step} {} {}", energy / 108.0, work / 2.0)
    });
    for flags in [&[][..], &["--betas", "1,0.857143,0.731707,0.625"]] {
        let found = sandbox.json(&reweight(&files, flags));
        assert_near(&found["states"][3], ["heat_capacity", "heat_capacity_error"], SHAPE + GAS);
    }
    assert_refused(
        &sandbox,
        &reweight(&files, &["--betas", "1,0.9,0.8,0.7"]),
        "not those of `--betas`",
    );
    assert_refused(
        &sandbox,
        &reweight(&files, &[&LISTED[..], &["--unit", "eV"]].concat()),
        "reduced units",
    );
    sandbox.edit("lj1", "Created 108 atoms\n", "");
    assert_refused(&sandbox, &reweight(&files, &[]), "thermo_modify norm no");
}

#[test]
fn ambers_rem_log_needs_no_flag() {
    let (sandbox, mut draws) = (Sandbox::new(), Draws::new());
    let mut log = "# Replica Exchange log file\n# numexchg is 1500\n\
        # Rep#, Velocity Scaling, T, Eptot, Temp0, NewTemp0, Success rate (i,i+1), ResStruct#\n"
        .to_owned();
    for (pair, exchange) in draws.swaps().windows(2).zip(1..) {
        log += &format!("# exchange {exchange:8}\n");
        for replica in 0..4 {
            let [now, next] = [0, 1].map(|round| KELVIN[pair[round][replica]]);
            // So low an energy touches the field before it.
            let energy = draws.energy(SHAPE, now) / KCAL - 2e5;
            log += &format!(
                "{:2}{:10.2}{now:10.2}{energy:10.2}{now:10.2}{next:10.2}{:10.2}{:8}\n",
                replica + 1,
                -1.0,
                0.6,
                -1
            );
        }
    }
    sandbox.write("rem.log", &log);
    let offset = -2e5 * KCAL * (1.0 / 300.0 - 1.0 / 480.0) / BOLTZMANN;
    for flags in
        [&[][..], &LISTED, &["--energy", "Eptot", "--temperature", "Temp0", "--unit", "kcal/mol"]]
    {
        let found = sandbox.json(&[&["reweight", "rem.log"], flags].concat());
        assert_near(&found["states"][3], ["free_energy", "error"], SHAPE * 1.6f64.ln() + offset);
    }
    sandbox.write("rem.log", log.replace("Velocity Scaling, T, Eptot", "Neibr#"));
    assert_refused(&sandbox, &["reweight", "rem.log"], "differ in more than their temperature");
}

#[test]
fn ambers_mdout_has_no_samples_in_its_summaries_or_in_a_block_that_is_cut() {
    let (sandbox, values) = (Sandbox::new(), ar1(0.6, 800));
    let block = |step: usize, energy: f64| {
        let restraint = if step % 3 == 1 { " EAMBER (non-restraint)  =  1.0\n" } else { "" };
        format!(
            " NSTEP = {step}   TIME(PS) = {}.0  TEMP(K) = 300.0\n Etot   = 1.0  EPtot      = {energy}\n{restraint} ------\n\n",
            2 * step
        )
    };
    let summary = format!(
        "  A V E R A G E S   O V E R  400 S T E P S\n\n{}  R M S  F L U C T U A T I O N S\n\n{}",
        block(400, 50.0),
        block(400, 70.0)
    );
    let blocks = values
        .iter()
        .zip(1..)
        .map(|(&energy, step)| block(step, energy) + if step % 400 == 0 { &summary } else { "" });
    let mdout = String::from_iter(blocks);
    sandbox.write("plain", joined(&values, "\n") + "\n");
    for (text, warning) in [(mdout.clone(), "[]"), (mdout + &block(801, 9.0)[..70], "cut short")] {
        sandbox.write("mdout", text);
        let found = sandbox.json(&["tau", "mdout", "--column", "EPtot"]);
        assert_eq!(figures(&found), figures(&sandbox.json(&["tau", "plain"])));
        assert!(
            found["time_unit"] == "ps" && number(&found, "tau_time") == 2.0 * number(&found, "tau")
        );
        assert_warned(&found, warning);
    }
}

#[test]
fn cp2ks_energies_are_in_hartree() {
    let (sandbox, mut draws) = (Sandbox::new(), Draws::new());
    let header = "#     Step Nr.          Time[fs]        Kin.[a.u.]          Temp[K]            Pot.[a.u.]        Cons Qty[a.u.]        UsedTime[s]";
    let files = one_file_a_rung(
        &sandbox,
        "ener",
        |_| header.into(),
        |step, kelvin| {
            let [kinetic, potential] =
                [SHAPE; 2].map(|shape| draws.energy(shape, kelvin) / 2625.4996);
            format!("{step} {} {kinetic} {} {potential} 0.03 4.9", 0.5 * step as f64, 2e4 * kinetic)
        },
    );
    for flags in [&[][..], &["--energy", "Pot.", "--unit", "hartree"]] {
        assert_free_energy(&sandbox.json(&reweight(&files, &[&LISTED, flags].concat())), SHAPE);
    }
}

#[test]
fn forbidden_points_count_at_beta_zero_and_nowhere_else() {
    // A quarter of the prior is allowed, and there Z = 1/(1 + β).
    let (sandbox, mut draws) = (Sandbox::new(), Draws::new());
    let mut text = "beta,energy\n".to_owned();
    for beta in [0.0, 0.3, 1.0] {
        for _ in 0..4000 {
            let [chance, energy] =
                [1.0, 1.0 + beta].map(|rate| draws.energy(1.0, 1.0 / (BOLTZMANN * rate)));
            text += &format!(
                "{beta},{}\n",
                if beta == 0.0 && chance < 4f64.ln() { f64::INFINITY } else { energy }
            );
        }
    }
    sandbox.write("run", &text);
    let found = sandbox.json(&["reweight", "run"]);
    assert_near(&found["states"][2], ["free_energy", "error"], 8f64.ln());
    assert_near(&found["states"][2], ["mean_energy", "mean_energy_error"], 0.5);
    assert!(found["states"][0]["mean_energy"].is_null(), "{found}");
    // Our own tables hold them as they came, or as an import stores them.
    let own = text.lines().skip(1).map(|row| format!("imgs,1,3,{row}\n"));
    sandbox.write("table", format!("kernel,delta,rungs,beta,energy\n{}", String::from_iter(own)));
    import(&sandbox, "run", "averages, beta: 1");
    for table in ["table", "own/run/samples.parquet"] {
        let states = &sandbox.json(&["reweight", table])["states"];
        assert!(states[0]["mean_energy"].is_null(), "{table}: {states}");
        assert_near(&states[2], ["free_energy", "error"], 8f64.ln());
    }
    sandbox.write("run", text + "1,inf\n");
    assert_refused(&sandbox, &["reweight", "run"], "run:12002: column `energy`: `inf`");
}
