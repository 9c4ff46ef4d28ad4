//! A molecule's two files: OpenMM's System XML and a PDB or mmCIF file. Either may be compressed.

use std::path::Path;

use ladderlift_molecules::{ReadError, Structure, System};
use ladderlift_userdata::{InputError, Problem, limits, read_file, unpacked_text};

/// The text of a file that may be compressed.
pub(crate) fn unpacked(path: &Path, bytes: &[u8]) -> Result<String, Problem> {
    unpacked_text(bytes, limits::MOLECULE_BYTES).map_err(|problem| problem.in_file(path))
}

/// What `read` makes of the file, with the place of any error.
pub(crate) fn parsed<T>(
    path: &Path,
    bytes: &[u8],
    read: impl Fn(&str) -> Result<T, ReadError>,
) -> Result<T, Problem> {
    read(&unpacked(path, bytes)?)
        .map_err(|error| Problem::new(error.cause).on_line(error.line).in_file(path))
}

/// The System, if the native engine can run it and it has the atoms of `structure`.
pub(crate) fn system(path: &Path, bytes: &[u8], structure: &Structure) -> Result<System, Problem> {
    let (system, atoms) = (parsed(path, bytes, System::read)?, structure.positions().len());
    if system.atoms() != atoms {
        return Err(Problem::new(format!(
            "{} has {} atoms, but the structure file has {atoms}",
            path.display(),
            system.atoms()
        )));
    }
    Ok(system)
}

fn bytes(path: &Path) -> Result<Vec<u8>, InputError> {
    read_file(path, limits::MOLECULE_BYTES).map_err(|problem| problem.into_error(path))
}

/// Reads a molecule's file as text.
pub fn read_text(file: &Path) -> Result<String, InputError> {
    unpacked(file, &bytes(file)?).map_err(|problem| problem.into_error(file))
}

/// Reads a PDB or mmCIF file.
pub fn read_structure(file: &Path) -> Result<Structure, InputError> {
    parsed(file, &bytes(file)?, Structure::read).map_err(|problem| problem.into_error(file))
}

/// Reads a System for the native engine, and the PDB or mmCIF file with its positions.
pub fn read_molecule(
    system_file: &Path,
    positions_file: &Path,
) -> Result<(System, Structure), InputError> {
    let structure = read_structure(positions_file)?;
    let system = system(system_file, &bytes(system_file)?, &structure);
    Ok((system.map_err(|problem| problem.into_error(positions_file))?, structure))
}
