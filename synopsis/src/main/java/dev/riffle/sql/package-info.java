/** The SQL front end. It turns a statement into a typed {@link dev.riffle.sql.Query}, or refuses it by name. */
package dev.riffle.sql;
