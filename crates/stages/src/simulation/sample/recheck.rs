//! Checking a run without its samples: its first chains are sampled again, up to their witness.

use ladderlift_sampling::Job;
use ladderlift_tables::store::{Failure, MANIFEST, Stored, Witness};

use super::campaign::{Campaign, PreparedCase};
use super::ledger::witness_of;
use super::sources::checkpoint_name;
use crate::stage::{Recheck, Unwatched};

pub(crate) fn sample_again(
    campaigns: &[Campaign<'_>],
    stored: &Stored,
) -> Result<Recheck, Failure> {
    let recorded = |case: &PreparedCase| {
        let record = stored.manifest.cases.get(&case.id.label())?;
        record.witness.as_ref().filter(|_| record.key == case.sources.key)
    };
    let (mut checked, mut extent) = (0, String::new());
    for campaign in campaigns {
        let (system, schedule) = (campaign.lineage.system(), campaign.opening());
        let usable = |witness: &Witness| {
            witness.rounding.as_deref() == system.rounding()
                && witness.iterations == schedule.length()
        };
        let cases: Vec<&PreparedCase> =
            campaign.cases.iter().filter(|case| recorded(case).is_some_and(usable)).collect();
        if cases.is_empty() {
            continue;
        }
        let (engine, chains) = (system.engine()?, campaign.lineage.run().chains);
        // The first group ends where the manifest lists the next one's checkpoint.
        let first = |PreparedCase { id, .. }: &PreparedCase| {
            let starts_group =
                |chain: &usize| stored.manifest.files.contains_key(&checkpoint_name(id, *chain));
            0..(1..chains).find(starts_group).unwrap_or(chains)
        };
        let mut jobs = Vec::new();
        for prepared in &cases {
            let group = campaign.start(&*engine, prepared, first(prepared))?;
            jobs.push(Job::new(&prepared.case, group, Unwatched));
        }
        let _ = ladderlift_sampling::run(&*engine, &schedule, &mut jobs, campaign.work.monitor)
            .map_err(Failure::other)?;
        campaign.work.monitor.go_on()?;
        for (job, prepared) in jobs.iter().zip(&cases) {
            if witness_of(&job.group, system)?.as_ref() != recorded(prepared) {
                let cause =
                    format!("sampling {} again does not give the recorded hash", prepared.id);
                return Err(Failure::damaged(&stored.folder.join(MANIFEST), cause));
            }
        }
        let (done, length) = (schedule.length(), campaign.schedule().length());
        extent =
            format!("{done} of {length} iterations, {} of {chains} chains", first(cases[0]).len());
        checked += cases.len();
    }
    if checked == 0 {
        let system = campaigns[0].lineage.system();
        let why = match stored.manifest.cases.values().find_map(|case| case.witness.as_ref()) {
            _ if !system.is_repeatable() => "this engine does not repeat its chains bit for bit",
            _ if stored.manifest.recipe.kind_version < campaigns[0].work.recipe.kind_version => {
                "it is from an earlier version, which drew other random numbers"
            }
            Some(witness) if witness.rounding.as_deref() != system.rounding() => {
                "this processor rounds differently"
            }
            _ => "it has no hash that this version recorded",
        };
        return Ok(Recheck::Impossible(format!("not sampled again: {why}")));
    }
    let all: usize = campaigns.iter().map(|campaign| campaign.cases.len()).sum();
    Ok(Recheck::Same(format!(
        "sampled again to the recorded hash: {extent}, {checked} of {all} cases"
    )))
}
