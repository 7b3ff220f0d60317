package dev.rowsieve.cli.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.rowsieve.cli.text.Wording;
import dev.rowsieve.formats.result.ReportData;
import dev.rowsieve.formats.result.Tree;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/// `report.html`: one page with no script and no network use, whose size does not follow the rows.
public final class Report {
  private static final int MOST_ARGUMENTS = 60;
  private static final String POLICY =
      "default-src 'none'; img-src data:; style-src 'unsafe-inline'";

  private Report() {}

  /// `shape` is null unless the rows are pictures.
  public static String page(ReportData fit, @Nullable ImageShape shape) {
    Tree summary = fit.summary();
    ImageShape pictures = shape != null && shape.fits(fit.model().columnCount()) ? shape : null;
    ColumnNames names = ColumnNames.in(summary, pictures);
    String input = summary.get("input").get("path").text();
    return "<!doctype html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">"
        + "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">"
        + ("<meta http-equiv=\"Content-Security-Policy\" content=\"" + POLICY + "\">")
        + "<link rel=\"icon\" href=\"data:,\">"
        + ("<title>rowsieve: " + Html.escaped(input) + "</title>")
        + ("<style>" + styleSheet() + "</style></head>\n<body><main>")
        + ("<header><p class=\"quiet\">rowsieve report"
            + (input.isEmpty() ? "" : " on " + Html.name(input))
            + "</p>"
            + Headline.of(fit)
            + "</header>\n")
        + Html.section("How rows were judged", GatePlots.of(fit))
        + Html.section("Where the flagged rows are", WhereFlagged.of(fit))
        + Html.section("The model", new ModelView(fit, names, pictures).markup())
        + Html.section(
            summary.get("rows_flagged").count() > 0 ? "The worst rows" : "The least typical rows",
            new WorstRows(fit, names, pictures).markup())
        + Html.section("The run", run(summary))
        + "</main></body></html>\n";
  }

  private static String styleSheet() {
    try (InputStream in = requireNonNull(Report.class.getResourceAsStream("report.css"))) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String run(Tree summary) {
    StringJoiner steps = new StringJoiner(", ");
    for (String step : summary.get("timings").keys()) {
      // The first page is made before its own time is known.
      if (!step.equals("report")) {
        steps.add(
            step.replace('_', ' ')
                + " "
                + Wording.duration(summary.get("timings").get(step).number()));
      }
    }
    return command(summary.get("command").texts())
        + Html.paragraph(
            "Method "
                + summary.get("method").text()
                + ", "
                + Wording.count(summary.get("passes").count(), "read")
                + " of the input, "
                + Wording.count(summary.get("run").get("threads").count(), "thread")
                + ", kernels "
                + summary.get("kernels").text()
                + ".")
        + Html.paragraph("Timings: " + steps + ".");
  }

  /// As it could be typed into a shell.
  private static String command(List<String> arguments) {
    StringJoiner line = new StringJoiner(" ", "rowsieve ", "");
    for (int i = 0; i < arguments.size(); i++) {
      String argument = arguments.get(i);
      // The options come last, after what may be thousands of shards.
      if (i < MOST_ARGUMENTS / 2 || i >= arguments.size() - MOST_ARGUMENTS / 2) {
        line.add(
            argument.matches("[\\w./,:=@%+-]+")
                ? argument
                : "'" + argument.replace("'", "'\\''") + "'");
      } else if (i == MOST_ARGUMENTS / 2) {
        line.add("…");
      }
    }
    return arguments.isEmpty() ? "" : "<pre>" + Html.escaped(line.toString()) + "</pre>";
  }
}
