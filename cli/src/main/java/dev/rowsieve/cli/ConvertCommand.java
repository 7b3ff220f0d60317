package dev.rowsieve.cli;

import dev.rowsieve.cli.text.Wording;
import dev.rowsieve.engine.Resources;
import dev.rowsieve.formats.OutputFormat;
import dev.rowsieve.formats.bytes.IoOptions;
import dev.rowsieve.formats.command.Argument;
import dev.rowsieve.formats.input.Input;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.run.ConvertRun;
import java.io.IOException;
import java.nio.file.Path;

/// `rowsieve convert`: the matrix exactly as `fit` would read it, in another format.
final class ConvertCommand extends Command {
  private final Argument<Path> output = OutputFlags.matrixFile(syntax);
  private final InputFlags input = new InputFlags(syntax);
  private final RunFlags run = new RunFlags(syntax, "an existing file, once the new one is whole");
  private final ResourceFlags limits = new ResourceFlags(syntax);

  ConvertCommand() {
    super(
        "convert",
        "INPUT... -o FILE [OPTIONS]",
        "Write the matrix exactly as rowsieve reads it.",
        "rowsieve convert readings.csv -o readings.npy",
        "rowsieve convert parts/ --select embedding --id url -o embeddings.parquet");
  }

  @Override
  void run(Session session) throws IOException {
    try (ProgressDisplay progress = run.progress(session)) {
      Resources resources = limits.apply(run.resources(session, progress));
      IoOptions io = limits.io(resources).forWork(OutputFormat.of(output.value()).work());
      try (Input source = input.open(io, session)) {
        NumberType type =
            ConvertRun.run(
                source,
                output.value(),
                run.force(),
                folder -> limits.spillingTo(folder, resources));
        progress.clear();
        String written = output.value() + " (" + type.label() + ")";
        run.print(session, InputText.of(source) + Wording.entry("Written", written));
        session.warn(source.warnings());
        OutputFlags.warnOfLostIds(session, output.value(), source);
      }
    }
  }
}
