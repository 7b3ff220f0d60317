package dev.rowsieve.cli;

import dev.rowsieve.engine.Progress;
import dev.rowsieve.engine.Resources;

/// The options of every command that works through all rows and writes files.
final class RunFlags {
  private final Option<Boolean> force;
  private final Option<Boolean> quiet;
  private final Option<Integer> threads;

  /// @param replaced what `--force` replaces
  RunFlags(Syntax syntax, String replaced) {
    force = syntax.flag("--force", "Replace " + replaced + ".");
    quiet = syntax.flag("-q --quiet", "Print no progress and no summary. Warnings still appear.");
    threads =
        syntax.optional("--threads N", Values.INTEGER, "Worker threads.", "one for each processor");
  }

  boolean force() {
    return force.orElse(false);
  }

  boolean quiet() {
    return quiet.orElse(false);
  }

  Resources resources(Session session, Progress progress) {
    Resources defaults = Resources.defaults();
    return defaults
        .withThreads(threads.orElse(defaults.threads()))
        .withProgress(quiet() ? defaults.progress() : progress)
        .withCancellation(session.interrupted());
  }
}
