package dev.rowsieve.cli;

import dev.rowsieve.engine.Progress;
import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.option.ValueType;
import dev.rowsieve.formats.command.Argument;
import dev.rowsieve.formats.command.Syntax;

/// The options of every command that works through all rows and writes files.
final class RunFlags {
  private final Argument<Boolean> force;
  private final Argument<Boolean> quiet;
  private final Argument<ProgressDisplay.Style> progress;
  private final Argument<Integer> threads;

  /// @param replaced what `--force` replaces
  RunFlags(Syntax syntax, String replaced) {
    force = syntax.flag("--force", "Replace " + replaced + ".");
    quiet = syntax.flag("-q --quiet", "Print no progress and no summary. Warnings still appear.");
    progress =
        syntax.optional(
            "--progress STYLE",
            ValueType.oneOf(ProgressDisplay.Style.values()),
            "text, none, or json for one object a line on standard error.",
            "text, or none with --quiet");
    threads =
        syntax.optional(
            "--threads N", ValueType.INTEGER, "Worker threads.", "one for each processor");
  }

  boolean force() {
    return force.orElse(false);
  }

  boolean quiet() {
    return quiet.orElse(false);
  }

  /// Prints a command's summary, unless none is wanted.
  void print(Session session, String summary) {
    if (!quiet()) {
      session.out().print(summary);
    }
  }

  ProgressDisplay progress(Session session) {
    return progress(session, false);
  }

  /// `silent` says that none is wanted unless it is asked for.
  ProgressDisplay progress(Session session, boolean silent) {
    return new ProgressDisplay(
        session,
        progress.orElse(
            quiet() || silent ? ProgressDisplay.Style.NONE : ProgressDisplay.Style.TEXT),
        System::nanoTime);
  }

  Resources resources(Session session, Progress progress) {
    return Resources.defaults()
        .withThreads(threads.orElse(Resources.defaults().threads()))
        .withProgress(progress)
        .withCancellation(session.interrupted());
  }
}
