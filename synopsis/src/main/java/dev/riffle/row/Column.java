package dev.riffle.row;

import java.io.Serializable;

/** A named, typed column of a synopsis. */
public record Column(String name, Type type) implements Serializable {}
