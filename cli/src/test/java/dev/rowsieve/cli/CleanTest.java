package dev.rowsieve.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowsieve.testing.NumPy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/// What `clean` does whatever the format: whose flags count, where files go, and what it refuses.
class CleanTest {
  @TempDir Path folder;

  @BeforeEach
  void generate() {
    run("generate -o @a.npy --rows 3000 --columns 12 -k 2 --alpha 0.05");
  }

  private String run(String line) {
    return Outcome.of(folder, line).assertDone();
  }

  private void python(String script) throws Exception {
    NumPy.run(folder, script);
  }

  private List<String> tree() throws IOException {
    try (Stream<Path> entries = Files.walk(folder)) {
      return entries.map(entry -> folder.relativize(entry).toString()).sorted().toList();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "--drop 0.2", "--format arrow", "--keep @kept.npy --coordinates"})
  void theFittedInputIsPartedByItsStoredFlags(String options) throws Exception {
    run("fit @a.npy -k 2 -o @out " + options);
    run("fit @a.npy -k 2 -o @plain " + (options.contains("drop") ? options : ""));

    String summary = run("clean @out @a.npy -o @good.npy --rejected @bad.npy");

    assertThat(summary)
        .contains("stored in", options.contains("drop") ? "600 rows (20%) in" : "150 rows (5%) in");
    python(
        """
        a, flagged = np.load('a.npy'), np.load('plain/flags.npy') != 0
        assert np.array_equal(np.load('good.npy'), a[~flagged])
        assert np.array_equal(np.load('bad.npy'), a[flagged])
        """);
  }

  @Test
  void theFitsInputOptionsNeedNotBeRepeated() throws Exception {
    python("open('rows.dat', 'wb').write(b'sixteen bytes...' + np.load('a.npy').tobytes())");
    run("fit @rows.dat --dtype f32 --columns 12 --offset 16 -k 2 -o @out");

    assertThat(run("clean @out @rows.dat -o @good.dat")).contains("stored in");
    assertThat(run("clean @out @rows.dat -o @same.dat --columns 12")).contains("stored in");
    assertThat(run("clean @out @rows.dat -o @other.dat --dtype f32 --offset 64"))
        .contains("judged as by apply");

    python(
        """
        good = np.load('a.npy')[np.load('out/flags.npy') == 0]
        assert open('good.dat', 'rb').read() == b'sixteen bytes...' + good.tobytes()
        """);
  }

  @Test
  void anotherFileWithTheSameNameSizeAndTimeIsJudged() throws Exception {
    run("fit @a.npy -k 2 -o @out");
    FileTime time = Files.getLastModifiedTime(folder.resolve("a.npy"));
    python("np.save('a.npy', np.load('a.npy')[::-1].copy())");
    Files.setLastModifiedTime(folder.resolve("a.npy"), time);

    assertThat(run("clean @out @a.npy -o @good.npy")).contains("judged as by apply");

    python(
        "assert np.array_equal(np.load('good.npy'), np.load('a.npy')[np.load('a.labels.npy')[::-1] == 0])");
  }

  @Test
  void editedFlagsAreObeyedAndDeletedOnesAreWorkedOutAgain() throws Exception {
    run("fit @a.npy -k 2 -o @out");
    python("np.save('out/flags.npy', np.arange(3000) % 3 == 0)");
    Outcome edited = Outcome.of(folder, "clean @out @a.npy -o @edited.npy");
    assertThat(edited.assertDone()).contains("2,000 rows");
    assertThat(edited.err()).contains("flags 1000 rows where the fit flagged 150");

    python("np.save('out/flags.npy', np.zeros(2999, 'u1'))");
    Outcome.of(folder, "clean @out @a.npy -o @short.npy").assertFailed(3, "3000 rows");

    Files.delete(folder.resolve("out/flags.npy"));
    assertThat(run("clean @out @a.npy -o @again.npy")).contains("no stored flags");
    python(
        """
        a = np.load('a.npy')
        assert np.array_equal(np.load('edited.npy'), a[np.arange(3000) % 3 != 0])
        assert np.array_equal(np.load('again.npy'), a[np.load('a.labels.npy') == 0])
        """);
  }

  @Test
  void aResultOfTheFirstReleaseCleansItsInput() throws Exception {
    Path fixture = Path.of("src/test/fixtures/version1").toAbsolutePath();
    Path rows = Files.copy(fixture.resolve("rows.npy"), folder.resolve("rows.npy"));

    assertThat(run("clean " + fixture.resolve("result") + " " + rows + " -o @good.npy"))
        .contains("190 rows");
  }

  private void writeShards() throws Exception {
    python(
        """
        import os
        a, bad = np.load('a.npy'), np.load('a.labels.npy') != 0
        os.makedirs('parts/day=2'); os.makedirs('parts/day=10')
        np.save('parts/day=2/part-2.npy', a[:1000])
        np.save('parts/day=2/part-3.npy', a[:0])
        np.save('parts/day=2/part-10.npy', a[1000:])
        np.save('parts/day=10/part-0.npy', a[bad][:3] * 2)
        open('parts/README.md', 'w').write('notes')
        """);
    run("fit @parts -k 2 -o @out");
  }

