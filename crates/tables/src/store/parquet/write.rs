//! A frame as a Parquet file.

use polars::prelude::{
    ArrayRef, ArrowField, ArrowSchema, Column, CompatLevel, DataFrame, PolarsResult, SchemaExt,
};
use polars_arrow::record_batch::RecordBatch;
use polars_parquet::write::{
    CompressionOptions, FileWriter, KeyValue, StatisticsOptions, Version, WriteOptions,
    row_group_iter,
};

use super::encoding::encoded;

/// The version of the tables' layout, kept in each file's metadata.
const FORMAT: &str = "1";

/// The file has one row group, with no statistics.
pub(crate) fn write(frame: &DataFrame) -> PolarsResult<Vec<u8>> {
    let options = WriteOptions {
        statistics: StatisticsOptions::empty(),
        compression: CompressionOptions::Snappy,
        version: Version::V1,
        data_page_size: None,
    };
    let mut schema: ArrowSchema = frame.schema().to_arrow(CompatLevel::newest());
    // The parts of one folder must agree in this, whichever release wrote them.
    for (field, column) in schema.iter_values_mut().zip(frame.columns()) {
        field.is_nullable =
            column.has_nulls() || (column.dtype().is_float() && column.name() != "delta");
    }
    let mut file = FileWriter::try_new(Vec::new(), schema, options)?;
    let (arrays, encodings): (Vec<_>, Vec<_>) = frame.columns().iter().map(encoded).unzip();
    let field = |(column, array): (&Column, &ArrayRef)| {
        ArrowField::new(column.name().clone(), array.dtype().clone(), true)
    };
    let fields: ArrowSchema = frame.columns().iter().zip(&arrays).map(field).collect();
    let rows = RecordBatch::try_new(frame.height(), fields.into(), arrays)?;
    let (encodings, types) = (
        encodings.into_iter().map(|own| vec![own]).collect(),
        file.parquet_schema().fields().to_vec(),
    );
    if frame.height() > 0 {
        file.write(frame.height() as u64, row_group_iter(rows, encodings, types, options))?;
    }
    file.end(Some(vec![KeyValue { key: "ladderlift.format".into(), value: Some(FORMAT.into()) }]))?;
    Ok(file.into_inner())
}
