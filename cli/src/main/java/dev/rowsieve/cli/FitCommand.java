package dev.rowsieve.cli;

import dev.rowsieve.engine.Fit;
import dev.rowsieve.engine.FitOptions;
import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.RowsieveException.Kind;
import dev.rowsieve.engine.Sieve;
import dev.rowsieve.formats.InputOptions;
import dev.rowsieve.formats.io.IoMode;
import dev.rowsieve.formats.matrix.FileMatrix;
import dev.rowsieve.formats.result.ResultFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/// `rowsieve fit`: from an input file to a result folder.
final class FitCommand implements Command {
  private static final FitOptions DEFAULTS = FitOptions.builder().build();

  private final Syntax syntax =
      new Syntax(
          "fit",
          "INPUT -o DIR [-k RANK] [OPTIONS]",
          "Flag the corrupted rows, and fit a low-rank model to the rest.",
          "rowsieve fit data.npy -k 10 -o out",
          "rowsieve fit day3.f32 --columns 1024 -k 0.95 --method norm -o out");
  private final Option<Path> output =
      syntax.required("-o --output DIR", Values.PATH, "The result folder. Created if need be.");
  private final ModelFlags model = new ModelFlags(syntax, DEFAULTS);
  private final GateFlags gate = new GateFlags(syntax, DEFAULTS);
  private final InputFlags input = new InputFlags(syntax);
  private final Option<Boolean> json =
      syntax.flag("--json", "Print summary.json in place of the readable summary.");
  private final RunFlags run = new RunFlags(syntax, "an earlier result, once the new one is whole");
  private final Option<IoMode> io =
      syntax.optional(
          "--io MODE",
          Values.oneOf(IoMode.values()),
          "read for positional reads, mmap to map the file, or auto.",
          InputOptions.DEFAULTS.io());
  private final Option<Path> spillDirectory =
      syntax.optional(
          "--spill-dir DIR",
          Values.PATH,
          "An existing folder for temporary per-row figures.",
          "inside the result folder");

  @Override
  public Syntax syntax() {
    return syntax;
  }

  @Override
  public void run(Session session) throws IOException {
    long start = System.nanoTime();
    FitOptions options = options();
    FileMatrix matrix = input.open(io.orElse(InputOptions.DEFAULTS.io()));
    ProgressDisplay progress = new ProgressDisplay(session, System::nanoTime);
    Resources resources = run.resources(session, progress);
    try (progress;
        ResultFolder folder = ResultFolder.claim(output.value(), matrix, run.force());
        Fit fit =
            fit(
                matrix,
                options,
                resources.withSpillDirectory(spillDirectory.orElse(folder.scratch())))) {
      String summary = folder.publish(fit, resources);
      progress.close();
      if (json.orElse(false)) {
        session.out().print(summary);
      } else if (!run.quiet()) {
        double seconds = (double) (System.nanoTime() - start) / 1e9;
        session.out().print(FitText.of(matrix, fit, output.value(), seconds));
      }
      for (String warning : fit.warnings()) {
        session.tell("warning: " + warning);
      }
    }
  }

  private FitOptions options() {
    Path spill = spillDirectory.given();
    if (spill != null && !Files.isDirectory(spill)) {
      throw new RowsieveException(
          Kind.OPTION, spill + ": --spill-dir is not a folder. Create it, or name another.");
    }
    FitOptions.Builder options = FitOptions.builder();
    model.applyTo(options);
    gate.applyTo(options);
    return options.build();
  }

  /// The engine knows no file names, so its findings about the input are given one here.
  private static Fit fit(FileMatrix matrix, FitOptions options, Resources resources)
      throws IOException {
    try {
      return Sieve.fit(matrix, options, resources);
    } catch (RowsieveException e) {
      String prefix = matrix.file().path() + ": ";
      boolean aboutInput = e.kind() == Kind.INPUT || e.kind() == Kind.OPTION;
      if (!aboutInput || String.valueOf(e.getMessage()).startsWith(prefix)) {
        throw e;
      }
      throw new RowsieveException(e.kind(), prefix + e.getMessage(), e);
    }
  }
}
