//! Runs that lie in several files or columns, and chains that disagree.

use ladderlift::molecules::BOLTZMANN;

use crate::data_support::{
    ar1, assert_near, assert_refused, assert_warned, figures, import, input, number, written,
};
use crate::support::{Sandbox, gamma_rows};

#[test]
fn a_file_a_temperature_and_a_column_a_temperature_are_the_same_run() {
    let (sandbox, files) =
        (Sandbox::new(), [0, 1, 2].map(|rung| input(&format!("replica{rung}.xvg"))));
    let (files, kelvin) = (files.each_ref().map(String::as_str), ["--temperatures", "300,330,363"]);
    let ask = |command: &str, files: &[&str]| {
        sandbox.json(&[&[command, "--unit", "kJ/mol"], files, &kelvin].concat())
    };
    let found = ask("reweight", &files);
    assert_near(&found["states"][2], ["free_energy", "error"], 60.0 * 1.21f64.ln());

    let columns = std::fs::read_to_string(input("a-column-a-temperature.txt")).unwrap();
    let timed =
        String::from_iter(columns.lines().zip(0..).map(|(row, step)| format!("{step} {row}\n")));
    for text in [format!("300 330 363\n{columns}"), format!("step a b c\n{timed}"), timed, columns]
    {
        sandbox.write("x", text);
        assert_eq!(ask("reweight", &["x"])["states"], found["states"]);
    }
    assert_eq!(ask("predict", &files)["predictions"], ask("predict", &["x"])["predictions"]);

    for (name, file) in ["r8.xvg", "r9.xvg", "r10.xvg"].into_iter().zip(files) {
        sandbox.write(name, std::fs::read(file).unwrap());
    }
    for file in ["r*.xvg", "[r8.xvg, r9.xvg, r10.xvg]", "x, unit: kJ/mol"] {
        import(
            &sandbox,
            &format!("{file}, temperatures: [300, 330, 363]"),
            "averages, kelvin: 300",
        );
        let free_energy =
            sandbox.table("own/it/free_energies").rows().last().unwrap().number("free_energy");
        assert!((free_energy - number(&found["states"][2], "free_energy")).abs() < 1e-3, "{file}");
    }
    let as_a_shell_sorts = ask("reweight", &["r10.xvg", "r8.xvg", "r9.xvg"]);
    assert_eq!(as_a_shell_sorts["states"], found["states"]);
    assert_warned(&as_a_shell_sorts, "in the order of their numbers: r8.xvg, r9.xvg, r10.xvg");
}

#[test]
fn files_that_do_not_belong_together_are_refused() {
    let (sandbox, first) = (Sandbox::new(), input("replica0.xvg"));
    let second = std::fs::read_to_string(input("replica1.xvg")).unwrap();
    let refused = |text: &str, kelvin: &str, words: &str| {
        sandbox.write("b", text);
        assert_refused(&sandbox, &["reweight", &first, "b", "--temperatures", kelvin], words);
    };
    refused(&second, "300,330,363", "2 files, but 3 temperatures");
    refused(&second.replace("kJ", "kcal"), "300,330", "b: `Potential` is in kcal/mol here");
    refused(
        &second.replace("Potential", "Pressure"),
        "300,330",
        "b: it lacks the column `Potential`",
    );
    refused(&second.replace("146.0505", "nan"), "300,330", "b:5: column `Potential`");
    assert_refused(&sandbox, &["tau", "b", "./b"], "given twice");
    assert_refused(&sandbox, &["reweight", &first, "--temperatures", "300,330"], "or 2 files");
}

#[test]
fn a_list_of_beta_needs_no_unit_and_a_wrong_order_is_noticed() {
    let (sandbox, betas) =
        (Sandbox::new(), [300.0, 360.0].map(|kelvin| 1.0 / (BOLTZMANN * kelvin)));
    for (name, beta) in ["cold", "hot"].into_iter().zip(betas) {
        let rows = gamma_rows(30.0, &betas, 4000).into_iter().filter(|row| row.0 == beta);
        sandbox.write(name, String::from_iter(rows.map(|row| format!("{}\n", row.1))));
    }
    let listed = format!("{},{}", betas[0], betas[1]);
    let found = sandbox.json(&["reweight", "cold", "hot", "--betas", &listed]);
    assert_near(&found["states"][1], ["free_energy", "error"], 30.0 * 1.2f64.ln());
    assert_eq!(sandbox.json(&["reweight", "hot", "cold", "--betas", &listed])["reliable"], false);
}

