package dev.rowsieve.formats.npy;

import static java.util.Objects.requireNonNull;

import dev.rowsieve.formats.bytes.ByteSource;
import dev.rowsieve.formats.copy.ByteCopier;
import dev.rowsieve.formats.copy.CopyProgress;
import dev.rowsieve.formats.copy.RowChoice;
import dev.rowsieve.formats.copy.RowNumbers;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.matrix.ReadContext;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.foreign.MemorySegment;
import java.nio.ByteOrder;

/// Writes the arrays of a [ScipyMatrix] for one choice of rows. Each keeps its type, and the
/// entries keep their order.
final class ScipyCopier {
  private final ScipyMatrix matrix;
  private final RowChoice rows;
  private final ReadContext context;
  private long takenEntries;

  ScipyCopier(ScipyMatrix matrix, RowChoice rows, ReadContext context) throws IOException {
    this.matrix = matrix;
    this.rows = rows;
    this.context = context;
    matrix.visit(context, (row, count) -> takenEntries += rows.takes(row) ? count : 0);
  }

  /// `name` is one of [ScipyMatrix#members]. `progress` counts the bytes of `member`.
  void write(String name, ByteSource member, OutputStream out, CopyProgress progress)
      throws IOException {
    NpyHeader header = NpyHeader.read(member);
    long length =
        switch (name) {
          case "shape" -> header.shape().getFirst();
          case "indptr" -> matrix.isByRow() ? rows.takenCount() + 1 : header.shape().getFirst();
          default -> takenEntries;
        };
    try (ByteCopier copier = new ByteCopier(member, out, progress::advance)) {
      copier.replace(header.dataStart(), header.withRowCount(member, length));
      VectorCopier vector = new VectorCopier(copier, header);
      if (name.equals("shape")) {
        vector.replace(rows.takenCount());
        vector.pass(1, true);
      } else if (name.equals("indptr")) {
        vector.pass(1, true);
        matrix.visit(context, pointers(vector));
      } else if (name.equals(matrix.rowMember())) {
        matrix.visit(context, rowIndices(vector));
      } else {
        matrix.visit(context, (row, count) -> vector.pass(count, rows.takes(row)));
      }
      // Entries beyond the last pointer are no part of the matrix.
      copier.passRest(false);
    }
  }

  private ScipyMatrix.EntryVisitor pointers(VectorCopier vector) {
    return new ScipyMatrix.EntryVisitor() {
      private long taken;

      @Override
      public void entries(long row, long count) {
        taken += rows.takes(row) ? count : 0;
      }

      @Override
      public void endLine(long line) throws IOException {
        if (matrix.isByRow() && !rows.takes(line)) {
          vector.pass(1, false);
        } else {
          vector.replace(taken);
        }
      }
    };
  }

  private ScipyMatrix.EntryVisitor rowIndices(VectorCopier vector) {
    RowNumbers numbers = new RowNumbers(rows, context);
    return (row, _) -> {
      if (rows.takes(row)) {
        vector.replace(numbers.of(row));
      } else {
        vector.pass(1, false);
      }
    };
  }

  /// Goes through an array by values.
  private static final class VectorCopier {
    private final ByteCopier copier;
    private final NumberType type;
    private final boolean isSwapped;
    private final byte[] bytes;
    private final MemorySegment value;

    VectorCopier(ByteCopier copier, NpyHeader header) {
      this.copier = copier;
      type = requireNonNull(header.type());
      isSwapped = !header.order().equals(ByteOrder.nativeOrder());
      bytes = new byte[type.bytes()];
      value = MemorySegment.ofArray(bytes);
    }

    void pass(long count, boolean isKept) throws IOException {
      copier.pass(count * bytes.length, isKept);
    }

    /// `index` is no larger than the value that it replaces, so the type holds it.
    void replace(long index) throws IOException {
      type.set(value, 0, (double) index);
      for (int low = 0, high = bytes.length - 1; isSwapped && low < high; low++, high--) {
        byte moved = bytes[low];
        bytes[low] = bytes[high];
        bytes[high] = moved;
      }
      copier.replace(bytes.length, bytes);
    }
  }
}
