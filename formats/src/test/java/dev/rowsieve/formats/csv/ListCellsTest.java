package dev.rowsieve.formats.csv;

import static dev.rowsieve.engine.RowsieveException.Kind.INPUT;
import static dev.rowsieve.formats.Matrices.NULL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rowsieve.formats.Matrices;
import dev.rowsieve.testing.NumPy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ListCellsTest {
  private static final String GOOD_ROWS = "x,7,\"[1.5, 2, 3]\"\n".repeat(30);

  @TempDir Path folder;

  private Path file(String text) throws IOException {
    return Files.writeString(folder.resolve("lists"), text);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "[1.5, -2.0, 0, 4e-05]",
        "[1.5,-2,0,0.00004]",
        "(1.5, -2.0, 0.0, 4e-05)",
        "{1.5,-2,0,4e-05}",
        "['1.5', '-2', '0', '4e-05']",
        "[\"1.5\",\"-2\",\"0\",\"4e-05\"]",
        "[ 1.5e+00 -2.0e+00\n  0.0e+00  4.0e-05]",
        "[[ 1.5 -2. ]\r\n [ 0.   4.e-05]]",
        "[\n  1.5,\n  -2,\n  0,\n  4e-5\n]",
        "array([ 1.5, -2. ,\n        0. ,  4.e-05],\n      dtype=float32)",
        "tensor([1.5000, -2.0000, 0.0000, 4.0e-05], device='cuda:0')",
        "[np.float32(1.5), np.float32(-2.0), np.float32(0.0), np.float32(4e-05)]",
        "c(1.5, -2, 0, 4e-05)",
        "{1:1.5,2:-2,4:4e-05}/4",
        "(4,[0,1,3],[1.5,-2.0,4.0E-5])"
      })
  void aListIsReadWithAnyDelimiterQuotedOrNot(String list) throws IOException {
    double[] row = {1.5, -2, 0, 4e-5};
    double[] expected = IntStream.range(0, 12).mapToDouble(at -> row[at % 4]).toArray();
    for (String cell : List.of(list, '"' + list.replace("\"", "\"\"") + '"')) {
      for (String delimiter : List.of(",", "\t", ";", " | ")) {
        String header = String.join(delimiter, "id", "v", "count\n");
        String rows = String.join(delimiter, "d", cell, "17\n").repeat(3);
        for (String text : List.of(header + rows, rows, "v\n" + (cell + "\n").repeat(3))) {
          Matrices.Read found = Matrices.readAll(file(text));
          assertThat(found.values()).as(text).isEqualTo(expected);
          assertThat(found.warnings()).as(text).isEmpty();
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"d\t1.5,2,3,4\n", "d,\"1.5,2,3,4\"\n", "d,\"1.5 2 3 4\"\n"})
  void joinedNumbersAreAListToo(String row) throws IOException {
    assertThat(Matrices.readAll(file(row + row)).values())
        .containsExactly(1.5, 2, 3, 4, 1.5, 2, 3, 4);
  }

  @Test
  void aListOfTheWrongLengthIsARowOfMissingValuesWithAWarning() throws IOException {
    Matrices.Read found =
        Matrices.readAll(
            file(
                "id,n,v\na,1,\"[1, 2]\"\nb,1,[]\nc,1,\nd,1,\"{NULL,NaN,-Infinity}\"\n"
                    + "e,1,\"[1, 2, 3, 4]\"\nf,1,\"[1, 2\"\n"
                    + GOOD_ROWS),
            Matrices.withIds("id"));
    double[] expected = new double[18];
    Arrays.fill(expected, NULL);
    expected[10] = Double.NaN;
    assertThat(Arrays.copyOf(found.values(), 18)).isEqualTo(expected);
    assertThat(found.values()).hasSize(36 * 3).endsWith(1.5, 2, 3);
    assertThat(found.ids()).startsWith("a", "b", "c", "d", "e", "f", "x");
    assertThat(String.join("\n", found.warnings()))
        .contains("line 2 (2 values, not 3), line 6 (4 values, not 3).", "line 7 ('[1, 2' in 'v')");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "[0.1 0.2 0.3 ... 0.7 0.8 0.9]",
        "array([0.1, ..., 0.9], shape=(2000,), dtype=float32)",
        "[0.1, 0.2, 0.34...",
        "[0.1, 0.2, \u2026 0.9]"
      })
  void anElidedListIsRefusedWhereverItIs(String list) {
    String row = "x,7,\"" + list + "\"\n";
    for (int before : new int[] {0, 4000}) {
      Matrices.assertRefused(
          INPUT,
          "line " + (2 + 30 * before) + " of 'v' was printed with '...'",
          () -> Matrices.readAll(file("id,n,v\n" + GOOD_ROWS.repeat(before) + row + row)));
    }
  }

  @Test
  void aLoneLabelIsNeverFittedBesideListsOfManyLengths() {
    String text = "label,v\n0,\"[1.5, 2]\"\n1,\"[1.5, 2, 3]\"\n0,\"[1.5, 2, 3, 4]\"\n";
    assertThatThrownBy(() -> Matrices.readAll(file(text))).hasMessageContaining("from 2 to 4");
  }

  @Test
  void aShortListBesideMoreNumberColumnsIsReadOnlyOnRequest() throws IOException {
    Path file = file("a,b,c,place\n1,2,3,\"(40.5, -74.0)\"\n4,5,7,\"(41.5, -73.0)\"\n");
    assertThat(Matrices.readAll(file).values()).containsExactly(1, 2, 3, 4, 5, 7);
    assertThat(Matrices.readAll(file, "place").values()).containsExactly(40.5, -74, 41.5, -73);
    assertThat(Matrices.readAll(file, Matrices.withIds("place")).ids()).endsWith("(41.5, -73.0)");
  }

  @Test
  void largeFilesThatNumPyPrintsReadAsItsArray() throws Exception {
    NumPy.run(
        folder,
        """
        import csv
        x = np.random.default_rng(0).integers(-9999, 9999, (700, 384)) / 8
        np.save('x.npy', x)
        for name, show in dict(str=str, repr=repr, list=lambda v: json.dumps(v.tolist())).items():
            cells = [show(v) for v in x]
            with open(name + '.csv', 'w', newline='') as out:
                csv.writer(out).writerows([('n', 'v'), *enumerate(cells)])
            with open(name + '.tsv', 'w') as out:
                out.writelines(f'd{i}\\t{cell}\\n' for i, cell in enumerate(cells))
        """);
    double[] expected = Matrices.readAll(folder.resolve("x.npy")).values();
    for (String name : List.of("str", "repr", "list")) {
      for (String extension : List.of(".csv", ".tsv")) {
        Matrices.Read found = Matrices.readAll(folder.resolve(name + extension));
        assertThat(Arrays.mismatch(found.values(), expected)).as(name + extension).isNegative();
        assertThat(found.warnings()).isEmpty();
      }
    }
  }
}
