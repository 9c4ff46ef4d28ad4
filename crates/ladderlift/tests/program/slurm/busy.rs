//! The faults of a busy cluster. Jobs are numbered as they are sent: 0 makes the weights, 1 to 4
//! sample, 5 gathers them, and 6 measures τ.

use std::fs;
use std::process::Child;
use std::time::Duration;

use super::stand_in::{Cluster, Reply, TASKS, over_limit, refusal};
use crate::support::{Ran, files_below, signal};

const TIMED_OUT: &str = "Socket timed out on send/recv operation";
const DOWN: &str = "Unable to contact slurm controller (connect failure)";

fn down() -> Reply {
    Err(format!("slurm_load_jobs error: {DOWN}\n"))
}

fn assert_says(ran: &Ran, words: &str) {
    assert!(ran.err.contains(words), "{}", ran.err);
}

/// Runs with a `fault` that comes before each look at the queue, and is told its number.
fn run_by_looks(cluster: &mut Cluster, mut fault: impl FnMut(&mut Cluster, usize)) -> Ran {
    let mut looks = 0;
    cluster.run(&[], |cluster, call| {
        if call.program == "squeue" {
            looks += 1;
            fault(cluster, looks);
        }
        cluster.answer(call)
    })
}

#[test]
fn a_task_that_timed_out_and_was_forgotten_is_sent_again() {
    for is_seen in [true, false] {
        let mut cluster = Cluster::new("");
        let ran = run_by_looks(&mut cluster, |cluster, look| match look {
            3 => {
                (cluster.tasks[1].state, cluster.tasks[2].state) = ("TIMEOUT", "RUNNING");
                cluster.tasks[1].is_forgotten = !is_seen;
            }
            4 => cluster.forget_ended(),
            5 => cluster.tasks[2].state = "PENDING",
            _ => {}
        });
        cluster.assert_as_if_local(&ran, 2 * TASKS - 1);
        assert_eq!(ran.err.contains("job 1 ended with TIMEOUT"), is_seen, "{}", ran.err);
    }
}

#[test]
fn a_job_that_times_out_after_storing_its_result_does_not_fail_the_next() {
    let mut cluster = Cluster::new("");
    let ran = run_by_looks(&mut cluster, |cluster, look| {
        if look == 2 {
            cluster.advance();
            cluster.tasks[0].state = "TIMEOUT";
        }
    });
    cluster.assert_as_if_local(&ran, 2 * TASKS - 1);
}

#[test]
fn ladders_are_tuned_in_jobs_before_their_chains_and_ensembles_are_sent() {
    let mut cluster = Cluster::new("");
    cluster.sandbox.write("small.yaml", crate::tuned::TUNED);
    let ran = cluster.run(&[], Cluster::answer);
    // The tuning, four cases with a job that gathers them, and two further stages.
    cluster.assert_as_if_local(&ran, 1 + 5 + 2);
}

#[test]
fn angles_are_flattened_in_a_job_before_their_chains_are_sent() {
    let (mut cluster, rotor) = (
        Cluster::new(""),
        crate::heating::rotor("heat: [inner]", 3000, "chains: 4, iterations: 200"),
    );
    for (from, to) in
        [("rotor.yaml", "small.yaml"), ("rotor.xml", "rotor.xml"), ("rotor.pdb", "rotor.pdb")]
    {
        cluster.sandbox.write(to, std::fs::read(rotor.path(from)).unwrap());
    }
    let ran = cluster.run(&[], Cluster::answer);
    // The tuning, one case with the job that gathers it, and the averages.
    cluster.assert_as_if_local(&ran, 1 + 2 + 1);
}

#[test]
fn samples_that_were_set_aside_come_back_without_a_job() {
    let mut cluster = Cluster::new("");
    cluster.sandbox.stages(&[]);
    cluster.sandbox.edit("small.yaml", "seed: 3", "seed: 9");
    cluster.sandbox.stages(&[]);
    cluster.sandbox.edit("small.yaml", "seed: 9", "seed: 3");
    let ran = cluster.run(&[], Cluster::answer);
    cluster.assert_as_if_local(&ran, 1);
}

