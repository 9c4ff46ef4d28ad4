//! The reduced model against real tempering in explicit water. `data/ala5/README.md` describes the runs.

use std::io::Read;

use ladderlift::autocorrelation::{Window, integrated_time, windowed_times};
use ladderlift::molecules::BOLTZMANN;
use ladderlift::tempering::Kernel;
use ladderlift::tempering::kernels::{Delta, Family};
use ladderlift_prediction::{Pilot, PilotFacts, Predictor, Reduced};
use ladderlift_reweighting::{Tempered, end_to_end};
use ladderlift_tempering::EvenIn;

use crate::support::{Sandbox, packaged};

const ROWS_PER_MOVE: usize = 3;

fn data(name: &str) -> String {
    packaged(&format!("data/ala5/{name}.csv.gz"))
}

fn column(name: &str, heading: &str) -> Vec<f64> {
    let mut text = String::new();
    flate2::read::GzDecoder::new(std::fs::File::open(data(name)).unwrap())
        .read_to_string(&mut text)
        .unwrap();
    let mut lines = text.lines().map(|line| line.split(','));
    let place = lines.next().unwrap().position(|own| own.starts_with(heading)).unwrap();
    lines.map(|mut fields| fields.nth(place).unwrap().parse().unwrap()).collect()
}

#[test]
fn plain_runs_of_a_small_box_foretell_the_tempering_of_gromacs() {
    let (sandbox, pilot) = (Sandbox::new(), data("checks/216-waters-pilot"));
    let flags = ["--rungs", "8", "--kernel", "mh,gs"];
    let found = sandbox.json(&[&["predict", &pilot], &flags[..]].concat());
    for (row, kernel) in
        found["predictions"].as_array().unwrap().iter().zip(["metropolis", "gibbs"])
    {
        let kelvins = column(&format!("checks/216-waters-{kernel}"), "kelvin");
        let betas = Vec::from_iter(kelvins.iter().map(|kelvin| kelvin.recip()));
        let run = integrated_time(&[&betas]).unwrap();
        let [ideal, tau, error] = ["tau_beta", "expected_tau_beta", "expected_tau_beta_error"]
            .map(|key| row[key].as_f64().unwrap());
        println!(
            "{kernel}: ran {:.1} ± {:.1}, expected {tau:.1} ± {error:.1}, ideal {ideal:.1}",
            run.tau, run.error
        );
        assert!(run.reliable() && betas.len() as f64 > 100.0 * run.tau);
        assert!((tau - run.tau).abs() < 3.0 * libm::hypot(error, run.error));
    }
}

fn mean(values: impl Iterator<Item = f64> + Clone) -> f64 {
    values.clone().sum::<f64>() / values.count() as f64
}

fn mean_and_scatter(values: impl Iterator<Item = f64> + Clone) -> (f64, f64) {
    let centre = mean(values.clone());
    (centre, mean(values.map(|own| (own - centre).powi(2))).sqrt())
}

fn squared_move(from: usize, to: usize) -> f64 {
    from.abs_diff(to).pow(2) as f64
}

fn mean_squared_move(rungs: &[usize], lag: usize) -> f64 {
    mean(rungs.iter().zip(&rungs[lag..]).map(|(&from, &to)| squared_move(from, to)))
}

/// Shows `look` the model of the shipped box, or of one `size` times as large, on so many `rungs`.
fn with_model(size: Option<f64>, rungs: usize, look: impl FnOnce(&Reduced, &[f64])) {
    let [kelvins, energies, kinetic] =
        ["kelvin", "energy", "kinetic"].map(|heading| column("pilots/1194-waters", heading));
    let run = Tempered {
        potentials: None,
        bias: None,
        work: None,
        has_forbidden: false,
        replicas: 1,
        betas: [500.0, 450.0, 400.0, 350.0, 300.0].map(|kelvin| 1.0 / (BOLTZMANN * kelvin)).into(),
        rungs: kelvins.iter().map(|kelvin| ((500.0 - kelvin) / 50.0) as u32).collect(),
        energies: &energies,
        chains: end_to_end(kelvins.chunk_by(|a, b| a == b).map(<[f64]>::len)),
        boltzmann: Some(BOLTZMANN),
    };
    let density = ladderlift_prediction::Density::of(
        &run,
        &run.blocks("energy", Vec::new(), ladderlift_autocorrelation::Wording::numbered("")),
    )
    .unwrap();
    let facts = PilotFacts {
        kinetic: Some(&kinetic),
        rows_per_move: Some(ROWS_PER_MOVE),
        size,
        ..PilotFacts::default()
    };
    let pilot = Pilot::new(&run, density, facts).unwrap();
    let ladder = |rungs| EvenIn::Temperature.respaced(&run.betas, rungs);
    let predictor = Predictor::new(&pilot, &ladder).unwrap();
    look(&predictor.on(rungs).unwrap().reduced.unwrap().0, &ladder(rungs));
}

fn kernel(name: &str) -> Box<dyn Kernel> {
    Family::named(name).unwrap().kernel(Delta::ONE)
}

#[test]
fn plain_runs_of_the_peptide_foretell_how_far_imgs_moves_it() {
    with_model(None, 32, |model, _| {
        let imgs = kernel("imgs");
        let real = column("checks/1194-waters-imgs", "rung");
        let real = Vec::from_iter(real.into_iter().map(|rung| rung as usize));
        let from_each = Vec::from_iter((0..32).map(|rung| model.walks(&*imgs, &[rung; 2000], 31)));
        let whole_runs = model.walks(&*imgs, &[real[0]; 400], real.len());
        for lag in 1..=30 {
            // Moves are longer on hot rungs, so a run is compared with the model where it stood.
            let from = |walks: &Vec<Vec<usize>>| {
                mean(walks.iter().map(|own| squared_move(own[0], own[lag])))
            };
            let by_rung = Vec::from_iter(from_each.iter().map(from));
            let expected =
                |run: &[usize]| mean(run[..run.len() - lag].iter().map(|&rung| by_rung[rung]));
            let ratio = |run: &[usize]| mean_squared_move(run, lag) / expected(run);
            let (_, scatter) = mean_and_scatter(whole_runs.iter().map(|run| ratio(run)));
            let (ratio, expected) = (ratio(&real), expected(&real));
            println!("lag {lag}: ran {ratio:.2} ± {scatter:.2} times the expected {expected:.2}");
            assert!((ratio - 1.0).abs() < 3.0 * scatter, "lag {lag}");
        }
    });
}

#[test]
fn a_run_of_the_papers_length_cannot_measure_mh_on_512_rungs() {
    with_model(Some(2.967), 512, |model, betas| {
        let starts = Vec::from_iter((4..512).step_by(8));
        let time = |walk: &Vec<usize>| {
            let thinned = Vec::from_iter(walk.iter().step_by(20).map(|&rung| betas[rung]));
            windowed_times(&[&thinned], 20, &[Window::FirstZero]).unwrap()[0].0
        };
        let times = Vec::from_iter(model.walks(&*kernel("mh"), &starts, 200_000).iter().map(time));
        let (centre, scatter) = mean_and_scatter(times.iter().copied());
        println!("six such runs give {centre:.0} ± {:.0}", scatter / 6f64.sqrt());
        // A walk of single steps over K rungs has τ of at least about 0.4·K².
        assert!(centre + 4.0 * scatter / (times.len() as f64).sqrt() < 0.5 * 0.4 * 512.0 * 512.0);
    });
}
