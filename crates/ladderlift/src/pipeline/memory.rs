//! The memory that this process can have, and the threads on which a stage fits into it.

use ladderlift_stages::stage::Cost;
use sysinfo::{ProcessRefreshKind, ProcessesToUpdate, System};

/// The program's own code and buffers.
const BASE: f64 = 70e6;
/// The addresses that the allocator reserves for each thread.
const ADDRESSES_PER_THREAD: f64 = 70e6;

#[derive(Clone, Copy)]
pub(crate) struct MemoryLimit {
    bytes: f64,
}

impl MemoryLimit {
    /// The least of the machine's memory, its control group's and what `ulimit` allows.
    pub(crate) fn available(threads: usize) -> Self {
        let (mut system, pid) = (System::new(), sysinfo::Pid::from_u32(std::process::id()));
        system.refresh_memory();
        let wanted = ProcessRefreshKind::nothing().with_memory();
        system.refresh_processes_specifics(ProcessesToUpdate::Some(&[pid]), false, wanted);
        let process = system.process(pid);
        let group = process.and_then(sysinfo::Process::cgroup_limits).map(|own| own.total_memory);
        let physical = [system.total_memory()].into_iter().chain(group).filter(|&bytes| bytes > 0);
        let mapped = process.map_or(0.0, |own| own.virtual_memory() as f64);
        let addresses = address_limit()
            .map(|limit| limit - (mapped + threads as f64 * ADDRESSES_PER_THREAD).min(limit / 4.0));
        Self {
            bytes: physical
                .map(|bytes| bytes as f64)
                .chain(addresses)
                .fold(f64::INFINITY, f64::min),
        }
    }

    /// The program's peak in a stage of this `cost`, on so many `threads`.
    pub(crate) fn peak(cost: &Cost, threads: usize) -> f64 {
        BASE + cost.memory + cost.memory_per_thread * threads.min(cost.threads) as f64
    }

    /// The most of these `threads` on which a stage of this `cost` fits, or else one.
    pub(crate) fn threads_for(self, cost: &Cost, threads: usize) -> usize {
        (1..=threads).rev().find(|&own| Self::peak(cost, own) <= self.bytes).unwrap_or(1)
    }

    /// Why a stage with this `peak` cannot run, if it cannot.
    pub(crate) fn lack(self, peak: f64) -> Option<String> {
        (peak > self.bytes).then(|| {
            let (peak, limit) = (peak / 1e9, self.bytes / 1e9);
            format!(
                "it needs about {peak:.2} GB of memory, and {limit:.2} GB is available; \
                 fewer chains, rungs or rows need less"
            )
        })
    }
}

#[cfg(unix)]
fn address_limit() -> Option<f64> {
    let limits = [rlimit::Resource::AS, rlimit::Resource::DATA].map(rlimit::Resource::get_soft);
    limits.into_iter().flatten().min().map(|bytes| bytes as f64)
}

#[cfg(not(unix))]
fn address_limit() -> Option<f64> {
    None
}
