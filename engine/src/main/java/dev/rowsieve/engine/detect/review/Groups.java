package dev.rowsieve.engine.detect.review;

import dev.rowsieve.engine.Reason;
import dev.rowsieve.engine.RowJudge;
import dev.rowsieve.engine.Verdicts;
import dev.rowsieve.engine.detect.FlagCounts;
import dev.rowsieve.engine.detect.meter.GoodRowModel;
import dev.rowsieve.engine.exec.Site;
import dev.rowsieve.engine.exec.Workers;
import dev.rowsieve.engine.linalg.Vectors;
import dev.rowsieve.engine.model.RowExplainer;
import dev.rowsieve.engine.model.ScoringModel;
import dev.rowsieve.engine.rows.Standardizer;
import dev.rowsieve.engine.summary.FlaggedGroup;
import dev.rowsieve.engine.summary.FlaggedGroup.ColumnShift;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/// Finds and describes coherent groups, in a sample of the flagged rows.
final class Groups {
  /// Values of flagged rows that are fetched, unless that makes fewer than `LEAST_FETCHED` rows.
  private static final int VALUES = 1 << 17;

  private static final int LEAST_FETCHED = 16;

  // A group has at least so many rows and this share, of those fetched and of the usable ones.
  private static final int LEAST_MEMBERS = 5;
  private static final double LEAST_FETCHED_SHARE = 0.05;
  private static final int LEAST_ROWS = 10;
  private static final double LEAST_SHARE = 0.002;

  private static final int MOST_GROUPS = 5;
  private static final int MOST_COLUMNS = 3;
  private static final int EXAMPLES = 25;

  /// A group lies together if it is this share of the rows between its first and its last.
  private static final double TOGETHER = 0.8;

  private final ScoringModel scoring;
  private final Standardizer standardizer;
  private final FlagCounts counts;
  private final long flaggedCount;
  private final long usableCount;
  private final double[][] retained;
  private final double[] usual;

  /// Flagged rows with their ascending numbers.
  @SuppressWarnings("ArrayRecordComponent")
  private record Fetched(long[] numbers, double[][] rows, Verdicts verdicts) {}

  /// `retained` is a sample of the retained rows, and `usual` their mean.
  Groups(ScoringModel scoring, FlagCounts counts, double[][] retained, double[] usual) {
    this.scoring = scoring;
    this.counts = counts;
    this.retained = retained;
    this.usual = usual;
    GoodRowModel goodRows = scoring.setup().goodRows();
    standardizer =
        goodRows != null
            ? goodRows.standardizer()
            : new Standardizer(usual, scoring.setup().standardizer().divisor(), 1);
    flaggedCount = counts.flagged() - counts.unusable();
    usableCount = flaggedCount + counts.retained();
  }

  /// The largest first.
  List<FlaggedGroup> find(Workers workers, Site site, RowJudge judge) throws IOException {
    double leastRows = Math.max(LEAST_ROWS, LEAST_SHARE * (double) usableCount);
    if ((double) flaggedCount < leastRows) {
      return List.of();
    }
    long[] numbers = counts.someFlaggedRows(Math.max(LEAST_FETCHED, VALUES / usual.length));
    double[][] rows = site.fetch(workers, numbers);
    List<int[]> large = new ArrayList<>();
    for (int[] members : Resemblance.clusters(rows, retained, standardizer, scoring.precision())) {
      if (members.length >= Math.max(LEAST_MEMBERS, LEAST_FETCHED_SHARE * rows.length)
          && (double) flaggedCount * members.length / rows.length >= leastRows) {
        int place = 0;
        while (place < large.size() && large.get(place).length >= members.length) {
          place++;
        }
        large.add(place, members);
      }
    }
    if (large.isEmpty()) {
      return List.of();
    }
    Fetched fetched = new Fetched(numbers, rows, judge.judge(rows));
    List<FlaggedGroup> groups = new ArrayList<>();
    for (int[] members : large.subList(0, Math.min(MOST_GROUPS, large.size()))) {
      groups.add(describe(fetched, members));
    }
    return List.copyOf(groups);
  }

