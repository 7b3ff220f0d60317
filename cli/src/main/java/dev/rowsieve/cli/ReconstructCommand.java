package dev.rowsieve.cli;

import dev.rowsieve.cli.text.Wording;
import dev.rowsieve.engine.Resources;
import dev.rowsieve.formats.input.Input;
import dev.rowsieve.formats.result.Application;
import dev.rowsieve.formats.result.MatrixFile;
import dev.rowsieve.formats.result.StoredFit;
import dev.rowsieve.formats.result.Tree;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Stream;

/// `rowsieve reconstruct`: the rows as a stored fit models them.
final class ReconstructCommand implements Command {
  private final Syntax syntax =
      new Syntax(
          "reconstruct",
          "MODEL_DIR INPUT... -o FILE [OPTIONS]",
          "Write each row's projection onto a model, in the original units.",
          "rowsieve reconstruct out data.npy -o denoised.npy",
          "rowsieve reconstruct out data.npy --flagged project -o repaired.npy");
  private final Option<Path> model = syntax.path("MODEL_DIR", "The result folder of a fit.");
  private final Option<Path> output = OutputFlags.matrixFile(syntax);
  private final Option<Application.Flagged> flagged =
      syntax.optional(
          "--flagged RULE",
          Values.oneOf(Application.Flagged.values()),
          "For a flagged row: zero, project like any other, or drop.",
          Application.Flagged.ZERO);
  private final InputFlags input = new InputFlags(syntax);
  private final RunFlags run = new RunFlags(syntax, "an existing file, once the new one is whole");
  private final ResourceFlags limits = new ResourceFlags(syntax);

  @Override
  public Syntax syntax() {
    return syntax;
  }

  @Override
  public void run(Session session) throws IOException {
    StoredFit fit = StoredFit.open(model.value());
    try (ProgressDisplay progress = run.progress(session)) {
      Resources resources = limits.apply(run.resources(session, progress));
      try (Input source = input.open(limits.io(resources), session, fit.columns());
          MatrixFile file =
              new MatrixFile(
                  output.value(),
                  Stream.concat(source.paths().stream(), fit.files().stream()).toList(),
                  run.force())) {
        Tree summary =
            new Application(fit, source)
                .reconstruct(
                    file,
                    flagged.orElse(Application.Flagged.ZERO),
                    limits.spillingTo(file.folder(), resources));
        progress.clear();
        if (!run.quiet()) {
          session
              .out()
              .print(
                  InputText.of(source)
                      + FitText.flagged(summary)
                      + Wording.entry("Written", output.value().toString()));
        }
        session.warn(summary.get("warnings").texts());
      }
    }
  }
}
