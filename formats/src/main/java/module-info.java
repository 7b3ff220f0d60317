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
  requires jdk.unsupported;
  requires org.lz4.java;
  requires parquet.format.structures;
  requires static info.picocli;
  requires static io.jhdf;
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
  exports dev.rowsieve.formats.format to
      dev.rowsieve.cli,
      dev.rowsieve.perf;
  exports dev.rowsieve.formats.table to
      dev.rowsieve.cli,
      dev.rowsieve.perf;
  exports dev.rowsieve.formats.bytes to
      dev.rowsieve.cli,
      dev.rowsieve.perf;
  exports dev.rowsieve.formats.output to
      dev.rowsieve.cli,
      dev.rowsieve.perf;
  exports dev.rowsieve.formats.matrix to
      dev.rowsieve.cli,
      dev.rowsieve.perf;
  exports dev.rowsieve.formats.clean to
      dev.rowsieve.cli;
  exports dev.rowsieve.formats.run to
      dev.rowsieve.cli;

  // The engine turns the records of these two into maps, by reflection.
  exports dev.rowsieve.formats.overview to
      dev.rowsieve.cli,
      dev.rowsieve.engine;
  exports dev.rowsieve.formats.summary to
      dev.rowsieve.cli,
      dev.rowsieve.engine;
  exports dev.rowsieve.formats.result to
      dev.rowsieve.cli,
      dev.rowsieve.perf;
}
