//! The work pV, which a rung at constant pressure weighs with the potential energy.

use std::ops::Range;

use crate::columns::names::{DENSITY, EDGES, PV, VOLUME};
use crate::columns::{BAR, Barostat, Column, SourceFile};
use crate::error::Problem;
use crate::layout::Layout;
use crate::units::{self, JOULE, Unit};

/// Two pressures are the same within this share, which is less than from a bar to an atmosphere.
const SAME_PRESSURE: f64 = 0.005;
/// A logged pV may be rounded by so much.
const ROUNDING: f64 = 0.006;
const UNLESS_WHOLE: &str = "or `--pressure 0` if the energy needs no pV";

struct Volume {
    name: String,
    values: Vec<f64>,
    written_unit: Option<String>,
}

impl Volume {
    /// The volume comes from its own column, or from the three edges of the box.
    fn of(layout: &Layout, source: &SourceFile) -> Result<Option<Self>, Problem> {
        if let Some(column) = source.chosen(layout.volume.as_ref(), &VOLUME)? {
            let (values, written_unit) = (column.numbers()?.into(), column.heading.unit.clone());
            return Ok(Some(Self { name: column.name(), values, written_unit }));
        }
        let [Ok(Some(x)), Ok(Some(y)), Ok(Some(z))] = EDGES.map(|keys| source.find(&keys)) else {
            return Ok(None);
        };
        let edges = x.numbers()?.iter().zip(y.numbers()?).zip(z.numbers()?);
        let listed = source.units.iter().find(|unit| *unit == "nm");
        Ok(Some(Self {
            name: [x, y, z].map(Column::name).join("·"),
            values: edges.map(|((x, y), z)| x * y * z).collect(),
            written_unit: x.heading.unit.as_ref().or(listed).map(|length| format!("{length}^3")),
        }))
    }

    fn varies_within(&self, rows: Range<usize>) -> bool {
        self.values[rows].windows(2).any(|pair| pair[0] != pair[1])
    }

    /// The energy of one unit of this volume at a `pressure`, whose unit has a `size` in pascal or none.
    fn price(
        &self,
        layout: &Layout,
        source: &SourceFile,
        energy: Option<Unit>,
        (pressure, size): (f64, Option<f64>),
    ) -> Result<f64, Problem> {
        let volume = units::of_volume(layout, source, self.written_unit.as_deref())?;
        match (energy, volume, size) {
            (None, None, None) => Ok(pressure),
            (Some(energy), Some(volume), _) => {
                Ok(pressure * size.unwrap_or(BAR) * volume.1 * JOULE / energy.1)
            }
            (None, ..) => Err(source.problem("pV needs the unit of the energy; give `--unit`")),
            (_, None, _) => Err(source.problem(format!(
                "pV needs the unit of `{}`; give `--volume-unit`, such as nm^3 or A^3",
                self.name
            ))),
        }
    }
}

/// Each row's pV in the `unit` of the energy, unless the volume is constant.
pub(super) fn work(
    layout: &Layout,
    source: &SourceFile,
    chains: &[Range<usize>],
    unit: Option<Unit>,
) -> Result<Option<Vec<f64>>, Problem> {
    let given = layout.pressure.as_deref().map(units::pressure).transpose()?;
    if given.is_some_and(|(pressure, _)| pressure == 0.0) {
        return Ok(None);
    }
    let volume = Volume::of(layout, source)?;
    if let Some(column) = source.find(&[PV])?.filter(|column| column.varies()) {
        let work = units::converted(column, unit)?;
        if let Some(volume) = volume {
            let given = given.map(|given| volume.price(layout, source, unit, given)).transpose()?;
            check_one_pressure(column, &work, &volume, given)?;
        }
        return Ok(Some(work));
    }
    let Some(volume) = volume else {
        return check_constant(source, unit, given.is_some()).map(|()| None);
    };
    let name = &volume.name;
    if !chains.iter().any(|chain| volume.varies_within(chain.clone())) {
        return match (volume.varies_within(0..source.rows()), given) {
            (true, _) => Err(source.problem(format!(
                "each run has a fixed `{name}` of its own, so they differ in more than their temperature"
            ))),
            (_, Some(_)) => Err(source.problem(format!(
                "`{name}` never changes, so no barostat ran; leave out `--pressure`"
            ))),
            _ => Ok(None),
        };
    }
    let stated = match source.stated.barostat {
        Some(Barostat::Pascal(pressure)) => Some((pressure, Some(1.0))),
        Some(Barostat::Reduced(pressure)) => Some((pressure, None)),
        Some(Barostat::Unknown) | None => None,
    };
    let price = |pressure: Option<_>| {
        pressure.map(|own| volume.price(layout, source, unit, own)).transpose()
    };
    let price = match (price(stated)?, price(given)?) {
        (Some(own), Some(other)) if (own - other).abs() > SAME_PRESSURE * own.abs() => {
            let own = stated.map_or(String::new(), |(pressure, size)| match size {
                Some(_) => format!("{} bar", pressure / BAR),
                None => pressure.to_string(),
            });
            return Err(
                source.problem(format!("the log's barostat is at {own}; leave out `--pressure`"))
            );
        }
        (Some(price), _) | (_, Some(price)) => price,
        (None, None) => {
            return Err(source.problem(format!(
                "`{name}` varies, so the rungs weigh pV too; give the barostat's `--pressure`, {UNLESS_WHOLE}"
            )));
        }
    };
    Ok(Some(volume.values.iter().map(|volume| price * volume).collect()))
}

/// Fails unless a `column` of `work` is the `volume` at one price, which is the `given` one if any is.
fn check_one_pressure(
    column: &Column,
    work: &[f64],
    volume: &Volume,
    given: Option<f64>,
) -> Result<(), Problem> {
    let price = given.unwrap_or(work.iter().sum::<f64>() / volume.values.iter().sum::<f64>());
    let differs = |(work, volume): (&f64, &f64)| {
        (work - price * volume).abs() > SAME_PRESSURE * work.abs() + ROUNDING
    };
    let Some(row) = work.iter().zip(&volume.values).position(differs) else { return Ok(()) };
    let name = &volume.name;
    Err(column.problem(row, match given {
        Some(_) => format!("it is not `{name}` at the pressure given; leave out `--pressure`"),
        None => format!("it is not `{name}` at one pressure in all rows, but the rungs may differ only in temperature"),
    }))
}

/// Fails if a file without a volume shows that it varied.
fn check_constant(source: &SourceFile, unit: Option<Unit>, is_given: bool) -> Result<(), Problem> {
    // Without a unit of energy, a density may be anything.
    let keys = EDGES.iter().flatten().chain(&[DENSITY]).filter(|_| unit.is_some());
    let varying = keys.filter_map(|key| source.find(&[key]).ok()?).find(|column| column.varies());
    let sign = match varying {
        Some(column) => format!("`{}` varies", column.name()),
        None if source.stated.barostat.is_some() => "the run had a barostat".into(),
        None if is_given => "a pressure is given".into(),
        None => return Ok(()),
    };
    Err(source.problem(format!(
        "{sign}, so the rungs weigh pV too, but there is no column of volumes; log it or name it with `--volume`, {UNLESS_WHOLE}"
    )))
}
