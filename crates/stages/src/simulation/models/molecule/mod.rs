//! `model: {kind: molecule}`.

mod forcefield;
mod heat;
mod platform;
mod settings;
mod starting_box;
mod variables;

use std::path::PathBuf;
use std::sync::Arc;

use ladderlift_autocorrelation::Period;
use ladderlift_molecules::{
    BOLTZMANN, Built, Dynamics, Heating, Native, Observables, OpenMm, Platform, Structure,
    SystemSurvey, UnitCell, columns,
};
use ladderlift_tables::records::Parameter;
use ladderlift_tables::store::files;
use ladderlift_tempering::{Engine, Fault, InstructionSet, Path};
use ladderlift_userdata::Problem;
use ladderlift_weights::Harmonics;
use schemars::JsonSchema;

use self::forcefield::Unbuilt;
use self::heat::Heat;
use self::settings::{EngineName, Settings};
use self::variables::Variables;
use super::kind::ModelKind;
use crate::simulation::molecule_files;
use crate::stage::{Atoms, Correction, Kinetic, Preparable, System, symbol};

pub(crate) const KIND: ModelKind =
    ModelKind { name: "molecule", build: &settings::build, schema: Settings::json_schema };

#[derive(Clone)]
enum Backend {
    Native(Arc<ladderlift_molecules::System>),
    /// The System's file is kept packed until it is needed.
    OpenMm(Arc<(PathBuf, Vec<u8>)>),
    Unbuilt(Arc<Unbuilt>),
}

#[derive(Clone)]
struct Molecule {
    /// These describe the physical system, whatever heats it.
    settings: serde_json::Value,
    structure: Arc<Structure>,
    variables: Variables,
    observables: Arc<Observables>,
    heat: Heat,
    /// The coldest rung, once it is known, of a ladder that does not heat everything.
    physical_beta: Option<f64>,
    dynamics: Dynamics,
    /// This box takes the place of the System's.
    unit_cell: Option<UnitCell>,
    has_volume: bool,
    platform: Platform,
    backend: Backend,
    /// The hash of the files that `forcefield` has built.
    built: Option<String>,
}

impl Backend {
    /// Reads a System's `file`, which must suit the `engine` and the `heat`.
    fn read(
        engine: EngineName,
        file: (PathBuf, Vec<u8>),
        structure: &Structure,
        heat: &Heat,
    ) -> Result<(Self, SystemSurvey), Problem> {
        let (path, bytes) = &file;
        let native = (engine == EngineName::Native)
            .then(|| molecule_files::system(path, bytes, structure))
            .transpose()?;
        let survey = molecule_files::parsed(path, bytes, SystemSurvey::of)?;
        let cause = match (heat, &native, &survey.unscalable) {
            (Heat::Solute(_), None, Some(force)) => format!("`heat: solute` cannot scale its {force}; heat some angles, or everything"),
            (Heat::Solute(_), Some(_), _) if structure.solute().len() < structure.positions().len() => {
                "the native engine heats the whole molecule as its solute, but this has water or ions too; use `engine: openmm`".into()
            }
            _ => return Ok((native.map_or_else(|| Self::OpenMm(Arc::new(file)), |own| Self::Native(Arc::new(own))), survey)),
        };
        Err(Problem::new(cause).in_file(path))
    }

    fn is_native(&self) -> bool {
        match self {
            Self::Unbuilt(unbuilt) => unbuilt.engine == EngineName::Native,
            other => matches!(other, Self::Native(_)),
        }
    }
}

impl Molecule {
    fn heating(&self) -> Option<Heating> {
        Some(Heating {
            physical_beta: self.physical_beta?,
            part: self.heat.part(&self.structure, &self.observables)?,
        })
    }

    /// This molecule with the files that were `built` for it. Its atoms are found again by their positions.
    fn with_files(&self, unbuilt: &Unbuilt, built: &Built) -> Result<Self, Problem> {
        let structure = molecule_files::parsed(
            "positions.pdb".as_ref(),
            built.positions.as_bytes(),
            Structure::read,
        )?;
        let place = |atom: usize| {
            let lost = || {
                Problem::new(format!(
                    "`forcefield` removed atom {}, which a variable needs",
                    atom + 1
                ))
            };
            structure.atom_at(self.structure.positions()[atom]).ok_or_else(lost)
        };
        let variables =
            self.variables.iter().map(|(name, own)| Ok((name.clone(), own.moved(&place)?)));
        let variables: Variables = variables.collect::<Result<_, Problem>>()?;
        let heat = match &self.heat {
            Heat::Solute(atoms) => {
                Heat::Solute(atoms.iter().map(|&atom| place(atom)).collect::<Result<_, _>>()?)
            }
            other => other.clone(),
        };
        let name = PathBuf::from(format!("the System of {}", unbuilt.file.display()));
        let (backend, survey) =
            Backend::read(unbuilt.engine, (name, built.system.clone().into()), &structure, &heat)?;
        Ok(Self {
            observables: Arc::new(Observables::new(&structure, variables.clone())),
            structure: Arc::new(structure),
            variables,
            heat,
            has_volume: survey.has_barostat(),
            backend,
            built: Some(files::hash_of_value(built)),
            ..self.clone()
        })
    }
}

impl Preparable for Molecule {
    fn build(&self) -> Result<Option<Built>, Fault> {
        if let Backend::Unbuilt(unbuilt) = &self.backend {
            unbuilt.build().map(Some)
        } else {
            Ok(None)
        }
    }

