package dev.rowsieve.formats.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rowsieve.testing.NumPy;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;
import net.jpountz.lz4.LZ4FrameOutputStream;
import net.jpountz.lz4.LZ4FrameOutputStream.FLG.Bits;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class Lz4FramesTest {
  private static byte[] sample(int length) {
    SplittableRandom random = new SplittableRandom(length);
    byte[] bytes = new byte[length];
    for (int at = 0; at < length; ) {
      int distance =
          at == 0 || random.nextInt(3) == 0
              ? 0
              : 1 + random.nextInt(Math.min(at, random.nextBoolean() ? 12 : 60_000));
      for (int end = Math.min(length, at + 1 + random.nextInt(random.nextBoolean() ? 20 : 700));
          at < end;
          at++) {
        bytes[at] = distance == 0 ? (byte) random.nextInt() : bytes[at - distance];
      }
    }
    return bytes;
  }

  private static byte[] packed(byte[] plain) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (var out =
        new LZ4FrameOutputStream(
            packed,
            LZ4FrameOutputStream.BLOCKSIZE.SIZE_64KB,
            plain.length,
            Bits.CONTENT_SIZE,
            Bits.BLOCK_INDEPENDENCE,
            Bits.BLOCK_CHECKSUM,
            Bits.CONTENT_CHECKSUM)) {
      out.write(plain);
    }
    return packed.toByteArray();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 13, 65_536, 700_001})
  void decodesWhatLz4JavaWrites(int length) throws IOException {
    assertThat(
            new Lz4Frames().over(new ByteArrayInputStream(packed(sample(length)))).readAllBytes())
        .isEqualTo(sample(length));
  }

  @Test
  void decodesTheLinkedBlocksOfTheReferenceLibrary(@TempDir Path folder) throws Exception {
    Files.write(folder.resolve("plain"), sample(900_000));
    NumPy.withPyArrow(
        folder, "open('packed', 'wb').write(pa.compress(open('plain', 'rb').read(), 'lz4'))");
    byte[] packed = Files.readAllBytes(folder.resolve("packed"));
    assertThat(packed[4] & 0x20).as("the flag for independent blocks").isZero();
    assertThat(new Lz4Frames().over(new ByteArrayInputStream(packed)).readAllBytes())
        .isEqualTo(sample(900_000));
  }

  @Test
  void aChecksumCatchesAnyChangedByte() throws IOException {
    byte[] packed = packed(sample(300));
    for (int at = 0; at < packed.length; at++) {
      byte[] changed = packed.clone();
      changed[at] ^= 0x11;
      assertThatThrownBy(
              () -> new Lz4Frames().over(new ByteArrayInputStream(changed)).readAllBytes())
          .isInstanceOf(IOException.class);
    }
  }
}
