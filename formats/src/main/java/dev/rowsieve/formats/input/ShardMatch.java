package dev.rowsieve.formats.input;

import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.refusal.OptionNames;
import dev.rowsieve.formats.InputFormats;
import dev.rowsieve.formats.bytes.ByteSource;
import dev.rowsieve.formats.format.InputFormat;
import dev.rowsieve.formats.format.InputOptions;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.matrix.SparseMatrix;
import dev.rowsieve.formats.matrix.StoredMatrix;
import dev.rowsieve.formats.table.ColumnRequest;
import dev.rowsieve.formats.table.ModelColumns;
import dev.rowsieve.formats.table.Quoted;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/// Opens further shards so that their columns are the first shard's.
record ShardMatch(ByteSource source, StoredMatrix first, InputOptions options) {
  /// A shard, and the options that gave it the first one's columns.
  record OpenedShard(StoredMatrix matrix, InputOptions options) {}

  /// Table columns are matched by name, in whatever order the shard has them. `own` are the options
  /// with its ids.
  OpenedShard open(ByteSource other, InputOptions own) {
    InputOptions used = expectingVectors(own);
    StoredMatrix shard = ShardForms.like(first, InputFormats.open(other, used));
    Description expected = first.description();
    Description found = shard.description();
    if (found.rowCount() == 0 || found.columnCount() == 0) {
      return new OpenedShard(shard, used);
    }
    if (bringsIds(found) != bringsIds(expected)) {
      // Word vectors bring their own ids, and a short shard of them can pass for a table.
      InputFormat format = InputFormats.named(expected.format());
      if (format == null || own.format() != null || !format.takes(InputFormat.OptionGroup.ID)) {
        throw cannotFollow(other, found);
      }
      return open(other, own.withFormat(format));
    }
    boolean isSparse = shard instanceof SparseMatrix;
    if (isSparse != (first instanceof SparseMatrix)
        || (isSparse && found.format().equals("libsvm") != expected.format().equals("libsvm"))) {
      throw cannotFollow(other, found);
    }
    List<String> wanted = expected.columnNames();
    if (!wanted.isEmpty()
        && !found.columnNames().isEmpty()
        && !found.columnNames().equals(wanted)) {
      if (found.names().array() != null) {
        throw other.refusal(
            "this shard's genes are not those of "
                + source.name()
                + " in the same order. Save them alike, as adata[:, genes] gives them.");
      }
      // One shard of a text table may have no value in a column that the others use.
      List<String> present = new ArrayList<>(found.columnNames());
      found.names().leftOut().forEach(column -> present.add(column.name()));
      requireAll(other, wanted, present, "is missing here, but is in ");
      requireAll(other, found.columnNames(), wanted, "is here, but not in ");
      InputOptions byName = own.selecting(wanted);
      return new OpenedShard(InputFormats.open(other, byName), byName);
    }
    if (found.columnCount() != Description.UNKNOWN
        && expected.columnCount() != Description.UNKNOWN) {
      requireWidth(other, found.columnCount(), expected.columnCount());
    }
    return new OpenedShard(shard, used);
  }

  /// Whether it has ids that nobody named.
  private boolean bringsIds(Description shard) {
    return shard.names().ids().stream().anyMatch(id -> !options.wanted().ids().contains(id.name()));
  }

  private RowsieveException cannotFollow(ByteSource other, Description found) {
    return other.refusal(
        "this shard is "
            + found.format()
            + ", which cannot follow the "
            + first.description().format()
            + " of "
            + source.name()
            + ". Convert one of them.");
  }

  /// A shard with the first one's column of vectors is read by that, however many of its own are
  /// null or wrong.
  private InputOptions expectingVectors(InputOptions own) {
    Description expected = first.description();
    ColumnRequest request = own.wanted();
    if (request.fitted() != null
        || expected.names().eachColumn()
        || expected.names().used().isEmpty()
        || expected.columnCount() == Description.UNKNOWN) {
      return own;
    }
    ModelColumns known =
        new ModelColumns(expected.columnCount(), expected.names().used(), false, false);
    return own.requesting(new ColumnRequest(request.select(), request.ids(), known));
  }

  void requireWidth(ByteSource other, int found, int expected) {
    if (found != expected) {
      throw other.refusal(
          "this shard has "
              + found
              + (found == 1 ? " column, but " : " columns, but ")
              + source.name()
              + " has "
              + expected
              + ". Leave it out, or fit it by itself.");
    }
  }

  private void requireAll(
      ByteSource other, List<String> wanted, List<String> present, String finding) {
    Set<String> names = new HashSet<>(present);
    for (String name : wanted) {
      if (!names.contains(name)) {
        throw other.refusal(
            "the number column "
                + Quoted.of(name)
                + " "
                + finding
                + source.name()
                + OptionNames.spell(
                    ". Name the columns that all shards have with `select`. Or, if only a few differ, fit with `missing model` to read those as gaps."));
      }
    }
  }
}
