package dev.rowsieve.formats.input;

import dev.rowsieve.formats.InputOptions;
import dev.rowsieve.formats.Inputs;
import dev.rowsieve.formats.io.InputFile;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.matrix.FileMatrix;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/// Opens further shards so that their columns are the first shard's.
record ShardMatch(FileMatrix first, InputOptions options) {
  /// Table columns are matched by name, in whatever order the shard has them.
  FileMatrix open(InputFile file) {
    FileMatrix shard = Inputs.open(file, options);
    Description expected = first.description();
    Description found = shard.description();
    boolean areTables = expected.columnsUsed().size() > 1 && found.columnsUsed().size() > 1;
    if (areTables && !found.columnsUsed().equals(expected.columnsUsed())) {
      requireAll(file, expected.columnsUsed(), found.columnsUsed(), "is missing here, but is in ");
      requireAll(file, found.columnsUsed(), expected.columnsUsed(), "is here, but not in ");
      return Inputs.open(file, options.selecting(expected.columnsUsed()));
    }
    if (found.columnCount() != expected.columnCount()) {
      throw file.refusal(
          "this shard has "
              + found.columnCount()
              + " columns, but "
              + first.file().name()
              + " has "
              + expected.columnCount()
              + ". Leave it out, or fit it by itself.");
    }
    return shard;
  }

  private void requireAll(
      InputFile file, List<String> wanted, List<String> present, String finding) {
    Set<String> names = new HashSet<>(present);
    for (String name : wanted) {
      if (!names.contains(name)) {
        throw file.refusal(
            "the number column '"
                + name
                + "' "
                + finding
                + first.file().name()
                + ". Name the columns that all shards have with --select.");
      }
    }
  }
}
