package dev.rowsieve.cli;

import dev.rowsieve.engine.FitOptions;
import dev.rowsieve.engine.Missing;
import dev.rowsieve.formats.bytes.IoOptions;
import dev.rowsieve.formats.format.FileName;
import dev.rowsieve.formats.format.InputOptions;
import dev.rowsieve.formats.input.InputFiles;
import dev.rowsieve.formats.summary.InputSummary;
import dev.rowsieve.formats.summary.ResultSummary;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.ParameterException;

/// The call of `fit` that made a result, parsed again from its summary.
record RecordedFit(FitCommand call, InputSummary input) {
  /// Empty if a host or Spark wrote the result.
  static Optional<RecordedFit> of(ResultSummary summary) {
    ResultSummary.Invocation invocation = summary.invocation();
    if (invocation == null || summary.inputOrBlank().fingerprint() == null) {
      return Optional.empty();
    }
    FitCommand call = new FitCommand(invocation.command());
    try {
      call.syntax.parse(invocation.command().stream().skip(1).toArray(String[]::new));
    } catch (ParameterException _) {
      // A later release may have options that this one lacks.
      return Optional.empty();
    }
    return Optional.of(new RecordedFit(call, summary.inputOrBlank()));
  }

  /// The options with which the fit read `files`. Empty if it read other files, or the user has
  /// `given` other options.
  Optional<InputOptions> optionsFor(InputFiles files, InputFlags given, IoOptions io) {
    InputOptions options = given.over(call.input(), io);
    try {
      boolean isSame =
          call.fingerprint(files.id(options)).equals(input.fingerprint())
              && (input.contentSample() == null
                  || input.contentSample().equals(files.contentSample()));
      return isSame ? Optional.of(options) : Optional.empty();
    } catch (IOException _) {
      // The path of the fit's retained rows, which the fingerprint covers, cannot be followed.
      return Optional.empty();
    }
  }

  /// The arguments that clean the fitted input. There are none if it cannot be written back.
  static List<String> cleanCommand(ResultSummary summary) {
    return of(summary).map(RecordedFit::cleanCommand).orElse(List.of());
  }

  private List<String> cleanCommand() {
    if (input.shards().isEmpty()
        || !input.deltaTables().isEmpty()
        || input.matrix().array() != null
        || call.input().transposes()) {
      return List.of();
    }
    List<String> words = new ArrayList<>(List.of("clean", word(call.output())));
    call.input().paths().forEach(path -> words.add(word(path)));
    words.addAll(List.of("-o", word(Path.of(cleanName()))));
    FitOptions options = call.options();
    if (options.cells() || options.mend() || options.missing() == Missing.MODEL) {
      words.addAll(List.of("--repair", options.cells() || options.mend() ? "all" : "gaps"));
    }
    words.addAll(call.limits().memoryArguments());
    return words;
  }

  /// A name in the working folder, since the input's own may be read-only.
  private String cleanName() {
    List<Path> paths = call.input().paths();
    String name = String.valueOf(paths.getFirst().getFileName());
    if (paths.size() > 1 || paths.getFirst().getFileName() == null || name.matches("\\.*")) {
      // The working folder may be the input, in which a name that starts with _ is no shard.
      return paths.size() > 1 ? "clean" : "_clean";
    }
    boolean isFile = input.shards().getFirst().path().equals(paths.getFirst().toString());
    String ending = isFile ? FileName.ending(name) : "";
    return name.substring(0, name.length() - ending.length()) + "-clean" + ending;
  }

  private static String word(Path path) {
    return (path.toString().startsWith("-") ? "./" : "") + path;
  }
}
