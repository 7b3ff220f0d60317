package dev.rowsieve.engine.spill;

import dev.rowsieve.engine.RowsieveException;
import java.lang.foreign.MemorySegment;
import net.openhft.chronicle.bytes.Bytes;
import net.openhft.chronicle.bytes.BytesStore;
import net.openhft.chronicle.bytes.PointerBytesStore;

/// The one way into Chronicle Bytes, which takes a third of a second to load, and so loads only
/// when rows are spilled.
final class Chronicle {
  static {
    // Each is read once, as Chronicle loads. Without them it would start a thread for good, read
    // ./system.properties, and have SLF4J print that it has no provider.
    setUnlessSet("background.releaser", "false");
    setUnlessSet("system.properties", "/dev/null");
    setUnlessSet("chronicle.analytics.disable", "true");
    setUnlessSet("slf4j.internal.verbosity", "ERROR");
  }

  private Chronicle() {}

  /// A view of native memory. It owns nothing, so it needs no release.
  static Bytes<?> view(MemorySegment memory) {
    try {
      PointerBytesStore store = BytesStore.nativePointer();
      store.set(memory.address(), memory.byteSize());
      return store.bytesForWrite().writeLimit(memory.byteSize());
    } catch (LinkageError | UnsupportedOperationException e) {
      throw new RowsieveException(
          RowsieveException.Kind.RESOURCE,
          "rows cannot be spilled, because Chronicle Bytes did not load ("
              + e
              + "). Start the JVM with the flags for spilling in docs/embedding.md.",
          e);
    }
  }

  private static void setUnlessSet(String key, String value) {
    System.getProperties().putIfAbsent(key, value);
  }
}
