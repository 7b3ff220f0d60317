package dev.rowsieve.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// `--missing error` names the input's first gap, whichever the sample or a thread meets first.
class FirstGapTest {
  private static final int ROWS = 30_000;
  private static final int FIRST = 16_001;

  @TempDir static Path folder;

  /// One lone gap, and from a little later on one in every row.
  private static String cell(int row) {
    return row == FIRST || row > FIRST + 300 ? "nan" : Integer.toString(1 + row % 11);
  }

  private static void write(String name, int first, int end) throws IOException {
    String line = name.endsWith("csv") ? "%d,%s,%d" : "0 1:%d 2:%s 400:%d";
    Files.createDirectories(folder.resolve(name).getParent());
    Files.write(
        folder.resolve(name),
        IntStream.range(first, end)
            .mapToObj(row -> String.format(Locale.ROOT, line, row % 7, cell(row), row % 13 + 1))
            .toList());
  }

  @BeforeAll
  static void writeFiles() throws IOException {
    for (String extension : List.of("csv", "svm")) {
      write("whole." + extension, 0, ROWS);
      write("clean." + extension, 0, 500);
      write(extension + "/a." + extension, 0, 10_000);
      write(extension + "/b." + extension, 10_000, 20_000);
      write(extension + "/c." + extension, 20_000, ROWS);
      Outcome.of(folder, "fit @clean." + extension + " -k 1 --missing error -o @model-" + extension)
          .assertDone();
    }
    Outcome.of(folder, "convert @whole.csv -o @whole.npy").assertDone();
    for (String name : List.of("a", "b", "c")) {
      Outcome.of(folder, "convert @csv/" + name + ".csv -o @npy/" + name + ".npy").assertDone();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"whole.npy", "whole.csv", "whole.svm", "npy", "csv", "svm"})
  void inAFitAndInApply(String input) {
    String place =
        input.startsWith("whole")
            ? input + ": row 16001"
            : "b." + input + ": row 6001 (row 16001 of the whole input)";
    String model = input.endsWith("svm") ? "@model-svm" : "@model-csv";
    for (String command : List.of("fit -k 1 --missing error", "apply " + model)) {
      Outcome.of(folder, command + " @" + input + " --threads 4 -q -o @out")
          .assertFailed(3, place + " has no value in column");
    }
  }
}
