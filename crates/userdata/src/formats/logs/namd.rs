//! The `ENERGY:` lines of NAMD, which `ETITLE:` lines name.

use super::runs::LogRun;
use crate::columns::{BAR, Barostat, Heading, Stated};
use crate::error::Problem;

const TITLE: &str = "ETITLE:";
const ROW: &str = "ENERGY:";
pub(super) const MARKS: [&str; 2] = [TITLE, "Info: NAMD "];

fn headings(title: &str) -> Vec<Heading> {
    let heading = |name: &str| {
        let unit = match name {
            "TS" => None,
            "VOLUME" => Some("Å³"),
            _ if name.starts_with("TEMP") => Some("K"),
            _ if name.contains("PRESS") => Some("bar"),
            _ => Some("kcal/mol"),
        };
        Heading::new(name).with_unit(unit)
    };
    title.split_whitespace().map(heading).collect()
}

/// Notes what a `line` says of the thermostat or the barostat.
fn follow(stated: &mut Stated, line: &str) {
    if !line.starts_with("Info:") && !line.starts_with("TCL: Setting parameter") {
        return;
    }
    let pressure = |bar: &str| {
        Some(bar.parse().map_or(Barostat::Unknown, |bar: f64| Barostat::Pascal(BAR * bar)))
    };
    match Vec::from_iter(line.to_lowercase().split_whitespace())[1..] {
        ["namd", ..] => *stated = Stated::default(),
        ["langevin", "temperature", kelvin] | [.., "langevintemp", "to", kelvin] => {
            stated.thermostat = kelvin.parse().ok().filter(|&kelvin| kelvin > 0.0);
        }
        [.., "langevin", "to", "off" | "no" | "0"] => stated.thermostat = None,
        ["target", "pressure", "is", bar, "bar"] | [.., "langevinpistontarget", "to", bar] => {
            stated.barostat = pressure(bar)
        }
        [.., "langevinpiston", "to", "off" | "no" | "0"] => stated.barostat = None,
        _ => {}
    }
}

pub(super) fn runs(log: &str) -> Result<Vec<LogRun<'_>>, Problem> {
    // After a restart, the first title may come only after some rows.
    let Some(mut title) = log.lines().find_map(|line| line.strip_prefix(TITLE)).map(headings)
    else {
        return Err(Problem::new(
            "this log of NAMD has no `ETITLE:` line, which names its energies",
        ));
    };
    let (mut runs, mut stated) = (Vec::<LogRun<'_>>::new(), Stated::default());
    let (mut minimises, mut is_changed, mut begins) = (false, false, true);
    for (line, number) in log.split_inclusive('\n').zip(1..) {
        follow(&mut stated, line);
        if let Some(row) = line.strip_prefix(ROW) {
            // A run that was killed may have the next one's first line within its last row.
            if ["Charm++", "Info:"].iter().any(|start| row.contains(start)) {
                begins = true;
                continue;
            }
            if std::mem::take(&mut begins) {
                let (headings, is_changed) = (title.clone(), std::mem::take(&mut is_changed));
                let stated = stated.clone();
                runs.push(LogRun { headings, minimises, is_changed, stated, ..LogRun::default() });
            }
            runs.last_mut().into_iter().for_each(|run| run.rows.push((number, row.into())));
        } else if let Some(names) = line.strip_prefix(TITLE).filter(|_| line.ends_with('\n')) {
            let named = headings(names);
            begins |= named != title;
            title = named;
        } else if line.starts_with("TCL: Minimizing")
            || line.starts_with("Info: CONJUGATE GRADIENT")
        {
            (minimises, begins) = (true, true);
        } else if line.starts_with("TCL: Running") || line.starts_with("Info: NAMD ") {
            (minimises, begins) = (false, true);
        } else if line.starts_with("TCL: Setting parameter") || line.starts_with("REINITIALIZING") {
            is_changed = true;
        }
    }
    Ok(runs)
}
