import org.jspecify.annotations.NullMarked;

/// Files to rows, and results to files. Start at [dev.rowsieve.formats.Inputs].
@NullMarked
@SuppressWarnings("module") // The qualified exports name modules that are built after this one.
module dev.rowsieve.formats {
  requires transitive dev.rowsieve.engine;
  requires com.fasterxml.jackson.core;
  requires org.apache.arrow.format;

  exports dev.rowsieve.formats to
      dev.rowsieve.cli,
      dev.rowsieve.perf;
  exports dev.rowsieve.formats.io to
      dev.rowsieve.cli,
      dev.rowsieve.perf;
  exports dev.rowsieve.formats.matrix to
      dev.rowsieve.cli,
      dev.rowsieve.perf;
  exports dev.rowsieve.formats.result to
      dev.rowsieve.cli,
      dev.rowsieve.perf;
}
