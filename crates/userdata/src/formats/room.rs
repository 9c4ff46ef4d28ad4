//! Whether the memory holds what is read, so that a file that is too large is refused and nothing aborts.

use crate::error::Problem;

/// What is left for the program itself, and for the next blocks of a file.
const SPARE: usize = 128 << 20;
/// Beside its cells, the analysis of a row takes at most about so many bytes,
const BYTES_A_ROW: usize = 48;
/// and so many more for each of them.
const BYTES_A_CELL: usize = 24;

/// Fails unless so many more `bytes` can be had. They are only reserved, which takes no time.
pub(crate) fn for_bytes(bytes: usize) -> Result<(), Problem> {
    let (mut probe, needed) = (Vec::<u8>::new(), bytes.saturating_add(SPARE));
    let reserved = probe.try_reserve_exact(needed);
    std::hint::black_box(probe);
    reserved.map_err(|_| {
        Problem::new(format!(
            "there is too little memory for it, as it needs at least {} MiB more; thin its rows, or allow more memory",
            needed >> 20
        ))
    })
}

/// Fails unless there is room for the analysis of so many `rows` and `columns`.
pub(crate) fn for_rows(rows: usize, columns: usize) -> Result<(), Problem> {
    for_bytes(rows.saturating_mul(BYTES_A_ROW + BYTES_A_CELL * columns))
}
