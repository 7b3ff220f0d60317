package dev.rowsieve.formats.sparse;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.rowsieve.formats.bytes.ByteSource;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// What the first lines of a LIBSVM file say of all its lines.
///
/// @param firstIndex the base that a comment states, as scikit-learn's does, or null
/// @param hasWeights whether a pair at the very start of a line is `label:weight`
/// @param mayHaveWeights whether such pairs are read as entries, though they look like labels
record LibsvmSample(@Nullable Integer firstIndex, boolean hasWeights, boolean mayHaveWeights) {
  private static final int SAMPLE_BYTES = 1 << 20;
  private static final int MOST_LINES = 2000;

  /// The order of a line's entries is judged by this many.
  private static final int WORDS_COMPARED = 8;

  private static final Pattern BASE =
      Pattern.compile("(?i)#.*ind(?:ices|ex).*\\b(zero|0|one|1)[- ]based.*");
  private static final Pattern ENTRY = Pattern.compile("(\\d{1,18}):.*");

  static LibsvmSample of(ByteSource source) {
    byte[] head = source.glimpse(1, SAMPLE_BYTES);
    Integer firstIndex = null;
    Set<String> labels = new HashSet<>();
    List<String[]> paired = new ArrayList<>();
    for (String line : new String(head, ISO_8859_1).lines().limit(MOST_LINES).toList()) {
      Matcher base = BASE.matcher(line);
      if (base.matches()) {
        firstIndex = base.group(1).matches("(?i)zero|0") ? 0 : 1;
      }
      String[] words = line.split("#", 2)[0].split("[ \\t]+", WORDS_COMPARED);
      if (words[0].contains(":") && !words[0].startsWith("qid:")) {
        paired.add(words);
      } else if (!words[0].isEmpty()) {
        labels.add(words[0]);
      }
    }
    Set<String> heads = new HashSet<>();
    paired.forEach(words -> heads.add(words[0].substring(0, words[0].indexOf(':'))));
    // Entries rise, so a first pair that breaks the order of an otherwise sorted file is a label.
    // So is one whose key other lines have as their only label.
    boolean hasWeights =
        paired.stream().anyMatch(LibsvmSample::startsWithLabel)
            || (paired.stream().allMatch(words -> rises(words, 1))
                && !paired.stream().allMatch(words -> rises(words, 0)))
            || (!heads.isEmpty()
                && labels.containsAll(heads)
                && labels.stream().noneMatch(label -> label.contains(",")));
    return new LibsvmSample(
        firstIndex, hasWeights, !hasWeights && heads.size() == 2 && paired.size() > 2);
  }

  /// Whether the first pair cannot be an entry: its key is no index, or a query follows it.
  private static boolean startsWithLabel(String[] words) {
    return index(words[0]) < 0 || (words.length > 1 && words[1].startsWith("qid:"));
  }

  private static boolean rises(String[] words, int from) {
    for (int i = from + 1; i < words.length; i++) {
      if (index(words[i]) >= 0 && index(words[i]) <= index(words[i - 1])) {
        return false;
      }
    }
    return true;
  }

  /// Returns -1 unless the word is of the form index:value.
  private static long index(String word) {
    Matcher entry = ENTRY.matcher(word);
    return entry.matches() ? Long.parseLong(entry.group(1)) : -1;
  }
}
