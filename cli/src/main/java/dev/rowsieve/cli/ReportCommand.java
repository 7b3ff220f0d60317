package dev.rowsieve.cli;

import dev.rowsieve.cli.report.ImageShape;
import dev.rowsieve.cli.report.Report;
import dev.rowsieve.cli.text.Wording;
import dev.rowsieve.formats.result.StoredFit;
import java.nio.file.Path;

/// `rowsieve report`: the page of a result, made again from its folder alone.
final class ReportCommand implements Command {
  private final Syntax syntax =
      new Syntax(
          "report",
          "DIR [-o FILE] [OPTIONS]",
          "Rebuild the report of a fit.",
          "rowsieve report out",
          "rowsieve report out --image-shape 64x64 -o faces.html");
  private final Option<Path> folder = syntax.path("DIR", "The result folder of a fit.");
  private final Option<Path> output =
      syntax.optional(
          "-o --output FILE", Values.PATH, "Where the page goes.", "report.html in DIR");
  private final Option<ImageShape> shape = imageShape(syntax);
  private final Option<Boolean> force = syntax.flag("--force", "Replace the file that -o names.");

  static Option<ImageShape> imageShape(Syntax syntax) {
    return syntax.optional(
        "--image-shape HxW",
        Values.SHAPE,
        "Show components and the worst rows as pictures of this height and width.");
  }

  @Override
  public Syntax syntax() {
    return syntax;
  }

  @Override
  public void run(Session session) {
    StoredFit fit = StoredFit.open(folder.value());
    ImageShape given = shape.given();
    if (given != null) {
      given.require(fit.model().columnCount());
    }
    String page = Report.page(fit.findings(), given == null ? ImageShape.in(fit.summary()) : given);
    session
        .out()
        .print(
            Wording.entry(
                "Report", fit.savePage(page, output.given(), force.orElse(false)).toString()));
  }
}
