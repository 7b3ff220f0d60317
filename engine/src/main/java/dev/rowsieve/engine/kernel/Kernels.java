package dev.rowsieve.engine.kernel;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.disk.NativeAccess;
import java.lang.foreign.Arena;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/// The inner loops for one number type: SIMD where that is fast, otherwise scalar.
public final class Kernels {
  private static final @Nullable String OBSTACLE = VectorObstacle.find();

  final Lanes lanes;
  final Precision precision;

  /// The size of a vector.
  final long vectorBytes;

  private Kernels(Lanes lanes, Precision precision) {
    this.lanes = lanes;
    this.precision = precision;
    vectorBytes = (long) lanes.count() * precision.bytes();
  }

  /// The fastest kernels that this JVM can run. Throws if it can run none.
  public static Kernels best(Precision precision) {
    NativeAccess.require();
    if (OBSTACLE != null) {
      return scalar(precision);
    }
    return new Kernels(
        precision == Precision.FLOAT32 ? new FloatLanes() : new DoubleLanes(), precision);
  }

  public static Kernels scalar(Precision precision) {
    return new Kernels(new ScalarLanes(precision), precision);
  }

  /// Why [#best] is scalar, and the remedy; empty if it is not.
  public static Optional<String> fallbackReason() {
    return Optional.ofNullable(OBSTACLE);
  }

  public Precision precision() {
    return precision;
  }

  /// Such as `vector 512-bit float32`, or `scalar float64`.
  public String description() {
    String type = precision.name().toLowerCase(Locale.ROOT);
    return lanes instanceof ScalarLanes
        ? "scalar " + type
        : "vector " + 8 * vectorBytes + "-bit " + type;
  }

  /// The first column at or after `column` at which a vector starts.
  public int alignedColumn(int column) {
    return vectors(column) * lanes.count();
  }

  /// The vectors that cover `columns` values.
  int vectors(int columns) {
    return Math.ceilDiv(columns, lanes.count());
  }

  /// A block of `count` vectors, all zero.
  long allocateVectors(Arena arena, long count) {
    return arena.allocate(Math.multiplyExact(count, vectorBytes), Panel.CACHE_LINE).address();
  }
}
