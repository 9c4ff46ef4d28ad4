//! One chain of simulated tempering: the paper's Algorithms 1 to 3.

use crate::{Generator, Kernel, Ladder, Model, Origin, Position, Scratch};

/// The outcome of one iteration.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sample {
    /// Where the chain stood during its steps, before the rung moved.
    pub position: Position,
    /// The energy after those steps.
    pub energy: f64,
}

/// A configuration and its position on the ladder.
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
}
