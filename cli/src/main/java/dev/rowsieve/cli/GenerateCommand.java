package dev.rowsieve.cli;

import static dev.rowsieve.engine.option.ValueType.INTEGER;
import static dev.rowsieve.engine.option.ValueType.NUMBER;

import dev.rowsieve.cli.text.Wording;
import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.option.ValueType;
import dev.rowsieve.engine.synthetic.Corruption;
import dev.rowsieve.engine.synthetic.Placement;
import dev.rowsieve.engine.synthetic.Recipe;
import dev.rowsieve.formats.OutputFormat;
import dev.rowsieve.formats.SyntheticFiles;
import dev.rowsieve.formats.command.Argument;
import dev.rowsieve.formats.command.Values;
import dev.rowsieve.formats.format.FileName;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.output.OutputPaths;
import java.nio.file.Path;

/// `rowsieve generate`: a synthetic matrix whose bad rows are known.
final class GenerateCommand extends Command {
  private enum ArrowLayout {
    LIST,
    TABLE
  }

  private static final Recipe DEFAULTS = Recipe.of(1, 1, 1);

  private final Argument<Path> output = OutputFlags.matrixFile(syntax);
  private final Argument<Long> rows = syntax.required("--rows M", ValueType.LONG, "The row count.");
  private final Argument<Integer> columns =
      syntax.required("--columns N", INTEGER, "The column count.");
  private final Argument<Integer> rank =
      syntax.required("-k --rank RANK", INTEGER, "The rank of the clean rows, before noise.");
  private final Argument<Double> alpha =
      syntax.optional("--alpha A", NUMBER, "The share of bad rows.", DEFAULTS.alpha());
  private final Argument<Corruption> kind =
      syntax.optional(
          "--kind KIND",
          ValueType.oneOf(Corruption.values()),
          "What a bad row is: gross (huge noise), direction (a random one, at the same norm), gain (multiplied), block (partly zero), cluster (all at one point), or group (in a second subspace).",
          DEFAULTS.kind());
  private final Argument<Double> outlierScale =
      syntax.optional(
          "--outlier-scale S",
          NUMBER,
          "How many times too large gross and gain rows are.",
          DEFAULTS.outlierScale());
  private final Argument<Placement> placement =
      syntax.optional(
          "--placement PLACE",
          ValueType.oneOf(Placement.values()),
          "Where the bad rows are: scattered, or at the start.",
          DEFAULTS.placement());
  private final Argument<Double> noise =
      syntax.optional("--noise D", NUMBER, "The bound on each entry's noise.", DEFAULTS.noise());
  private final Argument<Long> seed =
      syntax.optional("--seed N", ValueType.LONG, "Fixes every random choice.", DEFAULTS.seed());
  private final Argument<NumberType> type =
      syntax.optional(
          "--dtype TYPE",
          Values.numberType(NumberType.FLOAT32, NumberType.FLOAT64),
          "f32 or f64. The extensions .f32 and .f64 set it too.",
          NumberType.of(DEFAULTS.precision()).shortLabel());
  private final Argument<ArrowLayout> layout =
      syntax.optional(
          "--arrow-layout LAYOUT",
          ValueType.oneOf(ArrowLayout.values()),
          "list for one fixed_size_list column, or table for float columns.",
          ArrowLayout.LIST);
  private final RunFlags run = new RunFlags(syntax, "existing files");
  private final MemoryFlag memory = new MemoryFlag(syntax);

  GenerateCommand() {
    super(
        "generate",
        "-o FILE --rows M --columns N -k RANK [OPTIONS]",
        "Write a low-rank matrix with known bad rows, and its true labels and basis.",
        "rowsieve generate -o data.npy --rows 1000 --columns 500 -k 10 --alpha 0.2",
        "rowsieve generate -o data.arrow --rows 100000 --columns 256 -k 10 --kind block");
  }

  @Override
  void run(Session session) {
    OutputFormat format = format();
    Recipe recipe = recipe();
    SyntheticFiles files = SyntheticFiles.beside(output.value());
    long badRows;
    try (ProgressDisplay progress = run.progress(session)) {
      badRows =
          files.write(recipe, format, run.force(), memory.apply(run.resources(session, progress)));
    }
    run.print(session, text(recipe, files, badRows));
  }

  private OutputFormat format() {
    OutputFormat format = OutputFormat.of(output.value());
    if (format != OutputFormat.ARROW_LIST && layout.given() != null) {
      throw wrongCall(
          "--arrow-layout is for Arrow files. Leave it out, or end the name in .arrow.");
    }
    return layout.given() == ArrowLayout.TABLE ? OutputFormat.ARROW_TABLE : format;
  }

  private Recipe recipe() {
    return Recipe.of(rows.value(), columns.value(), rank.value())
        .withAlpha(alpha.orElse(DEFAULTS.alpha()))
        .withOutlierScale(outlierScale.orElse(DEFAULTS.outlierScale()))
        .withNoise(noise.orElse(DEFAULTS.noise()))
        .withKind(kind.orElse(DEFAULTS.kind()))
        .withPlacement(placement.orElse(DEFAULTS.placement()))
        .withSeed(seed.orElse(DEFAULTS.seed()))
        .withPrecision(precision());
  }

  private Precision precision() {
    NumberType named = FileName.of(output.value()).numberType();
    if (named == null) {
      return type.orElse(NumberType.of(DEFAULTS.precision())).precision();
    }
    if (named != NumberType.of(named.precision())) {
      throw wrongCall("only f32 and f64 are generated. Change the extension.");
    }
    if (type.orElse(named) != named) {
      throw wrongCall("the extension contradicts --dtype. Change one of them.");
    }
    return named.precision();
  }

  private RowsieveException wrongCall(String finding) {
    return OutputPaths.refusal(output.value(), finding);
  }

  private static String text(Recipe recipe, SyntheticFiles files, long badRows) {
    String shape =
        Wording.count(recipe.rowCount(), "row")
            + " x "
            + Wording.count(recipe.columnCount(), "column")
            + ", "
            + Wording.value(recipe.precision());
    String bad = Wording.count(badRows, "bad row") + " of kind " + Wording.value(recipe.kind());
    return Wording.entry("Matrix", files.matrix() + " (" + shape + ")")
        + Wording.entry("True labels", files.labels() + " (" + bad + ")")
        + Wording.entry("True basis", files.basis() + " (rank " + recipe.rank() + ")");
  }
}
