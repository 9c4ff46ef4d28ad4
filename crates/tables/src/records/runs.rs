//! The rows that the stages `weights`, `sample` and `import` write, beside the samples.

crate::record! {
    /// The weight of each rung of each ladder.
    pub struct Weight in "weights" {
        /// The rung, counted from 0, the hottest.
        rung: usize,
        /// The inverse temperature β of the rung.
        beta: f64,
        /// The weight, which is −ln Z up to a constant if all rungs are to be equally likely. It is
        /// null under `method: none`.
        weight: f64,
        /// Its standard error: 0 for an exact weight, and null for a given one.
        error: f64,
        /// Whether the search or the tuning reached its `tolerance`.
        converged: bool,
    }

    /// The weights after each round of a search.
    pub struct RoundWeight in "rounds" {
        /// The round. Round 0 is the first guess, from the pilot.
        round: usize,
        /// The iterations of each chain in this round.
        iterations: u64,
        /// The rung, counted from 0, the hottest.
        rung: usize,
        /// The inverse temperature β of the rung.
        beta: f64,
        /// The weight after this round.
        weight: f64,
        /// Its standard error. It is null in round 0.
        error: f64,
        /// The share of this round that was spent on the rung. On K rungs it should come near 1/K.
        occupancy: f64,
    }

    /// How hard the tuned ladder is to cross at each rung. A phase transition shows as a peak.
    pub struct LocalBarrier in "barrier" {
        /// The rung, counted from 0, the hottest.
        rung: usize,
        /// The inverse temperature β of the rung.
        beta: f64,
        /// The local barrier λ, which is half the mean distance between two energies of the rung.
        local_barrier: f64,
        local_barrier_error: f64,
        /// The share of swaps with the next rung that were rejected. It is null on the last rung.
        rejection: f64,
        rejection_error: f64,
        /// Whether the tuning reached its `tolerance`.
        converged: bool,
    }

    /// The course of a tuning, round by round.
    pub struct Tuned in "tuning" {
        /// The round, counted from 1.
        round: usize,
        /// The iterations of each ensemble in this round.
        iterations: u64,
        /// The number of rungs in this round.
        ladder_size: usize,
        /// The whole barrier Λ, which is the integral of λ over the ladder.
        total_barrier: f64,
        total_barrier_error: f64,
        /// The smallest share of swaps that any two neighbours rejected.
        least_rejection: f64,
        /// The largest such share. The tuning brings the two together.
        most_rejection: f64,
        /// The largest standard error of a weight.
        largest_error: f64,
        /// The round trips that a replica made, on average.
        round_trips: f64,
        /// All the steps of the model that the round took.
        model_steps: f64,
        /// Whether the tuning converged with this round.
        converged: bool,
    }

    /// Samples that were taken while the weights were still being learned. No analysis reads them.
    pub struct Adapting in "samples" {
        /// The chain, counted from 0.
        chain: usize,
        /// The iteration of the search.
        iteration: u64,
        /// The rung, counted from 0, the hottest.
        rung: usize,
        /// The inverse temperature β of the rung.
        beta: f64,
        /// The energy.
        energy: f64,
        /// What a visit then took off a rung's weight. It falls as the search goes on.
        gain: f64,
        /// It is always true, and makes `tau`, `reweight` and `predict` leave the row out.
        adapting: bool,
    }

    /// How the chains of each case got about the ladder.
    pub struct LadderTraffic in "traffic" {
        /// The share of iterations that changed the rung.
        acceptance: f64,
        acceptance_error: f64,
        /// The passages from one end of the ladder to the other and back, of all chains together.
        round_trips: f64,
        round_trips_error: f64,
    }

    /// The time that was spent on each rung.
    pub struct RungVisits in "rung_visits" {
        /// The rung, counted from 0, the hottest.
        rung: usize,
        /// The iterations on this rung, of all chains together.
        count: u64,
    }

    /// The measurements that `measure_every` made on each rung. `averages` reads them.
    pub struct BlockVisits in "visits" {
        /// The stretch of the run. Errors come from the scatter between blocks.
        block: usize,
        /// The rung, counted from 0, the hottest.
        rung: usize,
        /// The number of measurements.
        count: f64,
    }

    /// The same measurements, with a row for each narrow range of energies. After `count` comes the
    /// sum of the energy and of each observable over them, as `sum_energy`, `sum_x` and so on.
    pub struct Level in "levels" {
        /// The stretch of the run, as in `visits`.
        block: usize,
        /// The number of measurements.
        count: f64,
    }

    /// The values of the first chain, for drawing. Under parallel tempering they are those of one
    /// replica.
    pub struct HistoryPoint in "history" {
        /// The name of the observable.
        observable: String,
        /// The iteration, counted from 1.
        iteration: u64,
        /// The value of the observable.
        value: f64,
    }
}

crate::record! {
    /// The free energy F that a ladder takes off each heated angle s, as the sum of
    /// `cosine`·cos ns + `sine`·sin ns.
    pub struct Harmonic in "flattening" {
        /// The name of the angle.
        observable: String,
        /// n.
        harmonic: usize,
        /// The coefficient of the cosine, in kJ/mol.
        cosine: f64,
        /// The coefficient of the sine, in kJ/mol.
        sine: f64,
    }

    /// Each round in which those free energies were learned.
    pub struct Learned in "learning" {
        /// The round, counted from 1.
        round: usize,
        /// How far F moved, in kT, for the angle that moved most. It has settled below 0.4.
        change: f64,
        /// All the steps of the model that the round took.
        model_steps: f64,
    }
}
