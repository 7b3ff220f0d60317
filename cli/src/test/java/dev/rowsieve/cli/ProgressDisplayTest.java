package dev.rowsieve.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import org.junit.jupiter.api.Test;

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
}
