package dev.rowsieve.formats.table;

import java.io.Serializable;
import java.util.function.Consumer;

/// Counts the vectors of a column that cannot be rows, for one warning that names the first.
public final class WrongVectors implements Serializable {
  private static final long serialVersionUID = 1;

  private final String file;
  private final String column;
  private final int width;
  private String first = "";
  private long count;

  public WrongVectors(String file, String column, int width) {
    this.file = file;
    this.column = column;
    this.width = width;
  }

  public void addLength(long row, long length) {
    add(row, length + (length == 1 ? " value" : " values") + ", but most have " + width);
  }

  public void addShape(long row) {
    add(row, "inner lists of another length than most");
  }

  /// `finding` goes on from "the row has".
  public void add(long row, String finding) {
    if (count++ == 0) {
      first = "row " + row + " of " + Quoted.of(column) + " has " + finding;
    }
  }

  /// Adds those of the rows that come next, and returns the sum, which may be either of the two.
  public WrongVectors followedBy(WrongVectors next) {
    if (count == 0) {
      return next;
    }
    count += next.count;
    return this;
  }

  /// Call once all rows are read.
  public void report(Consumer<String> warnings) {
    if (count > 0) {
      warnings.accept(
          file
              + ": "
              + first
              + (count == 1 ? ". It is" : ". It and " + (count - 1) + " more such are each")
              + " read as a row of missing values.");
      count = 0;
    }
  }
}
