//! What comes before a molecule's weights: its System is built, and its heated angles are flattened.

use std::sync::Arc;

use ladderlift_molecules::Built;
use ladderlift_sampling::Control;
use ladderlift_tables::records::{ByCase, CaseId, Harmonic, Learned};
use ladderlift_tables::store::{Failure, Stored, checkpoint, files};
use ladderlift_weights::{Flattening, Harmonics, WeightSearch};

use super::search::{Search, checkpoint_name};
use super::tables::write;
use super::work_left::WorkLeft;
use crate::simulation::announce;
use crate::stage::{Lineage, Output, Preparable, System, Variant, Work};

/// The chains that learn the free energies, and the steps that each takes in a round.
pub(super) type Effort = (usize, u64);

/// The names of a model's System and structure in the result.
fn file_names(variant: &Variant) -> [String; 2] {
    let suffix = variant.swept.suffix();
    [format!("system{suffix}.xml"), format!("positions{suffix}.pdb")]
}

/// A model's first ladder, with which its preparation is kept.
fn first_case(variant: &Variant) -> CaseId {
    CaseId::ladder(variant.ladders.keys().next().copied().unwrap_or(0), variant.swept.clone())
}

fn stored_files(stored: &Stored, variant: &Variant) -> Result<Option<Built>, Failure> {
    let [system, positions] = file_names(variant);
    if !stored.manifest.files.contains_key(&system) {
        return Ok(None);
    }
    let text = |name: &str| String::from_utf8(stored.bytes(name)?).map_err(Failure::other);
    Ok(Some(Built { system: text(&system)?, positions: text(&positions)? }))
}

/// The models of the `lineage`, as its `stored` result has prepared them.
pub(super) fn restored(
    lineage: &Lineage,
    stored: &Stored,
) -> Result<Vec<Arc<dyn System>>, Failure> {
    let table: ByCase<Harmonic> = lineage.read(stored)?;
    let restore = |variant: &Variant, model: &dyn Preparable| {
        let angles = table.of(&first_case(variant)).chunk_by(|a, b| a.observable == b.observable);
        let harmonics = Vec::<Harmonics>::from_iter(
            angles.map(|own| own.iter().map(|row| [row.cosine, row.sine]).collect()),
        );
        Ok(model.prepared(stored_files(stored, variant)?.as_ref(), &harmonics)?)
    };
    lineage.variants.iter().filter_map(|own| Some(restore(own, own.system.preparable()?))).collect()
}

/// The models of the `lineage`, prepared. `key` gives that of a case, in whose folder the work is kept.
pub(super) fn prepare(
    lineage: &Lineage,
    effort: Effort,
    key: impl Fn(&CaseId) -> String,
    work: &Work<'_>,
    output: &mut Output,
) -> Result<Vec<Arc<dyn System>>, Failure> {
    let (mut systems, mut series, mut rounds) = (Vec::new(), ByCase::default(), ByCase::default());
    for variant in lineage.variants.iter() {
        let Some(model) = variant.system.preparable() else { continue };
        let case = first_case(variant);
        let (label, key) = (format!("preparation{}", variant.swept.suffix()), key(&case));
        let (built, angles) =
            (built(model, variant, (&label, &key), work)?, model.flattened_angles());
        for (name, text) in file_names(variant)
            .iter()
            .zip(built.iter().flat_map(|own| [&own.system, &own.positions]))
        {
            output.draft.write(name, text.as_bytes())?;
        }
        let (mut system, mut warnings) = (model.prepared(built.as_ref(), &[])?, Vec::new());
        if let Some(model) = system.preparable() {
            let learned = learn((&*system, model), variant, effort, (&label, &key), work)?;
            output.draft.write(&checkpoint_name(&label), &checkpoint::encode(&learned)?)?;
            for (observable, harmonics) in angles.iter().zip(learned.harmonics()) {
                for (harmonic, [cosine, sine]) in (1..).zip(harmonics) {
                    series.push(
                        &case,
                        Harmonic { observable: observable.clone(), harmonic, cosine, sine },
                    );
                }
            }
            for (round, own) in (1..).zip(learned.rounds()) {
                rounds.push(
                    &case,
                    Learned { round, change: own.change, model_steps: own.model_steps },
                );
            }
            warnings.extend((!learned.converged()).then(|| {
                format!("the free energies of the heated angles{} had not settled, so those may cross less often than they could; raise `learning_steps`", variant.swept)
            }));
            system = model.prepared(None, &learned.harmonics())?;
        }
        output.spent.push(work.case_folder(&key));
        output.record(label, key, warnings);
        systems.push(system);
    }
    if !rounds.0.is_empty() {
        write(lineage, &series, output)?;
        write(lineage, &rounds, output)?;
    }
    Ok(systems)
}

/// The files are built once, since chains cannot go on in a box with other atoms.
fn built(
    model: &dyn Preparable,
    variant: &Variant,
    (label, key): (&str, &str),
    work: &Work<'_>,
) -> Result<Option<Built>, Failure> {
    let path = work.case_folder(key).join(checkpoint_name("built"));
    let earlier = match work.previous_with(label, key) {
        Some(previous) => stored_files(previous, variant),
        None => checkpoint::read(&path),
    };
    if let Some(built) = work.unless_damaged(earlier)? {
        return Ok(Some(built));
    }
    let built = model.build()?;
    built.iter().try_for_each(|own| files::write(&path, &checkpoint::encode(own)?))?;
    Ok(built)
}

fn learn(
    (system, model): (&dyn System, &dyn Preparable),
    variant: &Variant,
    effort: Effort,
    names: (&str, &str),
    work: &Work<'_>,
) -> Result<Flattening, Failure> {
    let betas = &variant.ladders[&first_case(variant).rungs];
    let begin = || {
        let (ends, seed) =
            ([betas[0], betas[betas.len() - 1]], work.seed(&variant.swept).child("flattening"));
        Flattening::new(&*system.engine()?, ends, model.flattened_angles(), effort, seed)
    };
    let search = Search::open(work, names, begin)?;
    let work_left =
        WorkLeft::new(work.monitor, &[(system.seconds_per_step(), search.steps_left())]);
    let round = |own: &mut Flattening, control: &dyn Control| {
        let engine = model.prepared(None, &own.harmonics())?.engine()?;
        if own.rounds().is_empty() {
            announce(&*engine, work);
        }
        own.run_round(&*engine, control)
    };
    search.finish(round, work.monitor, (&work_left, 0), |_| ())
}
