package dev.rowsieve.perf;

import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.MethodHandle;

/// Advice to Linux about pages of memory.
final class Pages {
  private static final long HUGE_PAGE = 2 << 20;
  private static final int MADV_DONTNEED = 4;
  private static final int MADV_HUGEPAGE = 14;

  private Pages() {}

  /// Backs a large, zeroed segment with huge pages where the system allows, as NumPy does for the
  /// arrays that measure the memory bandwidth. It stays zero.
  static void makeHuge(MemorySegment zeros) {
    long start = Math.ceilDiv(zeros.address(), HUGE_PAGE) * HUGE_PAGE;
    long length = (zeros.address() + zeros.byteSize() - start) / HUGE_PAGE * HUGE_PAGE;
    // Zeroing has touched small pages, which have to go first.
    if (length > 0 && advise(start, length, MADV_HUGEPAGE)) {
      advise(start, length, MADV_DONTNEED);
    }
  }

  @SuppressWarnings("restricted")
  private static boolean advise(long address, long length, int advice) {
    Linker linker = Linker.nativeLinker();
    MethodHandle madvise =
        linker.downcallHandle(
            linker.defaultLookup().findOrThrow("madvise"),
            FunctionDescriptor.of(
                ValueLayout.JAVA_INT,
                ValueLayout.JAVA_LONG,
                ValueLayout.JAVA_LONG,
                ValueLayout.JAVA_INT));
    try {
      return (int) madvise.invokeExact(address, length, advice) == 0;
    } catch (Throwable e) {
      throw new IllegalStateException("madvise could not be called", e);
    }
  }
}
