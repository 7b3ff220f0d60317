package dev.rowsieve.formats.input;

import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.pass.Workers;
import dev.rowsieve.formats.InputOptions;
import dev.rowsieve.formats.Inputs;
import dev.rowsieve.formats.io.Origin;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.matrix.Entries;
import dev.rowsieve.formats.matrix.FileMatrix;
import dev.rowsieve.formats.matrix.Part;
import dev.rowsieve.formats.matrix.Reading;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;

/// The matrices of all origins, one below another. Only the first one's metadata is held.
final class Stack {
  private final List<? extends Origin> origins;
  private final ShardMatch match;

  /// The places of the origins that may have rows.
  private final List<Integer> filled = new ArrayList<>();

  private final long[] rowCounts;
  private Description description;
  private boolean isDirect = true;
  private long readerBytes;

  Stack(Origins named, InputOptions options, BooleanSupplier cancelled) {
    origins = named.all();
    rowCounts = new long[origins.size()];
    ShardMatch first = null;
    Description whole = null;
    for (int place = 0; place < rowCounts.length; place++) {
      if (cancelled.getAsBoolean()) {
        throw Workers.cancellation();
      }
      Origin origin = origins.get(place);
      Part part = first == null ? Inputs.open(origin, options) : first.open(origin);
      Description found = part.description();
      if (found.rowCount() != 0 && found.columnCount() != 0) {
        first = first == null ? new ShardMatch(origin, part, options) : first;
        whole = whole == null ? found : whole.followedBy(found);
        rowCounts[place] = found.rowCount();
        filled.add(place);
        isDirect &= part instanceof FileMatrix;
        readerBytes =
            Math.max(readerBytes, part instanceof FileMatrix matrix ? matrix.readerBytes() : 0);
      }
    }
    if (first == null || whole == null) {
      throw empty(named.name());
    }
    match = first;
    description = whole;
  }

  static RowsieveException empty(String name) {
    return new RowsieveException(
        RowsieveException.Kind.INPUT,
        name,
        "the matrix is empty. Check the step that wrote it.",
        null);
  }

  /// Counts that were unknown are known once all rows have been read.
  Description description() {
    return description;
  }

  /// Whether every shard is a [FileMatrix].
  boolean isDirect() {
    return isDirect;
  }

  boolean isSparse() {
    return match.first() instanceof Entries;
  }

  /// The shards that may have rows. The methods that take a `shard` count these.
  int size() {
    return filled.size();
  }

  Origin origin(int shard) {
    return origins.get(filled.get(shard));
  }

  Part open(int shard) {
    return shard == 0 ? match.first() : match.open(origin(shard));
  }

  /// Of the origin at a place, empty ones counted.
  long rowCount(int place) {
    return rowCounts[place];
  }

  /// Notes the width of a shard, which must be the first one's.
  void foundWidth(int shard, int columnCount) {
    if (shard == 0) {
      description = description.withShape(description.rowCount(), columnCount);
    }
    match.requireWidth(origin(shard), columnCount, description.columnCount());
  }

  /// Notes the rows of a shard that has been read to its end.
  void foundRows(int shard, long rowCount) {
    rowCounts[filled.get(shard)] = rowCount;
    if (shard == size() - 1) {
      description = description.withRowCount(Arrays.stream(rowCounts).sum());
    }
  }

  /// For a stack that [#isDirect].
  ShardedMatrix matrix() {
    long[] starts = new long[size() + 1];
    for (int shard = 0; shard < size(); shard++) {
      starts[shard + 1] = starts[shard] + rowCounts[filled.get(shard)];
    }
    return new ShardedMatrix(starts, description, readerBytes, shard -> (FileMatrix) open(shard));
  }

  /// For a stack that [#isSparse].
  Entries entries() {
    return new Entries(description, this::emit);
  }

  private Entries.Shape emit(Reading reading, Entries.Sink sink) {
    boolean isOpenEnded = description.format().equals("libsvm") && !match.options().transpose();
    Entries.Shape whole = new Entries.Shape(0, 0, 1);
    for (int shard = 0; shard < size(); shard++) {
      long firstRow = whole.rowCount();
      Entries.Shape shape =
          ((Entries) open(shard))
              .emitter()
              .apply(
                  reading,
                  firstRow == 0
                      ? sink
                      : (row, column, value) -> sink.add(firstRow + row, column, value));
      if (!isOpenEnded) {
        foundWidth(shard, shape.columnEnd());
      }
      foundRows(shard, shape.rowCount());
      whole =
          new Entries.Shape(
              firstRow + shape.rowCount(),
              Math.max(whole.columnEnd(), shape.columnEnd()),
              Math.min(whole.firstColumn(), shape.firstColumn()));
    }
    int found = whole.columnEnd() - whole.firstColumn();
    int columnCount =
        description.columnCount() == Description.UNKNOWN ? found : description.columnCount();
    if (found > columnCount) {
      throw origin(0)
          .wrongOption(
              "the indices span "
                  + found
                  + " columns, more than --columns or the model allows. Check them.");
    }
    if (columnCount == 0 || whole.rowCount() == 0) {
      throw empty(origin(0).name());
    }
    description = description.withShape(whole.rowCount(), columnCount);
    if (isOpenEnded) {
      description =
          description.named(
              description.format(),
              description.names().withDialect(Map.of("first_index", whole.firstColumn())));
    }
    return new Entries.Shape(
        whole.rowCount(), whole.firstColumn() + columnCount, whole.firstColumn());
  }
}
