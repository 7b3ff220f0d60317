package dev.rowsieve.cli;

import dev.rowsieve.engine.Resources;
import dev.rowsieve.formats.command.Argument;
import dev.rowsieve.formats.input.Input;
import dev.rowsieve.formats.summary.Json;
import java.io.IOException;

/// `rowsieve inspect`: what `fit` would read from a file.
final class InspectCommand extends Command {
  private final InputFlags input = new InputFlags(syntax);
  private final Argument<Boolean> json = syntax.flag("--json", "Print JSON.");
  private final ResourceFlags limits = new ResourceFlags(syntax);

  InspectCommand() {
    super(
        "inspect",
        "INPUT... [OPTIONS]",
        "Show the matrix that an input holds.",
        "rowsieve inspect data.arrow",
        "rowsieve inspect day3.f32 --columns 1024 --json");
  }

  @Override
  void run(Session session) throws IOException {
    Resources resources =
        limits.apply(Resources.defaults().withCancellation(session.interrupted()));
    try (Input source = input.open(limits.io(resources), session)) {
      source.rows().survey(resources);
      session
          .out()
          .print(json.orElse(false) ? Json.text(source.summary()) : InputText.inFull(source));
      session.warn(source.warnings());
    }
  }
}
