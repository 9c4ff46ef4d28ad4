//! How a group's chains get about the ladder, counted at every iteration.

use serde::{Deserialize, Serialize};

use crate::{Measurement, Observer, ObserverError};

/// Visits, moves and round trips, which thinned rows could not give.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Traffic {
    visits: Vec<u64>,
    walkers: Vec<ChainTraffic>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct ChainTraffic {
    rung: usize,
    moves: u64,
    last_end: Option<usize>,
    /// Its journeys from one end of the ladder to the other.
    crossings: u64,
}

impl Traffic {
    pub fn observe(&mut self, measurement: Measurement<'_>) {
        let (positions, rungs) = (measurement.positions, measurement.ladder.betas().len());
        if self.walkers.is_empty() {
            self.visits = vec![0; rungs];
            let walker = |rung| ChainTraffic { rung, moves: 0, last_end: None, crossings: 0 };
            self.walkers = positions.iter().map(|at| walker(at.rung)).collect();
        }
        for (walker, at) in self.walkers.iter_mut().zip(positions) {
            self.visits[at.rung] += 1;
            walker.moves += u64::from(at.rung != walker.rung);
            walker.rung = at.rung;
            if at.rung == 0 || at.rung == rungs - 1 {
                let before = walker.last_end.replace(at.rung);
                walker.crossings += u64::from(before.is_some_and(|end| end != at.rung));
            }
        }
    }

    /// The iterations spent on each rung, summed over chains.
    pub fn visits(&self) -> &[u64] {
        &self.visits
    }

    /// For each chain or replica, how often its rung differed from that of the iteration before.
    pub fn moves(&self) -> impl Iterator<Item = u64> {
        self.walkers.iter().map(|walker| walker.moves)
    }

    /// For each chain or replica, half the number of its journeys from one end rung to the other.
    pub fn round_trips(&self) -> impl Iterator<Item = f64> {
        self.walkers.iter().map(|walker| walker.crossings as f64 / 2.0)
    }
}

impl Observer for Traffic {
    fn iteration(&mut self, measurement: Measurement<'_>) -> Result<(), ObserverError> {
        self.observe(measurement);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use ladderlift_tempering::{Direction, Ladder, Position};

    use super::*;

    #[test]
    fn a_return_to_the_same_end_is_no_trip() {
        let ladder = Ladder::new(vec![1.0, 2.0, 3.0], vec![0.0; 3]).unwrap();
        let mut traffic = Traffic::default();
        for rung in [1, 0, 1, 0, 0, 1, 2, 1, 2, 0, 2] {
            let positions = &[Position::new(rung, Direction::Up)];
            let (iteration, first_chain, values) = (1, 0, &[0.0]);
            traffic.observe(Measurement {
                iteration,
                first_chain,
                ladder: &ladder,
                path: Default::default(),
                replicas: 1,
                positions,
                values,
            });
        }
        assert_eq!(traffic.visits(), [4, 4, 3]);
        assert!(traffic.moves().eq([9]) && traffic.round_trips().eq([1.5]));
    }
}
