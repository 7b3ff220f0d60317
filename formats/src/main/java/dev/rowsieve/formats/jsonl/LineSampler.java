package dev.rowsieve.formats.jsonl;

import dev.rowsieve.formats.bytes.ByteSource;
import dev.rowsieve.formats.format.InputOptions;
import dev.rowsieve.formats.jsonl.SampledField.Kind;
import dev.rowsieve.formats.table.ColumnRequest;
import dev.rowsieve.formats.text.TextChunk;
import dev.rowsieve.formats.text.TextChunker;
import dev.rowsieve.formats.text.TextSampler;
import java.util.HashSet;
import java.util.Set;

/// Decides how many of the first lines are surveyed.
final class LineSampler {
  private static final int SAMPLE_BYTES = 256 << 10;

  /// A sample is held as it was read, as a chunk, and by a pipe for its rows.
  private static final int SAMPLE_COPIES = 3;

  /// A sample grows until it has enough lines, or until it is large and has at least a few.
  private static final int ENOUGH_LINES = 100;

  private static final int ENOUGH_BYTES = 1 << 20;
  private static final int FEW_LINES = 5;

  /// So far it goes on growing while the fields that are wanted have no value.
  private static final int SEARCHED_BYTES = 16 << 20;

  private LineSampler() {}

  /// A live source is awaited only until it has sent a number.
  static FieldSurvey survey(ByteSource source, InputOptions options) {
    ColumnRequest wanted = options.wanted();
    TextSampler sampler =
        new TextSampler(
            source,
            options.io().opening(),
            wanted.ids().size(),
            SAMPLE_COPIES,
            FEW_LINES + 1,
            (byte) ',');
    FieldSurvey survey = new FieldSurvey(source, options);
    boolean isLive = source.isLive();
    int position = 0;
    int seen = 0;
    for (int size = SAMPLE_BYTES; ; size *= isLive ? 1 : TextSampler.GROWTH) {
      byte[] head =
          isLive ? sampler.glimpse(seen + 1, ByteSource.LONGEST_HEAD) : sampler.head(size);
      boolean ended = isLive ? head.length == seen : head.length < size;
      seen = head.length;
      TextChunk sample = TextChunk.of(head, ended);
      int end = TextChunker.LINE_FEEDS.lastEnd(sample.bytes(), sample.length());
      while (position < end) {
        position = survey.addLine(sample.bytes(), position);
      }
      int lines = survey.recordCount;
      if (seen >= ByteSource.LONGEST_HEAD && lines == 0) {
        throw TextChunker.tooLong(source);
      }
      boolean isEnough =
          isLive
              ? lines >= ENOUGH_LINES || hasNumbers(survey)
              : lines >= (seen < ENOUGH_BYTES ? ENOUGH_LINES : FEW_LINES)
                  && (seen >= SEARCHED_BYTES
                      || 2 * survey.brokenCount > lines
                      || (hasNumbers(survey) && hasSelected(survey, wanted)));
      if (ended || isEnough || seen >= ByteSource.LONGEST_HEAD) {
        return survey;
      }
    }
  }

  private static boolean hasNumbers(FieldSurvey survey) {
    return survey.fields.stream()
        .map(SampledField::kind)
        .anyMatch(kind -> kind == Kind.NUMBER || kind == Kind.VECTOR || kind == Kind.QUOTED_NUMBER);
  }

  private static boolean hasSelected(FieldSurvey survey, ColumnRequest wanted) {
    Set<String> lacking =
        new HashSet<>(
            wanted.select().isEmpty() && wanted.fitted() != null
                ? wanted.fitted().names()
                : wanted.select());
    for (SampledField field : survey.fields) {
      if (field.kind() != null) {
        lacking.remove(field.path);
      }
    }
    return lacking.isEmpty();
  }
}
