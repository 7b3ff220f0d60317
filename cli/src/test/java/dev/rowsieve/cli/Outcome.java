package dev.rowsieve.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.channels.Channels;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.BooleanSupplier;

/// What a command line did.
record Outcome(int code, String out, String err) {
  /// Splits `line` at spaces. A word that starts with `@` is a path in `folder`.
  static Outcome of(Path folder, String line) {
    return of(folder, line, () -> false);
  }

  static Outcome of(Path folder, String line, BooleanSupplier interrupted) {
    return of(folder, line, new byte[0], interrupted);
  }

  static Outcome of(Path folder, String line, byte[] piped, BooleanSupplier interrupted) {
    String[] args =
        Arrays.stream(line.split(" ", -1))
            .filter(word -> !word.isEmpty())
            .map(word -> word.startsWith("@") ? folder.resolve(word.substring(1)).toString() : word)
            .toArray(String[]::new);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Session session =
        new Session(
            () -> Channels.newChannel(new ByteArrayInputStream(piped)),
            new PrintStream(out, true, UTF_8),
            new PrintStream(err, true, UTF_8),
            false,
            interrupted);
    int code = Main.run(session, advice -> {}, args);
    return new Outcome(code, out.toString(UTF_8), err.toString(UTF_8));
  }

  /// Returns standard output.
  String assertDone() {
    assertThat(code).as(err).isZero();
    return out;
  }

  void assertFailed(int expectedCode, String finding) {
    assertThat(err).startsWith("rowsieve: ").contains(finding).hasLineCount(1);
    assertThat(code).as(err).isEqualTo(expectedCode);
    assertThat(out).isEmpty();
  }
}
