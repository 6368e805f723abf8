-- Run in DuckDB 1.5: the invented table of TableFormatTests as Parquet, and a table with a list column.
COPY (SELECT id, age::SMALLINT AS age, ldl::FLOAT AS ldl, site
      FROM (VALUES ('007', 61, '3.25', 'Zürich'), ('008', NULL, '-0.5', 'Köln'), ('010', 47, 'NaN', NULL)) AS people(id, age, ldl, site)) TO 'people.parquet';
COPY (SELECT 'a' AS id, [1, 2] AS visits) TO 'nested.parquet';
