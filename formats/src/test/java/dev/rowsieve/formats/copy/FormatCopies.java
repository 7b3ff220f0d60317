package dev.rowsieve.formats.copy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowsieve.engine.Resources;
import dev.rowsieve.formats.InputFormats;
import dev.rowsieve.formats.bytes.FileSource;
import dev.rowsieve.formats.format.InputOptions;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.matrix.ReadContext;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.function.LongPredicate;

/// Copies files through their formats, for tests.
final class FormatCopies {
  private FormatCopies() {}

  record Choice(long rowCount, LongPredicate rule) implements RowChoice {
    /// Takes about this share of the rows.
    static Choice seeded(long rowCount, double share, long seed) {
      double[] draws = new Random(seed).doubles(rowCount).toArray();
      return new Choice(rowCount, row -> draws[(int) row] < share);
    }

    @Override
    public boolean takes(long row) {
      return rule.test(Objects.checkIndex(row, rowCount));
    }

    Choice complement() {
      return new Choice(rowCount, rule.negate());
    }
  }

  static RowCopy prepare(Path file, InputOptions options) {
    return InputFormats.copy(FileSource.of(file, options.io()), options);
  }

  /// The bytes of the copy. Its progress must rise to the number of rows.
  static byte[] copy(Path file, InputOptions options, RowChoice rows, List<String> warnings)
      throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    List<Long> passed = new ArrayList<>(List.of(0L));
    Resources resources = Resources.defaults().withThreads(3);
    ReadContext context = new ReadContext(resources, NumberType.FLOAT64, _ -> {}, warnings::add);
    prepare(file, options).write(rows, out, context, passed::add);
    assertThat(passed).isSorted().endsWith(rows.rowCount());
    return out.toByteArray();
  }

  static byte[] copy(Path file, RowChoice rows) throws IOException {
    return copy(file, InputOptions.DEFAULTS, rows, new ArrayList<>());
  }

  /// Beside `file`, writes `third.NAME` without every third row from row 1 on, and `none.NAME`.
  static void writeBeside(Path file, long rowCount, String... select) throws IOException {
    InputOptions options = InputOptions.DEFAULTS.selecting(List.of(select));
    Files.write(
        file.resolveSibling("third." + file.getFileName()),
        copy(file, options, new Choice(rowCount, row -> row % 3 != 1), new ArrayList<>()));
    Files.write(
        file.resolveSibling("none." + file.getFileName()),
        copy(file, options, new Choice(rowCount, _ -> false), new ArrayList<>()));
  }
}
