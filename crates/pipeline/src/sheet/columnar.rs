//! Columns from Parquet files that any program wrote.

use std::io::Read;
use std::sync::Arc;

use bytes::Bytes;
use parquet::basic::Compression;
use parquet::column::page::{Page, PageMetadata, PageReader};
use parquet::column::reader::{ColumnReader, ColumnReaderImpl, get_column_reader};
use parquet::data_type::DataType;
use parquet::errors::{ParquetError, Result};
use parquet::file::metadata::{ColumnChunkMetaData, ParquetMetaDataReader};
use parquet::file::serialized_reader::SerializedPageReader;

use super::cells::Cells;

const BATCH: usize = 1 << 16;

/// Adds a file's rows to the `columns`. Lists, decimals and other rare types are left out.
pub(super) fn append(bytes: Vec<u8>, columns: &mut Vec<(String, Cells)>) -> Result<()> {
    use parquet::basic::Type::{FIXED_LEN_BYTE_ARRAY, INT96};
    let file = Arc::new(Bytes::from(bytes));
    let metadata = ParquetMetaDataReader::new().parse_and_finish(&*file)?;
    let fields = metadata.file_metadata().schema_descr().columns().iter().enumerate();
    let plain: Vec<_> = fields
        .filter(|(_, field)| field.max_rep_level() == 0 && field.type_scale() <= 0)
        .filter(|(_, field)| ![INT96, FIXED_LEN_BYTE_ARRAY].contains(&field.physical_type()))
        .map(|(index, field)| (index, field.path().string()))
        .collect();
    if columns.is_empty() {
        columns.extend(plain.iter().map(|(_, name)| (name.clone(), Cells::default())));
    }
    if !columns.iter().map(|column| &column.0).eq(plain.iter().map(|field| &field.1)) {
        return Err(ParquetError::General("its columns are not those of the other parts".into()));
    }
    for group in metadata.row_groups() {
        for ((index, _), (_, cells)) in plain.iter().zip(columns.iter_mut()) {
            let chunk = group.column(*index);
            let (pages, defined) = (
                pages(&file, chunk, group.num_rows().try_into()?)?,
                chunk.column_descr().max_def_level(),
            );
            match get_column_reader(chunk.column_descr_ptr(), pages) {
                ColumnReader::BoolColumnReader(reader) => {
                    read(reader, defined, cells, |cells, &value| {
                        cells.push_number(f64::from(value))
                    })
                }
                ColumnReader::Int32ColumnReader(reader) => {
                    read(reader, defined, cells, |cells, &value| cells.push_number(value.into()))
                }
                ColumnReader::Int64ColumnReader(reader) => {
                    read(reader, defined, cells, |cells, &value| cells.push_number(value as f64))
                }
                ColumnReader::FloatColumnReader(reader) => {
                    read(reader, defined, cells, |cells, &value| cells.push_number(value.into()))
                }
                ColumnReader::DoubleColumnReader(reader) => {
                    read(reader, defined, cells, |cells, &value| cells.push_number(value))
                }
                ColumnReader::ByteArrayColumnReader(reader) => {
                    read(reader, defined, cells, |cells, value| {
                        cells.push_word(&String::from_utf8_lossy(value.data()))
                    })
                }
                _ => Ok(()),
            }?;
        }
    }
    if columns.iter().any(|(_, cells)| cells.values.len() != columns[0].1.values.len()) {
        return Err(ParquetError::General("a column is cut short".into()));
    }
    Ok(())
}

fn read<T: DataType>(
    mut reader: ColumnReaderImpl<T>,
    defined: i16,
    cells: &mut Cells,
    push: fn(&mut Cells, &T::T),
) -> Result<()> {
    loop {
        let (mut values, mut levels) = (Vec::new(), Vec::new());
        let rows = reader.read_records(BATCH, Some(&mut levels), None, &mut values)?.0;
        if rows == 0 {
            return Ok(());
        }
        let mut values = values.iter();
        for row in 0..rows {
            match levels
                .get(row)
                .is_none_or(|&level| level == defined)
                .then(|| values.next())
                .flatten()
            {
                Some(value) => push(cells, value),
                None => cells.push_word(""),
            }
        }
    }
}

fn pages(
    file: &Arc<Bytes>,
    chunk: &ColumnChunkMetaData,
    rows: usize,
) -> Result<Box<dyn PageReader>> {
    if !matches!(chunk.compression(), Compression::ZSTD(_)) {
        return Ok(Box::new(SerializedPageReader::new(file.clone(), chunk, rows, None)?));
    }
    let raw = chunk.clone().into_builder().set_compression(Compression::UNCOMPRESSED).build()?;
    Ok(Box::new(Zstandard(SerializedPageReader::new(file.clone(), &raw, rows, None)?)))
}

/// Polars writes Zstandard, for which the `parquet` crate would need a C compiler.
struct Zstandard(SerializedPageReader<Bytes>);

impl PageReader for Zstandard {
    fn get_next_page(&mut self) -> Result<Option<Page>> {
        let mut page = self.0.get_next_page()?;
        let (buffer, levels) = match &mut page {
            Some(Page::DataPage { buf, .. } | Page::DictionaryPage { buf, .. }) => (buf, 0),
            Some(Page::DataPageV2 {
                buf,
                def_levels_byte_len,
                rep_levels_byte_len,
                is_compressed: true,
                ..
            }) => (buf, *def_levels_byte_len as usize + *rep_levels_byte_len as usize),
            _ => return Ok(page),
        };
        if let Some((plain, packed @ [_, ..])) = buffer.split_at_checked(levels) {
            let mut unpacked = plain.to_vec();
            let decoder = ruzstd::decoding::StreamingDecoder::new(packed);
            decoder
                .map_err(|error| ParquetError::General(error.to_string()))?
                .take(i32::MAX as u64)
                .read_to_end(&mut unpacked)?;
            *buffer = unpacked.into();
        }
        Ok(page)
    }

    fn peek_next_page(&mut self) -> Result<Option<PageMetadata>> {
        self.0.peek_next_page()
    }

    fn skip_next_page(&mut self) -> Result<()> {
        self.0.skip_next_page()
    }
}

impl Iterator for Zstandard {
    type Item = Result<Page>;

    fn next(&mut self) -> Option<Self::Item> {
        self.get_next_page().transpose()
    }
}
