//! Panels that are not curves: a structure, and a free-energy landscape.

use ladderlift_figures::{Axis, BallAndStick, HeatMap};
use ladderlift_stages::stage::{Atoms, label, symbol};
use ladderlift_tables::records::{ByCase, ProfileBin};

use crate::plots::drawing::AxisDefaults;
use crate::plots::layer::Layer;

/// Atoms of these two elements are bonded if they are closer than so many nm.
fn longest_bond(elements: [&str; 2]) -> f64 {
    match elements {
        ["H", "H"] => 0.0,
        ["H", _] | [_, "H"] => 0.14,
        ["S", "S"] => 0.23,
        _ => 0.2,
    }
}

/// The atoms that are joined to the first, which leaves out water and ions, and the bonds by their
/// places in that list.
fn first_molecule(elements: &[&str], positions: &[[f64; 3]]) -> (Vec<usize>, Vec<[usize; 2]>) {
    let bonded = |i: usize, j: usize| {
        let reach = longest_bond([elements[i], elements[j]]);
        let distance_squared: f64 =
            positions[i].iter().zip(positions[j]).map(|(a, b)| (a - b).powi(2)).sum();
        i != j && distance_squared < reach * reach
    };
    let (mut drawn, mut bonds, mut next) = (vec![0], Vec::new(), 0);
    while let Some(&atom) = drawn.get(next) {
        for other in (0..positions.len()).filter(|&other| bonded(atom, other)) {
            let place = drawn.iter().position(|&known| known == other).unwrap_or(drawn.len());
            drawn.extend((place == drawn.len()).then_some(other));
            bonds.extend((place > next).then_some([next, place]));
        }
        next += 1;
    }
    (drawn, bonds)
}

/// The molecule, with the middle bond of each chosen dihedral angle marked.
pub(crate) fn structure(
    title: &str,
    layer: &Layer,
    Atoms { structure, .. }: Atoms<'_>,
) -> BallAndStick {
    let (elements, positions) = (structure.elements(), structure.positions());
    let (drawn, bonds) = first_molecule(&elements, positions);
    let place = |atom: usize| drawn.iter().position(|&known| known == atom);
    let mark = |angle: &String| {
        let [_, first, second, _] = structure.dihedral(angle)?;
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
    let labels = [
        label(&layer.lineage.observables[0]),
        label(&layer.lineage.observables[1]),
        format!("free energy {unit}"),
    ];
    let [x, y, colour] = axes(labels.map(AxisDefaults::new));
    let x_edges = edges(|row| row.centre, across);
    let y_edges = edges(|row| row.second_centre, rows.len() / across);
    let map =
        HeatMap { title: title.into(), x, y, colour, x_edges, y_edges, rows: cells.collect() };
    (map, rows.iter().all(|row| !row.reliable))
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_disulfide_bond_joins_two_chains_and_a_contact_does_not() {
        let positions = [0.0, 0.182, 0.387, 0.569, 0.79].map(|x| [x, 0.0, 0.0]);
        let (atoms, bonds) = super::first_molecule(&["C", "S", "S", "C", "O"], &positions);
        assert_eq!((atoms, bonds), (vec![0, 1, 2, 3], vec![[0, 1], [1, 2], [2, 3]]));
    }
}
