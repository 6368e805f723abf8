"""Writes an invented table with pyarrow, whose version 2 pages hold booleans in run-length encoding."""
import pyarrow
import pyarrow.parquet

table = pyarrow.table({"y": [float(k) for k in range(40)], "treated": [k >= 20 for k in range(40)]})
for version in ("1", "2"):
    pyarrow.parquet.write_table(table, f"booleans-v{version}.parquet", data_page_version=f"{version}.0")
