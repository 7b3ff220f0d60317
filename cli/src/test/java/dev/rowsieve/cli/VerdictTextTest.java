package dev.rowsieve.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowsieve.testing.NumPy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// The terminal, the report and the summary tell one story about the verdicts.
class VerdictTextTest {
  private static final String TABLE =
      """
      r = np.random.default_rng(1)
      a = r.standard_normal((3000, 3)) @ r.standard_normal((3, 24)) + 0.1 * r.standard_normal((3000, 24)) + 5
      def save(name, rows):
          np.savetxt(name, rows, '%.4f', ',', header=','.join(f'c<{j}>' for j in range(24)), comments='')
      """;

  @TempDir Path folder;

  private String page() throws IOException {
    return Files.readString(folder.resolve("out/report.html"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "--method norm", "--method norm --two-sided --rounds 3", "--drop 0.03"})
  void theRowsPastTheThresholdAreTheFlaggedOnes(String options) throws Exception {
    NumPy.run(
        folder,
        TABLE + "a[::25] *= np.linspace(0.5, 4, 120)[:, None]; a[7, 1] = np.nan; np.save('a', a)");

    String text = Outcome.of(folder, "fit @a.npy -k 3 -o @out " + options).assertDone();
    Outcome.of(folder, "apply @out @a.npy -o @new").assertDone();

    NumPy.run(
        folder,
        """
        for name in 'out', 'new':
            threshold = json.load(open(name + '/summary.json'))['score_threshold']
            flagged = np.load(name + '/flags.npy') != 0
            assert 10 < flagged.sum() and (flagged == (np.load(name + '/outlier_scores.npy') > threshold)).all()
        """);
    assertThat(text).contains("-- threshold ").doesNotContain(" flagged)");
    Matcher norm = Pattern.compile("Norm gate .*, threshold (\\S+)").matcher(text);
    assertThat(norm.find()).isTrue();
    assertThat(page()).contains("The score decides", ">" + norm.group(1) + "</text>");
  }

  @Test
  void aFitThatFlagsNothingSaysWhatItCouldHaveCaught() throws Exception {
    NumPy.run(folder, TABLE + "np.save('a', a)");

    String text =
        Outcome.of(folder, "fit @a.npy -k 3 --method norm --cutoff 9 -o @out").assertDone();

    assertThat(text)
        .containsPattern(
            "(?s)Flagged +no rows\nSelf-check .*catches gain, filler.*misses zero, faint");
    assertThat(page()).contains("The gate flagged none", "misses zero, faint", "every value is 0");
  }

  @Test
  void aGroupIsNamedWithItsShardAndColumn() throws Exception {
    NumPy.run(
        folder,
        TABLE + "a[1600:1700, 4] = 77; save('one.csv', a[:1500]); save('two.csv', a[1500:])");

    String text = Outcome.of(folder, "fit @one.csv @two.csv -o @out").assertDone();

    assertThat(text)
        .containsPattern("Group +100 rows, together in rows 1,600 to 1,699, in \\S*two.csv\n")
        .contains("c<4> is around 77 (usually ", "--drop 0 keeps them");
    assertThat(page()).contains("form one group", "c&lt;4&gt; is around 77").doesNotContain("c<4>");
  }

  @Test
  void rowsAreExplainedByTheirOwnReasons() throws Exception {
    NumPy.run(
        folder,
        TABLE
            + """
            a[:, 0] *= 1e4
            a[10, 14:] = 0
            a[20, 3:19] = a[20, 3]
            a[30, 9] = 150
            save('a.csv', a)
            """);

    Outcome.of(folder, "fit @a.csv -o @out").assertDone();

    assertThat(page().replaceAll("</?(code|bdi|span)[^>]*>", "").replaceAll("&[lg]t;", ""))
        .containsPattern("<div>10</div>.*too regular.*Every value from c14 to c23 is 0<")
        .containsPattern("<div>20</div>.*Every value from c3 to c18 is ")
        .containsPattern("<div>30</div>.*far out along the pattern.*<div>c9 is 150 \\(expected 5");
  }

  @Test
  void incompleteRowsAreNotCalledCorrupted() throws Exception {
    NumPy.run(folder, TABLE + "a[300:, 2] = np.nan; np.save('a', a)");

    Outcome outcome = Outcome.of(folder, "fit @a.npy -k 3 -o @out");

    assertThat(outcome.assertDone()).contains("2,700 rows (90%)");
    assertThat(outcome.err())
        .contains("90% of the rows were flagged, all for gaps", "--missing model");
    assertThat(page())
        .contains("2,700 of 3,000 rows are incomplete (90%)")
        .doesNotContain("corrupted");
  }
}
