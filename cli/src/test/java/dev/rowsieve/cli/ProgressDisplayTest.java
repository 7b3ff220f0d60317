package dev.rowsieve.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowsieve.testing.NumPy;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ProgressDisplayTest {
  /// A pass over 100 rows, at one row a second.
  private static String shown(boolean terminal, int rowsDone) {
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Session session =
        new Session(
            () -> null, System.out, new PrintStream(err, true, UTF_8), terminal, () -> false);
    long[] now = {0};
    try (ProgressDisplay display =
        new ProgressDisplay(session, ProgressDisplay.Style.TEXT, () -> now[0])) {
      for (int row = 0; row <= rowsDone; row++, now[0] += 1_000_000_000) {
        display.update("pass 1", row, 100);
      }
    }
    return err.toString(UTF_8);
  }

  @Test
  void aLogGetsAPlainLineEveryTenSeconds() {
    assertThat(shown(false, 25).lines())
        .containsExactly(
            "pass 1: 10%, 1 row/s, 1 min 30 s left", "pass 1: 20%, 1 row/s, 1 min 20 s left");
  }

  @Test
  void aTerminalGetsABarThatIsErasedAtTheEnd() {
    assertThat(shown(true, 50))
        .doesNotContain("\n")
        .endsWith("pass 1 [##########----------] 50%, 1 row/s, 50 s left\r\033[K");
  }

  @Test
  void jsonLinesGiveEachStepsStartAndEnd(@TempDir Path folder) throws Exception {
    Outcome.of(folder, "generate -o @a.npy --rows 9000 --columns 8 -k 2").assertDone();
    Files.writeString(
        folder.resolve("lines"),
        Outcome.of(folder, "fit @a.npy -k 2 --alpha 0.2 -o @out --progress json").err());
    assertThat(
            NumPy.run(
                folder,
                """
        lines = [json.loads(line) for line in open('lines')]
        for step in 'pass 1 of 2', 'pass 2 of 2':
            done = [line['rows_done'] for line in lines if line['step'] == step]
            print(done[0], done[-1], done == sorted(done))
        """))
        .containsExactly("0 9000 True", "0 9000 True");
  }
}
