package dev.rowsieve.formats.table;

import java.util.List;

/// What a model knows of the input that it was fitted to, for reading more of the same. The first
/// shard of an input stands in for a model when the others are read.
///
/// @param names its number columns, or its list column
/// @param mustMatch whether a table of number columns must have all of them
/// @param countsFromZero whether it was LIBSVM text with an index 0
public record ModelColumns(
    int columnCount, List<String> names, boolean mustMatch, boolean countsFromZero) {}
