//! A frame from a Parquet file that any program wrote.

use std::io::Cursor;
use std::panic::catch_unwind;
use std::sync::Arc;

use polars::prelude::{
    Column, DataFrame, DataType, ParallelStrategy, ParquetReader, PolarsResult, SerReader,
};
use polars_parquet::parquet::metadata::{FileMetadata, SchemaDescriptor};
use polars_parquet::parquet::schema::Repetition;
use polars_parquet::parquet::schema::types::{
    IntegerType, ParquetType, PhysicalType, PrimitiveConvertedType, PrimitiveLogicalType,
};

/// The `wanted` columns, or all, each in the nearest of a table's four types.
///
/// Lists, decimals and other rare types are left out. A struct's fields are columns of their own.
pub(crate) fn read(bytes: Vec<u8>, wanted: Option<&[&str]>) -> Result<DataFrame, String> {
    let read = || -> PolarsResult<DataFrame> {
        // The callers already keep every thread busy, with a part or a case each.
        let mut reader =
            ParquetReader::new(Cursor::new(bytes)).read_parallel(ParallelStrategy::None);
        let mut metadata = FileMetadata::clone(reader.get_metadata()?);
        let (mut fields, mut chosen) = (metadata.schema_descr.fields().to_vec(), Vec::new());
        for (index, field) in fields.iter_mut().enumerate() {
            if wanted.is_none_or(|names| names.contains(&field.name())) && simplify(field) {
                chosen.push(index);
            }
        }
        metadata.schema_descr = SchemaDescriptor::new(metadata.schema_descr.name().into(), fields);
        metadata.key_value_metadata = None;
        reader.set_metadata(Arc::new(metadata));
        let frame = reader.with_projection(Some(chosen)).set_rechunk(true).finish()?;
        let (height, mut columns) = (frame.height(), Vec::new());
        frame.into_columns().into_iter().try_for_each(|column| add_plain(column, &mut columns))?;
        DataFrame::new(height, columns)
    };
    // The library may panic on a damaged page.
    let read = catch_unwind(read).map_err(|_| "its pages cannot be decoded")?;
    read.map_err(|error| error.to_string())
}

/// The number of cells that [`read`] would give, by the file's footer; 0 if that is damaged.
pub(crate) fn cells(bytes: &[u8]) -> usize {
    let count = || {
        let mut reader = ParquetReader::new(Cursor::new(bytes));
        reader
            .get_metadata()
            .map(|own| own.num_rows.saturating_mul(own.schema_descr.columns().len()))
    };
    catch_unwind(count).ok().and_then(Result::ok).unwrap_or(0)
}

/// Makes dates, short integers and the like the plain numbers that store them, since each type
/// that polars is built with lengthens the first build. Returns whether the field can be read.
fn simplify(field: &mut ParquetType) -> bool {
    use {PrimitiveConvertedType as Converted, PrimitiveLogicalType as Logical};
    if field.get_field_info().repetition == Repetition::Repeated {
        return false;
    }
    let leaf = match field {
        ParquetType::GroupType { fields, .. } => return fields.iter_mut().all(simplify),
        ParquetType::PrimitiveType(leaf) => leaf,
    };
    match (leaf.physical_type, leaf.logical_type, leaf.converted_type) {
        (PhysicalType::Int96 | PhysicalType::FixedLenByteArray(_), ..)
        | (_, Some(Logical::Decimal(_, 1..)), _)
        | (_, _, Some(Converted::Decimal(_, 1..))) => return false,
        (
            _,
            Some(Logical::String | Logical::Integer(IntegerType::UInt32 | IntegerType::UInt64)),
            _,
        )
        | (_, _, Some(Converted::Utf8 | Converted::Uint32 | Converted::Uint64)) => {}
        _ => (leaf.logical_type, leaf.converted_type) = (None, None),
    }
    true
}

fn add_plain(column: Column, columns: &mut Vec<Column>) -> PolarsResult<()> {
    let plain = match column.dtype() {
        DataType::Struct(_) => {
            return column.struct_()?.fields_as_series().into_iter().try_for_each(|field| {
                let name = format!("{}.{}", column.name(), field.name());
                add_plain(field.with_name(name.into()).into(), columns)
            });
        }
        DataType::Int64 | DataType::Float64 | DataType::String | DataType::Boolean => Ok(column),
        DataType::Float32 => column.cast(&DataType::Float64),
        DataType::Binary => column.cast(&DataType::String),
        _ => column.strict_cast(&DataType::Int64).or_else(|_| column.cast(&DataType::Float64)),
    };
    // Bytes that are no text are left out.
    columns.extend(plain.ok());
    Ok(())
}
