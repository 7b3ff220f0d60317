package dev.rowsieve.formats.result;

import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.model.Examined;
import dev.rowsieve.engine.model.Examiner;
import dev.rowsieve.engine.pass.Fold;
import dev.rowsieve.formats.input.Input;
import dev.rowsieve.formats.input.RowScan;
import dev.rowsieve.formats.io.Places;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.matrix.NumberType;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/// Runs new rows through a stored fit, in one read.
public final class Application {
  /// What [#reconstruct] writes for a flagged row.
  public enum Flagged {
    ZERO,
    PROJECT,
    DROP
  }

  private final StoredFit fit;
  private final Input input;
  private final ApplySummary tally;

  public Application(StoredFit fit, Input input) {
    this.fit = fit;
    this.input = input;
    tally = new ApplySummary(fit, input);
  }

  private void examine(Examiner.Wanted wanted, Resources resources, Fold.Sink<Examined> sink)
      throws IOException {
    input
        .rows()
        .examine(
            fit.model(),
            wanted,
            resources,
            rows -> {
              tally.count(rows.judged().flags());
              sink.accept(rows);
            });
  }

  /// Writes the per-row files and a summary into a result folder.
  public Tree toFolder(Destination destination, Function<Path, Resources> resources)
      throws IOException {
    Path target = destination.folder();
    if (Files.exists(target) && Files.isSameFile(target, fit.folder())) {
      throw Places.refusal(
          target,
          "this is the model's own folder, and the result would replace it. Choose another.");
    }
    if (destination.keep() != null) {
      Places.requireApart(destination.keep(), fit.files());
    }
    RowOutput output = destination.rows();
    try (ResultFolder folder = ResultFolder.claim(destination, input)) {
      folder.prepare(
          fit.missing(),
          Math.max(0, input.description().rowCount())
              * output.bytesPerRow(fit.hasResiduals(), fit.model().rank()));
      return folder.publish(
          (staging, kept) -> {
            Examiner.Wanted wanted =
                new Examiner.Wanted(
                    true,
                    output.coordinates(),
                    output.whiten(),
                    kept == null ? Examiner.Rows.NONE : Examiner.Rows.AS_READ);
            try (RowFiles files =
                    new RowFiles(
                        fit.hasResiduals(),
                        output.coordinates() ? fit.model().rank() : 0,
                        new IdColumns(input));
                KeptRows.Writer retained =
                    kept == null ? null : kept.open(fit.missing(), fit.model().columnCount())) {
              files.create(staging, output.format());
              examine(
                  wanted,
                  resources.apply(staging),
                  rows -> {
                    files.end(files.begin(rows));
                    if (retained != null) {
                      retained.append(
                          rows.rows(),
                          NumberType.of(input.description().type().precision()),
                          rows.judged().flags());
                    }
                  });
              files.finish();
              if (retained != null) {
                retained.finish();
              }
            }
            Map<String, @Nullable Object> summary = tally.entries();
            summary.put("output", output.summary());
            Files.writeString(ResultFile.SUMMARY.in(staging), Json.text(summary));
            return new Tree(summary);
          });
    }
  }

  /// Writes a CSV line for every row, and flushes each run of them.
  public Tree toLines(OutputStream out, RowOutput output, Resources resources) throws IOException {
    IdColumns ids = new IdColumns(input);
    examine(
        new Examiner.Wanted(true, output.coordinates(), output.whiten(), Examiner.Rows.NONE),
        resources,
        rows -> {
          if (rows.firstRow() == 0) {
            out.write(
                OutlierTable.header(ids.columns(), output.coordinates() ? fit.model().rank() : 0));
          }
          out.write(OutlierTable.all(rows, ids.next(rows.count())));
          out.flush();
        });
    return new Tree(tally.entries());
  }

  /// Writes each row's projection onto the model, in the original units.
  public Tree reconstruct(MatrixFile file, Flagged flagged, Resources resources)
      throws IOException {
    Description matrix = input.description();
    RowScan.Taker taker =
        file.start(matrix.withShape(matrix.rowCount(), fit.model().columnCount()));
    examine(
        new Examiner.Wanted(true, false, false, Examiner.Rows.RECONSTRUCTED),
        resources,
        rows -> {
          byte[] flags = rows.judged().flags();
          long rowBytes = rows.rows().byteSize() / rows.count();
          for (int row = 0; flagged == Flagged.ZERO && row < flags.length; row++) {
            if (flags[row] != 0) {
              rows.rows().asSlice(row * rowBytes, rowBytes).fill((byte) 0);
            }
          }
          int count =
              flagged == Flagged.DROP ? KeptRows.pack(rows.rows(), rowBytes, flags) : rows.count();
          taker.take(rows.rows().asSlice(0, count * rowBytes), count);
        });
    input.requireUnchanged();
    file.publish();
    return new Tree(tally.entries());
  }
}
