package dev.rowsieve.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowsieve.testing.NumPy;
import dev.rowsieve.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MainTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {"", "fit", "apply", "reconstruct", "report", "inspect", "convert", "generate"})
  void helpHasAnExampleAndTheDocsNameEveryOption(String command) throws IOException {
    String help = Outcome.of(folder, command + " --help").assertDone();
    assertThat(help).contains("Examples:\n  rowsieve " + command).doesNotContain("%%");
    List<String> options =
        Pattern.compile("--[a-z-]+").matcher(help).results().map(found -> found.group()).toList();
    assertThat(Files.readString(Path.of("../docs/commands.md"))).contains(options);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      ''                                               | 2 | Name a command
      inspec @a.npy                                    | 2 | Did you mean inspect?
      fti @a.npy                                       | 2 | Did you mean fit?
      @a.npy                                           | 2 | Start with a command
      fit @a.npy -o @out --treads 2                    | 2 | Did you mean --threads?
      fit @a.npy -o @out --rnak 2                      | 2 | Did you mean --rank?
      fit @a.npy -o @out --alpha 5%                    | 2 | 5% as 0.05
      fit @a.npy -o @out --sketch-size 0               | 2 | --sketch-size must be
      fit @a.npy -o @out --columns volts,amps          | 2 | pass --select
      apply @a.npy @out -o @judged                     | 3 | Name that folder first
      fit @a.npy                                       | 2 | --output
      fit @a.npy -o @out --method best                 | 2 | subspace, norm, none
      fit @a.npy -o @out -k 0                          | 2 | at least 1
      fit @a.npy -o @out -k 1.5                        | 2 | such as 0.95
      fit @a.npy -o @out -k 9                          | 2 | a.npy:
      fit @a.npy -o @out --alpha 0.7                   | 2 | --alpha must be
      fit @a.npy -o @out --threads 0                   | 2 | --threads must be
      fit @a.npy -o @out --center --no-center          | 2 | contradict
      fit @a.npy -o @out --spill-dir @absent           | 2 | not a folder
      fit @a.npy -o @a.npy                             | 2 | this is a file
      fit - -o @out                                    | 3 | standard input
      fit @absent.npy -o @out                          | 3 | absent.npy: no such file
      fit @empty -o @out                               | 3 | empty: the file is empty
      fit @a.npy -o @out --input-format arrow          | 3 | not an Arrow
      fit @a.npy -o @a.npy/out                         | 4 | cannot write
      generate -o @a.npy --rows 9 --columns 3 -k 1     | 2 | --force
      generate -o @b.txt --rows 9 --columns 3 -k 1     | 2 | names no format
      generate -o @b.npy --rows 9 --columns 3 -k 4     | 2 | --rank must be
      generate -o @b.f32 --rows 9 --columns 3 -k 1 --dtype f64          | 2 | contradicts
      generate -o @b.npy --rows 9 --columns 3 -k 1 --arrow-layout table | 2 | for Arrow files
      generate -o @b.npy --rows 9000000000000000 --columns 3 -k 1       | 4 | are free
      """)
  void aFailureIsOneLineWithItsExitCodeAndLeavesNothing(String line, int code, String finding)
      throws IOException {
    Outcome.of(folder, "generate -o @a.npy --rows 50 --columns 8 -k 2").assertDone();
    Files.createFile(folder.resolve("empty"));
    String[] before = folder.toFile().list();
    Outcome.of(folder, line).assertFailed(code, finding);
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder(before);
  }

  @ParameterizedTest
  @ValueSource(strings = {"flag", "mean", "error"})
  void aColumnOfNanIsNamedAndTheCorrectedCommandThenRuns(String rule) throws IOException {
    StringBuilder table = new StringBuilder("a,b,kelvin\n");
    for (int row = 0; row < 9000; row++) {
      table.append(row % 17).append(',').append(row % 23).append(",nan\n");
    }
    Files.writeString(folder.resolve("a.csv"), table);
    String line = "fit @a.csv -k 1 -o @out --checkpoint-interval 0 --missing " + rule;

    Outcome.of(folder, line).assertFailed(3, "column 'kelvin'");
    Outcome.of(folder, line + " --select a,b").assertDone();
  }

  @Test
  void messagesSpellOptionsAsFlagsAndLeaveTheUsersNamesAlone() throws IOException {
    StringBuilder table = new StringBuilder("a,b,`sketchSize`\n");
    for (int row = 0; row < 900; row++) {
      table
          .append(row % 17 * (row % 5 == 0 ? 900 : 1))
          .append(',')
          .append(row % 23)
          .append(",nan\n");
    }
    Files.writeString(folder.resolve("`rank`.csv"), table);
    String line = "fit @`rank`.csv -k 1 -o @out";

    Outcome refused = Outcome.of(folder, line);
    Outcome warned = Outcome.of(folder, line + " --select a,b");

    assertThat(refused.err()).contains("`rank`.csv: column '`sketchSize`'", "--select or --id");
    assertThat(List.of(warned.err(), Files.readString(folder.resolve("out/summary.json"))))
        .allSatisfy(text -> assertThat(text).contains("that --alpha expects"));
  }

  @Test
  void helpIsAlsoAWord() {
    assertThat(Outcome.of(folder, "help fit").assertDone()).contains("rowsieve fit INPUT");
  }

  @Test
  void runningOutOfMemoryIsNoBug() {
    Outcome.of(
            folder,
            "generate -o @a.npy --rows 50 --columns 8 -k 2",
            () -> {
              throw new OutOfMemoryError("Java heap space");
            })
        .assertFailed(4, "out of memory");
  }

  @Test
  void onlyABugShowsAStackTrace() {
    Outcome outcome =
        Outcome.of(
            folder,
            "generate -o @a.npy --rows 50 --columns 8 -k 2",
            () -> {
              throw new IllegalStateException();
            });
    assertThat(outcome.code()).isEqualTo(1);
    assertThat(outcome.err()).contains("a bug in rowsieve", "\tat dev.rowsieve");
  }

  @Test
  void inspectNamesTheColumnsLeftOut() throws Exception {
    Files.copy(SharedData.file("arrow/fixed_size_list.arrow"), folder.resolve("a"));
    assertThat(Outcome.of(folder, "inspect @a").assertDone())
        .contains("500 rows x 96 columns", "id (utf8)");
    Files.writeString(
        folder.resolve("a.json"), Outcome.of(folder, "inspect @a --json").assertDone());
    assertThat(
            NumPy.run(
                folder,
                """
        found = json.load(open('a.json'))
        print(*(found[key] for key in 'rows columns dtype format columns_left_out'.split()))
        """))
        .containsExactly("500 96 float32 arrow [{'name': 'id', 'type': 'utf8'}]");
  }

  @Test
  void generatedLabelsAndBasisDescribeTheMatrix() throws Exception {
    Outcome.of(
            folder,
            "generate -o @a.f64 --rows 200 --columns 30 -k 4 --alpha 0.25 --kind direction --placement start --noise 0 --seed 7")
        .assertDone();
    assertThat(
            NumPy.run(
                folder,
                """
        a, basis = np.fromfile('a.f64').reshape(200, 30), np.load('a.basis.npy')
        off = np.linalg.norm(a - a @ np.linalg.pinv(basis) @ basis, axis=1) > 1e-9
        print(basis.shape, (off == np.load('a.labels.npy')).all(), off.sum(), off[:50].all())
        """))
        .containsExactly("(4, 30) True 50 True");
  }
}
