package dev.rowsieve.formats.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.formats.Matrices;
import dev.rowsieve.testing.NumPy;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// Parquet in a JVM that cannot load native code.
class RestrictedJvmTest {
  @TempDir static Path folder;

  @BeforeAll
  static void writeFiles() throws Exception {
    NumPy.withPyArrow(
        folder,
        """
        for codec in 'snappy', 'zstd':
            pq.write_table(pa.table({'x': [1.0, 2.0]}), codec, compression=codec)
        """);
  }

  /// Prints the values of each file, or why it is refused.
  static final class Child {
    private Child() {}

    public static void main(String[] files) throws IOException {
      for (String file : files) {
        try {
          System.out.println(Arrays.toString(Matrices.readAll(Path.of(file)).values()));
        } catch (RowsieveException e) {
          System.out.println(e.kind() + " " + e.getMessage());
        }
      }
    }
  }

  /// Zstd is read twice, since a class that cannot start fails in another way the second time.
  private static String assertRefusals(int count, String wayOut, String flag) throws Exception {
    Process child =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                flag,
                "-cp",
                System.getProperty("java.class.path"),
                Child.class.getName(),
                folder.resolve("snappy").toString(),
                folder.resolve("zstd").toString(),
                folder.resolve("zstd").toString())
            .redirectErrorStream(true)
            .start();
    String output = new String(child.getInputStream().readAllBytes(), UTF_8);
    assertThat(child.waitFor()).as(output).isZero();
    assertThat(output).doesNotContain("\tat ");
    assertThat(output.lines().filter(line -> line.startsWith("RESOURCE")))
        .hasSize(count)
        .allMatch(line -> line.contains(wayOut));
    return output;
  }

  @Test
  void withoutATemporaryFolderSnappyReadsAndZstdSaysWhatItNeeds() throws Exception {
    String flag = "-Djava.io.tmpdir=" + folder.resolve("snappy").resolve("none");

    assertThat(assertRefusals(2, "java.io.tmpdir=FOLDER", flag)).contains("[1.0, 2.0]");
  }

  @Test
  void withoutNativeAccessEveryReadNamesTheFlag() throws Exception {
    assertRefusals(3, "--enable-native-access", "--illegal-native-access=deny");
  }
}
