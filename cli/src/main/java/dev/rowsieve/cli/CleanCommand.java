package dev.rowsieve.cli;

import dev.rowsieve.cli.text.Wording;
import dev.rowsieve.engine.Missing;
import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.model.Repair;
import dev.rowsieve.engine.option.ValueType;
import dev.rowsieve.formats.clean.CleanRun;
import dev.rowsieve.formats.command.Argument;
import dev.rowsieve.formats.command.Values;
import dev.rowsieve.formats.format.InputOptions;
import dev.rowsieve.formats.input.Input;
import dev.rowsieve.formats.input.InputFiles;
import dev.rowsieve.formats.input.ShardUnion;
import dev.rowsieve.formats.result.StoredFit;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;

/// `rowsieve clean`: the input in its own form, without the flagged rows.
final class CleanCommand extends Command {
  private final Argument<Path> model = syntax.path("MODEL_DIR", "The result folder of a fit.");
  private final Argument<Path> output =
      syntax.required(
          "-o --output PATH",
          Values.PATH,
          "For the retained rows: a file if the input is one file, and otherwise a folder.");
  private final Argument<Path> rejected =
      syntax.optional(
          "--rejected PATH", Values.PATH, "Also write the flagged rows, in the same form.");
  private final Argument<Repair> repair =
      syntax.optional(
          "--repair CELLS",
          ValueType.oneOf(Repair.values()),
          "Write the model's expected values into the gaps, or into all gaps and wrong cells, and keep the rows that then pass.");
  private final Argument<CleanRun.FlaggedRule> flagged =
      syntax.optional(
          "--flagged RULE",
          ValueType.oneOf(CleanRun.FlaggedRule.values()),
          "For a flagged row: drop, or keep so that the output has the input's shape.",
          CleanRun.FlaggedRule.DROP);
  private final InputFlags input = new InputFlags(syntax);
  private final RunFlags run = new RunFlags(syntax, "an earlier output, once the new one is whole");
  private final ResourceFlags limits = new ResourceFlags(syntax);

  CleanCommand() {
    super(
        "clean",
        "MODEL_DIR INPUT... -o PATH [OPTIONS]",
        "Write the input again in its own format, without the flagged rows.",
        "rowsieve clean out readings.csv -o readings-clean.csv",
        "rowsieve clean out shards/ -o shards-clean --rejected shards-rejected",
        "rowsieve clean out readings.csv --repair all --flagged keep -o readings-mended.csv");
  }

  @Override
  void run(Session session) throws IOException {
    try (ProgressDisplay progress = run.progress(session)) {
      Resources resources = limits.apply(run.resources(session, progress));
      StoredFit fit = StoredFit.open(model.value(), resources);
      InputOptions forModel =
          input.options(
              limits.io(resources), repair.given() == null ? fit : fit.withMissing(Missing.MODEL));
      InputFiles files = CleanRun.list(input.paths(), forModel);
      Optional<InputOptions> asFitted =
          RecordedFit.of(fit.summary())
              .flatMap(call -> call.optionsFor(files, input, forModel.io()))
              .map(own -> ShardUnion.options(files, own, fit.missing(), session.interrupted()));
      try (Input source = Input.of(files, asFitted.orElse(forModel), session.interrupted())) {
        CleanRun.Cleaned result =
            new CleanRun(fit, files, source)
                .run(
                    new CleanRun.Request(
                        output.value(),
                        rejected.given(),
                        run.force(),
                        repair.given(),
                        flaggedRule()),
                    asFitted.isPresent(),
                    folder -> limits.spillingTo(folder, resources));
        progress.clear();
        run.print(session, text(source, result, asFitted.isPresent()));
        session.warn(result.warnings());
      }
    }
  }

  private String text(Input source, CleanRun.Cleaned result, boolean isFitted) {
    String flags =
        result.storedFlags().isPresent()
            ? "stored in " + result.storedFlags().get() + ", since this is the fitted input"
            : "judged as by apply, since "
                + (isFitted
                    ? "the result has no stored flags"
                    : "the files or the input options are not the fit's");
    long flaggedCount = result.flaggedCount();
    boolean keepsAll = flaggedRule() == CleanRun.FlaggedRule.KEEP;
    String rejectedPlace = rejected.given() == null ? "" : " in " + rejected.value();
    String fate =
        keepsAll
            ? " kept in the output"
                + (rejectedPlace.isEmpty() ? "" : ", and as read" + rejectedPlace)
            : rejectedPlace.isEmpty() ? " left out" : rejectedPlace;
    return InputText.brief(source)
        + Wording.entry("Flags", flags)
        + result.repairs().map(this::text).orElse("")
        + Wording.entry(
            "Retained",
            rows(result.rowCount() - (keepsAll ? 0 : flaggedCount), result)
                + " in "
                + output.value())
        + Wording.entry(keepsAll ? "Flagged" : "Rejected", rows(flaggedCount, result) + fate);
  }

  private String text(CleanRun.Repairs repairs) {
    String cells =
        Wording.count(repairs.filledCells(), "gap")
            + " filled"
            + (repair.given() == Repair.ALL
                ? " and " + Wording.count(repairs.mendedCells(), "wrong cell") + " mended"
                : "");
    return Wording.entry(
            "Repaired", cells + ", which saved " + Wording.count(repairs.savedRows(), "row"))
        + (repairs.unfilledCells() == 0
            ? ""
            : Wording.entry(
                "Unfilled",
                Wording.count(repairs.unfilledCells(), "gap")
                    + " in rows of the wrong shape or in columns that the file lacks"));
  }

  private CleanRun.FlaggedRule flaggedRule() {
    return flagged.orElse(CleanRun.FlaggedRule.DROP);
  }

  private static String rows(long count, CleanRun.Cleaned result) {
    String share = Wording.percent((double) count / (double) result.rowCount());
    return Wording.count(count, "row") + " (" + share + ")";
  }
}
