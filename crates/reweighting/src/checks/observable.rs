//! A column of a checked run, with the law by which it reweights.

use std::cell::OnceCell;

use super::blocks::Quantity;
use super::checked::Checked;
use super::laws::Law;
use super::rung_test::RungTest;
use crate::Sums;

pub struct Observable<'a> {
    pub(super) checked: &'a Checked<'a>,
    pub(super) quantity: &'a Quantity<'a>,
    pub(super) law: Law,
    sums: OnceCell<Vec<Sums>>,
}

impl Checked<'_> {
    /// The first `count` of the quantities that the blocks were made for.
    pub fn observables(&self, count: usize) -> Vec<Observable<'_>> {
        let test = (count > 0).then(|| RungTest::new(self.run, self.blocks, &*self.mbar)).flatten();
        let observable = |quantity| {
            let law = match test.as_ref().map(|test| Law::of(quantity, self.run, self.blocks, test))
            {
                // Rungs that have not mixed differ by chance, so the value is uncertain and not wrong.
                Some(Law::Unknown(_) | Law::MeanAlone) if quantity.doubt.is_some() => Law::Position,
                law => law.unwrap_or(Law::Position),
            };
            Observable { checked: self, quantity, law, sums: OnceCell::new() }
        };
        self.blocks.quantities[..count].iter().map(observable).collect()
    }
}

impl Observable<'_> {
    /// Whether each row's value serves as it is at every β.
    pub fn is_position(&self) -> bool {
        matches!(self.law, Law::Position)
    }

    /// Why it is null or unreliable, in a profile or else in an average.
    pub fn warning(&self, in_profile: bool) -> Option<String> {
        let name = &self.quantity.name;
        match self.law {
            Law::Unknown(errors) => Some(format!(
                "`{name}` does not reweight, so it is null: at equal energy it differs between the rungs, by {errors:.0} standard errors. \
                 It may depend on the velocities, as a pressure does; or the energy may lack a term, or a rung be trapped"
            )),
            Law::MeanAlone | Law::Equipartition { .. } if in_profile => Some(format!(
                "`{name}` has no profile: only its mean is known at another temperature, as for a velocity"
            )),
            _ => self.quantity.doubt.clone(),
        }
    }

    /// A row's potential part, and its kinetic part over the temperature.
    fn parts(&self, row: usize) -> (f64, f64) {
        let (Checked { run, blocks, .. }, value) = (self.checked, self.quantity.values[row]);
        let Some(potential) = self.law.potential() else { return (value, 0.0) };
        let potential = potential.of(run, blocks, row);
        (potential, (value - potential) * run.betas[run.rungs[row] as usize])
    }

    /// What a row's value would be at `beta`.
    pub(super) fn value(&self, row: usize, beta: f64) -> f64 {
        let (potential, kinetic) = self.parts(row);
        if kinetic == 0.0 { potential } else { potential + kinetic / beta }
    }

    /// The sums of an angle's components, of the two parts, or else of the values.
    pub(super) fn sums(&self) -> &[Sums] {
        let (mbar, values) = (&self.checked.mbar, self.quantity.values);
        self.sums.get_or_init(|| match (self.quantity.period, self.law) {
            (Some(period), _) => {
                let turned = Vec::from_iter(values.iter().map(|&own| period.sine_and_cosine(own)));
                vec![mbar.sums(&|row| turned[row].0), mbar.sums(&|row| turned[row].1)]
            }
            (None, Law::Kinetic(_) | Law::Equipartition { .. }) => {
                vec![mbar.sums(&|row| self.parts(row).0), mbar.sums(&|row| self.parts(row).1)]
            }
            (None, _) => vec![mbar.sums(&|row| values[row])],
        })
    }
}