#[test]
fn several_files_are_chains_whatever_the_order_of_their_columns() {
    let (sandbox, values) = (Sandbox::new(), ar1(0.8, 9000));
    let rows = |chain: usize, row: fn(usize, usize, f64) -> String| {
        String::from_iter((0..3000).map(|step| row(chain, step, values[3000 * chain + step])))
    };
    let all =
        String::from_iter((0..3).map(|chain| rows(chain, |chain, _, x| format!("{chain},{x}\n"))));
    sandbox.write("all", format!("chain,x\n{all}"));
    sandbox.write("a", format!("step,x\n{}", rows(0, |_, step, x| format!("{step},{x}\n"))));
    sandbox.write("b", format!("x step\n{}", rows(1, |_, step, x| format!("{x} {step}\n"))));
    sandbox.write("c", format!("step,x\n{}", rows(2, |_, step, x| format!("{step},{x}\n"))));
    let found = sandbox.json(&["tau", "a", "b", "c"]);
    assert!(found["chains"] == 3 && figures(&found) == figures(&sandbox.json(&["tau", "all"])));

    sandbox.write("c", format!("step,x\n{}", rows(2, |_, step, x| format!("{},{x}\n", 2 * step))));
    assert_warned(&sandbox.json(&["tau", "a", "b", "c"]), "from 1 to 2 at line 3 of c");
    sandbox
        .write("c", format!("step,x\n{}", rows(2, |_, step, x| format!("{step},{}\n", x + 2.0))));
    assert_warned(&sandbox.json(&["tau", "a", "b", "c"]), "c disagrees with the others");
    assert_warned(&sandbox.json(&["tau", "a", "c"]), "a and c disagree");
    sandbox.write("c", format!("step,x\n{}", rows(2, |_, step, _| format!("{step},0.01\n"))));
    assert_warned(
        &sandbox.json(&["tau", "a", "b", "c"]),
        "c disagrees with the others, and never moves",
    );
}

#[test]
fn the_chain_that_disagrees_is_named_by_every_command() {
    let (sandbox, stuck) = (Sandbox::new(), input("one-chain-stuck.csv"));
    let found = sandbox.json(&["tau", &stuck]);
    assert_eq!(found["reliable"], false);
    assert_warned(&found, "chain 3 disagrees with the others");
    assert!(
        import(&sandbox, &format!("'{stuck}'"), "autocorrelation").contains("chain 3 disagrees")
    );

    let rows = gamma_rows(10.0, &[1.0, 1.2], 4000).into_iter().zip(0..);
    let row = |((beta, energy), row): ((f64, f64), usize)| {
        format!(
            "{},{beta},{}\n",
            ["w", "x", "y", "z"][row % 4],
            energy + if row % 4 == 1 { 4.0 } else { 0.0 }
        )
    };
    sandbox.write("run", format!("chain,beta,energy\n{}", String::from_iter(rows.map(row))));
    assert_warned(&sandbox.json(&["reweight", "run"]), "chain x disagrees with the others");
}

#[test]
fn a_partitioned_folder_is_imported_whole() {
    let (sandbox, folder) = (Sandbox::new(), written("partitioned"));
    import(&sandbox, &format!("'{folder}'"), "autocorrelation");
    let tau = sandbox.table("own/it/tau").rows().next().unwrap().number("tau");
    assert_eq!(tau, number(&sandbox.json(&["tau", &folder]), "tau"));
}

#[test]
fn a_start_that_swells_the_heat_capacity_is_named() {
    let sandbox = Sandbox::new();
    for (name, beta) in [("cold", 1.1), ("hot", 1.0)] {
        let rows =
            gamma_rows(100.0, &[1.0, 1.1], 2000).into_iter().filter(|row| row.0 == beta).zip(0..);
        let row = |((_, energy), row): ((f64, f64), i32)| {
            format!("{}\n", energy - 90.0 * 0.8f64.powi(row))
        };
        sandbox.write(name, String::from_iter(rows.map(row)));
    }
    let command = ["reweight", "hot", "cold", "--betas", "1,1.1"];
    let found = sandbox.json(&command);
    assert_eq!(found["reliable"], false);
    assert_warned(&found, "rows are not in equilibrium");
    let settled = sandbox.json(&[&command[..], &["--discard", "30"]].concat());
    assert_near(&settled["states"][0], ["heat_capacity", "heat_capacity_error"], 100.0);
}

#[test]
fn real_logs_of_lammps_give_the_exact_free_energy_of_springs() {
    let logs = ["300", "330", "360"].map(|kelvin| written(&format!("lammps-{kelvin}.log.xz")));
    let (sandbox, [cold, warm, hot]) = (Sandbox::new(), logs.each_ref().map(String::as_str));
    let found = sandbox.json(&["reweight", cold, warm, hot, "--temperatures", "300,330,360"]);
    assert_near(&found["states"][2], ["free_energy", "error"], 12.0 * 1.2f64.ln());
    assert_near(&found["states"][2], ["heat_capacity", "heat_capacity_error"], 12.0);
    assert_warned(&found, "runs 3 to 6 of 6 are read as one");
    // Runs 3 to 5 are in the styles custom, multi and yaml. NumPy gave their means.
    for (run, mean) in [("3", 7.296972), ("4", 6.931516), ("5", 6.778206)] {
        let found = sandbox.json(&["tau", cold, "--column", "PotEng", "--run", run]);
        assert!(found["samples"] == 202 && found["unit"] == "kcal/mol", "{found}");
        assert!((number(&found, "mean") - mean).abs() < 1e-6, "{found}");
    }
    assert_refused(
        &sandbox,
        &["tau", cold, "--run", "7"],
        "no such run; the runs are 1: 2 rows of min",
    );
    assert_refused(&sandbox, &["tau", cold, "--run", "2-3"], "the columns change here");
}

#[test]
fn a_change_of_spacing_reaches_the_tables_of_a_pipeline() {
    let (sandbox, quoted) = (Sandbox::new(), format!("'{}'", input("stride-changes.xvg")));
    assert!(import(&sandbox, &quoted, "autocorrelation").contains("at line 405"));
    crate::data_support::assert_none_reliable(&sandbox, "tau");
}
