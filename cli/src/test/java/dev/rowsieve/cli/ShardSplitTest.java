package dev.rowsieve.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import net.jqwik.api.lifecycle.AfterProperty;
import net.jqwik.api.lifecycle.BeforeProperty;

/// How rows are split into files must not matter, to the last bit.
class ShardSplitTest {
  /// More rows than a pilot takes whole.
  static final int ROWS = 6000;

  private static final int ROW_BYTES = 12 * Float.BYTES;
  private static final String FIT = "fit -k 3 --columns 12 --dtype f32 ";

  private Path folder;
  private byte[] rows;

  @BeforeProperty
  void fitTheWhole() throws IOException {
    folder = Files.createTempDirectory("shards");
    Outcome.of(folder, "generate -o @a.f32 --columns 12 -k 3 --rows " + ROWS).assertDone();
    Outcome.of(folder, FIT + "@a.f32 -o @whole").assertDone();
    rows = Files.readAllBytes(folder.resolve("a.f32"));
  }

  @AfterProperty
  void deleteTheFiles() throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    }
  }

  /// Equal cuts make an empty shard.
  @Property(seed = "1", tries = 12, shrinking = ShrinkingMode.OFF)
  void anySplitGivesTheResultOfOneFile(
      @ForAll @Size(min = 1, max = 9) List<@IntRange(max = ROWS) Integer> cuts) throws IOException {
    Path shards = Files.createTempDirectory(folder, "split");
    List<Integer> ends = Stream.concat(cuts.stream(), Stream.of(0, ROWS)).sorted().toList();
    for (int i = 1; i < ends.size(); i++) {
      Files.write(
          shards.resolve("part-" + i),
          Arrays.copyOfRange(rows, ends.get(i - 1) * ROW_BYTES, ends.get(i) * ROW_BYTES));
    }

    Outcome.of(folder, FIT + "@" + shards.getFileName() + " -o @out --force").assertDone();

    Folders.assertSameResult(folder.resolve("out"), folder.resolve("whole"));
  }
}
