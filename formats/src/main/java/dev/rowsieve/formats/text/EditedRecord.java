package dev.rowsieve.formats.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/// The record of one row whose cells get new values. A format finds where they belong in its text.
public final class EditedRecord {
  private record Splice(int from, int to, String text) {}

  private final TextChunk text;
  private final Map<Integer, String> values = new HashMap<>();
  private final Set<Integer> placed = new HashSet<>();
  private final List<Splice> splices = new ArrayList<>();

  EditedRecord(byte[] record) {
    text = TextChunk.of(record, true);
  }

  void add(int column, String value) {
    values.put(column, value);
  }

  /// The record alone, with a line end.
  public TextChunk text() {
    return text;
  }

  /// The new value of a column, or null if it has none. The caller must write it.
  public @Nullable String take(int column) {
    String value = values.get(column);
    if (value != null) {
      placed.add(column);
    }
    return value;
  }

  /// Whether a column has a new value that has not been taken.
  public boolean awaits(int column) {
    return values.containsKey(column) && !placed.contains(column);
  }

  /// Spans come in any order, and do not overlap.
  public void replace(int from, int to, String replacement) {
    splices.add(new Splice(from, to, replacement));
  }

  /// Leaves the record as it is, since it does not have the shape of a row.
  public void abandon() {
    placed.clear();
    splices.clear();
  }

  /// Returns the number of values that found no place. The record starts at `position`.
  int writeTo(TextCopier copier, long position) throws IOException {
    splices.sort(Comparator.comparingInt(Splice::from));
    for (Splice splice : splices) {
      copier.replace(position + splice.from, position + splice.to, splice.text.getBytes(UTF_8));
    }
    return values.size() - placed.size();
  }
}
