//! Formats that we do not read, each with the command that converts it.

use crate::error::Problem;

const FROM_EDR: &str = "convert it with `gmx energy -f FILE.edr -o energy.xvg`";
const FROM_FRAMES: &str =
    "write a column from it first, as with `gmx gyrate`, `gmx angle` or `plumed driver`";

/// The bytes that mark a format, where they stand, its name, and what to do.
const BINARY: [(&[u8], usize, &str, &str); 18] = [
    (b"\xff\xff\x26\xfd", 0, "a GROMACS energy file (.edr)", FROM_EDR),
    (b"\0\0\x07\xcb", 0, "a GROMACS trajectory (.xtc)", FROM_FRAMES),
    (b"\0\0\x07\xc9", 0, "a GROMACS trajectory (.trr)", FROM_FRAMES),
    (b"VERSION", 8, "a GROMACS run input or checkpoint", "give what `gmx energy` writes"),
    (b"\0\x02\x9f\x29", 0, "a GROMACS checkpoint (.cpt)", "give what `gmx energy` writes"),
    (b"CORD", 4, "a DCD trajectory", FROM_FRAMES),
    (b"CDF\x01", 0, "NetCDF", FROM_NETCDF),
    (b"CDF\x02", 0, "NetCDF", FROM_NETCDF),
    (b"CDF\x05", 0, "NetCDF", FROM_NETCDF),
    (b"\x89HDF\r\n", 0, "HDF5 or NetCDF-4", FROM_HDF5),
    (b"ARROW1", 0, "Arrow (Feather)", FROM_ARROW),
    (b"MATLAB ", 0, "a MATLAB file", "save a matrix with `writematrix(x, 'run.csv')`"),
    (b"SQLite format", 0, "an SQLite database", FROM_SQLITE),
    (b"ustar", 257, "a tar archive", "unpack it with `tar -xf FILE`"),
    (b"7z\xbc\xaf", 0, "a 7-Zip archive", "unpack it with `7z x FILE`"),
    (b"\x04\x22\x4d\x18", 0, "compressed by LZ4", "unpack it with `lz4 -d FILE`"),
    (b"\xd0\xcf\x11\xe0", 0, "a spreadsheet", FROM_SPREADSHEET),
    (b"X\n\0\0\0", 0, "an R object", "save it with `write.csv(readRDS('FILE'), 'run.csv')`"),
];
const FROM_NETCDF: &str = "list its variables with `ncdump -h FILE`, and save one with \
    `python -c \"import xarray; xarray.open_dataset('FILE')['NAME'].to_dataframe().to_csv('run.csv')\"`";
const FROM_HDF5: &str = "list its variables with `ncdump -h FILE` or `h5ls -r FILE`, and save one with \
    `python -c \"import h5py, numpy; numpy.save('run.npy', h5py.File('FILE')['NAME'][:])\"`";
const FROM_ARROW: &str = "convert it with \
    `python -c \"import pandas; pandas.read_feather('FILE').to_parquet('run.parquet')\"`";
const UNKNOWN: &str = "a binary file of an unknown format, or UTF-16 without a byte-order mark";
const FROM_UNKNOWN: &str = "save its columns as CSV in UTF-8, as .npy or as Parquet";
const FROM_SQLITE: &str = "save a table with `sqlite3 -header -csv FILE 'select * from NAME'`";
const FROM_SPREADSHEET: &str =
    "save it as CSV, as with `libreoffice --headless --convert-to csv FILE`";

/// Logs whose rows of numbers would be misread as a table: a line that marks each, and what to do.
const LOGS: [(&str, &str, &str); 2] = [
    (
        "Energies (kJ/mol)",
        "a GROMACS log",
        "convert the run's energy file with `gmx energy -f FILE.edr -o energy.xvg`",
    ),
    (
        "NSTEP       ENERGY          RMS",
        "AMBER's log of a minimisation",
        "give the `mdout` of a run of dynamics",
    ),
];

fn refusal(name: &str, advice: &str) -> Problem {
    Problem::new(format!("this is {name}, which cannot be read; {advice}"))
}

/// Fails if a file with this `start` is in one of the binary formats.
pub(super) fn check_binary(start: &[u8]) -> Result<(), Problem> {
    let has = |mark: &[u8]| start.windows(mark.len()).any(|own| own == mark);
    let marked = |&&(mark, at, ..): &&(&[u8], usize, &str, &str)| {
        start.get(at..at + mark.len()) == Some(mark) && has(&[0])
    };
    let mut first_line = start.trim_ascii_start().iter().take_while(|byte| !b"\r\n".contains(byte));
    let (name, advice) = match (BINARY.iter().find(marked), start) {
        (Some(&(_, _, name, advice)), _) => (name, advice),
        (_, [0x80, 2..=5, ..]) => ("a Python pickle", "save its array with `numpy.save`"),
        (_, [b'P', b'K', 3, 4, ..]) if has(b".npy") => {
            ("NumPy's .npz", "take out its .npy files with `unzip FILE`")
        }
        (_, [b'P', b'K', 3, 4, ..]) if has(b".xml") || has(b"xl/") || has(b"mimetype") => {
            ("a spreadsheet", FROM_SPREADSHEET)
        }
        (_, [b'P', b'K', 3, 4, ..]) => ("a zip archive", "unpack it with `unzip FILE`"),
        // Zeros further down a text are those of a crash.
        _ if first_line.any(|&byte| byte == 0) => (UNKNOWN, FROM_UNKNOWN),
        _ => return Ok(()),
    };
    Err(refusal(name, advice))
}

/// Fails if a text with this `head` is one of the logs.
pub(super) fn check_text(head: &str) -> Result<(), Problem> {
    let marks = |mark: &str| head.lines().any(|line| line.trim_start().starts_with(mark));
    let found = LOGS.iter().find(|(mark, ..)| head.contains(mark) && marks(mark));
    found.map_or(Ok(()), |(_, name, advice)| Err(refusal(name, advice)))
}
