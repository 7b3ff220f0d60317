package dev.rowsieve.engine.spill;

import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.refusal.OptionNames;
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
    System.getProperties().putIfAbsent("background.releaser", "false");
    System.getProperties().putIfAbsent("system.properties", "/dev/null");
    System.getProperties().putIfAbsent("chronicle.analytics.disable", "true");
    System.getProperties().putIfAbsent("slf4j.internal.verbosity", "ERROR");
  }

  private Chronicle() {}

  private static String cause(Throwable failure) {
    return "deny".equals(System.getProperty("sun.misc.unsafe.memory.access"))
        ? "this JVM denies the use of sun.misc.Unsafe, which Chronicle Bytes needs. Start it with --sun-misc-unsafe-memory-access=allow"
            + OptionNames.spell(", or fit a file with `spill never`.")
        : "Chronicle Bytes did not load ("
            + failure
            + "). Start the JVM with the flags for spilling in docs/embedding.md.";
  }

  /// A view of native memory. It owns nothing, so it needs no release.
  static Bytes<?> view(MemorySegment memory) {
    try {
      PointerBytesStore store = BytesStore.nativePointer();
      store.set(memory.address(), memory.byteSize());
      return store.bytesForWrite().writeLimit(memory.byteSize());
    } catch (LinkageError | UnsupportedOperationException e) {
      throw new RowsieveException(
          RowsieveException.Kind.RESOURCE, "rows cannot be spilled, because " + cause(e), e);
    }
  }
}
