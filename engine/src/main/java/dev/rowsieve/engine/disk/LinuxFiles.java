package dev.rowsieve.engine.disk;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.MethodHandle;
import java.nio.file.Path;

/// Two calls that the JDK lacks. They do nothing except on 64-bit Linux, and on a file system that
/// has them. Linking takes tens of milliseconds, so small files do without.
public final class LinuxFiles {
  private static final boolean PRESENT =
      "Linux".equals(System.getProperty("os.name")) && ValueLayout.ADDRESS.byteSize() == Long.BYTES;
  private static final int WRITE_ONLY = 1;
  private static final int START_WRITING = 2;
  private static final int NO_SPACE = 28;
  private static final int OVER_QUOTA = 122;

  private LinuxFiles() {}

  private static final class Calls {
    private static final ValueLayout INT = ValueLayout.JAVA_INT;
    private static final ValueLayout LONG = ValueLayout.JAVA_LONG;
    private static final MethodHandle OPEN =
        link(
            "open",
            FunctionDescriptor.of(INT, ValueLayout.ADDRESS, INT),
            Linker.Option.firstVariadicArg(2));
    private static final MethodHandle CLOSE = link("close", FunctionDescriptor.of(INT, INT));
    private static final MethodHandle SYNC_RANGE =
        link("sync_file_range", FunctionDescriptor.of(INT, INT, LONG, LONG, INT));

    @SuppressWarnings("restricted")
    private static MethodHandle link(
        String name, FunctionDescriptor type, Linker.Option... options) {
      Linker linker = Linker.nativeLinker();
      return linker.downcallHandle(linker.defaultLookup().findOrThrow(name), type, options);
    }
  }

  @FunctionalInterface
  private interface Call {
    int on(int descriptor, Arena arena) throws Throwable;
  }

  /// Claims a file's disk space before it is written, so that no other program can take it.
  public static void reserve(Path file, long bytes) throws IOException {
    int error =
        call(
            file,
            (descriptor, arena) -> {
              // Unlike posix_fallocate, this never falls back on writing every block.
              MethodHandle allocate =
                  Calls.link(
                      "fallocate",
                      FunctionDescriptor.of(
                          Calls.INT, Calls.INT, Calls.INT, Calls.LONG, Calls.LONG),
                      Linker.Option.captureCallState("errno"));
              MemorySegment errno = arena.allocate(Linker.Option.captureStateLayout());
              return (int) allocate.invokeExact(errno, descriptor, 0, 0L, bytes) == 0
                  ? 0
                  : errno.get(ValueLayout.JAVA_INT, 0);
            });
    if (error == NO_SPACE || error == OVER_QUOTA) {
      throw new IOException("no space left to reserve " + Math.ceilDiv(bytes, 1_000_000) + " MB");
    }
  }

  /// Starts writing the file's cached pages to the disk, and does not wait.
  static void startWriteBack(Path file) {
    int _ =
        call(
            file,
            (descriptor, arena) ->
                (int) Calls.SYNC_RANGE.invokeExact(descriptor, 0L, 0L, START_WRITING));
  }

  private static int call(Path file, Call call) {
    if (!PRESENT || !NativeAccess.isAllowed()) {
      return 0;
    }
    try (Arena arena = Arena.ofConfined()) {
      int descriptor =
          (int) Calls.OPEN.invokeExact(arena.allocateFrom(file.toString()), WRITE_ONLY);
      if (descriptor < 0) {
        return 0;
      }
      try {
        return call.on(descriptor, arena);
      } finally {
        int _ = (int) Calls.CLOSE.invokeExact(descriptor);
      }
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable e) {
      throw new AssertionError("a native call throws no checked exception", e);
    }
  }
}
