package dev.rowsieve.formats.arrow;

import static dev.rowsieve.engine.RowsieveException.Kind.OPTION;
import static dev.rowsieve.formats.Matrices.assertRefused;
import static dev.rowsieve.formats.Matrices.open;
import static dev.rowsieve.formats.Matrices.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.formats.Matrices;
import dev.rowsieve.formats.bytes.FileSource;
import dev.rowsieve.formats.bytes.IoMode;
import dev.rowsieve.formats.bytes.IoOptions;
import dev.rowsieve.formats.format.InputOptions;
import dev.rowsieve.formats.matrix.FileRows;
import dev.rowsieve.formats.summary.LeftOutColumn;
import dev.rowsieve.testing.NumPy;
import dev.rowsieve.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ArrowInputTest {
  private static Path integration(String name) {
    return SharedData.file("arrow/integration/cpp-21.0.0/generated_" + name + ".arrow_file");
  }

  /// Each line is a file, then `;` and its number columns, then `;` and their values by row.
  private static List<String> expectedByArrowsOwnJson(Path folder) throws Exception {
    return NumPy.run(
        folder,
        """
        import glob, gzip
        def is_number(field):
          return field['type']['name'] in ('int', 'floatingpoint') and 'dictionary' not in field
        def cells(field, column):
          if field['children']:
            size = field['type']['listSize']
            items = cells(field['children'][0], column['children'][0])
            return [[items[i * size + j][0] if valid else '-Infinity' for j in range(size)]
                    for i, valid in enumerate(column['VALIDITY'])]
          cast = np.float32 if field['type'].get('precision') == 'SINGLE' else float
          return [[repr(float(cast(value))) if valid else '-Infinity']
                  for value, valid in zip(column['DATA'], column['VALIDITY'])]
        for path in sorted(glob.glob('*/*.json.gz')):
          case = json.load(gzip.open(path))
          fields = list(enumerate(case['schema']['fields']))
          used = [(i, f) for i, f in fields if f['type']['name'] == 'fixedsizelist']
          used = used or [(i, f) for i, f in fields if is_number(f)]
          values = [value for batch in case['batches']
                    for row in zip(*(cells(f, batch['columns'][i]) for i, f in used))
                    for cell in row for value in cell]
          names = ','.join(f['name'] for i, f in used)
          print(path.replace('.json.gz', ''), names, ','.join(values), sep=';')
        """);
  }

  @Test
  void everyIntegrationCaseMatchesItsJsonOrIsRefused() throws Exception {
    Path folder = SharedData.file("arrow/integration");
    int matched = 0;
    for (String line : expectedByArrowsOwnJson(folder)) {
      String[] parts = line.split(";", -1);
      for (String form : List.of(".arrow_file", ".stream")) {
        Path file = folder.resolve(parts[0] + form);
        if (parts[2].isEmpty()) {
          assertThat(catchThrowable(() -> Matrices.readAll(file)))
              .as(file.toString())
              .isInstanceOf(RowsieveException.class)
              .hasMessageMatching(".*(no column holds|matrix is empty).*");
          continue;
        }
        double[] expected =
            Arrays.stream(parts[2].split(",", -1)).mapToDouble(Double::parseDouble).toArray();
        Matrices.Read found = Matrices.readAll(file);
        assertThat(found.values()).as(file.toString()).isEqualTo(expected);
        assertThat(found.description().names().used()).containsExactly(parts[1].split(",", -1));
        assertThat(Matrices.readPiped(file, InputOptions.DEFAULTS).values())
            .as(file + ", piped")
            .isEqualTo(expected);
        for (IoMode io : parts[0].contains("compression") ? new IoMode[0] : IoMode.values()) {
          assertThat(read(open(file, io))).as(file + ", " + io).isEqualTo(expected);
        }
        matched++;
      }
    }
    assertThat(matched).isGreaterThanOrEqualTo(36);
  }

  @Test
  void countsTheBuffersOfEveryTypeAsArrowDoes() throws IOException {
    List<Path> files;
    try (var found = Files.walk(SharedData.file("arrow/integration"))) {
      files =
          found
              .filter(
                  path ->
                      path.toString().endsWith(".arrow_file")
                          && !path.toString().contains("compression"))
              .toList();
    }
    int batches = 0;
    for (Path path : files) {
      var file = FileSource.of(path, IoOptions.of(IoMode.READ));
      try (var access = file.newAccess()) {
        ArrowContainer container = new ArrowContainer(file, file.io().opening());
        MessageReader messages = container.messages(access);
        for (var found = messages.next(); found != null; found = messages.next()) {
          var batch = BatchMessage.batchIn(file, found.message());
          if (batch != null) {
            // Refuses a batch whose node and buffer counts differ from the layout's.
            assertThat(
                    new BatchMessage(
                            file,
                            container.schema,
                            batch,
                            1 << 20,
                            BatchBody.Plain.of(access, found.place()))
                        .rowCount())
                .isEqualTo(batch.length());
            batches++;
          }
        }
      }
    }
    assertThat(batches).isGreaterThan(50);
  }

  @Test
  void readsAListColumnAcrossBatchesFromArrowJs() throws IOException {
    FileRows matrix = open(SharedData.file("arrow/fixed_size_list.arrow"));
    assertThat(matrix.description().names().leftOut())
        .containsExactly(new LeftOutColumn("id", "utf8"));
    assertThat(read(matrix))
        .isEqualTo(
            IntStream.range(0, 500 * 96)
                .mapToDouble(at -> (7 * (at / 96) + 13 * (at % 96)) % 1000 / 8.0 + at % 96)
                .toArray());
  }

  @Test
  void selectPicksAndOrdersColumns() throws IOException {
    Path file = SharedData.file("arrow/pandas_penguins.arrow");
    double[] all = read(open(file));
    FileRows picked = open(file, "z", "x");
    assertThat(picked.description().names().leftOut())
        .containsExactly(new LeftOutColumn("y", "float32"));
    assertThat(read(picked))
        .isEqualTo(
            IntStream.range(0, 333 * 2)
                .mapToDouble(at -> all[at / 2 * 3 + (at % 2 == 0 ? 2 : 0)])
                .toArray());
  }

  @Test
  void refusesASelectionThatIsNoMatrix() {
    Path table = integration("primitive");
    assertRefused(OPTION, "no column 'nope'", () -> open(table, "nope"));
    assertRefused(OPTION, "twice", () -> open(table, "int8_nullable", "int8_nullable"));
    assertRefused(OPTION, "(bool) cannot be used", () -> open(table, "bool_nullable"));
    assertRefused(
        OPTION,
        "Select it alone",
        () -> open(integration("nested"), "fixedsizelist_nullable", "list_nullable"));
  }
}
