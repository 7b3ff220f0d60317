package dev.rowsieve.formats.store.read;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowsieve.engine.Resources;
import dev.rowsieve.formats.bytes.FileSource;
import dev.rowsieve.formats.format.InputOptions;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.matrix.ReadContext;
import dev.rowsieve.formats.store.ChunkLayout;
import dev.rowsieve.formats.store.ChunkStore;
import dev.rowsieve.formats.store.ChunkedArray;
import dev.rowsieve.formats.store.ElementType;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.OptionalLong;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// Each element of the arrays here holds its own number in C order, or -1 in an absent chunk.
class SlabsTest {
  @TempDir Path folder;

  @Test
  void bandsAndTilesPutEveryElementInItsPlace() throws IOException {
    FileSource file =
        FileSource.of(Files.createFile(folder.resolve("x")), InputOptions.DEFAULTS.io());
    for (int seed = 0; seed < 200; seed++) {
      Random random = new Random(seed);
      int[] shape = random.ints(1 + random.nextInt(4), 1, 12).toArray();
      ChunkLayout layout = randomLayout(shape.length, random);
      ChunkGrid grid = new ChunkGrid(array(file, shape, layout));
      int[] expected = new int[Arrays.stream(shape).reduce(1, (a, b) -> a * b)];
      Arrays.setAll(expected, i -> isAbsent(chunkOf(i, shape, layout)) ? -1 : i);
      int threads = 1 + random.nextInt(3);
      ReadContext context =
          ReadContext.quiet(Resources.defaults().withThreads(threads), NumberType.FLOAT64);
      Slabs tiles = new TileSlabs(grid, context, 1L << random.nextInt(8, 24));
      assertThat(elements(tiles, grid)).as("tiles, seed " + seed).isEqualTo(expected);
      assertThat(elements(new BandSlabs(grid, threads), grid))
          .as("seed " + seed)
          .isEqualTo(expected);
    }
  }

  private static ChunkLayout randomLayout(int axes, Random random) {
    int[] shape = random.ints(axes, 2, 14).toArray();
    List<Integer> order = new ArrayList<>(IntStream.range(0, axes).boxed().toList());
    Collections.shuffle(order, random);
    int[] strides = new int[axes];
    int bytes = Integer.BYTES;
    for (int axis : order) {
      strides[axis] = bytes;
      bytes *= shape[axis];
    }
    return new ChunkLayout(shape, strides, 0, bytes, axes);
  }

  private static int[] coordinates(int number, int[] shape) {
    int[] coordinates = new int[shape.length];
    for (int axis = shape.length - 1, rest = number; axis >= 0; rest /= shape[axis--]) {
      coordinates[axis] = rest % shape[axis];
    }
    return coordinates;
  }

  private static long[] chunkOf(int number, int[] shape, ChunkLayout layout) {
    int[] at = coordinates(number, shape);
    return IntStream.range(0, at.length)
        .mapToLong(axis -> at[axis] / layout.shape()[axis])
        .toArray();
  }

  private static boolean isAbsent(long[] place) {
    return Arrays.stream(place).sum() % 3 == 1;
  }

  private static ChunkedArray array(FileSource file, int[] shape, ChunkLayout layout) {
    ChunkStore store =
        place ->
            isAbsent(place)
                ? null
                : buffer -> {
                  fill(ByteBuffer.wrap(buffer.room(layout.bytes())), place, shape, layout);
                  buffer.advance(layout.bytes());
                };
    return new ChunkedArray(
        file,
        "x",
        Arrays.stream(shape).asLongStream().boxed().toList(),
        new ElementType.Numbers(NumberType.INT32, ByteOrder.BIG_ENDIAN),
        layout,
        new byte[] {-1, -1, -1, -1},
        () -> store,
        OptionalLong.empty());
  }

  private static void fill(ByteBuffer chunk, long[] place, int[] shape, ChunkLayout layout) {
    for (int i = 0; i < layout.bytes() / Integer.BYTES; i++) {
      int[] at = coordinates(i, layout.shape());
      int position = 0;
      int number = 0;
      for (int axis = 0; axis < at.length; axis++) {
        position += at[axis] * layout.strides()[axis];
        number = number * shape[axis] + (int) place[axis] * layout.shape()[axis] + at[axis];
      }
      chunk.putInt(position, number);
    }
  }

  private static int[] elements(Slabs slabs, ChunkGrid grid) {
    IntStream.Builder all = IntStream.builder();
    try (slabs) {
      for (Slabs.Slab slab; (slab = slabs.next()) != null; ) {
        ByteBuffer rows = ByteBuffer.wrap(slab.bytes(), 0, slab.rowCount() * grid.rowBytes);
        while (rows.hasRemaining()) {
          all.add(rows.getInt());
        }
      }
    }
    return all.build().toArray();
  }
}
