//! A user's tempering run: each row's rung and energy.

use ladderlift_autocorrelation::Wording;
use ladderlift_reweighting::{Blocks, Potentials, Quantity, Tempered};
use ladderlift_tables::records::{CROSS, Parameter, RUNG};
use ladderlift_tempering::Path;

use crate::columns::Column;
use crate::columns::names::{BETA, ENERGY, STATE, TEMPERATURE};
use crate::energy::potential;
use crate::error::Problem;
use crate::layout::Layout;
use crate::programs::openmm;
use crate::rows::{Files, Rows};
use crate::rungs::{Rungs, numbered_states};

pub struct Run<'a> {
    pub samples: Tempered<'a>,
    /// The columns of the potential energy and of the rung.
    pub columns: [&'a Column; 2],
    rows: &'a Rows,
}

impl<'a> Run<'a> {
    /// Whether the files tell of a ladder at all.
    pub fn is_meant(layout: &Layout, files: &Files) -> bool {
        let tables = &files.tables[0];
        let has = |keys: &[&str]| tables.iter().any(|own| !matches!(own.find(keys), Ok(None)));
        // The default columns of LAMMPS have a temperature that is only instantaneous.
        let has_no_thermostat = has(&["e_pair"]) && tables[0].stated.thermostat.is_none();
        let has_temperatures = has(&TEMPERATURE) && !has_no_thermostat;
        let has_rungs = has(&BETA) || has_temperatures || has(&STATE) || files.states.is_some();
        [&layout.energy, &layout.beta, &layout.temperature].iter().any(|name| name.is_some())
            || !layout.listed().is_empty()
            || openmm::is_exchange_log(&tables[0])
            || ((has(&ENERGY) || has(&[Parameter::HEATED.conjugate])) && has_rungs)
    }

    /// The run of `rows` that [`Rows::tempered`] gave, whose reduced potentials must be βE.
    pub fn new(layout: &Layout, rows: &'a Rows) -> Result<Self, Problem> {
        let run = Self::on_any_path(layout, rows)?;
        let cause = "these rows are of solute tempering, whose rungs differ by two energies; use `reweight`, or the stages of their own pipeline";
        if run.samples.potentials.is_some() { Err(rows.source.problem(cause)) } else { Ok(run) }
    }

    /// The same, or our own samples of solute tempering.
    pub(super) fn on_any_path(layout: &Layout, rows: &'a Rows) -> Result<Self, Problem> {
        let (source, terms) = (&rows.source, &rows.terms);
        let energy = potential::column(layout, source)?;
        let Rungs { betas, of_rows: rungs, boltzmann, column } = Rungs::of(layout, source, energy)?;
        let mut samples = Tempered {
            betas,
            rungs,
            energies: terms.whole.as_deref().map_or_else(|| energy.numbers(), Ok)?,
            potentials: None,
            bias: terms.bias.as_deref(),
            work: terms.work.as_deref(),
            has_forbidden: terms.has_forbidden,
            chains: rows.chains.clone(),
            replicas: 1,
            boltzmann,
        };
        if let Some((rung, count)) = source
            .find(&[RUNG])?
            .zip(source.find(&["rungs"])?)
            .filter(|_| potential::heated(source).is_some())
            && rung.numbers()?.iter().zip(count.numbers()?).all(|(rung, count)| rung + 1.0 < *count)
        {
            return Err(source.problem("this ladder heats only a part of the system, and no row is on its coldest rung, which alone is physical"));
        }
        if let Some(cross) = source.find(&[CROSS])?.filter(|_| potential::heated(source).is_some())
        {
            let (cross, betas) = (cross.numbers()?, &samples.betas);
            let path = Path::Solute { physical_beta: betas[betas.len() - 1] };
            let on_rung = |&beta: &f64| vec![(beta, samples.energies), (path.bend(beta), cross)];
            samples.potentials = Some(Potentials(betas.iter().map(on_rung).collect()));
        }
        samples.find_ensembles(rows.lie_side_by_side);
        Ok(Self { samples, columns: [energy, column], rows })
    }

    /// The run whose reduced potentials in the states 0, 1, … are the columns of these `names`.
    /// A name that ends in `*` stands for all that go on with a number, in its order.
    pub(super) fn of_potentials(rows: &'a Rows, names: &[String]) -> Result<Self, Problem> {
        let (source, mut columns) = (&rows.source, Vec::new());
        for name in names {
            match name.strip_suffix('*') {
                Some(start) => {
                    let start = start.to_lowercase();
                    let numbered = |own: &'a Column| {
                        let number = own
                            .name()
                            .to_lowercase()
                            .strip_prefix(&start)?
                            .trim_start_matches('_')
                            .parse::<f64>();
                        Some((number.ok()?, own))
                    };
                    let mut own = Vec::from_iter(source.columns.iter().filter_map(numbered));
                    own.sort_by(|first, second| first.0.total_cmp(&second.0));
                    columns.extend(own.into_iter().map(|own| own.1));
                }
                None => columns.push(source.column(name)?),
            }
        }
        if columns.len() < 2 {
            return Err(
                source.choice("`--potentials` must name a column for each of at least two states")
            );
        }
        let states = source.find(&STATE)?.ok_or_else(|| {
            source.problem(
                "reduced potentials need a column `state`, which says where each row was sampled",
            )
        })?;
        let numbers = columns.iter().map(|own| own.numbers()).collect::<Result<Vec<_>, _>>()?;
        let mut samples = Tempered {
            betas: (0..columns.len()).map(|state| state as f64).collect(),
            rungs: numbered_states(states, columns.len(), "potentials")?
                .iter()
                .map(|&state| state as u32)
                .collect(),
            energies: numbers[0],
            potentials: Some(Potentials(numbers.iter().map(|&own| vec![(1.0, own)]).collect())),
            bias: None,
            work: None,
            has_forbidden: false,
            chains: rows.chains.clone(),
            replicas: 1,
            boltzmann: None,
        };
        samples.find_ensembles(rows.lie_side_by_side);
        Ok(Self { samples, columns: [columns[0], states], rows })
    }

    /// Whether only the coldest rung is the physical system.
    pub fn is_heated(&self) -> bool {
        potential::heated(&self.rows.source).is_some()
    }

    /// The blocks for the energy and for these `others`.
    pub fn blocks(&self, others: Vec<Quantity<'a>>) -> Blocks<'a> {
        let wording =
            Wording { chains: &self.rows.chain_names, ..Wording::numbered("`--discard`") };
        self.samples.blocks(&self.columns[0].name(), others, wording)
    }

    /// Why the rows cannot show how the energy relaxes from one rung move to the next, if so.
    pub fn obstacle_to_memory(&self) -> Option<String> {
        let swaps = "these temperatures swap their configurations, which hides a replica's memory; give one file a replica";
        let late = "this log has the temperature after each move, not that at which the steps ran";
        if !openmm::temperatures(&self.rows.source).is_empty() {
            return Some(late.into());
        }
        let of_timing = self.rows.timing.obstacle_to_memory.clone();
        of_timing.or_else(|| self.samples.swaps_behind_fixed_rungs().then(|| swaps.into()))
    }

    /// What to say of rows that are unevenly spaced in time.
    pub fn warning(&self) -> Option<String> {
        let uneven = self.rows.timing.uneven.as_ref();
        uneven.map(|place| {
            format!("{}: {place}; every row counts alike", self.rows.source.file.display())
        })
    }
}
