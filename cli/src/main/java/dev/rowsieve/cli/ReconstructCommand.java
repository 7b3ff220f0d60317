package dev.rowsieve.cli;

import dev.rowsieve.cli.text.Wording;
import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.option.ValueType;
import dev.rowsieve.formats.OutputFormat;
import dev.rowsieve.formats.bytes.IoOptions;
import dev.rowsieve.formats.command.Argument;
import dev.rowsieve.formats.input.Input;
import dev.rowsieve.formats.result.StoredFit;
import dev.rowsieve.formats.run.ApplyRun;
import dev.rowsieve.formats.summary.ApplySummary;
import java.io.IOException;
import java.nio.file.Path;

/// `rowsieve reconstruct`: the rows as a stored fit models them.
final class ReconstructCommand extends Command {
  private final Argument<Path> model = syntax.path("MODEL_DIR", "The result folder of a fit.");
  private final Argument<Path> output = OutputFlags.matrixFile(syntax);
  private final Argument<ApplyRun.FlaggedRowRule> flagged =
      syntax.optional(
          "--flagged RULE",
          ValueType.oneOf(ApplyRun.FlaggedRowRule.values()),
          "For a flagged row: zero, project like any other, or drop.",
          ApplyRun.FlaggedRowRule.ZERO);
  private final InputFlags input = new InputFlags(syntax);
  private final RunFlags run = new RunFlags(syntax, "an existing file, once the new one is whole");
  private final ResourceFlags limits = new ResourceFlags(syntax);

  ReconstructCommand() {
    super(
        "reconstruct",
        "MODEL_DIR INPUT... -o FILE [OPTIONS]",
        "Write each row's projection onto a model, in the original units.",
        "rowsieve reconstruct out data.npy -o denoised.npy",
        "rowsieve reconstruct out data.npy --flagged project -o repaired.npy");
  }

  @Override
  void run(Session session) throws IOException {

    try (ProgressDisplay progress = run.progress(session)) {
      Resources resources = limits.apply(run.resources(session, progress));
      StoredFit fit = StoredFit.open(model.value(), resources);
      IoOptions io = limits.io(resources).forWork(OutputFormat.of(output.value()).work());
      try (Input source = input.open(io, session, fit)) {
        ApplySummary summary =
            new ApplyRun(fit, source)
                .reconstruct(
                    output.value(),
                    run.force(),
                    flagged.orElse(ApplyRun.FlaggedRowRule.ZERO),
                    folder -> limits.spillingTo(folder, resources));
        progress.clear();
        run.print(
            session,
            InputText.of(source)
                + FitText.flagged(summary.flagged(), summary.rows())
                + Wording.entry("Written", output.value().toString()));
        session.warn(summary.warnings());
        OutputFlags.warnOfLostIds(session, output.value(), source);
      }
    }
  }
}
