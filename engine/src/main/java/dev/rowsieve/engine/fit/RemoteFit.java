package dev.rowsieve.engine.fit;

import dev.rowsieve.engine.FitOptions;
import dev.rowsieve.engine.Model;
import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.detect.Gate;
import dev.rowsieve.engine.detect.MeasurePass;
import dev.rowsieve.engine.exec.Site;
import dev.rowsieve.engine.exec.Workers;
import dev.rowsieve.engine.model.ScoringModel;
import dev.rowsieve.engine.rows.MatrixShape;
import dev.rowsieve.engine.store.CheckpointJournal;
import dev.rowsieve.engine.subspace.pilot.Pilot;
import dev.rowsieve.engine.summary.FitSummary;
import java.io.IOException;
import java.util.Map;

/// A fit of rows that are on other machines. Their figures stay there, with the [Site].
public record RemoteFit(
    Site site, Workers workers, Findings findings, Model model, Map<String, Double> timings) {

  /// `resources` are this process's, for the pilot. They have no checkpoints.
  public static RemoteFit of(Site site, FitOptions options, Resources resources)
      throws IOException {
    MatrixShape shape = site.shape();
    Workers workers = FitSession.plan(shape, 0, options, resources);
    CheckpointJournal journal =
        new CheckpointJournal(resources, Map.of(), shape.columnCount(), shape.precision());
    Stopwatch stopwatch = new Stopwatch();
    Findings findings = Fitter.fit(site, options, workers, journal, stopwatch);
    return new RemoteFit(site, workers, findings, findings.toModel(), stopwatch.laps());
  }

  /// Leaves the site with the figures of all rows, and returns what judges them.
  public Gate judge() throws IOException {
    if (Pilot.solvesInMemory(site.shape(), findings.options())) {
      // The sample was the whole input, so no pass has been there.
      ScoringModel scoring = findings.scoring();
      site.treated(scoring.gaps())
          .run(workers, new MeasurePass(scoring.figures(), scoring.setup(), null));
    }
    return findings.gate();
  }

  /// As [dev.rowsieve.engine.Fit#summary]. It knows only this process's kernels and threads, and
  /// counts no bytes.
  public FitSummary summary() {
    return Summarizer.summarize(
        model, findings, new RunUsage(workers.threads(), 0, null, null, timings));
  }
}
