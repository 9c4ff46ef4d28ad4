//! Tables from Parquet.

use parquet::column::reader::{ColumnReader, ColumnReaderImpl};
use parquet::data_type::DataType;
use parquet::errors::{ParquetError, Result};
use parquet::file::reader::{FileReader, SerializedFileReader};

use super::{Column, Table};

impl Table {
    /// The `wanted` columns, or all, of a file that [`encode`](Self::encode) made.
    pub(crate) fn decode(bytes: Vec<u8>, wanted: Option<&[&str]>) -> Result<Self> {
        let file = SerializedFileReader::new(bytes::Bytes::from(bytes))?;
        if file.num_row_groups() != 1 {
            return Err(ParquetError::General("a stage's table has one row group".into()));
        }
        let row_group = file.get_row_group(0)?;
        let rows = usize::try_from(row_group.metadata().num_rows())?;
        let mut table = Self::default();
        for (index, field) in
            file.metadata().file_metadata().schema_descr().columns().iter().enumerate()
        {
            if wanted.is_some_and(|wanted| !wanted.contains(&field.name())) {
                continue;
            }
            let column = match row_group.get_column_reader(index)? {
                ColumnReader::Int64ColumnReader(reader) => Column::Integers(read(reader, rows, 0)?),
                ColumnReader::DoubleColumnReader(reader) => {
                    Column::Floats(read(reader, rows, f64::NAN)?)
                }
                ColumnReader::BoolColumnReader(reader) => Column::Flags(read(reader, rows, false)?),
                ColumnReader::ByteArrayColumnReader(reader) => {
                    let texts = read(reader, rows, "".into())?;
                    Column::Texts(
                        texts
                            .iter()
                            .map(|text| text.as_utf8().map(String::from))
                            .collect::<Result<_>>()?,
                    )
                }
                _ => {
                    return Err(ParquetError::General(format!(
                        "the column `{}` has an unknown type",
                        field.name()
                    )));
                }
            };
            table = table.with(field.name(), column);
        }
        Ok(table)
    }
}

fn read<T: DataType>(
    mut reader: ColumnReaderImpl<T>,
    rows: usize,
    null: T::T,
) -> Result<Vec<T::T>> {
    let (mut values, mut defined) = (Vec::new(), Vec::new());
    if reader.read_records(rows, Some(&mut defined), None, &mut values)?.0 != rows {
        return Err(ParquetError::General("a column is cut short".into()));
    }
    if values.len() == rows {
        return Ok(values);
    }
    let mut present = values.into_iter();
    Ok(defined
        .iter()
        .map(|&level| (level > 0).then(|| present.next()).flatten().unwrap_or(null.clone()))
        .collect())
}
