//! Columns from Parquet files that any program wrote.

use ladderlift_store::Table;

use super::cells::Cells;

/// Adds a file's rows to the `columns`. Lists and other nested types are left out.
pub(crate) fn append(bytes: Vec<u8>, columns: &mut Vec<(String, Cells)>) -> Result<(), String> {
    let table = Table::decode(bytes, None)?;
    if columns.is_empty() {
        columns.extend(table.names().map(|name| (name.into(), Cells::default())));
    }
    if !columns.iter().map(|column| &column.0).eq(table.names()) {
        return Err("its columns are not those of the other parts".into());
    }
    for (name, cells) in columns {
        table.each_cell(name, &mut |cell| match cell {
            Ok(number) => cells.push_number(number),
            Err(word) => cells.push_word(word),
        });
    }
    Ok(())
}
