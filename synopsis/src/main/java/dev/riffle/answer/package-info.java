/** What a query returns. Everything here is public API. */
package dev.riffle.answer;
