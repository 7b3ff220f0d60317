package dev.rowsieve.engine.disk;

import dev.rowsieve.engine.RowsieveException;
import java.lang.foreign.MemorySegment;

/// Whether this JVM lets rowsieve address memory and call the C library. The kernels cannot do
/// without that. Hints to the operating system are left out.
public final class NativeAccess {
  private static final boolean ALLOWED = probe();

  private NativeAccess() {}

  @SuppressWarnings("restricted")
  private static boolean probe() {
    try {
      return MemorySegment.NULL.reinterpret(0).byteSize() == 0;
    } catch (IllegalCallerException _) {
      return false;
    }
  }

  public static boolean isAllowed() {
    return ALLOWED;
  }

  /// Throws, naming the flag that allows it, unless it [#isAllowed].
  public static void require() {
    if (!ALLOWED) {
      Module module = NativeAccess.class.getModule();
      throw new RowsieveException(
          RowsieveException.Kind.RESOURCE,
          "this JVM denies native access, which rowsieve's arithmetic needs. Start it with --enable-native-access="
              + (module.isNamed() ? module.getName() : "ALL-UNNAMED")
              + ".");
    }
  }
}
