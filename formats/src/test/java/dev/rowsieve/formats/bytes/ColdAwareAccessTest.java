package dev.rowsieve.formats.bytes;

import static dev.rowsieve.engine.RowsieveException.Kind.INPUT;
import static dev.rowsieve.formats.Matrices.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.LongPredicate;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(60)
class ColdAwareAccessTest {
  private static final int BLOCK = 256 << 10;

  private final byte[] content = new byte[40 * BLOCK];
  private final List<Long> dropped = new ArrayList<>();
  private FileSource file;
  private boolean diskIsFast;

  @BeforeEach
  void writeFile(@TempDir Path folder) throws IOException {
    new SplittableRandom(1).nextBytes(content);
    file = FileSource.of(Files.write(folder.resolve("a"), content), IoOptions.of(IoMode.AUTO));
  }

  @Test
  void coldScansShareOneThreadThatEndsWithTheLast() {
    try (ByteAccess first = access(_ -> false)) {
      try (ByteAccess second = access(_ -> false)) {
        scan(first, 0, 10);
        scan(second, 10, 20);
        assertThat(prefetchThreads()).isOne();
      }
      scan(first, 20, 40);
      assertThat(prefetchThreads()).isOne();
    }
    assertThat(prefetchThreads()).isZero();

    try (ByteAccess nextPass = access(_ -> false)) {
      scan(nextPass, 0, 40);
      assertThat(prefetchThreads()).isOne();
    }
    assertThat(dropped).isEmpty();
  }

  @Test
  void eachColdScanOfAFastDiskHasAThreadOfItsOwn() {
    assumeTrue(DirectFile.of(file).isPresent(), "the temporary folder has no direct reads");
    diskIsFast = true;
    try (ByteAccess first = access(_ -> false);
        ByteAccess second = access(_ -> false)) {
      scan(first, 0, 10);
      scan(second, 10, 40);

      assertThat(prefetchThreads()).isEqualTo(2);
    }
    assertThat(prefetchThreads()).isZero();
  }

  @Test
  void aScanIsHelpedOnlyOnceTheCachedPartEnds() {
    try (ByteAccess access = access(position -> position < 30L * BLOCK)) {
      scan(access, 0, 20);
      assertThat(prefetchThreads()).isZero();
      scan(access, 20, 40);
      assertThat(prefetchThreads()).isOne();
    }
  }

  @Test
  void aSampleDropsOnlyWhatItFetched() {
    try (ByteAccess access = access(position -> position >= 3L * BLOCK)) {
      for (int block = 1; block < 6; block++) {
        assertReads(access, block * BLOCK, 100);
      }
      assertThat(prefetchThreads()).isZero();
    }
    assertThat(dropped).containsExactly((long) BLOCK, 2L * BLOCK);
  }

  @Test
  void aFileThatShrinksUnderThePrefetcherIsANamedError() throws IOException {
    try (RandomAccessFile writer = new RandomAccessFile(file.path().toFile(), "rw")) {
      writer.setLength(12L * BLOCK);
    }
    assertRefused(
        INPUT,
        "cut short",
        () -> {
          try (ByteAccess access = access(_ -> false)) {
            scan(access, 0, 40);
          }
        });
    assertThat(prefetchThreads()).isZero();
  }

  private ByteAccess access(LongPredicate cached) {
    PageCache cache =
        new PageCache(file) {
          @Override
          boolean holds(long position) {
            return cached.test(position);
          }

          @Override
          Optional<DirectFile> worthBypassing(long position) {
            return diskIsFast ? DirectFile.of(file) : Optional.empty();
          }

          @Override
          void drop(long position, long length) {
            dropped.add(position);
            super.drop(position, length);
          }
        };
    return new ColdAwareAccess(file, file.newAccess(), cache, 4L * BLOCK);
  }

  private void scan(ByteAccess access, int firstBlock, int endBlock) {
    for (int block = firstBlock; block < endBlock; block++) {
      assertReads(access, block * BLOCK, BLOCK);
    }
  }

  private void assertReads(ByteAccess access, int start, int length) {
    byte[] expected = Arrays.copyOfRange(content, start, start + length);
    assertThat(Arrays.mismatch(access.bytes(start, length), expected)).isEqualTo(-1);
  }

  private static long prefetchThreads() {
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().equals("rowsieve-prefetch"))
        .count();
  }
}
