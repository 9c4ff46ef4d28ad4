//! A sweep over a model's numbers.

use std::sync::Arc;

use ladderlift_tables::records::{Parameter, Setting, Swept, is_a_stage_column};
use ladderlift_userdata::Problem;

use crate::stage::{RunLength, System, Variant};
use crate::yaml::{List, Node};

/// Each variant is built as the file is read, and may hold a whole molecule.
pub(crate) const MOST_VARIANTS: usize = 256;

type BuildModel<'a> = &'a mut dyn FnMut(&Node) -> Result<Arc<dyn System>, Problem>;

/// A variant for each combination of the lists in a model's `settings`.
///
/// A list is a sweep where the model wants one number. A user's model may want the list itself.
pub(crate) fn of(settings: &Node, build: BuildModel<'_>) -> Result<Vec<Variant>, Problem> {
    let (mut first, mut keys) = (settings.clone(), Vec::new());
    let system = loop {
        let problem = match build(&first) {
            Ok(system) => break system,
            Err(problem) => problem,
        };
        let listed =
            problem.key_with_list_for_number().and_then(|key| Some((key, first.get(key)?)));
        let Some((key, list)) = listed.filter(|(_, list)| list.is_list()) else {
            return Err(problem);
        };
        list.parse::<List<f64>>().map_err(|problem| problem.under(key))?;
        keys.push(key.to_owned());
        first = first.with(key, &list.items()[0]);
    };
    keys.sort();
    let mut points = vec![(Swept::default(), first)];
    for key in &keys {
        let values = listed_values(settings, key, &*system)?;
        if points.len() * values.len() > MOST_VARIANTS {
            return Err(settings
                .fault(key, format!("the sweep passes the limit of {MOST_VARIANTS} models")));
        }
        let extended = |(swept, node): &(Swept, Node)| {
            Vec::from_iter(
                values.iter().map(|(own, item)| (swept.with(own.clone()), node.with(key, item))),
            )
        };
        points = points.iter().flat_map(extended).collect();
    }
    let mut variants = Vec::new();
    for (swept, node) in points {
        let own = if keys.is_empty() { system.clone() } else { build(&node)? };
        if own.observables() != system.observables() {
            return Err(settings.problem("the models of a sweep must have the same observables"));
        }
        variants.push(Variant {
            swept,
            system: own,
            run: RunLength::default(),
            ladders: Arc::default(),
        });
    }
    Ok(variants)
}

fn listed_values<'n>(
    settings: &'n Node,
    key: &str,
    system: &dyn System,
) -> Result<Vec<(Setting, &'n Node)>, Problem> {
    let Parameter { name, conjugate, .. } = system.parameter();
    let is_column = [name, conjugate].contains(&key)
        || is_a_stage_column(key)
        || system.observables().iter().any(|own| own == key);
    if is_column {
        return Err(
            settings.fault(key, "it cannot be swept, since tables have another column of its name")
        );
    }
    let stated = system.settings();
    let whole = [&stated[key], &stated["with"][key]].iter().any(|own| own.is_i64() || own.is_u64());
    let mut values: Vec<(Setting, &Node)> = Vec::new();
    for item in settings.at(key).items() {
        let setting = Setting { key: key.into(), value: item.parse::<f64>()? + 0.0, whole };
        if values.iter().any(|(own, _)| *own == setting) {
            return Err(item.problem(format!("{} is repeated", setting.value)).under(key));
        }
        values.push((setting, item));
    }
    Ok(values)
}
