package dev.rowsieve.formats.text;

import dev.rowsieve.engine.refusal.OptionNames;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Supplier;

/// What was odd in the lines of a text: how often, and where first.
public final class LineFlaws {
  public enum Flaw {
    WORD("a word in a number column, which counts as a missing value"),
    SHORT("too few cells, so the rest count as missing"),
    LONG("too many cells, so all count as missing"),
    LENGTH("a vector of the wrong length, which is read as a row of missing values"),
    BROKEN("broken JSON, and is read as a row of missing values"),
    SEVERAL("a list of several objects in place of one, and is read as a row of missing values"),
    NEW_KEY("numbers under a key that the first lines lack, which are left out"),
    SUMMARY("a label that sums up the table at its end, and is not a row"),
    NOTE("no numbers and too few cells, and is not a row"),
    BLANK("only empty cells, and is not a row"),
    LATE("a value in a column that starts out empty and is left out, unless `select` names it");

    private final String finding;

    Flaw(String finding) {
      this.finding = finding;
    }
  }

  private static final int MOST_NAMED = 5;

  private record FirstSighting(long line, String detail) {}

  private static final class FlawCount {
    final List<FirstSighting> first = new ArrayList<>();
    long count;
    long lastLine = -1;
  }

  private final Map<Flaw, FlawCount> tallies = new EnumMap<>(Flaw.class);

  /// The detail of a [Flaw#LENGTH].
  public static String lengths(int found, int expected) {
    return found + (found == 1 ? " value" : " values") + ", not " + expected;
  }

  /// A line counts once for each kind.
  public void add(Flaw kind, long line, Supplier<String> detail) {
    FlawCount tally = tallies.computeIfAbsent(kind, _ -> new FlawCount());
    if (tally.lastLine != line && tally.count++ < MOST_NAMED) {
      tally.first.add(new FirstSighting(line, detail.get()));
    }
    tally.lastLine = line;
  }

  /// Adds the flaws of a later chunk, whose line 0 is the line `firstLine` here.
  void addAll(LineFlaws later, long firstLine) {
    later.tallies.forEach(
        (kind, theirs) -> {
          FlawCount tally = tallies.computeIfAbsent(kind, _ -> new FlawCount());
          tally.count += theirs.count;
          for (FirstSighting place : theirs.first) {
            if (tally.first.size() < MOST_NAMED) {
              tally.first.add(new FirstSighting(firstLine + place.line, place.detail));
            }
          }
        });
  }

  /// One sentence for each kind.
  List<String> findings() {
    List<String> findings = new ArrayList<>();
    tallies.forEach(
        (kind, tally) -> {
          StringJoiner places = new StringJoiner(", ");
          tally.first.forEach(
              place ->
                  places.add(
                      "line "
                          + place.line
                          + (place.detail.isEmpty() ? "" : " (" + place.detail + ")")));
          findings.add(
              (tally.count == 1 ? "one line has " : "each of " + tally.count + " lines has ")
                  + OptionNames.spell(kind.finding)
                  + ": "
                  + places
                  + (tally.count > tally.first.size() ? " and more." : "."));
        });
    return findings;
  }
}