    fn flattened_angles(&self) -> &[String] {
        if let Heat::Angles(names, _) = &self.heat { names } else { &[] }
    }

    fn prepared(
        &self,
        built: Option<&Built>,
        harmonics: &[Harmonics],
    ) -> Result<Arc<dyn System>, Fault> {
        let mut molecule = match (&self.backend, built) {
            (Backend::Unbuilt(unbuilt), Some(built)) => self
                .with_files(unbuilt, built)
                .map_err(|problem| Fault::new(problem.into_error(&unbuilt.file).to_string()))?,
            _ => self.clone(),
        };
        if let Heat::Angles(_, own) = &mut molecule.heat {
            *own = harmonics.into();
        }
        Ok(Arc::new(molecule))
    }
}

impl System for Molecule {
    fn settings(&self) -> serde_json::Value {
        let mut settings = self.settings.clone();
        if let Some(heat) = self.heat.settings() {
            (settings["heat"], settings["physical_beta"]) = (heat, self.physical_beta.into());
        }
        self.built.iter().for_each(|hash| settings["built"] = hash.as_str().into());
        settings
    }

    fn physical_settings(&self) -> serde_json::Value {
        self.settings.clone()
    }

    fn engine(&self) -> Result<Box<dyn Engine>, Fault> {
        let (observables, heating) = ((*self.observables).clone(), self.heating());
        Ok(match &self.backend {
            Backend::Native(system) => {
                let engine = Native::new(system.clone(), &self.structure, self.dynamics)?
                    .measuring(observables);
                Box::new(heating.into_iter().try_fold(engine, Native::heating)?)
            }
            Backend::OpenMm(file) => {
                let xml = molecule_files::unpacked(&file.0, &file.1)
                    .map_err(|problem| Fault::new(problem.into_error(&file.0).to_string()))?;
                let engine =
                    OpenMm::new(xml, &self.structure, self.dynamics).measuring(observables);
                let engine = self.unit_cell.into_iter().fold(engine, OpenMm::unit_cell);
                Box::new(
                    heating
                        .into_iter()
                        .fold(engine, OpenMm::heating)
                        .platform(self.platform.clone()),
                )
            }
            Backend::Unbuilt(_) => {
                return Err(Fault::new("the `weights` stage has yet to build the System"));
            }
        })
    }

    fn observables(&self) -> Vec<String> {
        columns(self.heating().as_ref(), &self.observables, self.has_volume)
    }

    fn parameter(&self) -> Parameter {
        self.physical_beta.map_or(Parameter::BETA, |_| Parameter::HEATED)
    }

    fn on_ladder(&self, coldest: f64) -> Option<Arc<dyn System>> {
        self.heat
            .settings()
            .map(|_| Arc::new(Self { physical_beta: Some(coldest), ..self.clone() }) as _)
    }

    fn heated(&self) -> Option<(String, f64)> {
        let part = match &self.heat {
            Heat::Angles(names, _) if names.len() <= 3 => {
                String::from_iter(names.iter().map(|name| symbol(name) + " ")).trim_end().into()
            }
            Heat::Angles(names, _) => format!("{} angles", names.len()),
            _ => "solute".into(),
        };
        Some((part, self.physical_beta?))
    }

    fn path(&self) -> Path {
        self.heating().as_ref().map_or(Path::Straight, Heating::path)
    }

    fn preparable(&self) -> Option<&dyn Preparable> {
        (matches!(self.backend, Backend::Unbuilt(_)) || !self.flattened_angles().is_empty())
            .then_some(self)
    }

    fn seconds_per_step(&self) -> f64 {
        let mut atoms = self.structure.positions().len() as f64;
        if let Backend::Unbuilt(unbuilt) = &self.backend {
            // It may lack its hydrogens, and the smallest box has about 1000 atoms.
            atoms = unbuilt.recipe.padding.map_or(1.5 * atoms, |_| 1000.0 + 20.0 * atoms);
        }
        // OpenMM's is on one core; a GPU is hundreds of times faster.
        if self.backend.is_native() { 1.5e-9 * atoms * atoms } else { 8e-6 * atoms }
    }

    fn rounding(&self) -> Option<&'static str> {
        Some(match InstructionSet::best().name() {
            "avx512" | "avx2" => "avx2 or avx512",
            other => other,
        })
    }

    fn stream_version(&self) -> u32 {
        if self.backend.is_native() { 5 } else { 1 }
    }

    fn correction(&self, _: f64, moves_rungs: bool) -> Option<Correction> {
        moves_rungs.then_some(Correction { version: 4, fault: "rung moves heated the molecule" })
    }

    fn is_repeatable(&self) -> bool {
        self.backend.is_native()
    }

    fn boltzmann(&self) -> Option<f64> {
        Some(BOLTZMANN)
    }

    /// The velocities follow the rung only if everything is heated.
    fn kinetic(&self) -> Option<Kinetic> {
        self.physical_beta.is_none().then_some(Kinetic::InTotal("total_energy"))
    }

    fn atoms(&self) -> Option<Atoms<'_>> {
        Some(Atoms {
            structure: &self.structure,
            observables: &self.observables,
            timestep: self.dynamics.timestep,
        })
    }

    fn period(&self, observable: &str) -> Option<Period> {
        self.observables.dihedral(observable).map(|_| Period::RADIANS)
    }

    fn caveat(&self) -> Option<&'static str> {
        self.backend
            .is_native()
            .then_some("Made with the native engine, which has no explicit water.")
    }
}
