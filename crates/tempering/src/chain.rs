//! One chain of simulated tempering: the paper's Algorithms 1 to 3.

use crate::{Generator, Kernel, Ladder, Model, Origin, Position, Scratch};

/// The outcome of one iteration.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sample {
    /// Where the chain stood during its steps, before the rung moved.
    pub position: Position,
    /// The energy after those steps.
    pub energy: f64,
}

/// A configuration and its position on the ladder.
///
/// ```
/// use ladderlift_tempering::kernels::{Delta, Family};
/// use ladderlift_tempering::*;
/// use rand::{RngExt, SeedableRng};
///
/// /// E ≥ 0 with a flat density of states, so that Z = 1/β.
/// struct Ramp;
/// impl Model for Ramp {
///     type Configuration = f64;
///     fn start(&self, _: Origin, _: &mut Generator) -> f64 { 0.0 }
///     fn step(&self, e: &mut f64, beta: f64, rng: &mut Generator) {
///         *e = -(1.0 - rng.random::<f64>()).ln() / beta;
///     }
///     fn energy(&self, e: &f64) -> f64 { *e }
/// }
///
/// let ladder = Ladder::new(vec![1.0, 2.0], vec![0.0, 2f64.ln()])?;
/// let kernel = Family::named("imgs").unwrap().kernel(Delta::ONE);
/// let mut chain = Chain::new(&Ramp, Position::new(0, Direction::Up), Generator::seed_from_u64(1));
/// let cold = (0..10_000).filter(|_| chain.iterate(&ladder, &*kernel, 1).position.rung == 1);
/// assert!((4_800..5_200).contains(&cold.count()));
/// # Ok::<(), LadderError>(())
/// ```
pub struct Chain<'m, M: Model> {
    model: &'m M,
    configuration: M::Configuration,
    position: Position,
    rng: Generator,
    scratch: Scratch,
}

impl<'m, M: Model> Chain<'m, M> {
    /// A chain at `position`, in the model's reference configuration.
    pub fn new(model: &'m M, position: Position, mut rng: Generator) -> Self {
        let configuration = model.start(Origin::Reference, &mut rng);
        Self { model, configuration, position, rng, scratch: Scratch::default() }
    }

    /// One iteration: `steps` (Γ) steps at a fixed β, then one move on the ladder.
    pub fn iterate(&mut self, ladder: &Ladder, kernel: &dyn Kernel, steps: u64) -> Sample {
        // Sample from π(σ | β).
        let position = self.position;
        let beta = ladder.betas()[position.rung];
        for _ in 0..steps {
            self.model.step(&mut self.configuration, beta, &mut self.rng);
        }

        // Sample from π(β, ε | σ).
        let energy = self.model.energy(&self.configuration);
        let mut target = ladder.given(energy, &mut self.scratch);
        self.position = kernel.draw(&mut target, position, &mut self.rng);

        Sample { position, energy }
    }

    /// The current configuration.
    pub fn configuration(&self) -> &M::Configuration {
        &self.configuration
    }
}
