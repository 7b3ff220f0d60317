package dev.rowsieve.cli.report;

import dev.rowsieve.cli.text.Wording;
import dev.rowsieve.formats.result.Explainer;
import dev.rowsieve.formats.result.ReportData;
import dev.rowsieve.formats.result.Tree;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/// Where in the input the flagged rows are.
final class WhereFlagged {
  private static final int MOST_SHARDS = 12;
  private static final int MOST_STRETCHES = 6;

  private WhereFlagged() {}

  static String of(ReportData fit) {
    return fit.summary().get("rows_flagged").count() == 0
        ? ""
        : Html.grid(
            alongInput(fit),
            fit.summary().get("input").get("shards").at(1).exists()
                ? byShard(fit)
                : worstStretches(fit));
  }

  private static String alongInput(ReportData fit) {
    long rowCount = fit.summary().get("rows").count();
    long length = Math.max(1, fit.overview().get("stretches").get("rows").count());
    List<Tree> flagged = fit.overview().get("stretches").get("flagged").items();
    double[] percents = new double[flagged.size()];
    double highest = 0;
    for (int i = 0; i < percents.length; i++) {
      percents[i] =
          100 * flagged.get(i).number() / (double) Math.min(length, rowCount - i * length);
      highest = Math.max(highest, percents[i]);
    }
    Plot plot =
        new Plot(
            Axis.linear("Row", 0, (double) rowCount, 1),
            Axis.linear("Flagged, %", 0, Math.min(100, 1.1 * highest), 0));
    for (int i = 0; i < percents.length; i++) {
      if (percents[i] > 0) {
        plot.box((double) (i * length), (double) ((i + 1) * length), 0, percents[i], Plot.FLAGGED);
      }
    }
    return plot.figure(
        "Along the input",
        "Each bar covers "
            + Wording.count(length, "row")
            + ". A run of tall bars points to one bad period or source.");
  }

  private static String worstStretches(ReportData fit) {
    long length = fit.overview().get("stretches").get("rows").count();
    List<Tree> flagged = fit.overview().get("stretches").get("flagged").items();
    List<List<String>> rows = new ArrayList<>();
    for (int i :
        Explainer.strongest(flagged.stream().mapToDouble(Tree::number).toArray(), MOST_STRETCHES)
            .columns()) {
      long count = Math.min(length, fit.summary().get("rows").count() - i * length);
      rows.add(
          List.of(
              Wording.count(i * length) + " to " + Wording.count(i * length + count - 1),
              Wording.count(flagged.get(i).count()),
              share(flagged.get(i).number() / (double) count)));
    }
    return card(
        "The stretches with the most flagged rows",
        Html.table(List.of("Rows", "Flagged", "Share"), rows));
  }

  private static String share(double share) {
    return Html.bar(share, Plot.FLAGGED) + Wording.percent(Math.rint(1000 * share) / 1000);
  }

  private static String card(String title, String table) {
    return "<figure class=\"wide\"><h3>" + title + "</h3>" + table + "</figure>";
  }

  private static String byShard(ReportData fit) {
    List<Tree> all = fit.summary().get("input").get("shards").items();

    IntToDoubleFunction shareOf =
        i ->
            fit.summary().get("flagged_by_shard").at(i).number()
                / Math.max(1, all.get(i).get("rows").number());
    List<List<String>> rows = new ArrayList<>();
    for (int i :
        IntStream.range(0, all.size())
            .boxed()
            .sorted(Comparator.comparingDouble(place -> -shareOf.applyAsDouble(place)))
            .limit(MOST_SHARDS)
            .sorted()
            .toList()) {
      Tree shard = all.get(i);
      String path = shard.get("path").text();
      double share = shareOf.applyAsDouble(i);
      rows.add(
          List.of(
              Html.name(path.substring(Math.max(0, path.length() - 50))),
              Wording.count(shard.get("rows").count()),
              share(share)));
    }
    int count = all.size();
    String title =
        rows.size() < count
            ? "The " + rows.size() + " worst of " + Wording.count(count, "shard")
            : "By shard";
    return card(title, Html.table(List.of("File", "Rows", "Flagged"), rows));
  }
}
