package dev.rowsieve.engine.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowsieve.engine.Precision;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

@net.jqwik.api.Tag("kernels")
class TransposerTest {
  @Property(seed = "1", tries = 200)
  void movesEveryValueAndTouchesNothingElse(
      @ForAll Precision precision,
      @ForAll @IntRange(min = 1, max = 270) int lines,
      @ForAll @IntRange(min = 1, max = 140) int length,
      @ForAll @IntRange(max = 3) int padding) {
    int sourceStride = length + padding;
    int targetStride = lines + padding;
    try (Arena arena = Arena.ofConfined()) {
      long bytes = precision.bytes();
      MemorySegment source = arena.allocate(bytes * lines * sourceStride);
      MemorySegment target = arena.allocate(bytes * length * targetStride);
      MemorySegment expected = arena.allocate(target.byteSize());
      for (int at = 0; at < lines * sourceStride; at++) {
        precision.set(source, at, -1.1 - at);
        if (at % sourceStride < length) {
          precision.set(
              expected, (long) (at % sourceStride) * targetStride + at / sourceStride, -1.1 - at);
        }
      }
      new Transposer(precision)
          .copy(
              new Transposer.Lines(source, bytes * sourceStride),
              new Transposer.Lines(target, bytes * targetStride),
              lines,
              length);
      assertThat(target.mismatch(expected)).isEqualTo(-1);
    }
  }
}
