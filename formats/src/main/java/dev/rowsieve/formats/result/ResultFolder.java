package dev.rowsieve.formats.result;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import dev.rowsieve.engine.Checkpoints;
import dev.rowsieve.engine.Fit;
import dev.rowsieve.engine.FitOptions;
import dev.rowsieve.engine.Method;
import dev.rowsieve.engine.Missing;
import dev.rowsieve.engine.Rank;
import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.disk.EarlySync;
import dev.rowsieve.engine.disk.Faults;
import dev.rowsieve.engine.disk.Sync;
import dev.rowsieve.formats.input.Digest;
import dev.rowsieve.formats.input.Input;
import dev.rowsieve.formats.io.Places;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/// The folder that receives a result, held by one run at a time. Claim it before the fit, so that a
/// refusal comes at once.
///
/// An earlier result stays whole until the new one is complete and synced, and `summary.json` is
/// there only while the files beside it belong to it.
public final class ResultFolder implements AutoCloseable {
  private static final String CHECKPOINTS = ".rowsieve-checkpoint";

  private final Destination destination;
  private final Path path;
  private final Occupancy occupancy;
  private final @Nullable Input input;
  private final List<Path> inputs;
  private final @Nullable KeptRows kept;
  private final boolean created;
  private final Staging staging;
  private final Checkpoints checkpoints;

  private ResultFolder(Destination destination, @Nullable Input input) throws IOException {
    this.destination = destination;
    this.input = input;
    path = destination.folder();
    occupancy = new Occupancy(path);
    inputs = input == null ? List.of() : input.paths();
    checkpoints = Checkpoints.in(path.resolve(CHECKPOINTS), input == null ? "" : input.id());
    created = !Files.exists(path);
    if (!created && !Files.isDirectory(path)) {
      throw Places.refusal(path, "this is a file, and a result is a folder. Choose another name.");
    }
    Places.requireApart(path, inputs);
    for (Path file : created ? List.<Path>of() : inputs) {
      if (file.toRealPath().startsWith(Staging.in(path.toRealPath()))) {
        throw Places.refusal(file, "the input is among rowsieve's temporary files. Move it.");
      }
    }
    kept =
        destination.keep() == null || input == null
            ? null
            : new KeptRows(destination.keep(), input, path);
    staging = Staging.claim(Files.isDirectory(path) ? path : Files.createDirectories(path));
  }

  /// Creates the folder if need be, and locks it. `input` is null if the rows are a host's own.
  public static ResultFolder claim(Destination destination, @Nullable Input input) {
    try {
      return new ResultFolder(destination, input);
    } catch (IOException e) {
      throw Faults.cannotWrite(destination.folder(), e);
    }
  }

  /// The text of `summary.json`, if the run to resume has already put this very result in place.
  /// Finding that out uses up a pipe, unless the result may be replaced.
  public Optional<String> finished(FitOptions options) throws IOException {
    boolean mayLook =
        destination.resume() && input != null && !(inputs.isEmpty() && destination.replace());
    if (!mayLook || checkpoints.exist() || (kept != null && !Files.exists(kept.path()))) {
      return Optional.empty();
    }
    Optional<String> summary = occupancy.summary();
    return summary.isPresent() && summary.get().contains('"' + fingerprint(options) + '"')
        ? summary
        : Optional.empty();
  }

  /// Throws unless the result of `rowCount` rows can be written, with nothing lost.
  public void prepare(FitOptions options, long rowCount) {
    int rank = options.rank() instanceof Rank.Fixed(int count) ? count : 1;
    prepare(
        options.missing(),
        rowCount * destination.rows().bytesPerRow(options.method() == Method.SUBSPACE, rank));
  }

  void prepare(Missing missing, long bytes) {
    try {
      occupancy.requireUsable(destination, inputs);
      if (checkpoints.exist() && !destination.resume()) {
        if (!destination.replace()) {
          throw Places.refusal(
              path,
              "the folder holds the checkpoint of a run that was stopped. Pass --resume to go on from it, or --force to start afresh.");
        }
        checkpoints.discard();
      }
    } catch (IOException e) {
      throw Faults.cannotWrite(path, e);
    }
    Faults.requireSpace(path, bytes, "the result's files");
    if (kept != null) {
      kept.prepare(missing);
    }
  }

