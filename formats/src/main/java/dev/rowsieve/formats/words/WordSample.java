package dev.rowsieve.formats.words;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;

import dev.rowsieve.formats.bytes.ByteSource;
import dev.rowsieve.formats.format.InputOptions;
import dev.rowsieve.formats.text.FormattedNumbers;
import dev.rowsieve.formats.text.TextSampler;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/// The first lines of a text that may hold word vectors.
///
/// @param start the position of the first vector's line
/// @param promisedRows as the count line says, or -1 if there is none
/// @param width the values of a vector, or 0 if the lines have none
/// @param lines the words of each sampled line after the count line
record WordSample(int start, long promisedRows, int width, List<List<String>> lines) {
  private static final int SAMPLE_BYTES = 256 << 10;
  private static final int MOST_LINES = 100;

  /// With so many lines, half of a sample is whole lines.
  private static final int FEW_LINES = 3;

  /// Each word of a sample becomes a string.
  private static final int SAMPLE_COPIES = 8;

  private static final String BYTE_ORDER_MARK = "\357\273\277";
  private static final Pattern COUNT_LINE = Pattern.compile("(\\d{1,18}) (\\d{1,7}) ?\\r?\\n");

  /// The share of lines that must look like word vectors. The others are faults.
  private static final double AGREEMENT = 0.75;

  /// This many numbers are unlikely to be in order by chance.
  private static final int LONG_RUN = 12;

  static WordSample of(ByteSource source, InputOptions options) {
    String text =
        head(
            source,
            new TextSampler(
                source, options.io().opening(), 1, SAMPLE_COPIES, FEW_LINES, (byte) ' '));
    int start = text.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK.length() : 0;
    Matcher counts = COUNT_LINE.matcher(text).region(start, text.length());
    boolean hasCounts = counts.lookingAt();
    start = hasCounts ? counts.end() : start;
    List<List<String>> lines =
        Arrays.stream(text.substring(start).split("\n", MOST_LINES + 1))
            .limit(MOST_LINES)
            .filter(line -> !line.isBlank())
            .map(line -> List.of(line.stripTrailing().split(" ", -1)))
            .toList();
    if (hasCounts) {
      return new WordSample(
          start, Long.parseLong(counts.group(1)), Integer.parseInt(counts.group(2)), lines);
    }
    int commonest =
        lines.stream().collect(groupingBy(List::size, TreeMap::new, counting())).entrySet().stream()
            .max(Map.Entry.comparingByValue())
            .map(Map.Entry::getKey)
            .orElse(1);
    return new WordSample(start, -1, commonest - 1, lines);
  }

  /// Returns whole lines, as Latin-1. A live source is awaited for only one.
  private static String head(ByteSource source, TextSampler sampler) {
    int most = source.isLive() ? ByteSource.LONGEST_HEAD : SAMPLE_BYTES;
    for (int least = 1; ; ) {
      String text = new String(sampler.glimpse(least, most), ISO_8859_1);
      int end = text.lastIndexOf('\n') + 1;
      if (text.length() < (source.isLive() ? least : most)) {
        return text;
      }
      if (end > (source.isLive() ? 0 : most / 2) || text.length() >= ByteSource.LONGEST_HEAD) {
        return text.substring(0, end);
      }
      least = text.length() + 1;
      most = Math.min(TextSampler.GROWTH * most, ByteSource.LONGEST_HEAD);
    }
  }

  boolean hasCountLine() {
    return promisedRows >= 0;
  }

  /// Whether these are word vectors, and not a table with a label or a time in its first column.
  /// With no count line, the tokens must differ and the first line must not be a header of numbers.
  /// The values must also have both signs, unless a token would be misread as a cell.
  boolean isConvincing() {
    List<List<String>> vectors = lines.stream().filter(this::isVector).toList();
    long spaced = lines.stream().filter(this::hasSpacedToken).count();
    if (width < 2
        || vectors.isEmpty()
        || (double) (vectors.size() + spaced) < AGREEMENT * lines.size()) {
      return false;
    }
    if (hasCountLine()) {
      return true;
    }
    List<String> tokens = vectors.stream().map(List::getFirst).distinct().toList();
    return isVector(lines.getFirst())
        && !couldBeHeader(lines.getFirst())
        && tokens.size() >= AGREEMENT * vectors.size()
        && 2 * tokens.stream().filter(token -> token.matches("[-+.]?\\d.*")).count() < tokens.size()
        && (vectors.stream().anyMatch(WordSample::hasNegative)
            || tokens.stream().anyMatch(token -> token.startsWith("\"")));
  }

  private boolean isVector(List<String> words) {
    return words.size() == width + 1
        && words.stream()
            .skip(1)
            .allMatch(
                word -> FormattedNumbers.number(word, '.').isPresent() && !word.contains(","));
  }

  private boolean hasSpacedToken(List<String> words) {
    int last = words.size() - width - 1;
    return last > 0
        && FormattedNumbers.number(words.get(last), '.').isEmpty()
        && isVector(words.subList(last, words.size()));
  }

  private static boolean hasNegative(List<String> words) {
    return words.stream().skip(1).anyMatch(word -> word.startsWith("-"));
  }

  /// As years and wavelengths do, its numbers rise or fall, either evenly or for long.
  private static boolean couldBeHeader(List<String> words) {
    double[] values =
        words.stream()
            .skip(1)
            .mapToDouble(word -> FormattedNumbers.number(word, '.').orElseThrow())
            .toArray();
    double step = values[1] - values[0];
    boolean isOrdered = true;
    boolean isEven = values.length > 2 || step == 1;
    for (int i = 1; i < values.length; i++) {
      double next = values[i] - values[i - 1];
      isOrdered &= next * step > 0;
      isEven &= Math.abs(next - step) <= 1e-6 * Math.abs(step);
    }
    return isOrdered && (isEven || values.length >= LONG_RUN);
  }
}
