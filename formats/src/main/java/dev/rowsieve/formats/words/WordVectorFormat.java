package dev.rowsieve.formats.words;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.rowsieve.engine.refusal.OptionNames;
import dev.rowsieve.formats.bytes.ByteSource;
import dev.rowsieve.formats.copy.RowCopy;
import dev.rowsieve.formats.format.CsvOptions;
import dev.rowsieve.formats.format.InputFormat;
import dev.rowsieve.formats.format.InputHead;
import dev.rowsieve.formats.format.InputOptions;
import dev.rowsieve.formats.matrix.ColumnRoles;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.matrix.ReadContext;
import dev.rowsieve.formats.matrix.SequentialMatrix;
import dev.rowsieve.formats.matrix.StoredMatrix;
import dev.rowsieve.formats.table.ColumnRequest;
import dev.rowsieve.formats.text.TextChunker;
import dev.rowsieve.formats.text.TextCopier;
import dev.rowsieve.formats.text.TextFeed;
import java.util.List;
import java.util.regex.Pattern;

/// Opens word vectors in the text form of GloVe, word2vec and fastText. The tokens are the ids.
///
/// ```text
/// [rows width]
/// token value value ...
/// ```
public final class WordVectorFormat extends InputFormat {
  private static final String NAME = "words";
  private static final String VECTOR = "vector";

  /// What `--id` may call the tokens. The last is their name if the file is read as CSV.
  private static final List<String> TOKEN_NAMES = List.of("token", "word", "c0");

  /// A count line, or a token and two numbers.
  private static final Pattern START =
      Pattern.compile("\\d++ \\d++ ?\\r?\\n|[^\\s]*+ [-+.\\deE]++ [-+.\\d]");

  public WordVectorFormat() {
    super(NAME, OptionGroup.ID);
  }

  /// Options that name the columns of a table leave the file to be read as one. A live pipe cannot
  /// be sampled, so there the model has to tell.
  @Override
  public Evidence recognise(InputHead head) {
    InputOptions options = head.options();
    ColumnRequest wanted = options.wanted();
    String text = head.text();
    if (!options.csv().equals(CsvOptions.AUTO)
        || !wanted.select().isEmpty()
        || !namesOnlyTokens(wanted.ids())
        || text == null
        || !START.matcher(text).lookingAt()) {
      return Evidence.NONE;
    }
    if (head.source().isLive()) {
      return certainIf(wanted.fitted() != null && wanted.fitted().names().equals(List.of(VECTOR)));
    }
    return certainIf(WordSample.of(head.source(), options).isConvincing());
  }

  private static boolean namesOnlyTokens(List<String> ids) {
    return ids.size() <= 1 && TOKEN_NAMES.containsAll(ids);
  }

  @Override
  public StoredMatrix open(ByteSource source, InputOptions options) {
    List<String> named = options.wanted().ids();
    if (!namesOnlyTokens(named)) {
      throw source.wrongOption(
          OptionNames.spell("the tokens of word vectors are their only id. Leave out `id`."));
    }
    WordSample sample = WordSample.of(source, options);
    if (sample.width() == 0) {
      throw source.refusal(
          OptionNames.spell(
              "the lines are not a token and then numbers, parted by spaces. Leave out `inputFormat`."));
    }
    boolean keepsTokens = !options.transpose() || !named.isEmpty();
    ColumnRoles.Id token =
        new ColumnRoles.Id((named.isEmpty() ? TOKEN_NAMES : named).getFirst(), false);
    ColumnRoles names =
        new ColumnRoles(
            List.of(VECTOR), false, List.of(), keepsTokens ? List.of(token) : List.of(), null);
    TextFeed.RowSyntax syntax = syntax(sample, keepsTokens, options);
    return new SequentialMatrix(
        new Description(NAME, Description.UNKNOWN, sample.width(), NumberType.FLOAT64, names),
        context ->
            new TextFeed(
                source, syntax, context, rows -> checkCount(source, sample, rows, context)));
  }

  @Override
  public RowCopy copy(ByteSource source, InputOptions options) {
    WordSample sample = WordSample.of(source, options);
    String head = new String(source.head(sample.start()), ISO_8859_1);
    return RowCopy.takingEdits(
        true,
        (rows, out, context, passed) -> {
          try (TextCopier copier = new TextCopier(source, null, out, context)) {
            if (sample.hasCountLine()) {
              String counts = head.replaceFirst("\\d+", Long.toString(rows.takenCount()));
              copier.replace(0, head.length(), counts.getBytes(ISO_8859_1));
            }
            copier.finish(
                syntax(sample, false, options),
                rows,
                record -> WordVectorParser.edit(record, sample.width()),
                passed);
          }
        });
  }

  private static TextFeed.RowSyntax syntax(
      WordSample sample, boolean keepsTokens, InputOptions options) {
    return new TextFeed.RowSyntax(
        sample.start(),
        sample.hasCountLine() ? 2 : 1,
        sample.width(),
        sample.width(),
        keepsTokens ? 1 : 0,
        TextChunker.LINE_FEEDS,
        chunks -> new WordVectorParser(chunks, sample.width(), keepsTokens, options.missing()));
  }

  private static void checkCount(
      ByteSource source, WordSample sample, long rowCount, ReadContext context) {
    if (!sample.hasCountLine() || rowCount == sample.promisedRows()) {
      return;
    }
    String finding =
        "the first line promises "
            + sample.promisedRows()
            + " vectors, but "
            + rowCount
            + " follow.";
    if (rowCount < sample.promisedRows()) {
      throw source.refusal(
          finding + " Copy the file again or, if it was cut on purpose, remove that line.");
    }
    context.warnings().accept(source.name() + ": " + finding + " All were read.");
  }
}
