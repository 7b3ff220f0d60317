package dev.rowsieve.formats.arrow.writer;

import dev.rowsieve.formats.matrix.NumberType;
import org.jspecify.annotations.Nullable;

/// A column of an Arrow file that is written.
///
/// @param type null for text
/// @param listSize the values in each row's `fixed_size_list`; 0 for a column that is no list
public record OutputColumn(String name, @Nullable NumberType type, int listSize) {}
