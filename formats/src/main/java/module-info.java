import org.jspecify.annotations.NullMarked;

/// Files to rows, and results to files. Hosts use [dev.rowsieve.formats.embed]; the command starts
/// at [dev.rowsieve.formats.input.Input].
@NullMarked
@SuppressWarnings("module") // The qualified exports name modules that are built after this one.
module dev.rowsieve.formats {
  requires transitive dev.rowsieve.engine;
  requires com.fasterxml.jackson.core;
  requires org.apache.arrow.format;
  requires com.github.luben.zstd_jni;
  requires dev.hardwood.core;
  requires java.logging;
  requires jdk.unsupported;
  requires org.lz4.java;
  requires static org.apache.arrow.vector;
  requires static org.apache.arrow.memory.core;

  exports dev.rowsieve.formats.embed;
  exports dev.rowsieve.formats.command to
      dev.rowsieve.cli;
  exports dev.rowsieve.formats.input to
      dev.rowsieve.cli,
      dev.rowsieve.perf;
  exports dev.rowsieve.formats to
      dev.rowsieve.cli,
      dev.rowsieve.perf;
  exports dev.rowsieve.formats.csv to
      dev.rowsieve.cli,
      dev.rowsieve.perf;
  exports dev.rowsieve.formats.table to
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
