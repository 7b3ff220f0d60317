package dev.rowsieve.testing;

import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/// The public data sets, which are not part of the repository.
public final class SharedData {
  private SharedData() {}

  public static Path file(String name) {
    Path path = Path.of(System.getProperty("rowsieve.data", "../../shared/data"), name);
    need(Files.exists(path), path + " is absent");
    return path;
  }

  /// Skips the test without something from outside the repository, or fails it if that is required.
  public static void need(boolean present, String otherwise) {
    if (Boolean.getBoolean("rowsieve.data.required")) {
      assertTrue(present, otherwise);
    }
    assumeTrue(present, otherwise);
  }
}
