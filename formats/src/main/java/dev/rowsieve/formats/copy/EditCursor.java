package dev.rowsieve.formats.copy;

import java.util.NoSuchElementException;

/// Stands at one of some [CellEdits] after another, beginning with the first.
public interface EditCursor {
  /// The row of a cursor that has passed its last edit.
  long END = Long.MAX_VALUE;

  EditCursor EMPTY =
      new EditCursor() {
        @Override
        public long row() {
          return END;
        }

        @Override
        public int column() {
          throw new NoSuchElementException();
        }

        @Override
        public double value() {
          throw new NoSuchElementException();
        }

        @Override
        public void advance() {
          throw new NoSuchElementException();
        }
      };

  long row();

  int column();

  double value();

  void advance();
}
