package dev.rowsieve.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.github.luben.zstd.Zstd;
import dev.rowsieve.testing.NumPy;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import net.jpountz.lz4.LZ4FrameOutputStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// Machines and JVMs that withhold something: a locale, a temporary folder, native access or
/// Unsafe.
@EnabledOnOs(OS.LINUX)
class RestrictedHostTest {
  private static final String FIT = " -k 2 -q --force -o out";
  private static final String DENY_NATIVE = "--illegal-native-access=deny";
  private static final String DENY_UNSAFE = "--sun-misc-unsafe-memory-access=deny";

  /// The shell spells the name, since the tests' own JVM may be unable to.
  private static final String NOT_ASCII = "$'donn\\xc3\\xa9es.npy'";

  @TempDir static Path folder;

  @BeforeAll
  static void writeFiles() throws Exception {
    Outcome.of(folder, "generate -o @a.npy --rows 200 --columns 6 -k 2").assertDone();
    Outcome.of(folder, "convert @a.npy -o @a.csv").assertDone();
    Outcome.of(folder, "fit @a.npy -k 2 -o @model").assertDone();
    byte[] text = Files.readAllBytes(folder.resolve("a.csv"));
    Files.write(folder.resolve("a.csv.zst"), Zstd.compress(text));
    try (OutputStream out =
        new LZ4FrameOutputStream(Files.newOutputStream(folder.resolve("a.csv.lz4")))) {
      out.write(text);
    }
    child().shell("cp a.npy " + NOT_ASCII).assertDone();
  }

  /// Each setting is a variable, as in `LANG=C`.
  private static ChildJvm child(String... settings) {
    return new ChildJvm(
        folder,
        Arrays.stream(settings)
            .map(text -> text.split("=", 2))
            .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1])));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"LANG=C", "LANG=xx_XX.UTF-8", "LC_ALL=xx_XX", "LANG=C.UTF-8 LC_TIME=xx_XX.UTF-8"})
  void theLauncherOpensAnyNameWhicheverLocaleIsMissing(String settings) throws Exception {
    assertThat(child(settings.split(" ", -1)).launch("inspect " + NOT_ASCII).assertDone())
        .contains("donn\u00e9es.npy");
  }

  @Test
  void aNameThatTheLocaleCannotSpellIsBlamedOnTheLocale() throws Exception {
    child("LANG=xx_XX.UTF-8")
        .host("", "inspect " + NOT_ASCII)
        .assertFailed(2, "set LC_ALL to a UTF-8 locale");
    child().launch("convert a.npy -o $'caf\\xe9.npy'").assertFailed(2, "not valid in UTF-8");
  }

  @Test
  void onlyZstdNeedsATemporaryFolder() throws Exception {
    ChildJvm lacking = child("ROWSIEVE_JAVA_OPTS=-Djava.io.tmpdir=none");
    lacking.launch("fit a.csv.lz4" + FIT).assertDone();
    lacking.launch("fit a.csv.zst" + FIT).assertFailed(4, "-Djava.io.tmpdir=FOLDER");
  }

  /// Root ignores a folder's permissions, so it gives up that right first.
  @Test
  void aReadOnlyTemporaryFolderStopsOnlyZstd() throws Exception {
    NumPy.withPyArrow(
        folder,
        """
        rows = np.load('a.npy')
        table = pa.table({f'c{j}': rows[:, j].copy() for j in range(6)})
        for codec in 'snappy', 'lz4', 'zstd':
            pq.write_table(table, codec + '.parquet', compression=codec)
        for codec in 'lz4', 'zstd':
            feather.write_feather(table, codec + '.arrow', compression=codec)
        """);
    Path readOnly = Files.createDirectory(folder.resolve("read-only"));
    Files.setPosixFilePermissions(readOnly, PosixFilePermissions.fromString("r-xr-xr-x"));
    String plainUser =
        Files.isWritable(readOnly)
            ? "setpriv --bounding-set=-dac_override --inh-caps=-dac_override "
            : "";
    assumeTrue(child().shell(plainUser + "test ! -w read-only").code() == 0);
    ChildJvm lacking = child("ROWSIEVE_JAVA_OPTS=-Djava.io.tmpdir=" + readOnly);

    for (String file : List.of("snappy.parquet", "lz4.parquet", "lz4.arrow", "a.csv.lz4")) {
      lacking.launch(plainUser, "fit " + file + FIT).assertDone();
    }
    for (String file : List.of("zstd.parquet", "zstd.arrow", "a.csv.zst")) {
      lacking
          .launch(plainUser, "fit " + file + FIT)
          .assertFailed(4, readOnly + ", which must allow writing and running code. Name another");
    }
  }

  @Test
  void theLauncherPassesTmpdirOn() throws Exception {
    assertThat(
            child("TMPDIR=" + folder, "ROWSIEVE_JAVA_OPTS=-XshowSettings:properties")
                .launch("--version")
                .err())
        .contains("java.io.tmpdir = " + folder + "\n");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"fit a.npy" + FIT, "fit a.csv" + FIT, "apply model a.npy -q --force -o out"})
  void aHostThatDeniesNativeAccessIsToldTheFlag(String line) throws Exception {
    child().host(DENY_NATIVE, line).assertFailed(4, "--enable-native-access=ALL-UNNAMED");
  }

  @Test
  void hintsToTheSystemAreLeftOutWithoutNativeAccess() throws Exception {
    child().host(DENY_NATIVE, "convert a.npy --io mmap -o copy.npy").assertDone();
    assertThat(folder.resolve("copy.npy")).hasSameBinaryContentAs(folder.resolve("a.npy"));
  }

  @Test
  void onlyASpillNeedsUnsafe() throws Exception {
    ChildJvm denying = child("ROWSIEVE_JAVA_OPTS=" + DENY_NATIVE + " " + DENY_UNSAFE);
    denying
        .launch("fit a.csv" + FIT)
        .assertFailed(4, "--sun-misc-unsafe-memory-access=allow, or fit a file with --spill never");
    denying.launch("fit a.csv --spill never" + FIT).assertDone();
  }
}
