package dev.rowsieve.cli;

import dev.rowsieve.cli.report.Report;
import dev.rowsieve.cli.text.Wording;
import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.option.ValueType;
import dev.rowsieve.formats.command.Argument;
import dev.rowsieve.formats.command.Syntax;
import dev.rowsieve.formats.command.Values;
import dev.rowsieve.formats.run.ReportRun;
import dev.rowsieve.formats.summary.ImageShape;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/// `rowsieve report`: the page of a result, made again from its folder alone.
final class ReportCommand extends Command {
  private final Argument<Path> folder = syntax.path("DIR", "The result folder of a fit.");
  private final Argument<Path> output =
      syntax.optional(
          "-o --output FILE", Values.PATH, "Where the page goes.", "report.html in DIR");
  private final Argument<ImageShape> shape = imageShape(syntax);
  private final Argument<Boolean> force = syntax.flag("--force", "Replace the file that -o names.");
  private final MemoryFlag memory = new MemoryFlag(syntax);

  static Argument<ImageShape> imageShape(Syntax syntax) {
    return syntax.optional(
        "--image-shape HxW",
        ValueType.<ImageShape>of("a height and a width, such as 64x64", ReportCommand::sides),
        "Show components and the worst rows as pictures of this height and width.");
  }

  private static @Nullable ImageShape sides(String text) {
    String[] sides = text.split("[x×X,]", -1);
    return text.matches("[1-9]\\d{0,8}[x×X,][1-9]\\d{0,8}")
        ? new ImageShape(Integer.parseInt(sides[0]), Integer.parseInt(sides[1]))
        : null;
  }

  ReportCommand() {
    super(
        "report",
        "DIR [-o FILE] [OPTIONS]",
        "Rebuild the report of a fit.",
        "rowsieve report out",
        "rowsieve report out --image-shape 64x64 -o faces.html");
  }

  @Override
  void run(Session session) {
    ImageShape given = shape.given();
    Path page =
        ReportRun.run(
            folder.value(),
            given,
            result -> Report.page(result, given, RecordedFit.cleanCommand(result.summary())),
            output.given(),
            force.orElse(false),
            memory.apply(Resources.defaults()));
    session.out().print(Wording.entry("Report", page.toString()));
  }
}
