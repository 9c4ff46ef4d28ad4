//! Panels that are not curves: a structure, and a free-energy landscape.

use ladderlift_autocorrelation::Period;
use ladderlift_figures::{Axis, BallAndStick, HeatMap};
use ladderlift_stages::stage::{Atoms, label, symbol};
use ladderlift_tables::records::{ByCase, ProfileBin};

use crate::plots::drawing::AxisDefaults;
use crate::plots::layer::Layer;

/// The colours of a landscape end where this share of the probability is left.
const BEYOND_THE_SCALE: f64 = 1e-3;
const MOST_CONTOURS: f64 = 8.0;

/// The atoms that are joined to the solute's first, and the bonds by their places in that list.
fn first_molecule(&Atoms { structure, .. }: &Atoms<'_>) -> (Vec<usize>, Vec<[usize; 2]>) {
    let (neighbours, first) =
        (structure.neighbours(), structure.solute().first().copied().unwrap_or(0));
    let (mut drawn, mut bonds, mut next) = (vec![first], Vec::new(), 0);
    while let Some(&atom) = drawn.get(next) {
        for &other in &neighbours[atom] {
            let place = drawn.iter().position(|&known| known == other).unwrap_or(drawn.len());
            drawn.extend((place == drawn.len()).then_some(other));
            bonds.extend((place > next).then_some([next, place]));
        }
        next += 1;
    }
    (drawn, bonds)
}

/// The molecule, with the middle bond of each chosen dihedral angle marked.
pub(crate) fn structure(title: &str, layer: &Layer, atoms: Atoms<'_>) -> BallAndStick {
    let Atoms { structure, observables, .. } = atoms;
    let (elements, positions) = (structure.elements(), structure.positions());
    let (drawn, bonds) = first_molecule(&atoms);
    let place = |atom: usize| drawn.iter().position(|&known| known == atom);
    let mark = |angle: &String| {
        let [_, first, second, _] = observables.dihedral(angle)?;
        Some(([place(first)?, place(second)?], symbol(angle)))
    };
    let angles = layer.lineage.observables.iter().filter(|_| layer.settings.observable.is_some());
    let atoms = drawn.iter().map(|&atom| (elements[atom].into(), positions[atom])).collect();
    BallAndStick { title: title.into(), atoms, bonds, marks: angles.filter_map(mark).collect() }
}

/// The first chosen case's profile in two coordinates, above its lowest point; and whether it is in doubt.
pub(crate) fn landscape(
    title: &str,
    layer: &Layer,
    table: &ByCase<ProfileBin>,
    axes: impl Fn([AxisDefaults; 3]) -> [Axis; 3],
) -> (HeatMap, bool) {
    let rows = table.of(&layer.cases()[0]);
    let (factor, unit) = layer.energy_unit(rows[0].beta);
    let lowest = rows.iter().map(|row| row.free_energy).fold(f64::INFINITY, f64::min);
    let across = rows.iter().take_while(|row| row.second_centre == rows[0].second_centre).count();
    let edges = |centre: fn(&ProfileBin) -> f64, count: usize| {
        let (first, last) = (centre(&rows[0]), centre(&rows[rows.len() - 1]));
        let half = if count > 1 { 0.5 * (last - first) / (count - 1) as f64 } else { 0.5 };
        (first - half, last + half)
    };
    let cells = rows
        .chunks(across)
        .map(|line| line.iter().map(|row| factor * (row.free_energy - lowest)).collect());
    let [(x, x_scale), (y, y_scale)] = [0, 1].map(|at| {
        let name = &layer.lineage.observables[at];
        match layer.lineage.system().period(name) {
            Some(period) if period.length == Period::RADIANS.length => {
                (format!("{} (°)", symbol(name)), 1f64.to_degrees())
            }
            _ => (label(name), 1.0),
        }
    });
    let contours =
        contours(factor * highest_that_counts(rows.iter().map(|row| row.free_energy - lowest)));
    let colour = AxisDefaults {
        from: Some(0.0),
        to: contours.last().copied(),
        ..AxisDefaults::new(format!("free energy {unit}"))
    };
    let [x, y, colour] = axes([AxisDefaults::new(x), AxisDefaults::new(y), colour]);
    let scaled = |(from, to): (f64, f64), scale: f64| (scale * from, scale * to);
    let x_edges = scaled(edges(|row| row.centre, across), x_scale);
    let y_edges = scaled(edges(|row| row.second_centre, rows.len() / across), y_scale);
    let map = HeatMap {
        title: title.into(),
        x,
        y,
        colour,
        x_edges,
        y_edges,
        rows: cells.collect(),
        contours,
    };
    (map, rows.iter().all(|row| !row.reliable))
}

/// The βF above which the bins hold next to nothing, so that a few stray samples do not stretch the scale.
fn highest_that_counts(free_energies: impl Iterator<Item = f64>) -> f64 {
    let mut sorted = Vec::from_iter(free_energies.filter(|own| own.is_finite()));
    sorted.sort_by(f64::total_cmp);
    let mut left: f64 = sorted.iter().map(|own| (-own).exp()).sum();
    let negligible = BEYOND_THE_SCALE * left;
    let is_last = |own: &f64| {
        left -= (-own).exp();
        left < negligible
    };
    sorted.into_iter().find(is_last).unwrap_or(0.0)
}

/// Round levels, the last of which is at or above the `highest`.
fn contours(highest: f64) -> Vec<f64> {
    let steps = (-2..6).flat_map(|power| [1.0, 2.0, 5.0].map(|digit| digit * 10f64.powi(power)));
    let step = { steps }.find(|step| highest <= MOST_CONTOURS * step).unwrap_or(highest);
    (1..=(highest / step).ceil() as usize).map(|level| level as f64 * step).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_stray_sample_does_not_stretch_the_scale_and_a_rare_basin_is_on_it() {
        let highest = super::highest_that_counts([0.0, 1.0, 4.6, f64::NAN, 25.0].into_iter());
        assert_eq!(super::contours(highest), [1.0, 2.0, 3.0, 4.0, 5.0]);
    }
}
