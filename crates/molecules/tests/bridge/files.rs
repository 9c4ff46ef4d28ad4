//! Structures and boxes, in files that OpenMM writes as the tests run.

use ladderlift_molecules::{Dynamics, OpenMm, Structure, SystemSurvey};

use crate::new_chain;
use crate::real::python;

const SEPARATOR: char = '\u{c}';

#[test]
fn the_pdb_and_mmcif_files_of_a_system_have_its_atoms_and_its_box() {
    let pdb = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/ala5.pdb");
    // A cube, a rhombic dodecahedron, a truncated octahedron and a box with no symmetry.
    let script = format!(
        "from openmm import *\nfrom openmm.app import *
pdb, system, r = PDBFile({pdb:?}), System(), 2 ** 0.5
for _ in pdb.positions: system.addParticle(10)
system.addForce(force := HarmonicBondForce())
force.setUsesPeriodicBoundaryConditions(True)
for b, c in [((0, 1, 0), (0, 0, 1)), ((0, 1, 0), (0.5, 0.5, r / 2)),
             ((1 / 3, 2 * r / 3, 0), (-1 / 3, r / 3, 6 ** 0.5 / 3)), ((0.5, 1.3, 0), (-0.31, 0.65, 1.7))]:
    box = [Vec3(*edge) * 7.123456 for edge in [(1, 0, 0), b, c]]
    system.setDefaultPeriodicBoxVectors(*box)
    pdb.topology.setPeriodicBoxVectors(box)
    print(XmlSerializer.serialize(system), end='\\f')
    for writer in [PDBFile, PDBxFile]:
        writer.writeFile(pdb.topology, pdb.positions)
        print(end='\\f')"
    );
    let Some(printed) = python(&script) else { return };
    let original = Structure::read(include_str!("../data/ala5.pdb")).unwrap();
    let files = Vec::from_iter(printed.split_terminator(SEPARATOR));
    let of_system = |xml| SystemSurvey::of(xml).unwrap().unit_cell.unwrap();
    assert_eq!(files.len(), 12);
    for (shape, own) in files.chunks(3).enumerate() {
        for structure in own[1..].iter().map(|text| Structure::read(text).unwrap()) {
            assert_eq!(structure.positions(), original.positions());
            assert_eq!(structure.elements(), original.elements());
            assert_eq!(
                structure.angle("phi_ALA4").unwrap().atoms,
                original.angle("phi3").unwrap().atoms
            );
            let cell = structure.unit_cell().unwrap().unwrap();
            for (other, xml) in files.iter().step_by(3).enumerate() {
                assert_eq!(of_system(xml).agrees_with(&cell), other == shape, "{cell}");
            }
        }
        // OpenMM takes only the reduced form of a box.
        let cell = Structure::read(own[1]).unwrap().unit_cell().unwrap().unwrap();
        let other_system = files[(3 * shape + 3) % 12].into();
        let engine = OpenMm::new(other_system, &original, Dynamics::default());
        let engine = engine.platform("Reference").unit_cell(cell);
        let [a, b, c] = new_chain(&engine, 1).unit_cell(0).unwrap().unwrap();
        assert!((a[0] * b[1] * c[2] / of_system(own[0]).volume() - 1.0).abs() < 3e-4);
    }
}

#[test]
fn a_system_has_a_box_whenever_openmm_calls_it_periodic() {
    let script = "from openmm import *
def show(force):
    system = System()
    system.addForce(force)
    print(system.usesPeriodicBoundaryConditions(), XmlSerializer.serialize(system), end='\\f')
for make, methods in [(NonbondedForce, 6), (GBSAOBCForce, 3), (CustomGBForce, 3), (GayBerneForce, 3),
        (AmoebaVdwForce, 2), (AmoebaMultipoleForce, 2), (HippoNonbondedForce, 2),
        (lambda: CustomNonbondedForce('r'), 3), (lambda: CustomHbondForce('1'), 3),
        (lambda: CustomManyParticleForce(3, '1'), 3)]:
    for method in range(methods):
        (force := make()).setNonbondedMethod(method)
        show(force)
for periodic in [False, True]:
    (force := CustomBondForce('r')).setUsesPeriodicBoundaryConditions(periodic)
    (outer := CustomCVForce('u')).addCollectiveVariable('u', force)
    show(outer)
show(CustomExternalForce('x'))
show(CustomExternalForce('periodicdistance(x, y, z, 0, 0, 0)'))";
    let Some(printed) = python(script) else { return };
    assert_eq!(printed.matches(SEPARATOR).count(), 34);
    for (periodic, xml) in printed.split(SEPARATOR).filter_map(|own| own.split_once(' ')) {
        assert_eq!(SystemSurvey::of(xml).unwrap().unit_cell.is_some(), periodic == "True", "{xml}");
    }
}
