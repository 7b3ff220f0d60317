package dev.rowsieve.engine.fit;

import dev.rowsieve.engine.Fit;
import dev.rowsieve.engine.FitOptions;
import dev.rowsieve.engine.Model;
import dev.rowsieve.engine.Reason;
import dev.rowsieve.engine.Verdicts;
import dev.rowsieve.engine.gate.Judged;
import dev.rowsieve.engine.pass.Measures;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/// A fit, and the per-row figures that it owns.
final class FinishedFit implements Fit {
  private final Findings findings;
  private final Judged rows;
  private final List<String> warnings;

  FinishedFit(Findings findings, Judged rows) {
    this.findings = findings;
    this.rows = rows;
    warnings = Warnings.of(findings);
  }

  @Override
  public Model model() {
    return findings.model();
  }

  @Override
  public FitOptions options() {
    return findings.options();
  }

  @Override
  public long rowCount() {
    return rows.figures().rowCount();
  }

  @Override
  public long rowsFlagged() {
    return findings.tally().flagged();
  }

  @Override
  public long rowsFlagged(Reason reason) {
    return findings.tally().flagged(reason);
  }

  @Override
  public int passes() {
    return findings.passes();
  }

  @Override
  public List<String> warnings() {
    return warnings;
  }

  @Override
  public Map<String, @Nullable Object> summary() {
    return Summary.of(findings, warnings);
  }

  @Override
  public Verdicts verdicts(long firstRow, int count) throws IOException {
    Objects.checkFromIndexSize(firstRow, count, rowCount());
    Measures measures;
    try (Arena arena = Arena.ofConfined()) {
      measures = rows.figures().newReader(arena, count).read(firstRow, count);
    }
    byte[] flags = new byte[count];
    rows.gate().flag(measures, firstRow, count, flags);
    double[] scores = new double[count];
    for (int row = 0; row < count; row++) {
      double score = rows.gate().score(measures, row);
      scores[row] = Double.isNaN(score) ? Double.MAX_VALUE : score;
    }
    double[] residuals = measures.misfits();
    for (int row = 0; row < residuals.length; row++) {
      residuals[row] = Measures.residual(residuals[row]);
    }
    return new Run(flags, measures.norms(), residuals, scores);
  }

  @Override
  public void close() throws IOException {
    rows.figures().close();
  }

  @SuppressWarnings("ArrayRecordComponent")
  private record Run(byte[] flags, double[] norms, double[] residuals, double[] scores)
      implements Verdicts {}
}
