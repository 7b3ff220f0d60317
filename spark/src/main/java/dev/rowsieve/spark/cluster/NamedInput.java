package dev.rowsieve.spark.cluster;

import dev.rowsieve.formats.bytes.NamedSource;

/// An input that Spark reads. Only its name is known here, to start each message.
public record NamedInput(String name) implements NamedSource {}
