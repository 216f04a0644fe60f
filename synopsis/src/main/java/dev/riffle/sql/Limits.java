package dev.riffle.sql;

import dev.riffle.InvalidInputException;

/** The limits on a statement. They bound the time and the stack that parsing and evaluation take. */
public final class Limits {
    public static final int MAX_LENGTH = 1_000_000;
    /** JSqlParser takes quadratic time on some runs of tokens. */
    static final int MAX_TOKENS = 25_000;
    /** Parentheses and CASEs within each other. */
    static final int MAX_NESTING = 32;
    /** Operations within each other, where a + b + c counts as two and a chain of AND or OR as one. */
    static final int MAX_DEPTH = 200;
    /** Operations in one expression, counting an alias or the operand of BETWEEN again at each use. */
    static final int MAX_OPERATIONS = 100_000;

    public static final int MAX_OUTPUTS = 1000;
    public static final int MAX_KEYS = 64;
    static final int MAX_GROUPING_SETS = 256;

    private Limits() {}

    static void check(long value, int limit, String what) {
        if (value > limit) {
            throw new InvalidInputException("The SQL is over the limit of " + limit + " " + what + "; simplify it");
        }
    }

    static void checkOperations(int operations) {
        check(operations, MAX_OPERATIONS, "operations in one expression");
    }

    static void checkDepth(int depth) {
        check(depth, MAX_DEPTH, "operations within each other");
    }
}
