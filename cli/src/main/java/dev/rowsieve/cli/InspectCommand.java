package dev.rowsieve.cli;

import dev.rowsieve.engine.Resources;
import dev.rowsieve.formats.InputOptions;
import dev.rowsieve.formats.input.Input;
import dev.rowsieve.formats.result.Json;
import java.io.IOException;

/// `rowsieve inspect`: what `fit` would read from a file.
final class InspectCommand implements Command {
  private final Syntax syntax =
      new Syntax(
          "inspect",
          "INPUT... [OPTIONS]",
          "Show the matrix that an input holds.",
          "rowsieve inspect data.arrow",
          "rowsieve inspect day3.f32 --columns 1024 --json");
  private final InputFlags input = new InputFlags(syntax);
  private final Option<Boolean> json = syntax.flag("--json", "Print JSON.");

  @Override
  public Syntax syntax() {
    return syntax;
  }

  @Override
  public void run(Session session) throws IOException {
    try (Input source = input.open(InputOptions.DEFAULTS.io(), session)) {
      source.rows().survey(Resources.defaults().withCancellation(session.interrupted()));
      session.out().print(json.orElse(false) ? Json.text(source.summary()) : InputText.of(source));
      session.warn(source.warnings());
    }
  }
}
