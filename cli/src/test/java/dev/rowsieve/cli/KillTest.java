package dev.rowsieve.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowsieve.engine.Checkpoints;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/// Real processes, which are killed or run out of disk.
@EnabledOnOs(OS.LINUX)
class KillTest {
  private static final String FIT =
      "fit a.npy -k 3 --checkpoint-interval 0 --progress json -o out --keep out/kept.npy ";

  @TempDir Path folder;

  @BeforeEach
  void fitUndisturbed() {
    Outcome.of(folder, "generate -o @a.npy --rows 60000 --columns 40 -k 3").assertDone();
    Outcome.of(folder, "fit @a.npy -k 3 -o @whole --keep @whole/kept.npy").assertDone();
  }

  private Process start(String shellPrefix, String line) throws IOException {
    List<String> command =
        new ArrayList<>(
            List.of(
                "sh",
                "-c",
                shellPrefix + "exec \"$@\"",
                "sh",
                ProcessHandle.current().info().command().orElseThrow(),
                "@" + Path.of("../scripts/jvm.options").toAbsolutePath(),
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName()));
    command.addAll(List.of(line.strip().split(" ", -1)));
    return new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true).start();
  }

  private static void awaitLine(BufferedReader output, String part) throws IOException {
    for (String line = output.readLine(); !line.contains(part); line = output.readLine()) {
      assertThat(line).doesNotStartWith("rowsieve:");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"spilling", "pass 1", "gate", "pass 2", "writing result", "writing retained"})
  void aKilledRunResumesToTheSameBytes(String step) throws Exception {
    String line = FIT + (step.equals("spilling") || step.equals("pass 2") ? "--spill always " : "");
    Process process = start("", line + "--max-read-rate 60m");
    awaitLine(process.inputReader(), "{\"step\":\"" + step);
    Thread.sleep(new Random(step.hashCode()).nextInt(150));
    process.toHandle().destroyForcibly();
    process.waitFor();

    if (Files.exists(folder.resolve("out/summary.json"))) {
      assertThat(folder.resolve("out/flags.npy"))
          .hasSameBinaryContentAs(folder.resolve("whole/flags.npy"));
    }
    Outcome.of(folder, line.replaceAll(" (a.npy|out)", " @$1") + "--resume").assertDone();

    Folders.assertSameResult(folder.resolve("out"), folder.resolve("whole"));
  }

  @Test
  void sigtermSaysHowToResumeAndTheCheckpointIsNotLostUnasked() throws Exception {
    Process process = start("", FIT + "--max-read-rate 4m");
    awaitLine(process.inputReader(), "pass 1");
    while (!Files.exists(folder.resolve("out/.rowsieve-checkpoint/checkpoint"))) {
      Thread.sleep(10);
    }
    Outcome.of(folder, "fit @a.npy -o @out --force").assertFailed(2, "another run");
    process.toHandle().destroy();

    assertThat(process.inputReader().lines()).last().asString().contains("interrupted", "--resume");
    assertThat(process.waitFor()).isEqualTo(130);
    Outcome.of(folder, "fit @a.npy -k 3 -o @out").assertFailed(2, "--resume");
    Outcome.of(folder, "fit @a.npy -k 4 -o @out --resume")
        .assertFailed(
            2,
            "rank was 3 and is now 4. Use the same options, or start afresh. To do so, pass --force");
    assertThat(Outcome.of(folder, "fit @a.npy -k 3 -o @out --resume").assertDone())
        .contains("Resumed");
    assertThat(Outcome.of(folder, "fit @a.npy -k 3 -o @out --resume").assertDone())
        .contains("already complete");
    Outcome.of(folder, "fit @a.npy -k 4 -o @out --resume").assertFailed(2, "--force");
  }

  @ParameterizedTest
  @CsvSource({"100, temporary files", "4000, kept.npy"})
  void aWriteThatFailsIsNamedAndTheEarlierResultSurvives(int blocks, String finding)
      throws Exception {
    Outcome.of(folder, "fit @a.npy -k 3 -o @out --keep @out/kept.npy").assertDone();

    Process process = start("ulimit -f " + blocks + "; ", FIT + "--force --method norm");

    assertThat(process.inputReader().lines()).last().asString().contains(finding, "File too large");
    assertThat(process.waitFor()).isEqualTo(4);
    Checkpoints.in(folder.resolve("out/.rowsieve-checkpoint"), "").discard();
    Files.deleteIfExists(folder.resolve("out/.rowsieve-checkpoint"));
    Folders.assertSameResult(folder.resolve("out"), folder.resolve("whole"));
  }

  @Test
  void aCleanThatIsKilledOrCannotWriteLeavesNoOutput() throws Exception {
    String line = "clean whole a.npy -o good.npy --rejected bad.npy --progress json ";
    Process killed = start("", line + "--max-read-rate 8m");
    awaitLine(killed.inputReader(), "writing rejected");
    killed.toHandle().destroyForcibly();
    killed.waitFor();
    Process failed = start("ulimit -f 4000; ", line);

    assertThat(failed.inputReader().lines())
        .last()
        .asString()
        .contains("good.npy", "File too large");
    assertThat(failed.waitFor()).isEqualTo(4);
    assertThat(folder.toFile().list())
        .doesNotContain("good.npy", "bad.npy")
        .noneMatch(name -> name.contains("." + failed.pid() + "."));
  }
}
