package dev.rowsieve.formats.folder;

import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.formats.bytes.FileSource;
import dev.rowsieve.formats.bytes.IoMode;
import dev.rowsieve.formats.bytes.IoOptions;
import dev.rowsieve.formats.bytes.NamedSource;
import dev.rowsieve.formats.parquet.ParquetFile;
import dev.rowsieve.formats.parquet.TextRows;
import dev.rowsieve.formats.parquet.footer.Leaf;
import dev.rowsieve.formats.parquet.footer.SchemaNode;
import dev.rowsieve.formats.summary.Json;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// What one file of a Delta log says that a reader must heed. An action is a line of JSON or a row
/// of Parquet, with the same fields in both.
final class DeltaActions {
  /// The fields that are read from Parquet, by action. The first is there in every such action.
  private static final Map<String, List<String>> FIELDS =
      Map.of(
          "add", List.of("path", "partitionValues", "deletionVector"),
          "metaData", List.of("id", "format", "configuration"),
          "protocol", List.of("minReaderVersion", "readerFeatures"),
          "sidecar", List.of("path"));

  /// @param path as the log has it: a URI
  record AddedFile(
      String path, Map<String, @Nullable String> partitionValues, boolean hasDeletions) {}

  final List<AddedFile> added = new ArrayList<>();
  final List<String> removed = new ArrayList<>();
  final List<String> sidecars = new ArrayList<>();
  @Nullable Map<?, ?> protocol;
  @Nullable Map<?, ?> metadata;

  private final NamedSource source;

  DeltaActions(NamedSource source) {
    this.source = source;
  }

  void readJson(Path file) throws IOException {
    boolean isEmpty = true;
    try (BufferedReader lines = Files.newBufferedReader(file)) {
      for (String line; (line = lines.readLine()) != null; ) {
        if (!line.isBlank()) {
          take(Json.parse(line));
          isEmpty = false;
        }
      }
    } catch (UncheckedIOException | CharacterCodingException e) {
      throw damaged("a line is not JSON");
    }
    if (isEmpty) {
      throw damaged("it is empty");
    }
  }

  private void take(Map<String, ? extends @Nullable Object> action) {
    if (action.get("add") instanceof Map<?, ?> add) {
      Map<String, @Nullable String> values = new LinkedHashMap<>();
      if (add.get("partitionValues") instanceof Map<?, ?> stored) {
        // An empty text stands for null, whatever the column's type.
        stored.forEach(
            (key, value) ->
                values.put(
                    String.valueOf(key),
                    value == null || value.equals("") ? null : value.toString()));
      }
      added.add(new AddedFile(path(add), values, add.get("deletionVector") != null));
    }
    if (action.get("remove") instanceof Map<?, ?> remove) {
      removed.add(path(remove));
    }
    if (action.get("sidecar") instanceof Map<?, ?> sidecar) {
      sidecars.add(path(sidecar));
    }
    protocol = action.get("protocol") instanceof Map<?, ?> found ? found : protocol;
    metadata = action.get("metaData") instanceof Map<?, ?> found ? found : metadata;
  }

  private String path(Map<?, ?> action) {
    if (action.get("path") instanceof String path && !path.isEmpty()) {
      return path;
    }
    throw damaged("an action has no path");
  }

  /// A field of an action, whose leaves start at `first` among those that are read.
  private record StoredField(String action, SchemaNode node, int first) {
    /// A list, a map or a text. Of a struct it gives the first field alone, or null if that is.
    @Nullable Object value(TextRows row) {
      List<@Nullable String> items = row.items(first);
      if (node.leaf() != null || node.isStruct()) {
        String cell = items.isEmpty() ? null : items.getFirst();
        return cell == null || node.leaf() != null
            ? cell
            : Map.of(node.children().getFirst().name(), cell);
      }
      if (node.items() != null || node.leaves().count() != 2) {
        return new ArrayList<>(items);
      }
      Map<@Nullable String, @Nullable String> map = new LinkedHashMap<>();
      List<@Nullable String> values = row.items(first + 1);
      for (int i = 0; i < Math.min(items.size(), values.size()); i++) {
        map.put(items.get(i), values.get(i));
      }
      return map;
    }
  }

  void readParquet(Path path) {
    try (ParquetFile file = ParquetFile.open(FileSource.of(path, IoOptions.of(IoMode.READ)))) {
      List<StoredField> fields = new ArrayList<>();
      List<Leaf> leaves = new ArrayList<>();
      for (SchemaNode action : file.root().children()) {
        for (SchemaNode field : action.children()) {
          if (FIELDS.getOrDefault(action.name(), List.of()).contains(field.name())) {
            fields.add(new StoredField(action.name(), field, leaves.size()));
            field.leaves().forEach(leaves::add);
          }
        }
      }
      if (fields.isEmpty() && file.root().child("remove") == null) {
        throw damaged("it has no column of actions");
      }
      try (TextRows rows = new TextRows(file, leaves)) {
        while (rows.next()) {
          take(action(fields, rows));
        }
      }
    }
  }

  private static Map<String, Map<String, Object>> action(List<StoredField> fields, TextRows row) {
    Map<String, Map<String, Object>> actions = new HashMap<>();
    for (StoredField field : fields) {
      Object value = field.value(row);
      if (value != null) {
        actions.computeIfAbsent(field.action, _ -> new HashMap<>()).put(field.node.name(), value);
      }
    }
    FIELDS.forEach(
        (action, names) -> {
          if (!actions.getOrDefault(action, Map.of()).containsKey(names.getFirst())) {
            actions.remove(action);
          }
        });
    return actions;
  }

  RowsieveException damaged(String finding) {
    return source.refusal(
        "this file of a Delta table's log is damaged: "
            + finding
            + ". Copy the whole table again.");
  }
}
