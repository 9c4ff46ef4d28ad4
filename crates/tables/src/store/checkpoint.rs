//! Checkpoint files: a signature, the format version, a BLAKE3 hash, and the state as CBOR.

use std::path::Path;

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::store::failure::Failure;
use crate::store::files;

const SIGNATURE: &[u8] = b"ladderlift checkpoint\n";
const FORMAT: u32 = 1;

/// The checksum covers the version too, so that damage there is not taken for a later format.
fn checksum(format: [u8; 4], body: &[u8]) -> [u8; 32] {
    blake3::Hasher::new().update(&format).update(body).finalize().into()
}

pub fn encode(state: &impl Serialize) -> Result<Vec<u8>, Failure> {
    let (format, mut body) = (FORMAT.to_le_bytes(), Vec::new());
    ciborium::into_writer(state, &mut body).map_err(Failure::other)?;
    Ok([SIGNATURE, &format, &checksum(format, &body), &body].concat())
}

/// Gives `None` if there is no such file.
pub fn read<T: DeserializeOwned>(path: &Path) -> Result<Option<T>, Failure> {
    let Some(bytes) = files::if_present(std::fs::read(path), path)? else { return Ok(None) };
    let intact = || {
        let (&format, rest) = bytes.strip_prefix(SIGNATURE)?.split_first_chunk()?;
        let (&hash, body) = rest.split_first_chunk()?;
        (checksum(format, body) == hash).then_some((u32::from_le_bytes(format), body))
    };
    match intact() {
        None => Err(Failure::damaged(path, "its checksum does not match")),
        Some((format, _)) if format > FORMAT => Err(Failure::TooNew { path: path.into(), format }),
        Some((_, body)) => {
            ciborium::from_reader(body).map(Some).map_err(|error| Failure::damaged(path, error))
        }
    }
}
