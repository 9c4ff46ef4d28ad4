//! A figure in a file that the user names. It bears a seal, so that no other file is ever replaced.

use std::path::Path;

use ladderlift_figures::Figure;
use ladderlift_tables::store::{Failure, files};
use ladderlift_userdata::read_file;

/// The length, type and checksum of the chunk with which a PNG ends.
const PNG_END: usize = 12;
/// No plot of ours has so many bytes.
const LARGEST: u64 = 64 << 20;

#[derive(Clone, Copy)]
enum PictureFormat {
    Svg,
    Png,
    Pdf,
}

impl PictureFormat {
    /// A comment that holds the hash of a `picture`. All have one length.
    fn seal(self, picture: &[u8]) -> Vec<u8> {
        let text = format!("ladderlift {}", files::hash(picture));
        match self {
            Self::Svg => format!("\n<!-- {text} -->\n").into(),
            Self::Pdf => format!("\n% {text}\n").into(),
            Self::Png => {
                let chunk = format!("tEXtSoftware\0{text}").into_bytes();
                let mut crc = flate2::Crc::new();
                crc.update(&chunk);
                let (length, checksum) = (chunk.len() as u32 - 4, crc.sum());
                [&length.to_be_bytes()[..], &chunk, &checksum.to_be_bytes()].concat()
            }
        }
    }

    /// So many bytes of a picture follow its seal.
    fn ending(self) -> usize {
        if matches!(self, Self::Png) { PNG_END } else { 0 }
    }

    fn sealed(self, picture: &[u8]) -> Vec<u8> {
        let (body, end) = picture.split_at(picture.len() - self.ending());
        [body, &self.seal(picture), end].concat()
    }

    /// Whether the `bytes` are a picture of ours that nobody has edited.
    fn is_sealed(self, bytes: &[u8]) -> bool {
        bytes.len().checked_sub(self.seal(&[]).len() + self.ending()).is_some_and(|at| {
            self.sealed(&[&bytes[..at], &bytes[bytes.len() - self.ending()..]].concat()) == bytes
        })
    }
}

/// Writes the `figure` as PNG or PDF if the `path` ends so, and else as SVG.
pub(crate) fn write(figure: &Figure, path: &Path) -> Result<(), Failure> {
    let (format, picture) = match path.extension().map(|end| end.to_ascii_lowercase()) {
        Some(end) if end == "png" => (PictureFormat::Png, figure.png().map_err(Failure::other)?),
        Some(end) if end == "pdf" => (PictureFormat::Pdf, figure.pdf().map_err(Failure::other)?),
        _ => (PictureFormat::Svg, figure.svg().into()),
    };
    // An empty file, as `mktemp` makes one, holds nothing to lose.
    let is_ours = |old: Vec<u8>| old.is_empty() || old == picture || format.is_sealed(&old);
    let may_replace = || path.is_file() && read_file(path, LARGEST).is_ok_and(is_ours);
    if path.symlink_metadata().is_ok() && !may_replace() {
        return Err(Failure::other(format!(
            "{} is there already, and is no plot as Ladderlift wrote it; delete it, or choose another name",
            path.display()
        )));
    }
    files::write(&Path::new(".").join(path), &format.sealed(&picture))
}