  private FlaggedGroup describe(Fetched fetched, int[] members) {
    long size = Math.round((double) flaggedCount * members.length / fetched.rows.length);
    double[][] some = new double[Math.min(EXAMPLES, members.length)][];
    List<Long> examples = new ArrayList<>();
    for (int i = 0; i < some.length; i++) {
      int member = members[i * (members.length - 1) / (some.length - 1)];
      some[i] = fetched.rows[member];
      examples.add(fetched.numbers[member]);
    }
    boolean identical = true;
    for (int member : members) {
      identical &= Arrays.equals(fetched.rows[member], some[0]);
    }
    return new FlaggedGroup(
        size,
        fetched.rows.length < flaggedCount,
        examples.getFirst(),
        examples.getLast(),
        (double) size >= TOGETHER * (double) (examples.getLast() - examples.getFirst() + 1),
        List.copyOf(examples),
        commonestReason(fetched.verdicts, members),
        identical,
        distinctColumns(some),
        keptByDrop(fetched.verdicts.scores(), members));
  }

  /// Of reasons that are equally common, the one that says most. A row that is merely large also
  /// has the reason of the norm, which does not count here.
  private Reason commonestReason(Verdicts verdicts, int[] members) {
    double tooLarge = scoring.gate().norm().limit().upper();
    Reason commonest = Reason.DROPPED;
    int most = 0;
    for (Reason reason :
        List.of(Reason.PATTERN, Reason.LOW_NORM, Reason.NORM, Reason.RESIDUAL, Reason.LEVERAGE)) {
      int count = 0;
      for (int member : members) {
        boolean has = (verdicts.flags()[member] & reason.bit()) != 0;
        count += has && (reason != Reason.NORM || verdicts.norms()[member] > tooLarge) ? 1 : 0;
      }
      if (count > most) {
        commonest = reason;
        most = count;
      }
    }
    return commonest;
  }

  /// The few columns that hold most of a typical member's distance from the centre, if any do.
  private List<ColumnShift> distinctColumns(double[][] members) {
    double[] median = new double[usual.length];
    double[] values = new double[members.length];
    for (int column = 0; column < median.length; column++) {
      for (int i = 0; i < values.length; i++) {
        values[i] = members[i][column];
      }
      Arrays.sort(values);
      median[column] = values[values.length / 2];
    }
    for (int i = 0; i < values.length; i++) {
      values[i] = Vectors.norm(standardizer.apply(members[i]));
    }
    Arrays.sort(values);
    double distance = values[values.length / 2];

    double[] shift = standardizer.apply(median);
    double largest = Math.abs(Vectors.largest(shift));
    List<ColumnShift> columns = new ArrayList<>();
    double share = 0;
    for (int column : RowExplainer.strongest(shift, MOST_COLUMNS).columns()) {
      if (Math.abs(shift[column]) >= largest / 3) {
        columns.add(new ColumnShift(column, median[column], usual[column]));
        share += Math.pow(shift[column] / distance, 2);
      }
    }
    return share > 0.5 ? List.copyOf(columns) : List.of();
  }

  /// The share of the usable rows that score above the whole group, rounded down to two digits.
  private double keptByDrop(double[] scores, int[] members) {
    double highest = 0;
    for (int member : members) {
      highest = Math.max(highest, scores[member]);
    }
    double above = 0;
    for (double score : scores) {
      above += score > highest ? 1 : 0;
    }
    // A sample may show too many, by two of its standard errors.
    above -= scores.length < flaggedCount ? 2 * Math.sqrt(above) : 0;
    double share = above / scores.length * (double) flaggedCount / (double) usableCount;
    if (share <= 0) {
      return 0;
    }
    double power = Math.pow(10, 1 - Math.floor(Math.log10(share)));
    return Math.floor(share * power) / power;
  }
}
