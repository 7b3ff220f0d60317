package dev.rowsieve.formats;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.formats.bytes.NamedSource;
import dev.rowsieve.formats.copy.CellEdits;
import dev.rowsieve.formats.copy.EditCursor;
import dev.rowsieve.formats.copy.RowChoice;
import dev.rowsieve.formats.copy.RowCopy;
import dev.rowsieve.formats.matrix.ColumnRoles;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.matrix.RowFeed;
import dev.rowsieve.formats.matrix.SequentialMatrix;
import dev.rowsieve.formats.matrix.StoredMatrix;
import dev.rowsieve.formats.table.ColumnRequest;
import dev.rowsieve.formats.table.ModelColumns;
import dev.rowsieve.formats.table.Quoted;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// Gives a table that lacks some of a model's columns the model's width, with gaps in those.
final class AbsentColumns {
  private static final int ABSENT = -1;

  private final List<String> names;

  /// For each of the model's columns, its place among those that the table has.
  private final int[] places;

  /// The reverse of `places`.
  private final int[] modelPlaces;

  private AbsentColumns(List<String> names, int[] places) {
    this.names = names;
    this.places = places;
    modelPlaces = IntStream.range(0, places.length).filter(i -> places[i] != ABSENT).toArray();
  }

  /// Whether a table that is read in this way may lack columns.
  static boolean areAllowed(ColumnRequest wanted) {
    ModelColumns fitted = wanted.fitted();
    return fitted != null && fitted.mustMatch() && fitted.mayLack() && wanted.select().isEmpty();
  }

  /// Null unless the table's columns are some of the model's, in its order, but not all.
  static @Nullable AbsentColumns of(Description table, ColumnRequest wanted) {
    ModelColumns fitted = wanted.fitted();
    List<String> found = table.columnNames();
    if (fitted == null
        || !areAllowed(wanted)
        || found.isEmpty()
        || found.size() >= fitted.names().size()) {
      return null;
    }
    int[] places = new int[fitted.names().size()];
    int next = 0;
    for (int column = 0; column < places.length; column++) {
      boolean isPresent = next < found.size() && found.get(next).equals(fitted.names().get(column));
      places[column] = isPresent ? next++ : ABSENT;
    }
    return next == found.size() ? new AbsentColumns(fitted.names(), places) : null;
  }

  StoredMatrix widened(NamedSource source, StoredMatrix matrix) {
    Description table = matrix.description();
    ColumnRoles roles = table.names();
    List<NumberType> types =
        roles.types().isEmpty()
            ? List.of()
            : Arrays.stream(places)
                .mapToObj(place -> place == ABSENT ? table.type() : roles.types().get(place))
                .toList();
    ColumnRoles all =
        new ColumnRoles(
            names, true, roles.leftOut(), roles.ids(), roles.dialect(), types, roles.array());
    return new SequentialMatrix(
        table.withShape(table.rowCount(), places.length).named(table.format(), all),
        context -> {
          context.warnings().accept(source.name() + ": " + finding());
          return new WidenedFeed(RowFeed.of(matrix, context), context.precision());
        });
  }

  private String finding() {
    List<String> absent =
        IntStream.range(0, places.length)
            .filter(column -> places[column] == ABSENT)
            .mapToObj(column -> Quoted.of(names.get(column)))
            .toList();
    return "this table lacks the "
        + (absent.size() == 1 ? "column " : "columns ")
        + Quoted.list(absent, "")
        + (absent.size() == 1 ? ", which is" : ", which are")
        + " read as gaps.";
  }

  /// `copy`, for edits that count the model's columns. The absent columns are not added.
  RowCopy narrowing(RowCopy copy) {
    return RowCopy.takingEdits(
        copy.takesEdits(),
        (rows, out, context, passed) -> {
          CellEdits all = rows.edits();
          EditCursor edit = all.inRows(0, rows.rowCount());
          for (; edit.row() != EditCursor.END; edit.advance()) {
            if (places[edit.column()] == ABSENT) {
              all.leaveGap();
            }
          }
          copy.write(new NarrowedChoice(rows, new NarrowedEdits(all)), out, context, passed);
        });
  }

  private final class WidenedFeed implements RowFeed {
    private final RowFeed narrow;
    private final Precision precision;

    WidenedFeed(RowFeed narrow, Precision precision) {
      this.narrow = narrow;
      this.precision = precision;
    }

    @Override
    public int columnCount() {
      return places.length;
    }

    /// Values only move towards the end, so they are spread in place from the last one on.
    @Override
    public int read(int maxRows, MemorySegment target) {
      int count = narrow.read(maxRows, target);
      for (long row = count - 1L; row >= 0; row--) {
        for (int column = places.length - 1; column >= 0; column--) {
          long from = row * modelPlaces.length + places[column];
          long to = row * places.length + column;
          if (places[column] == ABSENT || precision.isMissing(target, from)) {
            precision.setMissing(target, to);
          } else {
            precision.set(target, to, precision.get(target, from));
          }
        }
      }
      return count;
    }

    @Override
    public void close() {
      narrow.close();
    }
  }

  private record NarrowedChoice(RowChoice rows, CellEdits edits) implements RowChoice {
    @Override
    public long rowCount() {
      return rows.rowCount();
    }

    @Override
    public boolean takes(long row) {
      return rows.takes(row);
    }
  }

  private final class NarrowedEdits implements CellEdits {
    private final CellEdits all;

    NarrowedEdits(CellEdits all) {
      this.all = all;
    }

    @Override
    public EditCursor inRows(long from, long to) {
      return new NarrowedCursor(all.inRows(from, to));
    }

    @Override
    public EditCursor inColumn(int column, long from, long to) {
      return new NarrowedCursor(all.inColumn(modelPlaces[column], from, to));
    }

    @Override
    public String text(int column, double value) {
      return all.text(modelPlaces[column], value);
    }

    @Override
    public void leaveGap() {
      all.leaveGap();
    }
  }

  private final class NarrowedCursor implements EditCursor {
    private final EditCursor all;

    NarrowedCursor(EditCursor all) {
      this.all = all;
      skipAbsent();
    }

    private void skipAbsent() {
      while (all.row() != END && places[all.column()] == ABSENT) {
        all.advance();
      }
    }

    @Override
    public long row() {
      return all.row();
    }

    @Override
    public int column() {
      return places[all.column()];
    }

    @Override
    public double value() {
      return all.value();
    }

    @Override
    public void advance() {
      all.advance();
      skipAbsent();
    }
  }
}
