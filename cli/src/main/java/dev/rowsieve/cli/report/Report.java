package dev.rowsieve.cli.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.rowsieve.cli.text.ShellLine;
import dev.rowsieve.cli.text.Wording;
import dev.rowsieve.engine.summary.FitSummary;
import dev.rowsieve.formats.result.ReportData;
import dev.rowsieve.formats.summary.ImageShape;
import dev.rowsieve.formats.summary.MatrixSummary;
import dev.rowsieve.formats.summary.ResultSummary;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/// `report.html`: one page with no script and no network use, whose size does not follow the rows.
public final class Report {
  private static final String POLICY =
      "default-src 'none'; img-src data:; style-src 'unsafe-inline'";

  private Report() {}

  /// Rows are drawn as pictures of the `given` shape, or else of the summary's, if it has one.
  ///
  /// @param clean the arguments that clean the input; none if it cannot be written back
  public static String page(ReportData result, @Nullable ImageShape given, List<String> clean) {
    ResultSummary.Invocation call = result.summary().invocation();
    ImageShape shape = given == null && call != null ? call.imageShape().orElse(null) : given;
    ImageShape pictures = shape != null && shape.fits(result.model().columnCount()) ? shape : null;
    MatrixSummary matrix = result.summary().inputOrBlank().matrix();
    ColumnNames names =
        new ColumnNames(matrix.columnsNamed() ? matrix.columnsUsed() : List.of(), pictures);
    String input = matrix.path();
    return "<!doctype html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">"
        + "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">"
        + ("<meta http-equiv=\"Content-Security-Policy\" content=\"" + POLICY + "\">")
        + "<link rel=\"icon\" href=\"data:,\">"
        + ("<title>rowsieve: " + Html.escaped(input) + "</title>")
        + ("<style>" + styleSheet() + "</style></head>\n<body><main>")
        + ("<header><p class=\"quiet\">rowsieve report"
            + (input.isEmpty() ? "" : " on " + Html.name(input))
            + "</p>"
            + Headline.of(result)
            + "</header>\n")
        + Html.section("Wrong cells", CellView.of(result, names))
        + Html.section("Groups among the flagged rows", ReviewView.groups(result))
        + Html.section("How rows were judged", GatePlots.of(result))
        + Html.section("Where the flagged rows are", WhereFlagged.of(result))
        + Html.section(
            result.rowsFlagged() > 0 ? "The worst rows" : "The least typical rows",
            new WorstRows(result, names, pictures).markup())
        + Html.section("What the gate would catch", ReviewView.sensitivity(result))
        + Html.section("The model", new ModelView(result, names, pictures).markup())
        + Html.section("The run", (call == null ? "" : command(call.command())) + run(result.fit()))
        + Html.section("Get the data back clean", nextStep(clean))
        + "</main></body></html>\n";
  }

  private static String styleSheet() {
    try (InputStream in = requireNonNull(Report.class.getResourceAsStream("report.css"))) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String run(FitSummary summary) {
    StringJoiner steps = new StringJoiner(", ");
    for (Map.Entry<String, Double> step : summary.timings().entrySet()) {
      // The fit makes the page before this step's time is known, and a rebuilt page must match.
      if (!step.getKey().equals(ReportData.STEP)) {
        steps.add(step.getKey().replace('_', ' ') + " " + Wording.duration(step.getValue()));
      }
    }
    return Html.paragraph(
            "Method "
                + Wording.value(summary.method())
                + ", "
                + Wording.count(summary.reads().passes(), "read")
                + " of the input, "
                + Wording.count(summary.run().threads(), "thread")
                + ", kernels "
                + summary.reads().kernels()
                + ".")
        + Html.paragraph("Timings: " + steps + ".");
  }

  private static String nextStep(List<String> clean) {
    return clean.isEmpty()
        ? ""
        : Html.paragraph(
                "Run this from where the fit was run. It writes the input again in its own format,"
                    + " with every column and without the flagged rows. Add --rejected PATH to get"
                    + " those too."
                    + (clean.contains("--repair")
                        ? " --repair puts expected values into the cells, and keeps the rows that this mends."
                        : ""))
            + command(clean);
  }

  private static String command(List<String> arguments) {
    return arguments.isEmpty() ? "" : "<pre>" + Html.escaped(ShellLine.of(arguments)) + "</pre>";
  }
}
