package dev.rowsieve.engine.kernel;

import jdk.incubator.vector.VectorShape;

/// The vectors of this machine. Loads only where the Vector API module is present.
final class VectorHardware {
  static final VectorShape SHAPE =
      VectorShape.preferredShape().vectorBitSize() > 512
          ? VectorShape.S_512_BIT
          : VectorShape.preferredShape();

  static final boolean HAS_32_REGISTERS =
      SHAPE.vectorBitSize() == 512 || "aarch64".equals(System.getProperty("os.arch"));

  private VectorHardware() {}

  static int bits() {
    return SHAPE.vectorBitSize();
  }
}
