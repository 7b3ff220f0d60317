package dev.rowsieve.formats.jsonl;

import dev.rowsieve.engine.refusal.OptionNames;
import dev.rowsieve.formats.bytes.ByteSource;
import dev.rowsieve.formats.copy.RowCopy;
import dev.rowsieve.formats.format.FileName;
import dev.rowsieve.formats.format.InputFormat;
import dev.rowsieve.formats.format.InputHead;
import dev.rowsieve.formats.format.InputOptions;
import dev.rowsieve.formats.matrix.ColumnRoles;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.matrix.SequentialMatrix;
import dev.rowsieve.formats.matrix.StoredMatrix;
import dev.rowsieve.formats.table.ChosenColumns;
import dev.rowsieve.formats.table.ColumnChooser;
import dev.rowsieve.formats.table.ModelColumns;
import dev.rowsieve.formats.table.TableColumn;
import dev.rowsieve.formats.text.Encodings;
import dev.rowsieve.formats.text.TextChunker;
import dev.rowsieve.formats.text.TextCopier;
import dev.rowsieve.formats.text.TextFeed;
import java.nio.charset.Charset;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// Opens JSON Lines as a table. Each line is an object, and its keys are the columns.
///
/// ```text
/// {"id": "a", "source": {"page": 3}, "embedding": [0.5, -1.25]}
/// ```
public final class JsonLinesFormat extends InputFormat {
  private static final String NAME = "jsonl";
  private static final List<String> EXTENSIONS = List.of(NAME, "ndjson");

  /// An object, perhaps after the end of one whose start was cut off.
  private static final String START = "([^\\n]*\\}\\r?\\n)?\\s*+\\{\\s*+(\"|\\}\\s*+\\{|$)";

  private static final String FROM_DOCUMENT =
      " JSON Lines has one object in each line. Convert a JSON document with: pandas.read_json('x.json').to_json('x.jsonl', orient='records', lines=True, double_precision=15).";

  public JsonLinesFormat() {
    super(NAME, OptionGroup.SELECT, OptionGroup.ID);
  }

  /// Lines of bare lists are also CSV, so only the name makes them JSON Lines.
  @Override
  public Evidence recognise(InputHead head) {
    String text = head.text();
    return certainIf(
        text != null
            && (isNamed(head.source())
                || (text.indexOf('{') >= 0 && Pattern.compile(START).matcher(text).lookingAt())));
  }

  private static boolean isNamed(ByteSource source) {
    return EXTENSIONS.contains(FileName.uncompressed(source).extension());
  }

  /// With no header, a shard that has no rows has no bytes. Spark and `clean` write such shards.
  public static boolean mayBeEmpty(ByteSource source) {
    return isNamed(source) || FileName.uncompressed(source).extension().equals("json");
  }

  @Override
  public StoredMatrix open(ByteSource encoded, InputOptions options) {
    ByteSource source = Encodings.decoded(encoded, Encodings.detect(encoded));
    LineParser.Plan plan = plan(source, options);
    if (plan == null) {
      return SequentialMatrix.empty(NAME);
    }
    // Whole numbers in the first lines promise nothing of the others.
    Description chosen = plan.choice().description();
    ColumnRoles names = chosen.names();
    ColumnRoles untyped =
        new ColumnRoles(names.used(), names.eachColumn(), names.leftOut(), names.ids(), null);
    return new SequentialMatrix(
        chosen.withType(NumberType.FLOAT64).named(NAME, untyped),
        context -> {
          plan.choice().warnings().forEach(context.warnings());
          return new TextFeed(source, syntax(plan), context, _ -> {});
        });
  }

  @Override
  public RowCopy copy(ByteSource encoded, InputOptions options) {
    Charset charset = Encodings.detect(encoded);
    LineParser.Plan plan = plan(Encodings.decoded(encoded, charset), options);
    return RowCopy.takingEdits(
        true,
        (rows, out, context, passed) -> {
          try (TextCopier copier = new TextCopier(encoded, charset, out, context)) {
            if (plan == null) {
              RowCopy.requireRowCount(encoded, rows, 0);
              copier.finish();
            } else {
              copier.finish(syntax(plan), rows, record -> LineEditor.edit(plan, record), passed);
            }
          }
        });
  }

  private static TextFeed.RowSyntax syntax(LineParser.Plan plan) {
    int width = plan.choice().description().columnCount();
    return new TextFeed.RowSyntax(
        0,
        1,
        width,
        width,
        plan.choice().ids().size(),
        TextChunker.LINE_FEEDS,
        chunks -> new LineParser(chunks, plan));
  }

  /// Null if the text has no rows.
  private static LineParser.@Nullable Plan plan(ByteSource source, InputOptions options) {
    FieldSurvey survey = LineSampler.survey(source, options);
    if (survey.recordCount == 0) {
      return null;
    }
    requireLines(source, survey, options);
    ModelColumns fitted = options.wanted().fitted();
    List<String> modelNames = fitted == null ? List.of() : fitted.names();
    // Writers leave out keys that are null, and a live source cannot be searched for them.
    if (source.isLive() && modelNames.stream().anyMatch(survey.root.children::containsKey)) {
      modelNames.stream().filter(name -> !name.contains(".")).forEach(survey::topField);
    }
    boolean wantsVector = fitted != null && modelNames.size() == 1 && fitted.columnCount() > 1;
    List<SampledField> fields = survey.fields;
    List<TableColumn> columns =
        fields.stream()
            .map(field -> field.column(wantsVector && modelNames.contains(field.path)))
            .toList();
    ChosenColumns choice =
        new ColumnChooser(source, columns, place -> fields.get(place).lengths)
            .peeking(place -> fields.get(place).firstText)
            .choose(NAME, options.wanted());
    return new LineParser.Plan(
        FieldRoute.of(survey, choice),
        choice,
        fields.get(choice.values().getFirst()).shape(),
        !choice.isList() && options.wanted().select().isEmpty() && fitted == null,
        options.missing());
  }

  /// Refuses a JSON document, whether it is spread over lines or holds a whole matrix in one.
  private static void requireLines(ByteSource source, FieldSurvey survey, InputOptions options) {
    boolean isMostlyBroken =
        source.isLive()
            ? survey.brokenCount == survey.recordCount
            : 2 * survey.brokenCount > survey.recordCount;
    if (isMostlyBroken) {
      throw source.refusal(
          "most of the first lines are not JSON objects, starting with "
              + survey.firstFault
              + "."
              + FROM_DOCUMENT);
    }
    if (survey.recordCount == 1
        && options.format() == null
        && options.wanted().fitted() == null
        && !isNamed(source)
        && survey.fields.stream()
            .anyMatch(
                field ->
                    !field.shape().isEmpty()
                        || field.count(SampledField.Kind.SEVERAL_OBJECTS) > 0)) {
      throw source.refusal(
          "this is a JSON document in one line."
              + FROM_DOCUMENT
              + OptionNames.spell(" If it is one row, pass `inputFormat jsonl`."));
    }
  }
}