#[test]
fn a_job_that_someone_cancels_fails_its_stage() {
    for id in [2, 5] {
        let mut cluster = Cluster::new("");
        let ran = run_by_looks(&mut cluster, |cluster, look| {
            if look == 2 {
                cluster.tasks[id].state = "CANCELLED";
            }
        });
        cluster.assert_no_job_is_left(&ran, 1);
        assert_says(&ran, &format!("chains failed: job {id} ended with CANCELLED"));
    }
}

#[test]
fn a_stage_that_always_times_out_is_given_up() {
    let mut cluster = Cluster::new("");
    let ran = run_by_looks(&mut cluster, |cluster, _| {
        let weights = cluster.tasks.iter_mut().filter(|task| task.stage() == "weights");
        weights.for_each(|task| task.state = "TIMEOUT");
    });
    cluster.assert_no_job_is_left(&ran, 1);
    assert_says(&ran, "3 times without progress");
}

#[test]
fn a_limit_on_jobs_below_the_size_of_an_array_only_slows_the_run() {
    for most_jobs in [1, 3] {
        let mut cluster = Cluster::new("");
        cluster.most_jobs = most_jobs;
        let ran = cluster.run(&[], |cluster, call| {
            cluster.forget_ended();
            cluster.answer(call)
        });
        cluster.assert_as_if_local(&ran, TASKS);
        assert_says(&ran, "QOSMaxSubmitJobPerUserLimit");
    }
}

#[test]
fn each_job_is_sent_once_whatever_sbatch_says_at_first() {
    // Slurm's words, and whether it took the job.
    let faults = [
        (Err(refusal(TIMED_OUT)), true),
        (Err(refusal(TIMED_OUT)), false),
        (Err(refusal(DOWN)), false),
        (Err(refusal("Resource temporarily unavailable")), false),
        (Err(over_limit("")), false),
        (Ok(String::new()), true),
    ];
    for (reply, is_taken) in faults {
        let (mut cluster, mut is_faulty) = (Cluster::new(""), false);
        let ran = cluster.run(&[], |cluster, call| {
            if call.program != "sbatch" {
                return cluster.answer(call);
            }
            is_faulty = is_taken || !is_faulty;
            if !is_faulty {
                return Ok(format!("Note: 3 hours left\n{}Bye\n", cluster.answer(call)?));
            }
            is_taken.then(|| cluster.answer(call));
            reply.clone()
        });
        cluster.assert_as_if_local(&ran, TASKS);
    }
}

#[test]
fn a_job_that_shows_long_after_sbatch_timed_out_is_cancelled_as_a_copy() {
    let mut cluster = Cluster::new("");
    let ran = cluster.run(&[], |cluster, call| {
        let reply = cluster.answer(call);
        if let [only] = &mut cluster.tasks[..]
            && call.program == "sbatch"
        {
            (only.is_forgotten, only.reason) = (true, Some("Priority"));
            return Err(refusal(TIMED_OUT));
        }
        if call.sends("times") {
            cluster.tasks[0].is_forgotten = false;
        }
        reply
    });
    cluster.assert_as_if_local(&ran, TASKS + 1);
}

#[test]
fn a_refused_dependency_or_array_is_sent_in_another_way() {
    let mut cluster = Cluster::new("");
    let ran = cluster.run(&[], |cluster, call| match call.program.as_str() {
        "scontrol" => Err("scontrol: error: Access/permission denied".into()),
        _ if call.option("--array").is_some() => Err(refusal("Invalid job array specification")),
        _ if call.option("--dependency").is_some() => Err(refusal("Job dependency problem")),
        _ => cluster.answer(call),
    });
    cluster.assert_as_if_local(&ran, TASKS);
}

#[test]
fn a_refusal_for_good_fails_at_once_and_its_jobs_go_though_scancel_fails_at_first() {
    let wall = over_limit("QOSMaxWallDurationPerJobLimit");
    for words in [refusal("Invalid partition name specified"), wall] {
        let (mut cluster, mut refusals, mut cancels) = (Cluster::new(""), 0, 0);
        let ran = cluster.run(&[], |cluster, call| {
            cancels += usize::from(call.program == "scancel");
            if call.sends("chains") && call.option("--array").is_none() {
                refusals += 1;
                cluster.tasks[1].reason = Some("Priority");
                Err(words.clone())
            } else if call.program == "scancel" && cancels < 8 {
                Err(format!("scancel: error: Kill job error on job id 1: {TIMED_OUT}"))
            } else {
                cluster.answer(call)
            }
        });
        cluster.assert_no_job_is_left(&ran, 1);
        assert_says(&ran, words.lines().next().unwrap());
        assert_eq!(refusals, 1);
    }
}

