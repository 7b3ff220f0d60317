package dev.rowsieve.cli;

import dev.rowsieve.cli.report.ImageShape;
import dev.rowsieve.cli.report.Report;
import dev.rowsieve.cli.text.Wording;
import dev.rowsieve.engine.Checkpoints;
import dev.rowsieve.engine.Fit;
import dev.rowsieve.engine.FitOptions;
import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.refusal.Stale;
import dev.rowsieve.formats.input.Input;
import dev.rowsieve.formats.result.Destination;
import dev.rowsieve.formats.result.Json;
import dev.rowsieve.formats.result.Presentation;
import dev.rowsieve.formats.result.ReportData;
import dev.rowsieve.formats.result.ResultFolder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/// `rowsieve fit`: from an input to a result folder.
final class FitCommand implements Command {
  private static final FitOptions DEFAULTS = FitOptions.builder().build();

  private final Syntax syntax =
      new Syntax(
          "fit",
          "INPUT... -o DIR [-k RANK] [OPTIONS]",
          "Flag the corrupted rows, and fit a low-rank model to the rest.",
          "rowsieve fit data.npy -k 10 -o out",
          "rowsieve fit day3.f32 --columns 1024 -k 0.95 --method norm -o out",
          "rowsieve fit shards/ -k 10 --memory 512m --keep clean.npy --resume -o out");
  private final Option<Path> output =
      syntax.required("-o --output DIR", Values.PATH, "The result folder. Created if need be.");
  private final ModelFlags model = new ModelFlags(syntax, DEFAULTS);
  private final GateFlags gate = new GateFlags(syntax, DEFAULTS);
  private final InputFlags input = new InputFlags(syntax);
  private final OutputFlags written = new OutputFlags(syntax);
  private final Option<ImageShape> imageShape = ReportCommand.imageShape(syntax);
  private final RunFlags run = new RunFlags(syntax, "an earlier result, once the new one is whole");
  private final ResourceFlags limits = new ResourceFlags(syntax);
  private final FitResourceFlags onDisk = new FitResourceFlags(syntax);
  private final Option<Boolean> resume =
      syntax.flag(
          "--resume", "Go on from the last checkpoint in the result folder, if there is one.");

  private final List<String> arguments;

  /// The report quotes the `arguments`.
  FitCommand(List<String> arguments) {
    this.arguments = arguments;
  }

  @Override
  public Syntax syntax() {
    return syntax;
  }

  @Override
  public void run(Session session) throws IOException {
    long start = System.nanoTime();
    FitOptions options = options();
    Destination destination =
        written.destination(output.value(), run.force(), resume.orElse(false));
    try (ProgressDisplay progress = run.progress(session)) {
      Resources resources = limits.apply(run.resources(session, progress));
      try (Input source = input.open(limits.io(resources), session);
          ResultFolder folder = ResultFolder.claim(destination, source)) {
        Optional<String> finished = folder.finished(options);
        if (finished.isPresent()) {
          written.print(
              session,
              run.quiet(),
              finished::get,
              () -> Wording.entry("Result", output.value() + " (already complete)"));
          return;
        }
        imageShape.ifGiven(shape -> shape.require(source.description().columnCount()));
        folder.prepare(options, Math.max(0, source.description().rowCount()));
        Checkpoints checkpoints = folder.checkpoints();
        try (Fit fit = source.rows().fit(options, onDisk.apply(resources, checkpoints))) {
          ReportData findings =
              folder.publish(fit, presentation(), resources.withThreads(FitText.threads(fit)));
          progress.clear();
          written.print(
              session,
              run.quiet(),
              () -> Json.text(findings.summary()),
              () ->
                  FitText.of(
                      source,
                      fit,
                      findings,
                      destination,
                      (double) (System.nanoTime() - start) / 1e9));
          session.warn(source.warnings());
          session.warn(fit.warnings());
        } catch (RowsieveException e) {
          throw withWayOn(e, source, checkpoints);
        }
      }
    }
  }

  private Presentation presentation() {
    ImageShape shape = imageShape.given();
    Map<String, @Nullable Object> notes = new LinkedHashMap<>();
    notes.put("command", arguments);
    notes.put("image_shape", shape == null ? null : shape.asList());
    return new Presentation(notes, findings -> Report.page(findings, shape));
  }

  private FitOptions options() {
    FitOptions.Builder options = FitOptions.builder();
    model.applyTo(options);
    gate.applyTo(options);
    return options.build();
  }

  /// Says what became of the checkpoint. That of files which have changed is of no use.
  private RowsieveException withWayOn(
      RowsieveException failure, Input source, Checkpoints checkpoints) throws IOException {
    if (failure.kind() == RowsieveException.Kind.CANCELLED || !checkpoints.exist()) {
      return failure;
    }
    if (source.wasRewritten()) {
      checkpoints.discard();
      return failure;
    }
    if (Stale.caused(failure)) {
      return new RowsieveException(
          failure.kind(),
          failure.getMessage() + " To do so, pass --force in place of --resume.",
          failure);
    }
    return new RowsieveException(
        failure.kind(),
        failure.getMessage()
            + " A checkpoint is kept in "
            + output.value()
            + ": --resume goes on from it, and --force alone starts afresh.",
        failure);
  }

  @Override
  public String afterInterruption() {
    return "To go on, run the same command with --resume.";
  }
}
