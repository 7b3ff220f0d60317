package dev.rowsieve.formats.folder;

import dev.rowsieve.formats.summary.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/// Replays the log of a Delta Lake table: its newest complete checkpoint, and then every commit.
///
/// ```text
/// V.json                      the commit that makes version V, in 20 digits
/// V.checkpoint.parquet        all of version V
/// V.checkpoint.I.N.parquet    part I of N, in 10 digits each
/// V.checkpoint.UUID.json      or .parquet. Like the first kind, it may name files in _sidecars/
/// U.V.compacted.json          the commits from U to V once more. It is not read
/// ```
final class DeltaLog<P> {
  static final String FOLDER = "_delta_log";

  private static final Pattern LOG_FILE =
      Pattern.compile(
          "(?<from>\\d{20}\\.)?00(?<version>\\d{18})\\.(?<kind>json|compacted\\.json|"
              + "checkpoint(\\.\\d{10}\\.(?<parts>\\d{10})|\\.[-0-9a-fA-F]{36})?\\.(parquet|json))");
  private static final String LAST_CHECKPOINT = "_last_checkpoint";

  private final FileTree<P> tree;
  private final P table;
  private final P log;
  private final Map<Long, String> commits = new HashMap<>();
  private List<String> checkpoint = List.of();
  private long checkpointVersion = -1;

  /// The highest version that anything in the log speaks of.
  private long latest = -1;

  private DeltaLog(FileTree<P> tree, P table) {
    this.tree = tree;
    this.table = table;
    log = tree.child(table, FOLDER);
  }

  /// Returns the latest version of the table in this folder.
  static <P> DeltaSnapshot replay(FileTree<P> tree, P table) throws IOException {
    DeltaLog<P> log = new DeltaLog<>(tree, table);
    log.survey();
    return log.replay();
  }

  private void survey() throws IOException {
    Set<String> names = new TreeSet<>(tree.list(log).keySet());
    Map<String, List<String>> parts = new HashMap<>();
    for (String name : names) {
      Matcher match = LOG_FILE.matcher(name);
      if (!match.matches()) {
        continue;
      }
      long version = Long.parseLong(match.group("version"));
      String kind = match.group("kind");
      latest = Math.max(latest, version);
      if (kind.equals("json") && match.group("from") == null) {
        commits.put(version, name);
      } else if (kind.startsWith("checkpoint")) {
        String count = match.group("parts");
        List<String> found =
            parts.computeIfAbsent(
                count == null ? name : version + "." + count, _ -> new ArrayList<>());
        found.add(name);
        // A writer may have died between two parts. The names come in the order of their versions.
        if (count == null || found.size() == Long.parseLong(count)) {
          checkpoint = found;
          checkpointVersion = version;
        }
      }
    }
    if (names.contains(LAST_CHECKPOINT)) {
      tree.read(
          tree.child(log, LAST_CHECKPOINT),
          file -> latest = Math.max(latest, hint(Files.readAllBytes(file))));
    }
  }

  /// The listing shows every checkpoint, so the hint only reveals a log that has lost its end. It
  /// is overwritten in place, and may be incomplete.
  private static long hint(byte[] content) {
    try {
      return Json.parse(new String(content, StandardCharsets.UTF_8)).get("version")
              instanceof Number version
          ? version.longValue()
          : -1;
    } catch (UncheckedIOException e) {
      return -1;
    }
  }

  private DeltaSnapshot replay() throws IOException {
    DeltaSnapshot snapshot = new DeltaSnapshot(() -> tree.name(table));
    for (String part : checkpoint) {
      DeltaActions actions = read(tree.child(log, part));
      snapshot.restore(actions);
      for (String sidecar : actions.sidecars) {
        // It may be named by a whole URI, but always lies here.
        String name = PartitionName.decoded(sidecar.substring(sidecar.lastIndexOf('/') + 1));
        snapshot.restore(read(tree.child(tree.child(log, "_sidecars"), name)));
      }
    }
    for (long version = checkpointVersion + 1; version <= Math.max(0, latest); version++) {
      String commit = commits.get(version);
      if (commit == null) {
        throw tree.refusal(
            table,
            "the Delta table's log has a hole: version "
                + version
                + " is missing, and no complete checkpoint covers it. Copy the whole table again.");
      }
      snapshot.commit(read(tree.child(log, commit)));
    }
    snapshot.requireReadable();
    return snapshot;
  }

  private DeltaActions read(P file) throws IOException {
    DeltaActions actions = new DeltaActions(() -> tree.name(file));
    if (!tree.exists(file)) {
      throw actions.damaged("it is not there");
    }
    tree.read(
        file, tree.lastName(file).endsWith(".json") ? actions::readJson : actions::readParquet);
    return actions;
  }
}
