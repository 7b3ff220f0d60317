package dev.rowsieve.formats.folder;

import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.formats.bytes.NamedSource;
import dev.rowsieve.formats.table.Quoted;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// One version of a Delta table: its live files, and what it asks of a reader.
final class DeltaSnapshot {
  private static final Set<String> READER_VERSIONS = Set.of("1", "2", "3");

  /// The first two are refused where they are in use. The others change nothing in how a data file
  /// is read.
  private static final Set<String> READER_FEATURES =
      Set.of(
          "columnMapping",
          "deletionVectors",
          "timestampNtz",
          "typeWidening",
          "typeWidening-preview",
          "v2Checkpoint",
          "vacuumProtocolCheck",
          "variantType",
          "variantType-preview");

  /// Starts with a scheme or a slash, or steps out of a folder.
  private static final Pattern OUTSIDE =
      Pattern.compile("^([a-zA-Z][a-zA-Z0-9+.-]*:)?/|(^|/)\\.\\.(/|$)");

  /// @param path the names that lead to it from the table's folder
  record LiveFile(List<String> path, Map<String, @Nullable String> partitionValues) {}

  private final NamedSource table;

  /// By their decoded paths.
  private final Map<String, DeltaActions.AddedFile> live = new HashMap<>();

  private Map<?, ?> protocol = Map.of();
  private Map<?, ?> metadata = Map.of();

  DeltaSnapshot(NamedSource table) {
    this.table = table;
  }

  /// Takes a part of a checkpoint. What that lists as removed is gone already.
  void restore(DeltaActions actions) {
    actions.added.forEach(file -> live.put(decoded(file.path()), file));
    protocol = actions.protocol == null ? protocol : actions.protocol;
    metadata = actions.metadata == null ? metadata : actions.metadata;
  }

  /// A commit's actions have no order. It may remove a file and add it again with other deletions.
  void commit(DeltaActions actions) {
    for (String path : actions.removed) {
      // Such a path may be another spelling of a live file's.
      if (live.remove(decoded(path)) == null) {
        requireInside(decoded(path));
      }
    }
    restore(actions);
  }

  private static String decoded(String uri) {
    return PartitionName.decoded(uri.startsWith("./") ? uri.substring(2) : uri);
  }

  void requireReadable() {
    Object version = protocol.get("minReaderVersion");
    if (version != null && !READER_VERSIONS.contains(version.toString())) {
      throw unsupported("needs a reader of version " + Quoted.of(version.toString()));
    }
    if (protocol.get("readerFeatures") instanceof List<?> features) {
      for (Object feature : features) {
        if (!READER_FEATURES.contains(String.valueOf(feature))) {
          throw unsupported("needs the reader feature " + Quoted.of(String.valueOf(feature)));
        }
      }
    }
    if (!setting("configuration", "delta.columnMapping.mode", "none").equalsIgnoreCase("none")) {
      throw unsupported("uses column mapping");
    }
    String provider = setting("format", "provider", "parquet");
    if (!provider.equalsIgnoreCase("parquet")) {
      throw unsupported("keeps its rows as " + Quoted.of(provider));
    }
    live.keySet().forEach(this::requireInside);
  }

  private String setting(String group, String key, String otherwise) {
    return metadata.get(group) instanceof Map<?, ?> map && map.get(key) instanceof String value
        ? value
        : otherwise;
  }

  private void requireInside(String path) {
    if (OUTSIDE.matcher(path).find() || path.indexOf('\0') >= 0) {
      throw unsupported("names a file by an absolute or remote path, " + Quoted.of(path));
    }
  }

  /// The live files at any depth in one of the table's folders, in the order of a folder's listing.
  List<LiveFile> filesIn(List<String> folder) {
    String prefix = folder.isEmpty() ? "" : String.join("/", folder) + "/";
    List<LiveFile> files = new ArrayList<>();
    live.forEach(
        (path, file) -> {
          if (path.startsWith(prefix)) {
            if (file.hasDeletions()) {
              throw unsupported(
                  "has deletion vectors", "Run REORG TABLE with APPLY (PURGE) on it, or export it");
            }
            files.add(new LiveFile(List.of(path.split("/")), file.partitionValues()));
          }
        });
    files.sort((first, second) -> NaturalOrder.compare(first.path, second.path));
    return files;
  }

  private RowsieveException unsupported(String finding) {
    return unsupported(finding, "Export it");
  }

  private RowsieveException unsupported(String finding, String remedy) {
    return table.refusal(
        "this Delta table "
            + finding
            + ", which rowsieve does not support. "
            + remedy
            + " to plain Parquet files and name those.");
  }
}
