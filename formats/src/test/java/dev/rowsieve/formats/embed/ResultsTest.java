package dev.rowsieve.formats.embed;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowsieve.engine.Fit;
import dev.rowsieve.engine.FitOptions;
import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.RowSource;
import dev.rowsieve.engine.Sieve;
import dev.rowsieve.engine.Verdicts;
import dev.rowsieve.engine.summary.FitSummary;
import dev.rowsieve.formats.result.StoredFit;
import dev.rowsieve.testing.NumPy;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ResultsTest {
  private static final int ROWS = 400;
  private static final int COLUMNS = 6;

  @TempDir Path folder;

  /// Row 7 is a hundred times too large.
  private static Fit fit() throws Exception {
    Random random = new Random(1);
    double[][] rows = new double[ROWS][];
    for (int row = 0; row < ROWS; row++) {
      rows[row] = random.doubles(COLUMNS, 0, row == 7 ? 100 : 1).toArray();
    }
    return Sieve.fit(
        RowSource.of(rows), FitOptions.builder().rank(2).build(), Resources.defaults());
  }

  /// A host's wrapper, whose flagged rows have bit 128 as their only reason.
  private static Fit withHighestBit(Fit fit) {
    return (Fit)
        Proxy.newProxyInstance(
            Fit.class.getClassLoader(),
            new Class<?>[] {Fit.class},
            (_, method, arguments) -> {
              Object value = method.invoke(fit, arguments);
              if (value instanceof Verdicts verdicts) {
                for (int row = 0; row < verdicts.flags().length; row++) {
                  verdicts.flags()[row] = (byte) (verdicts.flags()[row] == 0 ? 0 : 128);
                }
              }
              return value;
            });
  }

  @Test
  void theStoredSummaryHasItsVersionAndTheFitsFindings() throws Exception {
    try (Fit fit = fit()) {
      Results.save(fit, folder, false, Resources.defaults());
      StoredFit stored = StoredFit.open(folder);

      assertThat(stored.summary().formatVersion()).isEqualTo(2);
      assertThat(stored.summary().fit().flagged()).isEqualTo(FitSummary.of(fit).flagged());
      assertThat(stored.summary().fit().details().normGate())
          .isPresent()
          .isEqualTo(FitSummary.of(fit).details().normGate());
    }
  }

  @Test
  void theHighestReasonBitReachesEveryFile() throws Exception {
    try (Fit fit = fit()) {
      Results.save(withHighestBit(fit), folder, false, Resources.defaults());
    }

    assertThat(
            NumPy.run(
                folder,
                """
            flags, overview = np.load('flags.npy'), json.load(open('overview.json'))
            print(flags[7], overview['worst'][0]['row'], overview['worst'][0]['flags'])
            counts = [sum(cell[3] for cell in overview['cells']), sum(overview['stretches']['flagged']),
                      len(open('outliers.csv').readlines()) - 1, json.load(open('summary.json'))['rows_flagged']]
            print(counts == [np.count_nonzero(flags)] * 4)
            """))
        .containsExactly("128 7 128", "True");
  }
}
