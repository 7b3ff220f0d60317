package dev.rowsieve.cli;

import dev.rowsieve.cli.text.Wording;
import dev.rowsieve.engine.Resources;
import dev.rowsieve.formats.input.Input;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.result.MatrixFile;
import java.io.IOException;
import java.nio.file.Path;

/// `rowsieve convert`: the matrix exactly as `fit` would read it, in another format.
final class ConvertCommand implements Command {
  private final Syntax syntax =
      new Syntax(
          "convert",
          "INPUT... -o FILE [OPTIONS]",
          "Write the matrix exactly as rowsieve reads it.",
          "rowsieve convert readings.csv -o readings.npy",
          "rowsieve convert parts/ --select embedding -o embeddings.arrow");
  private final Option<Path> output = OutputFlags.matrixFile(syntax);
  private final InputFlags input = new InputFlags(syntax);
  private final RunFlags run = new RunFlags(syntax, "an existing file, once the new one is whole");
  private final ResourceFlags limits = new ResourceFlags(syntax);

  @Override
  public Syntax syntax() {
    return syntax;
  }

  @Override
  public void run(Session session) throws IOException {
    try (ProgressDisplay progress = run.progress(session)) {
      Resources resources = limits.apply(run.resources(session, progress));
      try (Input source = input.open(limits.io(resources), session);
          MatrixFile file = new MatrixFile(output.value(), source.paths(), run.force())) {
        source.rows().scan(limits.spillingTo(file.folder(), resources), file::start);
        source.requireUnchanged();
        NumberType type = file.publish();
        progress.clear();
        if (!run.quiet()) {
          session
              .out()
              .print(
                  InputText.of(source)
                      + Wording.entry("Written", output.value() + " (" + type.label() + ")"));
        }
        session.warn(source.warnings());
      }
    }
  }
}
