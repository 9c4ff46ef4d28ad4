"""Writes one small table as pyarrow and polars do, with each of their usual settings."""

import polars
import pyarrow
import pyarrow.parquet

rows = range(200)
table = pyarrow.table(
    {
        "name": [f"row {row % 3}" for row in rows],
        "list": [[row] for row in rows],
        "whole": pyarrow.array([row**3 % 101 for row in rows], pyarrow.int16()),
        "single": pyarrow.array([row**3 % 101 for row in rows], pyarrow.float32()),
        "holed": [None if row == 149 else 0.5 * row for row in rows],
    }
)
polars.DataFrame(table).write_parquet("polars.parquet")
for codec, version in [("snappy", "1.0"), ("gzip", "1.0"), ("lz4", "2.0"), ("zstd", "2.0")]:
    pyarrow.parquet.write_table(
        table, f"{codec}.parquet", row_group_size=120, compression=codec, data_page_version=version
    )
