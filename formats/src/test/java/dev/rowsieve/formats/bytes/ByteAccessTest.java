package dev.rowsieve.formats.bytes;

import static dev.rowsieve.engine.RowsieveException.Kind.INPUT;
import static dev.rowsieve.formats.Matrices.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ByteAccessTest {
  @TempDir Path folder;

  @Test
  void mappedReadsCrossWindowsInBothDirections() throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    byte[] content = new byte[50_001];
    random.nextBytes(content);
    FileSource file =
        FileSource.of(Files.write(folder.resolve("a"), content), IoOptions.of(IoMode.MMAP));
    try (ByteAccess access = new MappedAccess(file, 4096)) {
      for (int i = 0; i < 200; i++) {
        int start = random.nextInt(content.length);
        int end = Math.min(content.length, start + random.nextInt(10_000));
        assertThat(access.bytes(start, end - start))
            .isEqualTo(Arrays.copyOfRange(content, start, end));
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void aFileThatShrinksWhileReadIsANamedError(IoMode mode) throws IOException {
    Path path = Files.write(folder.resolve("a"), new byte[1 << 20]);
    FileSource file = FileSource.of(path, IoOptions.of(mode));
    assertRefused(
        INPUT,
        "cut short",
        () -> {
          try (ByteAccess access = file.newAccess();
              RandomAccessFile writer = new RandomAccessFile(path.toFile(), "rw")) {
            assertThat(access.bytes(0, 8)).containsOnly(0);
            writer.setLength(100);
            access.bytes(1 << 19, 1 << 18);
          }
        });
  }
}
