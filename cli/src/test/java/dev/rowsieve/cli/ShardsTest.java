package dev.rowsieve.cli;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowsieve.testing.NumPy;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ShardsTest {
  private static final int ROW_BYTES = 24 * 4;
  private static final String FIT = "fit -k 3 --columns 24 --dtype f32 ";

  @TempDir Path folder;
  private byte[] rows;
  private Path shards;

  @BeforeEach
  void fitTheWhole() throws IOException {
    Outcome.of(folder, "generate -o @a.f32 --rows 9000 --columns 24 -k 3").assertDone();
    Outcome.of(folder, FIT + "@a.f32 -o @whole").assertDone();
    rows = Files.readAllBytes(folder.resolve("a.f32"));
    shards = Files.createDirectory(folder.resolve("shards"));
  }

  private void split(int count) throws IOException {
    for (int i = 0; i < count; i++) {
      Path part = Files.createDirectories(shards.resolve("day=" + i / 100)).resolve("part-" + i);
      Files.write(
          part,
          Arrays.copyOfRange(
              rows, 9000 * i / count * ROW_BYTES, 9000 * (i + 1) / count * ROW_BYTES));
    }
  }

  @Test
  void thousandsOfShardsInNaturalOrderAreOneMatrix() throws IOException {
    split(2000);
    for (String marker : List.of("_SUCCESS", ".part-0.crc", "state.json")) {
      Files.writeString(shards.resolve(marker), "x");
    }
    Files.createFile(shards.resolve("day=0/part-5-empty"));

    assertThat(Outcome.of(folder, FIT + "@shards -o @out").assertDone())
        .contains("2,001 shards", "_SUCCESS, state.json");
    Folders.assertSameResult(folder.resolve("out"), folder.resolve("whole"));
  }

  @Test
  void aPipeAndASpillGiveTheSameResultAsTheFile() {
    Outcome.of(folder, FIT + "- -o @piped", rows, () -> false).assertDone();
    Outcome.of(folder, FIT + "@a.f32 -o @spilled --spill always").assertDone();

    Folders.assertSameResult(folder.resolve("piped"), folder.resolve("whole"));
    Folders.assertSameResult(folder.resolve("spilled"), folder.resolve("whole"));
  }

  @Test
  void aPipeThatEndsTooSoonIsRefused() throws IOException {
    Outcome.of(folder, "generate -o @a2.npy --rows 900 --columns 24 -k 3").assertDone();
    byte[] array = Files.readAllBytes(folder.resolve("a2.npy"));

    Outcome.of(folder, FIT + "- -o @out", Arrays.copyOf(rows, rows.length - 5), () -> false)
        .assertFailed(3, "not a whole number of rows");
    Outcome.of(folder, "fit - -o @out", Arrays.copyOf(array, array.length - ROW_BYTES), () -> false)
        .assertFailed(3, "899 of the 900 rows");
    assertThat(folder.resolve("out")).doesNotExist();
  }

  @Test
  void shardsOfOtherTypesAreWidenedAndOtherWidthsRefused() throws Exception {
    NumPy.run(
        shards,
        """
        a = np.random.default_rng(0).integers(0, 100, (60, 5))
        np.save('../all.npy', a.astype('f8')); np.save('../narrow.npy', a[:, :4])
        np.save('1.npy', a[:20].astype('u1')); np.save('2.npy', a[20:20]); np.save('3.npy', a[20:].astype('>f8'))
        """);
    Outcome.of(folder, "fit @all.npy -k 2 -o @one").assertDone();
    Outcome.of(folder, "fit @shards -k 2 -o @many").assertDone();

    Folders.assertSameResult(folder.resolve("many"), folder.resolve("one"));
    Outcome.of(folder, "fit @shards @narrow.npy -o @out")
        .assertFailed(3, "narrow.npy: this shard has 4 columns");
  }

  @Test
  void aResultMayNotLieAmongTheShards() throws IOException {
    split(2);

    Outcome.of(folder, FIT + "@shards -o @shards/out").assertFailed(2, "inside the input folder");
    Outcome.of(folder, FIT + "@shards -o @out --keep @shards/clean.f32")
        .assertFailed(2, "inside the input folder");
    Outcome.of(folder, FIT + "@shards -o @shards/_out").assertDone();
  }

  @ParameterizedTest
  @ValueSource(strings = {"cut short", "replaced", "changed", "removed"})
  void aShardThatChangesDuringTheRunIsNamedAndTheEarlierResultSurvives(String how)
      throws IOException {
    split(3);
    Path shard = shards.resolve("day=0/part-1");
    String summary = Files.readString(folder.resolve("whole/summary.json"));
    AtomicBoolean done = new AtomicBoolean();

    Outcome.of(
            folder,
            FIT + "@shards -o @whole --force",
            () -> {
              if (Files.exists(folder.resolve("whole/.rowsieve-checkpoint/checkpoint"))
                  && !done.getAndSet(true)) {
                tamper(shard, how);
              }
              return false;
            })
        .assertFailed(3, shard + ": the file was " + how);

    assertThat(folder.resolve("whole/summary.json")).hasContent(summary);
    assertThat(Files.exists(folder.resolve("whole/.rowsieve-checkpoint")))
        .isEqualTo(how.equals("removed"));
  }

  private void tamper(Path shard, String how) {
    try {
      switch (how) {
        case "cut short" -> Files.write(shard, new byte[ROW_BYTES]);
        case "replaced" ->
            Files.move(Files.copy(shard, folder.resolve("copy")), shard, ATOMIC_MOVE);
        case "changed" -> Files.setLastModifiedTime(shard, FileTime.fromMillis(0));
        default -> Files.delete(shard);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