#[test]
fn a_forced_run_outlasts_an_outage_in_which_its_jobs_end_and_are_forgotten() {
    let (mut cluster, mut calls) = (Cluster::new(""), 0);
    cluster.sandbox.rerun(&[]);
    let ran = cluster.run(&["--force"], |cluster, call| {
        calls += 1;
        if calls <= 12 || !cluster.tasks.is_empty() && call.program != "sbatch" && calls < 100 {
            cluster.advance();
            cluster.forget_ended();
            return down();
        }
        cluster.answer(call)
    });
    cluster.assert_as_if_local(&ran, TASKS);
    assert_eq!(ran.err.matches(DOWN).count(), 2, "{}", ran.err);
}

#[test]
fn jobs_on_other_clusters_are_watched_and_cancelled_there() {
    let ways = [
        ("options: [--clusters=far]", None),
        ("options: [-Mfar,farther]", None),
        ("kinds: {sample: {options: --clusters=far}}", None),
        ("", Some(("SBATCH_CLUSTERS", "far"))),
    ];
    for (settings, variable) in ways {
        let mut cluster = Cluster::new(settings);
        cluster.environment.extend(variable);
        let ran = cluster.run(&[], |cluster, call| {
            if call.sends("chains") && call.option("--array").is_none() {
                cluster.tasks[1].reason = Some("Priority");
                cluster.signal_watcher("TERM");
            }
            cluster.answer(call)
        });
        cluster.assert_no_job_is_left(&ran, 130);
        assert_eq!(
            (cluster.tasks[1].cluster.as_str(), cluster.tasks[1].state),
            ("far", "CANCELLED")
        );

        cluster.tasks.clear();
        fs::remove_dir_all(cluster.sandbox.path("out")).unwrap();
        let ran = cluster.run(&[], Cluster::answer);
        cluster.assert_as_if_local(&ran, TASKS);
    }
}

#[test]
fn ctrl_c_in_an_outage_cancels_even_a_job_whose_number_never_came() {
    let (mut cluster, mut failed) = (Cluster::new(""), 0);
    let ran = cluster.run(&[], |cluster, call| {
        if call.sends("chains") {
            cluster.answer(call)?;
            cluster.tasks.iter_mut().for_each(|task| task.reason = Some("Priority"));
            return Err(refusal(TIMED_OUT));
        }
        if cluster.tasks.len() < 2 || failed == 30 {
            return cluster.answer(call);
        }
        failed += 1;
        if failed == 3 {
            cluster.signal_watcher("INT");
        }
        down()
    });
    cluster.assert_no_job_is_left(&ran, 130);
}

#[test]
fn jobs_that_cannot_be_cancelled_are_named_and_the_next_run_attaches_to_them() {
    let mut cluster = Cluster::new("");
    let ran = cluster.run(&[], |cluster, call| {
        if call.sends("times") {
            cluster.signal_watcher("INT");
        }
        if cluster.tasks.len() == TASKS { down() } else { cluster.answer(call) }
    });
    assert_says(&ran, "run `scancel 0 1 5 6`");
    // It finds the tasks just as Slurm requeues them.
    let ran = run_by_looks(&mut cluster, |cluster, look| {
        let state = if look < 3 { "COMPLETING" } else { "PENDING" };
        cluster.tasks[1..5].iter_mut().filter(|_| look <= 3).for_each(|task| task.state = state);
    });
    cluster.assert_as_if_local(&ran, TASKS);
}

#[test]
fn jobs_that_are_still_saving_from_ctrl_c_do_not_fail_the_next_run() {
    let mut cluster = Cluster::new("");
    cluster.run(&[], |cluster, call| {
        if call.sends("weights") {
            cluster.signal_watcher("INT");
        }
        cluster.tasks.iter_mut().for_each(|task| task.state = "COMPLETING");
        cluster.answer(call)
    });
    let ran = run_by_looks(&mut cluster, |cluster, look| {
        if look == 3 {
            cluster.tasks[0].state = "CANCELLED";
        }
    });
    cluster.assert_as_if_local(&ran, TASKS + 1);
}

