package dev.rowsieve.engine.kernel;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.disk.NativeAccess;
import java.lang.foreign.Arena;

/// Gets the kernels compiled before any real work reaches them.
///
/// Until the optimizing compiler has built a kernel, each vector in it is a heap object, and one
/// block of rows costs as much as a thousand. Many short calls reach the compiler's threshold for
/// far less, and with no long loop it builds each kernel once, not again for entry in mid-loop. The
/// launcher lowers that threshold for the kernels to within [#CALLS]; without that, this only gives
/// the compiler a start.
public final class WarmUp implements Runnable {
  private static final int CALLS = 50;
  private static final WarmUp FLOATS = new WarmUp(Precision.FLOAT32);
  private static final WarmUp DOUBLES = new WarmUp(Precision.FLOAT64);

  private final Precision precision;
  private final Object sweepLock = new Object();
  private boolean done;
  private boolean sweepsAreDone;

  private WarmUp(Precision precision) {
    this.precision = precision;
  }

  /// Starts on a thread that does not keep the JVM alive.
  public static void inBackground(Precision precision) {
    if (!NativeAccess.isAllowed()) {
      return; // The work itself is refused, on the caller's thread.
    }
    Thread thread = new Thread(of(precision), "rowsieve-warm-up");
    thread.setDaemon(true);
    thread.start();
  }

  /// Returns when it has been done once in this JVM, by this thread or another.
  public static void ensure(Precision precision) {
    of(precision).ofCommonKernels();
  }

  /// The same for the kernels of [RowSweep], which are needed later and by one method only.
  static void ensureSweeps(Precision precision) {
    of(precision).ofSweeps();
  }

  /// The kernels of [Hadamard], which few fits need.
  public static void ofHadamard(Kernels kernels) {
    CrossLanes lanes = kernels.lanes.cross();
    try (Arena arena = Arena.ofConfined()) {
      long zeros = kernels.allocateVectors(arena, 8);
      for (int i = 0; i < CALLS; i++) {
        lanes.laneHadamard(zeros, 2);
        lanes.doubleButterflies(zeros, 8, 1);
        lanes.butterflies(zeros, 4, 1);
      }
    }
  }

  /// The kernel of [RotatedSums], which few fits need.
  static void ofSignedSums(Kernels kernels) {
    try (Arena arena = Arena.ofConfined()) {
      long zeros = kernels.allocateVectors(arena, 8);
      for (int i = 0; i < CALLS; i++) {
        long startsEnd = zeros + (1 + i % 2) * (long) Long.BYTES;
        kernels.lanes.cross().signedSumSquares(zeros, 0, zeros, startsEnd, zeros, 2, zeros);
      }
    }
  }

  private static WarmUp of(Precision precision) {
    return precision == Precision.FLOAT32 ? FLOATS : DOUBLES;
  }

  @Override
  public void run() {
    ofCommonKernels();
    ofSweeps();
  }

  private void ofSweeps() {
    synchronized (sweepLock) {
      if (sweepsAreDone) {
        return;
      }
      sweepsAreDone = true;
      Kernels kernels = Kernels.best(precision);
      try (Arena arena = Arena.ofConfined()) {
        long zeros = kernels.allocateVectors(arena, 2 * Lanes.TILE_HEIGHT);
        for (int i = 0; i < CALLS; i++) {
          kernels.lanes.sweep(zeros, 0, 2, zeros, 0, 2, zeros, 0, zeros, 0);
          kernels.lanes.residuals(zeros, 0, zeros, 0, zeros, 0, 2, zeros, 4, zeros, zeros);
        }
      }
    }
  }

  private synchronized void ofCommonKernels() {
    if (done) {
      return;
    }
    done = true;
    Kernels kernels = Kernels.best(precision);
    Lanes lanes = kernels.lanes;
    try (Arena arena = Arena.ofConfined()) {
      long zeros = kernels.allocateVectors(arena, 2 * Lanes.TILE_HEIGHT);
      for (int i = 0; i < CALLS; i++) {
        lanes.squaredDistances(zeros, 0, zeros, 0, 2, zeros);
        lanes.sumLanes(zeros, 2, zeros, 0);
        lanes.affine(zeros, 0, 2, zeros, zeros, 2, zeros, 0, i % 2 * zeros);
        lanes.columnMoments(zeros, 0, 2, zeros, zeros);
        lanes.dotTile(zeros, 0, zeros, 2, zeros, 0, zeros, 0);
        lanes.outerTile(zeros, Long.BYTES, zeros, 0, 2, zeros, 0);
        lanes.broadcastTile(zeros, 0, zeros, 0, 2, zeros, 0);
      }
    }
  }
}
