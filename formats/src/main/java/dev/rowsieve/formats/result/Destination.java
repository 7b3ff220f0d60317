package dev.rowsieve.formats.result;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/// Where a result is to go, and what may happen to what is there.
///
/// @param keep the file for the retained rows, if they are wanted
/// @param replace whether an earlier result or checkpoint may be replaced
/// @param resume whether to go on from a checkpoint
public record Destination(
    Path folder, @Nullable Path keep, RowOutput rows, boolean replace, boolean resume) {}
