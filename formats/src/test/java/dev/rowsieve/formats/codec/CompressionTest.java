package dev.rowsieve.formats.codec;

import static dev.rowsieve.engine.RowsieveException.Kind.INPUT;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.github.luben.zstd.ZstdInputStream;
import com.github.luben.zstd.ZstdOutputStream;
import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.synthetic.Recipe;
import dev.rowsieve.formats.Matrices;
import dev.rowsieve.formats.OutputFormat;
import dev.rowsieve.formats.bytes.FileSource;
import dev.rowsieve.formats.format.InputOptions;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import net.jpountz.lz4.LZ4FrameInputStream;
import net.jpountz.lz4.LZ4FrameOutputStream;
import net.jpountz.lz4.LZ4FrameOutputStream.FLG.Bits;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class CompressionTest {
  private static final byte[] SKIPPABLE = HexFormat.of().parseHex("532a4d1803000000010203");
  private static final String FIRST = "a,b\n1.5,2\n";
  private static final String SECOND = "3,4.5\n5,7\n";
  private static final double[] VALUES = {1.5, 2, 3, 4.5, 5, 7};

  enum Codec {
    GZIP,
    ZSTD,
    LZ4;

    byte[] pack(byte[] plain) throws IOException {
      ByteArrayOutputStream packed = new ByteArrayOutputStream();
      try (OutputStream out =
          switch (this) {
            case GZIP -> new GZIPOutputStream(packed);
            case ZSTD -> new ZstdOutputStream(packed).setChecksum(true);
            case LZ4 ->
                new LZ4FrameOutputStream(
                    packed,
                    LZ4FrameOutputStream.BLOCKSIZE.SIZE_64KB,
                    Bits.BLOCK_INDEPENDENCE,
                    Bits.CONTENT_CHECKSUM);
          }) {
        out.write(plain);
      }
      return packed.toByteArray();
    }

    byte[] pack(String text) throws IOException {
      return pack(text.getBytes(UTF_8));
    }
  }

  @TempDir Path folder;

  private Path file(byte[]... parts) throws IOException {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    Arrays.stream(parts).forEach(all::writeBytes);
    return Files.write(folder.resolve("packed"), all.toByteArray());
  }

  private static void assertRead(Path file, double[] values) throws IOException {
    assertThat(Matrices.readAll(file).values()).isEqualTo(values);
    assertThat(Matrices.readPiped(file, InputOptions.DEFAULTS).values()).isEqualTo(values);
  }

  private static void assertRefused(Path file) {
    Matrices.assertRefused(INPUT, "the compressed data is", () -> Matrices.readAll(file));
    Matrices.assertRefused(
        INPUT, "the compressed data is", () -> Matrices.readPiped(file, InputOptions.DEFAULTS));
  }

  @ParameterizedTest
  @EnumSource
  void partsFollowEachOtherAndZerosMayEndThem(Codec codec) throws IOException {
    for (int padding : new int[] {0, 1, 3, 10_240}) {
      assertRead(
          file(codec.pack(FIRST), codec.pack(""), codec.pack(SECOND), new byte[padding]), VALUES);
    }
  }

  @ParameterizedTest
  @EnumSource
  void aLaterPartThatIsCutAnywhereIsRefused(Codec codec) throws IOException {
    byte[] second = codec.pack(SECOND);
    for (int length = 1; length < second.length; length++) {
      assertRefused(file(codec.pack(FIRST), Arrays.copyOf(second, length)));
    }
  }

  @ParameterizedTest
  @EnumSource
  void aLaterPartThatIsDamagedOrZeroedIsRefused(Codec codec) throws IOException {
    int length = codec.pack(SECOND).length;
    for (int at : new int[] {0, 1, 2, 3, length / 2, length - 6, length - 1}) {
      byte[] second = codec.pack(SECOND);
      second[at] ^= 0x40;
      assertRefused(file(codec.pack(FIRST), second));
    }
    assertRefused(file(codec.pack(FIRST), new byte[length], codec.pack(SECOND)));
  }

  @ParameterizedTest
  @EnumSource(names = {"ZSTD", "LZ4"})
  void skippableFramesAreSkippedUnlessCut(Codec codec) throws IOException {
    assertRead(
        file(SKIPPABLE, SKIPPABLE, codec.pack(FIRST), SKIPPABLE, codec.pack(SECOND), SKIPPABLE),
        VALUES);
    assertRefused(file(codec.pack(FIRST), Arrays.copyOf(SKIPPABLE, SKIPPABLE.length - 1)));
  }

  @ParameterizedTest
  @EnumSource(names = {"NPY", "ARROW_LIST", "CSV"})
  void everyFormatReadsOnToTheLastChecksum(OutputFormat format) throws IOException {
    Path plain = folder.resolve("plain");
    format.write(plain, Recipe.of(20_000, 8, 1).matrix(), Resources.defaults());
    for (Codec codec : Codec.values()) {
      byte[] packed = codec.pack(Files.readAllBytes(plain));
      assertRead(file(packed), Matrices.readAll(plain).values());
      assertRefused(file(Arrays.copyOf(packed, packed.length - 1)));
    }
  }

  @ParameterizedTest
  @EnumSource
  void compressesAgainWithTheCodecOfTheInput(Codec codec) throws IOException {
    byte[] lead = codec == Codec.GZIP ? new byte[0] : SKIPPABLE;
    FileSource stored = FileSource.of(file(lead, codec.pack(FIRST)), InputOptions.DEFAULTS.io());
    for (String text : List.of("", SECOND.repeat(100_000))) {
      ByteArrayOutputStream packed = new ByteArrayOutputStream();
      try (OutputStream out = Compression.compress(packed, stored)) {
        out.write(text.getBytes(UTF_8));
      }
      InputStream encoded = new ByteArrayInputStream(packed.toByteArray());
      try (InputStream in =
          switch (codec) {
            case GZIP -> new GZIPInputStream(encoded);
            case ZSTD -> new ZstdInputStream(encoded);
            case LZ4 -> new LZ4FrameInputStream(encoded);
          }) {
        assertThat(new String(in.readAllBytes(), UTF_8)).isEqualTo(text);
      }
    }
  }

  @Test
  void aGzipHeaderMayHaveEveryOptionalField() throws IOException {
    byte[] header = HexFormat.of().parseHex("1f8b081e000000000003" + "02004243" + "6100" + "6200");
    CRC32 check = new CRC32();
    check.update(header);
    byte[] packed = Codec.GZIP.pack(FIRST + SECOND);
    byte[] body = Arrays.copyOfRange(packed, 10, packed.length);
    byte[] sum = {(byte) check.getValue(), (byte) (check.getValue() >> 8)};
    assertRead(file(header, sum, body), VALUES);
    sum[0]++;
    assertRefused(file(header, sum, body));
  }
}
