package dev.rowsieve.formats.csv;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Supplier;

/// What was odd in the lines of a table: how often, and where first.
final class Flaws {
  enum Kind {
    WORD("a word in a number column, which counts as a missing value"),
    SHORT("too few cells, so the rest count as missing"),
    LONG("too many cells, so all count as missing"),
    NOTE("no numbers and too few cells, and is not a row"),
    BLANK("only empty cells, and is not a row"),
    LATE("a value in a column that starts out empty and is left out, unless you --select it");

    private final String finding;

    Kind(String finding) {
      this.finding = finding;
    }
  }

  private static final int MOST_NAMED = 5;

  private record Place(long line, String detail) {}

  private static final class Tally {
    final List<Place> first = new ArrayList<>();
    long count;
    long lastLine = -1;
  }

  private final Map<Kind, Tally> tallies = new EnumMap<>(Kind.class);

  /// A line counts once for each kind.
  void add(Kind kind, long line, Supplier<String> detail) {
    Tally tally = tallies.computeIfAbsent(kind, _ -> new Tally());
    if (tally.lastLine != line && tally.count++ < MOST_NAMED) {
      tally.first.add(new Place(line, detail.get()));
    }
    tally.lastLine = line;
  }

  /// Adds those of a later chunk, whose line 0 is the line `firstLine` here.
  void addAll(Flaws later, long firstLine) {
    later.tallies.forEach(
        (kind, theirs) -> {
          Tally tally = tallies.computeIfAbsent(kind, _ -> new Tally());
          tally.count += theirs.count;
          for (Place place : theirs.first) {
            if (tally.first.size() < MOST_NAMED) {
              tally.first.add(new Place(firstLine + place.line, place.detail));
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
                  + kind.finding
                  + ": "
                  + places
                  + (tally.count > tally.first.size() ? " and more." : "."));
        });
    return findings;
  }
}
