package dev.rowsieve.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;

/// Compares result folders.
final class Folders {
  private Folders() {}

  /// The same files with the same bytes, apart from the two that have timings.
  static void assertSameResult(Path actual, Path expected) {
    assertThat(actual.toFile().list()).containsExactlyInAnyOrder(expected.toFile().list());
    for (String name : expected.toFile().list()) {
      if (!name.equals("summary.json") && !name.equals("report.html")) {
        assertThat(actual.resolve(name)).hasSameBinaryContentAs(expected.resolve(name));
      }
    }
  }
}
