package dev.rowsieve.cli;

import dev.rowsieve.engine.Progress;
import dev.rowsieve.engine.Resources;

/// The options of every command that works through all rows and writes files.
final class RunFlags {
  private final Option<Boolean> force;
  private final Option<Boolean> quiet;
  private final Option<ProgressDisplay.Style> progress;
  private final Option<Integer> threads;

  /// @param replaced what `--force` replaces
  RunFlags(Syntax syntax, String replaced) {
    force = syntax.flag("--force", "Replace " + replaced + ".");
    quiet = syntax.flag("-q --quiet", "Print no progress and no summary. Warnings still appear.");
    progress =
        syntax.optional(
            "--progress STYLE",
            Values.oneOf(ProgressDisplay.Style.values()),
            "text, none, or json for one object a line on standard error.",
            "text, or none with --quiet");
    threads =
        syntax.optional("--threads N", Values.INTEGER, "Worker threads.", "one for each processor");
  }

  boolean force() {
    return force.orElse(false);
  }

  boolean quiet() {
    return quiet.orElse(false);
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
    return threads
        .applyTo(Resources.defaults(), Resources::withThreads)
        .withProgress(progress)
        .withCancellation(session.interrupted());
  }
}