fn rename(cluster: &Cluster, from: &str, to: &str) {
    fs::rename(cluster.sandbox.path(from), cluster.sandbox.path(to)).unwrap();
}

/// The look that comes a minute after the second.
const A_MINUTE_LATER: usize = 45;

#[test]
fn results_that_show_a_minute_late_are_not_made_again() {
    for file in ["weights/manifest.json", "chains/checkpoints", "times"] {
        let (mut cluster, file) = (Cluster::new(""), format!("out/small/{file}"));
        let ran = run_by_looks(&mut cluster, |cluster, look| {
            if look == 2 {
                (0..4).for_each(|_| cluster.advance());
                rename(cluster, &file, "late");
            } else if look == A_MINUTE_LATER {
                rename(cluster, "late", &file);
            }
        });
        cluster.assert_as_if_local(&ran, TASKS);
    }
}

#[test]
fn a_log_that_shows_a_minute_late_is_shown() {
    let mut cluster = Cluster::new("");
    let ran = run_by_looks(&mut cluster, |cluster, look| {
        if look == 2 {
            cluster.tasks[0].state = "OUT_OF_MEMORY";
        } else if look == A_MINUTE_LATER {
            cluster.sandbox.write("out/small/.work/.slurm/0.log", "its last words");
        }
    });
    cluster.assert_no_job_is_left(&ran, 1);
    assert_says(&ran, "its last words");
}

/// Starts a job that cannot see the `file` until it has said that it waits.
fn start_without(cluster: &Cluster, id: usize, file: &str, then: impl Fn(&Child)) -> Child {
    rename(cluster, file, "late");
    let mut job = cluster.start(id, "1");
    let log = cluster.sandbox.path(&format!("out/small/.work/.slurm/{id}.log"));
    while !fs::read_to_string(&log).is_ok_and(|log| log.contains("waiting for")) {
        assert!(job.try_wait().unwrap().is_none(), "job {id} did not wait");
        std::thread::sleep(Duration::from_millis(5));
    }
    then(&job);
    rename(cluster, "late", file);
    job
}

#[test]
fn a_job_waits_for_files_from_other_nodes() {
    for (look_before, id, ending) in [(3, 1, "manifest.json"), (4, 5, ".cbor"), (4, 5, ".parquet")]
    {
        let mut cluster = Cluster::new("");
        let ran = run_by_looks(&mut cluster, |cluster, look| {
            if look == look_before {
                let folder = if id == 1 { "out/small/weights" } else { "out/small/.work/chains" };
                let files = files_below(&cluster.sandbox.path(folder));
                let mut names = files.iter().filter_map(|path| path.to_str());
                let file = names.rfind(|name| name.ends_with(ending)).unwrap();
                cluster.finish(id, start_without(cluster, id, file, |_| {}));
            }
        });
        cluster.assert_as_if_local(&ran, TASKS);
        let log = fs::read_to_string(cluster.sandbox.path("out/small/.work/.slurm/5.log")).unwrap();
        assert_eq!(log.contains("waiting for"), id == 5, "{log}");
    }
}

#[test]
fn sigterm_reaches_the_program_and_its_job_is_sent_again() {
    let mut cluster = Cluster::new("");
    let ran = run_by_looks(&mut cluster, |cluster, look| {
        if look == 3 {
            let job = start_without(cluster, 1, "out/small/weights", |job| signal(job, "TERM"));
            cluster.finish(1, job);
        }
    });
    cluster.assert_as_if_local(&ran, 2 * TASKS - 1);
    assert_says(&ran, "job 1 ended with SIGTERM; sending it again");
}

#[test]
fn the_reason_why_a_job_is_pending_is_told_once() {
    let mut cluster = Cluster::new("");
    let ran = run_by_looks(&mut cluster, |cluster, look| {
        if let Some(first) = cluster.tasks.first_mut() {
            first.reason = (look < 6).then_some("ReqNodeNotAvail, Reserved");
        }
    });
    cluster.assert_as_if_local(&ran, TASKS);
    let news = "weights: job 0 is pending: ReqNodeNotAvail, Reserved\n";
    assert_eq!(ran.err.matches(news).count(), 1, "{}", ran.err);
}
