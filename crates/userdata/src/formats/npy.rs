//! NumPy's `.npy`: a vector, a matrix whose longer axis is time, or a vector of records.
//!
//! The format is set out in `numpy.lib.format`. Its header is a Python dictionary.

use std::path::Path;

use super::{ReadRequest, room};
use crate::columns::{Cells, Heading, Places, SourceFile};
use crate::error::Problem;

pub(super) const MAGIC: &[u8] = b"\x93NUMPY";

/// A type such as `<f8`.
#[derive(Clone, Copy)]
struct Scalar {
    big_endian: bool,
    kind: u8,
    size: usize,
}

impl Scalar {
    fn named(name: &str) -> Result<Self, String> {
        let known = || {
            let (&[order, kind], size) = name.as_bytes().split_first_chunk()?;
            let size: usize = str::from_utf8(size).ok()?.parse().ok()?;
            let size = match (kind, size) {
                (b'f', 2 | 4 | 8) | (b'i' | b'u', 1 | 2 | 4 | 8) | (b'b', 1) | (b'S' | b'V', _) => {
                    size
                }
                (b'U', _) => size.checked_mul(4)?,
                _ => return None,
            };
            Some(Self { big_endian: order == b'>', kind, size })
        };
        known().ok_or_else(|| {
            format!("its type `{name}` is no real number; save `array.astype(float)`")
        })
    }

    fn push(self, bytes: &[u8], cells: &mut Cells) {
        if b"SUV".contains(&self.kind) {
            return cells.push_word(&String::from_utf8_lossy(bytes).replace('\0', ""));
        }
        let shifted = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
        let bits = match self.big_endian {
            true => bytes.iter().fold(0, shifted),
            false => bytes.iter().rev().fold(0, shifted),
        };
        let unused = 64 - 8 * self.size;
        cells.push_number(match (self.kind, self.size) {
            (b'f', 8) => f64::from_bits(bits),
            (b'f', 4) => f32::from_bits(bits as u32).into(),
            (b'f', _) => half::f16::from_bits(bits as u16).into(),
            (b'i', _) => ((bits << unused) as i64 >> unused) as f64,
            _ => bits as f64,
        });
    }
}

struct Header {
    /// A plain array has one field, with no name.
    fields: Vec<(String, Scalar)>,
    column_major: bool,
    shape: Vec<usize>,
}

impl Header {
    /// The header, and the bytes that follow it.
    fn split(bytes: &[u8]) -> Result<(Self, &[u8]), String> {
        let damaged = "its header is damaged";
        let (length, rest) = match bytes[MAGIC.len()..] {
            [1, _, a, b, ref rest @ ..] => (u16::from_le_bytes([a, b]).into(), rest),
            [2 | 3, _, a, b, c, d, ref rest @ ..] => (u32::from_le_bytes([a, b, c, d]), rest),
            _ => return Err(damaged.into()),
        };
        let (text, data) = rest.split_at_checked(length as usize).ok_or(damaged)?;
        let text = String::from_utf8_lossy(text);
        let value = |key: &str| {
            let (_, after) = text.rsplit_once(&format!("'{key}':")).ok_or(damaged)?;
            Ok::<_, &str>(after.trim_start())
        };
        let shape = value("shape")?.split_once(')').ok_or(damaged)?.0;
        let sizes = shape.split(['(', ',', ' ', 'L']).filter(|size| !size.is_empty());
        let shape = sizes.map(str::parse).collect::<Result<_, _>>().map_err(|_| damaged)?;
        let column_major = value("fortran_order")?.starts_with("True");
        Ok((Self { fields: Self::fields(value("descr")?)?, column_major, shape }, data))
    }

