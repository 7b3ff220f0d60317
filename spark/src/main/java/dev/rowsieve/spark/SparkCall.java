package dev.rowsieve.spark;

import dev.rowsieve.formats.command.Argument;
import dev.rowsieve.formats.command.FitFlags;
import dev.rowsieve.formats.command.Syntax;
import dev.rowsieve.formats.command.Values;
import java.util.List;

/// The arguments of Spark's command, which have their values once [#syntax] has parsed a call.
final class SparkCall {
  final Syntax syntax =
      new Syntax(
          "spark-submit [SPARK OPTIONS] rowsieve-spark.jar",
          "INPUT... -o DIR [-k RANK] [OPTIONS]",
          "Flag the corrupted rows of Parquet files, and fit a low-rank model to the rest.",
          "spark-submit --master 'local[2]' rowsieve-spark.jar rows -k 10 --id id -o out");
  final Argument<List<String>> inputs =
      syntax.parameters("INPUT", Values.NAME, "Parquet files, or folders of them.");
  final Argument<String> output =
      syntax.required(
          "-o --output DIR", Values.NAME, "The result folder, which every executor can write to.");
  final FitFlags fitFlags = new FitFlags(syntax);
  final Argument<List<String>> select =
      syntax.names("--select A,B", "The columns of the matrix. Default: chosen by type.");
  final Argument<List<String>> ids =
      syntax.names("--id A,B", "Columns to carry into rows.parquet.");
  final Argument<Boolean> coordinates =
      syntax.flag("--coordinates", "Also write each row's coordinates along the components.");
  final Argument<Boolean> whiten =
      syntax.flag("--whiten", "Write coordinates that have variance 1 among the retained rows.");
  final Argument<Boolean> cache =
      syntax.flag("--cache", "Decode the input once, and keep it on the executors.");
  final Argument<Boolean> force =
      syntax.flag("--force", "Replace an earlier result, once the new one is whole.");
  final Argument<Boolean> json =
      syntax.flag("--json", "Print summary.json in place of the readable summary.");

  boolean writesCoordinates() {
    return coordinates.orElse(false) || whiten.orElse(false);
  }
}
