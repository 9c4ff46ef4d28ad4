//! Tables to Parquet.

use std::sync::Arc;

use parquet::basic::{Compression, Encoding, LogicalType, Repetition, Type as Physical};
use parquet::data_type::{BoolType, ByteArray, ByteArrayType, DataType, DoubleType, Int64Type};
use parquet::errors::Result;
use parquet::file::metadata::KeyValue;
use parquet::file::properties::{EnabledStatistics, WriterProperties};
use parquet::file::writer::{SerializedColumnWriter, SerializedFileWriter};
use parquet::schema::types::Type;

use super::{Column, Table, Value};
use crate::Failure;

/// The version of the tables' layout, kept in each file's metadata.
const FORMAT: &str = "1";

const CHUNK: usize = 4096;

impl Table {
    /// The Parquet file. Its bytes depend on the table alone.
    pub(crate) fn encode(&self) -> Result<Vec<u8>, Failure> {
        self.to_parquet().map_err(Failure::other)
    }

    fn to_parquet(&self) -> Result<Vec<u8>> {
        let mut properties = WriterProperties::builder()
            .set_created_by("ladderlift".into())
            .set_key_value_metadata(Some(vec![KeyValue::new(
                "ladderlift.format".into(),
                FORMAT.to_owned(),
            )]))
            .set_compression(Compression::SNAPPY)
            .set_statistics_enabled(EnabledStatistics::None)
            .set_write_batch_size(CHUNK)
            .set_data_page_row_count_limit(1 << 17)
            // Lattice observables fit this dictionary; continuous ones soon give it up.
            .set_dictionary_page_size_limit(1 << 15);
        let mut fields = Vec::new();
        for (name, column) in &self.columns {
            fields.push(Arc::new(field(name, column)?));
            if let Column::Integers(_) | Column::Constant(Value::Integer(_), _) = column {
                properties = properties
                    .set_column_dictionary_enabled(name.as_str().into(), false)
                    .set_column_encoding(name.as_str().into(), Encoding::DELTA_BINARY_PACKED);
            }
        }
        let schema = Type::group_type_builder("table").with_fields(fields).build()?;
        let mut file =
            SerializedFileWriter::new(Vec::new(), Arc::new(schema), Arc::new(properties.build()))?;
        let mut row_group = file.next_row_group()?;
        for (_, column) in &self.columns {
            let mut writer =
                row_group.next_column()?.expect("the schema has a field for each column");
            write(&mut writer, column)?;
            writer.close()?;
        }
        row_group.close()?;
        file.into_inner()
    }
}

fn field(name: &str, column: &Column) -> Result<Type> {
    let (physical, logical) = match column {
        Column::Integers(_) | Column::Constant(Value::Integer(_), _) => (Physical::INT64, None),
        Column::Floats(_) | Column::Constant(Value::Float(_), _) => (Physical::DOUBLE, None),
        Column::Texts(_) | Column::Constant(Value::Text(_), _) => {
            (Physical::BYTE_ARRAY, Some(LogicalType::String))
        }
        Column::Flags(_) | Column::Constant(Value::Flag(_), _) => (Physical::BOOLEAN, None),
    };
    let repetition = if matches!(column, Column::Floats(_)) {
        Repetition::OPTIONAL
    } else {
        Repetition::REQUIRED
    };
    Type::primitive_type_builder(name, physical)
        .with_logical_type(logical)
        .with_repetition(repetition)
        .build()
}

fn write(writer: &mut SerializedColumnWriter<'_>, column: &Column) -> Result<usize> {
    match column {
        Column::Integers(values) => writer.typed::<Int64Type>().write_batch(values, None, None),
        Column::Flags(values) => writer.typed::<BoolType>().write_batch(values, None, None),
        Column::Texts(values) => {
            let values: Vec<ByteArray> = values.iter().map(|text| text.as_str().into()).collect();
            writer.typed::<ByteArrayType>().write_batch(&values, None, None)
        }
        Column::Floats(values) => {
            let defined: Vec<i16> = values.iter().map(|value| i16::from(!value.is_nan())).collect();
            let present: Vec<f64> =
                values.iter().copied().filter(|value| !value.is_nan()).collect();
            writer.typed::<DoubleType>().write_batch(&present, Some(&defined), None)
        }
        Column::Constant(Value::Integer(value), rows) => repeat::<Int64Type>(writer, *value, *rows),
        Column::Constant(Value::Float(value), rows) => repeat::<DoubleType>(writer, *value, *rows),
        Column::Constant(Value::Flag(value), rows) => repeat::<BoolType>(writer, *value, *rows),
        Column::Constant(Value::Text(value), rows) => {
            repeat::<ByteArrayType>(writer, value.as_str().into(), *rows)
        }
    }
}

fn repeat<T: DataType>(
    writer: &mut SerializedColumnWriter<'_>,
    value: T::T,
    rows: usize,
) -> Result<usize> {
    let chunk = vec![value; CHUNK.min(rows)];
    (0..rows)
        .step_by(CHUNK)
        .map(|first| writer.typed::<T>().write_batch(&chunk[..CHUNK.min(rows - first)], None, None))
        .sum()
}