  @ParameterizedTest
  @ValueSource(strings = {"@parts", "@parts/day=10 @parts/day=2"})
  void shardsKeepTheirNamesAndFoldersEvenWithNoRowsLeft(String input) throws Exception {
    writeShards();

    run("clean @out " + input + " -o @new/good --rejected @new/bad");

    assertThat(folder.resolve("new").toFile().list()).containsExactlyInAnyOrder("good", "bad");
    python(
        """
        import glob
        bad = np.load('a.labels.npy') != 0
        flagged = {'day=2/part-2.npy': bad[:1000], 'day=2/part-3.npy': bad[:0],
                   'day=2/part-10.npy': bad[1000:], 'day=10/part-0.npy': np.ones(3, bool)}
        assert sorted(glob.glob('**/*.*', root_dir='new/good', recursive=True)) == sorted(flagged)
        for name, out in flagged.items():
            assert np.array_equal(np.load('new/good/' + name), np.load('parts/' + name)[~out]), name
            assert np.array_equal(np.load('new/bad/' + name), np.load('parts/' + name)[out]), name
        """);
  }

  @Test
  void forceReplacesShardsButNothingElse() throws Exception {
    writeShards();
    Files.createDirectory(folder.resolve("good"));
    assertThat(run("clean @out @parts -o @good")).contains("Files skipped", "README.md");
    List<String> first = tree();

    Outcome.of(folder, "clean @out @parts -o @good").assertFailed(2, "--force");
    run("clean @out @parts -o @good --force");
    assertThat(tree()).isEqualTo(first);

    Files.writeString(folder.resolve("good/day=2/thesis.txt"), "mine");
    Outcome.of(folder, "clean @out @parts -o @good --force").assertFailed(2, "thesis.txt");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          @a.npy -o @a.npy --force                        | replace the input
          @a.npy -o @out/flags.npy --force                | replace the input
          @a.npy -o @a.labels.npy                         | --force
          @a.npy -o @b.npy --rejected @b.npy              | lie apart
          @a.npy -o @b.csv                                | End the name in .npy
          @a.npy -o @b.f32                                | End the name in .npy
          @a.npy -o @b.npy.gz                             | End the name in .npy
          @a.npy -o @parts --force                        | this is a folder
          @a.npy @a.npy -o @good                          | named twice
          - -o @b.npy                                     | a pipe
          @parts -o @parts --force                        | inside the input
          @parts -o @parts/good                           | inside the input
          @parts -o @out --force                          | which is read
          @parts -o @a.npy --force                        | shards need a folder
          @parts -o @good --rejected @good/_bad           | lie apart
          @parts/day=2 @parts/day=10 -o @parts --force    | which is read
          """)
  void aWrongPlaceIsRefusedBeforeAnythingIsWritten(String arguments, String finding)
      throws Exception {
    writeShards();
    List<String> before = tree();

    Outcome.of(folder, "clean @out " + arguments).assertFailed(2, finding);

    assertThat(tree()).isEqualTo(before);
  }

  @Test
  void aTransposedInputIsRefusedAndNotOffered() throws Exception {
    python("np.save('t.npy', np.load('a.npy').T.copy())");

    assertThat(run("fit @t.npy --transpose -k 2 -o @out")).doesNotContain("rowsieve clean");

    assertThat(folder.resolve("out/report.html")).content().doesNotContain("rowsieve clean");
    Outcome.of(folder, "clean @out @t.npy -o @good.npy").assertFailed(2, "--keep");
  }

  @Test
  void theSummaryAndTheReportEndWithACommandThatWorks() throws Exception {
    Files.move(folder.resolve("a.npy"), folder.resolve("my rows.npy"));
    ChildJvm shell = new ChildJvm(folder, Map.of());
    String expected = "rowsieve clean out 'my rows.npy' -o 'my rows-clean.npy' --memory 300m";

    String summary = shell.launch("fit 'my rows.npy' -k 2 --memory 300m -o out").assertDone();

    assertThat(summary).endsWith(expected + "\n");
    assertThat(Files.readString(folder.resolve("out/report.html")).replace("&#39;", "'"))
        .contains(expected + "</pre></section>\n</main>");
    shell.launch(expected.substring("rowsieve ".length())).assertDone();
    assertThat(folder.resolve("my rows-clean.npy")).exists();
  }

  @Test
  void anInterruptedRunLeavesNothing() throws Exception {
    writeShards();
    List<String> before = tree();

    Outcome stopped =
        Outcome.of(
            folder,
            "clean @out @parts -o @good --rejected @bad",
            () ->
                Stream.of(folder.toFile().list())
                    .anyMatch(name -> name.matches("\\.bad.*\\.partial")));

    assertThat(stopped.code()).isEqualTo(130);
    assertThat(tree()).isEqualTo(before);
  }

  @Test
  void aSummaryOfTheFirstReleaseHasNoContentSampleAndStillKnowsItsInput() throws Exception {
    run("fit @a.npy -k 2 -o @out");
    python(
        "s = json.load(open('out/summary.json')); del s['input']['content_sample']; json.dump(s, open('out/summary.json', 'w'))");

    assertThat(run("clean @out @a.npy -o @good.npy")).contains("stored in");
  }
}
