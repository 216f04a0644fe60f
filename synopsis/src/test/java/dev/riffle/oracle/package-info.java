/** Seeded generators of tables, expressions and queries. DuckDB is the oracle for what they should give. */
package dev.riffle.oracle;
