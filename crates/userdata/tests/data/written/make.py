"""Writes one series as NumPy and pyarrow do, in the ways that a reader could get wrong."""

import numpy
import pyarrow
import pyarrow.parquet

series = numpy.arange(240) ** 3 % 101
both = numpy.column_stack([numpy.arange(240), series])
records = numpy.zeros(240, numpy.dtype([("name", "U2"), ("n", "u1"), ("x", "f4")], align=True))
records["x"] = series
arrays = {
    "big-endian": (series - 200).astype(">i2"),
    "half": series.astype("f2"),
    "rows": both.astype("f4"),
    "fortran": numpy.asfortranarray(both.astype("u2")),
    "transposed": numpy.ascontiguousarray(both.T.astype("i4")),
    "records": records,
    "complex": series[:8].astype(complex),
}
for name, array in arrays.items():
    numpy.save(f"{name}.npy", array)
numpy.savez_compressed("arrays.npz", x=series)

table = pyarrow.table(
    {
        "chain": numpy.arange(240) // 120,
        "x": series.astype("u1") + 150,
        "u32": series.astype("u4") + 2**31 - 50,
        "u64": series.astype("u8") * 2**40 + 2**63,
    }
)
pyarrow.parquet.write_table(table, "brotli.parquet", compression="brotli")
pyarrow.parquet.write_to_dataset(
    table.select(["chain", "x"]),
    "partitioned",
    partition_cols=["chain"],
    basename_template="part-{i}.parquet",
    max_rows_per_file=10,
    row_group_size=10,
    use_threads=False,
    store_schema=False,
    write_statistics=False,
)
