//! Several of an engine's batches as one, for ensembles whose replicas do not fit into one.

use ladderlift_tempering::{Batch, Engine, Fault, Snapshot};

/// Each batch with its number of chains.
pub(crate) struct Batches<'e>(Vec<(Box<dyn Batch + 'e>, usize)>);

impl<'e> Batches<'e> {
    /// Loads these `pieces`, each with its number of chains, into as few batches as hold them.
    pub(crate) fn load<'s>(
        engine: &'e dyn Engine,
        pieces: impl Iterator<Item = (&'s Snapshot, usize)>,
    ) -> Result<Self, Fault> {
        let (packing, mut room) = (engine.packing(), 0);
        let mut loads: Vec<(Vec<&Snapshot>, usize)> = Vec::new();
        for (piece, chains) in pieces {
            let needed = chains.next_multiple_of(packing.chains_per_group);
            match loads.last_mut().filter(|_| needed <= room) {
                Some(load) => {
                    load.0.push(piece);
                    (load.1, room) = (load.1 + chains, room - needed);
                }
                None => {
                    loads.push((vec![piece], chains));
                    room = packing.chains_per_batch.saturating_sub(needed);
                }
            }
        }
        let load = |(pieces, chains): (Vec<&Snapshot>, usize)| Ok((engine.load(&pieces)?, chains));
        loads.into_iter().map(load).collect::<Result<_, _>>().map(Self)
    }

    /// Each batch in turn takes its steps, and then writes its chains' `values`.
    pub(crate) fn advance(
        &mut self,
        betas: &[f64],
        steps: u64,
        values: &mut [f64],
    ) -> Result<(), Fault> {
        let mut rest = betas;
        for (batch, chains) in &mut self.0 {
            batch.announce(rest.split_off(..*chains).unwrap_or_default(), steps);
        }
        let (mut first, width) = (0, values.len() / betas.len());
        for (batch, chains) in &mut self.0 {
            let own = first..first + *chains;
            let moved = batch.advance(&betas[own.clone()], steps);
            let measured =
                moved.and_then(|()| batch.measure(&mut values[width * own.start..width * own.end]));
            measured.map_err(|fault| counted_from(first, fault))?;
            first = own.end;
        }
        Ok(())
    }

    /// Puts a `question` to the batch that holds a `chain`, with the chain's place in it.
    pub(crate) fn ask<T>(
        &mut self,
        chain: usize,
        question: impl FnOnce(&mut dyn Batch, usize) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let mut first = 0;
        for (batch, chains) in &mut self.0 {
            if chain < first + *chains {
                return question(&mut **batch, chain - first)
                    .map_err(|fault| counted_from(first, fault));
            }
            first += *chains;
        }
        Err(Fault::new(format!("there is no chain {chain}")))
    }

    /// One snapshot for each piece.
    pub(crate) fn save(&mut self) -> Result<Vec<Snapshot>, Fault> {
        let saved = self.0.iter_mut().map(|(batch, _)| batch.save());
        Ok(saved.collect::<Result<Vec<_>, _>>()?.into_iter().flatten().collect())
    }
}

fn counted_from(first: usize, mut fault: Fault) -> Fault {
    fault.chain = fault.chain.map(|chain| first + chain);
    fault
}