    /// Reads `'<f8'`, or `[('step', '<i8'), ('energy', '<f8')]`, at the start of a `text`.
    fn fields(text: &str) -> Result<Vec<(String, Scalar)>, String> {
        // Quoted texts and the punctuation between them come in turn.
        let mut pieces = text.split('\'').map(str::trim);
        let nested = || "its records hold more than single numbers".to_owned();
        let mut next = || pieces.next().ok_or_else(nested);
        if next()?.is_empty() {
            return Ok(vec![(String::new(), Scalar::named(next()?)?)]);
        }
        let mut fields = Vec::new();
        loop {
            let (name, ",", scalar, after) = (next()?, next()?, next()?, next()?) else {
                return Err(nested());
            };
            fields.push((name.into(), Scalar::named(scalar)?));
            match after {
                "), (" => {}
                _ if after.starts_with(")]") => return Ok(fields),
                _ => return Err(nested()),
            }
        }
    }
}

/// Where the cells of one column lie.
struct Slice {
    heading: Heading,
    scalar: Scalar,
    start: usize,
    stride: usize,
}

/// The number of rows, and each column's slice.
fn slices(header: &Header, bytes: usize) -> Result<(usize, Vec<Slice>), String> {
    let Header { fields, column_major, shape } = header;
    let record = fields.iter().fold(0usize, |sum, field| sum.saturating_add(field.1.size));
    let promised = shape.iter().fold(record, |bytes, &size| bytes.saturating_mul(size));
    if promised != bytes || bytes == 0 {
        return Err(format!("its header promises {promised} bytes of numbers, and it has {bytes}"));
    }
    let slice = |name: &str, scalar, start, stride| Slice {
        heading: Heading::new(name),
        scalar,
        start,
        stride,
    };
    match (&Vec::from_iter(shape.iter().copied().filter(|&size| size > 1))[..], &fields[..]) {
        ([] | [_], _) => {
            let starts = fields
                .iter()
                .scan(0, |end, field| Some(std::mem::replace(end, *end + field.1.size)));
            // NumPy pads aligned records with fields of the kind V.
            let real = fields.iter().zip(starts).filter(|((_, scalar), _)| scalar.kind != b'V');
            let slices = real.map(|((name, scalar), start)| slice(name, *scalar, start, record));
            Ok((bytes / record, slices.collect()))
        }
        (&[first, second], &[(_, scalar)]) => {
            let strides = if *column_major { [1, first] } else { [second, 1] };
            let (time, across) = if first >= second { (0, 1) } else { (1, 0) };
            let column =
                |at| slice("", scalar, at * strides[across] * record, strides[time] * record);
            Ok((first.max(second), (0..first.min(second)).map(column).collect()))
        }
        _ => Err(format!("its shape is {shape:?}; save a vector or a matrix")),
    }
}

pub(super) fn read(
    path: &Path,
    bytes: &[u8],
    request: &ReadRequest<'_>,
) -> Result<SourceFile, Problem> {
    let problem = |cause| Problem::new(format!("cannot be read as a NumPy array: {cause}"));
    let (header, data) = Header::split(bytes).map_err(problem)?;
    let (rows, slices) = slices(&header, data.len()).map_err(problem)?;
    let wanted = (request.wanted)(&Vec::from_iter(slices.iter().map(|own| own.heading.clone())));
    room::for_rows(rows, 2 * wanted.iter().filter(|&&wanted| wanted).count())?;
    let column = |(Slice { heading, scalar, start, stride }, wanted): (Slice, bool)| {
        let mut cells = Cells::default();
        for row in (0..rows).filter(|_| wanted) {
            scalar.push(&data[start + row * stride..][..scalar.size], &mut cells);
        }
        (heading, cells)
    };
    let columns = slices.into_iter().zip(wanted).map(column);
    let mut source = SourceFile::new(path, columns, Places::counted(path, rows))?;
    if let [first, second] = header.shape[..]
        && (2..second).contains(&first)
    {
        source.warn(format!(
            "each of the {first} rows of the matrix is taken as a column of {second} values"
        ));
    }
    Ok(source)
}
