"""Writes a mini-protein in implicit water: the last helix of villin, from OpenMM's own sample."""

import argparse
import random
from pathlib import Path

import openmm
from openmm import app

RESIDUES = 13


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("water", choices=["obc2", "gbn2"])
    parser.add_argument("system", type=Path, help="the file for the System")
    parser.add_argument("positions", type=Path, help="the PDB file to write")
    arguments = parser.parse_args()
    villin = app.PDBFile(str(Path(app.__file__).parent / "data/test.pdb"))
    amino_acids = [own for own in villin.topology.residues() if len(own) > 3]
    kept = set(amino_acids[-RESIDUES:])
    model = app.Modeller(villin.topology, villin.positions)
    model.delete(
        atom
        for atom in model.topology.atoms()
        if atom.residue not in kept or atom.element == app.element.hydrogen
    )
    model.topology.setPeriodicBoxVectors(None)
    force_field = app.ForceField("amber14-all.xml", f"implicit/{arguments.water}.xml")
    random.seed(0)
    model.addHydrogens(force_field)
    system = force_field.createSystem(model.topology, constraints=app.HBonds, removeCMMotion=False)
    context = openmm.Context(system, openmm.VerletIntegrator(0.001))
    context.setPositions(model.positions)
    openmm.LocalEnergyMinimizer.minimize(context, maxIterations=50)
    arguments.system.write_text(openmm.XmlSerializer.serialize(system))
    with arguments.positions.open("w") as file:
        app.PDBFile.writeFile(model.topology, context.getState(positions=True).getPositions(), file)
    print(system.getNumParticles())


if __name__ == "__main__":
    main()
