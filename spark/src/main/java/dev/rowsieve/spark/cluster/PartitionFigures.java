package dev.rowsieve.spark.cluster;

import dev.rowsieve.engine.detect.Figures;
import dev.rowsieve.engine.spill.FigureBlock;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/// The figures that the first pass measured in one partition, as a block that its executor caches.
///
/// ```
/// long      the checksum of the rows
/// long      the number of rows
/// long      the figures, as a bit for each place in [Figures#ALL]
/// numbers   their columns, one after another: doubles for [Figures#EXACT], and otherwise floats
/// byte[]    the pass's reply, encoded
/// ```
///
/// The bits of a NaN tell why its row is unusable, and serializers do not keep those.
@SuppressWarnings("ArrayRecordComponent")
public record PartitionFigures(byte[] block) {
  private static final int CHECKSUM = 0;
  private static final int ROWS = 1;
  private static final int FIGURES = 2;
  private static final int HEADER_BYTES = 3 * Long.BYTES;
  private static final ByteOrder ORDER = ByteOrder.nativeOrder();

  static PartitionFigures of(long checksum, FigureBlock figures, byte[] reply) {
    long bits = 0;
    for (String name : figures.names()) {
      bits |= 1L << Figures.ALL.indexOf(Figures.named(name));
    }
    long figureBytes = rowBytes(figures.names()) * figures.rowCount();
    ByteBuffer block =
        ByteBuffer.allocate(Math.toIntExact(HEADER_BYTES + figureBytes + reply.length));
    block.order(ORDER).putLong(checksum).putLong(figures.rowCount()).putLong(bits);
    for (String name : figures.names()) {
      boolean isExact = Figures.EXACT.contains(name);
      for (double figure : figures.column(name)) {
        if (isExact) {
          block.putDouble(figure);
        } else {
          block.putFloat((float) figure);
        }
      }
    }
    return new PartitionFigures(block.put(reply).array());
  }

  private static long rowBytes(List<String> names) {
    return names.stream()
        .mapToLong(name -> Figures.EXACT.contains(name) ? Double.BYTES : Float.BYTES)
        .sum();
  }

  long checksum() {
    return header(CHECKSUM);
  }

  /// Returns a copy of the figures.
  public FigureBlock figures() {
    FigureBlock figures = FigureBlock.zeros(names(), (int) header(ROWS));
    ByteBuffer stored = ByteBuffer.wrap(block).order(ORDER).position(HEADER_BYTES);
    for (String name : figures.names()) {
      boolean isExact = Figures.EXACT.contains(name);
      double[] column = figures.column(name);
      for (int row = 0; row < column.length; row++) {
        column[row] = isExact ? stored.getDouble() : stored.getFloat();
      }
    }
    return figures;
  }

  private List<String> names() {
    return BitSet.valueOf(new long[] {header(FIGURES)}).stream()
        .mapToObj(place -> Figures.ALL.get(place).name())
        .toList();
  }

  byte[] reply() {
    long figureBytes = header(ROWS) * rowBytes(names());
    return Arrays.copyOfRange(block, (int) (HEADER_BYTES + figureBytes), block.length);
  }

  private long header(int field) {
    return ByteBuffer.wrap(block).order(ORDER).getLong(field * Long.BYTES);
  }
}