  /// Where the fit saves its progress. They are discarded once its result is in place.
  public Checkpoints checkpoints() {
    try {
      if (!Files.isDirectory(checkpoints.directory(), NOFOLLOW_LINKS)) {
        Files.createDirectory(checkpoints.directory());
      }
      return checkpoints;
    } catch (IOException e) {
      throw Faults.cannotWrite(path, e);
    }
  }

  /// Writes the files of a result, summary included.
  @FunctionalInterface
  interface Contents<T> {
    T write(Path staging, @Nullable KeptRows kept) throws IOException;
  }

  /// Writes the result of a fit, and puts it in place.
  public ReportData publish(Fit fit, Presentation presentation, Resources resources) {
    return publish(
        (folder, retained) -> {
          ReportData findings =
              new ResultWriter(folder, fit, destination, input)
                  .write(describeInput(fit), presentation, resources);
          if (retained != null) {
            retained.write(fit, resources);
          }
          return findings;
        });
  }

  <T> T publish(Contents<T> contents) {
    try {
      T written = stage(contents);
      // A fit can take hours, in which anything may have changed.
      if (input != null) {
        input.requireUnchanged();
      }
      occupancy.requireUsable(destination, inputs);
      swap();
      return written;
    } catch (IOException e) {
      throw Faults.cannotWrite(path, e);
    }
  }

  /// Returns when the files would survive a power cut.
  private <T> T stage(Contents<T> contents) throws IOException {
    List<Path> files = new ArrayList<>();
    for (ResultFile file : ResultFile.values()) {
      files.add(file.in(staging.path()));
    }
    T written;
    // A host gets no thread beyond those that it allows.
    try (EarlySync _ = new EarlySync(input == null ? List.of() : files)) {
      written = contents.write(staging.path(), kept);
    }
    for (Path file : files) {
      if (Files.exists(file)) {
        Sync.file(file);
      }
    }
    return written;
  }

  private @Nullable Map<String, @Nullable Object> describeInput(Fit fit) throws IOException {
    if (input == null) {
      return null;
    }
    Map<String, @Nullable Object> description = input.summary();
    description.put("fingerprint", fingerprint(fit.options()));
    return description;
  }

  private String fingerprint(FitOptions options) throws IOException {
    return new Digest()
        .add(Objects.requireNonNull(input).fingerprint())
        .add(options.toString())
        .add(destination.rows().summary().toString())
        .add(new String(Occupancy.markerText(destination.keep()), UTF_8))
        .toString();
  }

  /// A kill at any point leaves the marker or a whole result, and the checkpoint until it does.
  private void swap() throws IOException {
    Path marker =
        Files.write(staging.path().resolve("marker"), Occupancy.markerText(destination.keep()));
    Files.move(marker, occupancy.marker(), ATOMIC_MOVE);
    Files.deleteIfExists(ResultFile.SUMMARY.in(path));
    Sync.folder(path);
    if (kept != null) {
      kept.publish();
    }
    for (ResultFile file : ResultFile.values()) {
      if (file == ResultFile.SUMMARY) {
        Sync.folder(path);
      }
      Files.deleteIfExists(file.in(path));
      if (Files.exists(file.in(staging.path()))) {
        Files.move(file.in(staging.path()), file.in(path), ATOMIC_MOVE);
      }
    }
    Sync.folder(path);
    if (created) {
      Sync.folder(path.resolve(".."));
    }
    checkpoints.discard();
    Files.delete(occupancy.marker());
  }

  /// Removes the temporary files but for a checkpoint, and the folder too if it was made for a
  /// result that never came.
  @Override
  public void close() {
    try {
      try (staging) {
        if (kept != null) {
          kept.discard();
        }
        if (!checkpoints.exist()) {
          checkpoints.discard();
          Staging.deleteIfEmpty(checkpoints.directory());
        }
      }
      if (created) {
        Staging.deleteIfEmpty(path);
      }
    } catch (IOException e) {
      throw Faults.cannotWrite(path, e);
    }
  }
}
