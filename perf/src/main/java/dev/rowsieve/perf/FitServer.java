package dev.rowsieve.perf;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rowsieve.engine.Fit;
import dev.rowsieve.engine.FitOptions;
import dev.rowsieve.engine.Method;
import dev.rowsieve.engine.Model;
import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.RowSource;
import dev.rowsieve.engine.Sieve;
import dev.rowsieve.engine.SketchFamily;
import dev.rowsieve.engine.Spread;
import dev.rowsieve.engine.Verdicts;
import dev.rowsieve.engine.synthetic.Corruption;
import dev.rowsieve.engine.synthetic.Recipe;
import dev.rowsieve.engine.synthetic.SyntheticMatrix;
import dev.rowsieve.formats.InputFormats;
import dev.rowsieve.formats.bytes.FileSource;
import dev.rowsieve.formats.format.InputOptions;
import dev.rowsieve.formats.matrix.FileMatrix;
import java.io.BufferedOutputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/// Generates and fits matrices for the benchmarks, in one JVM that stays warm. The protocol is
/// described in `harness/server.py`.
///
/// Arguments: `THREADS SCRATCH_DIR`.
public final class FitServer {
  private FitServer() {}

  public static void main(String[] args) throws IOException {
    Resources resources =
        Resources.defaults()
            .withThreads(Integer.parseInt(args[0]))
            .withSpillDirectory(Path.of(args[1]));
    BufferedReader lines = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    for (String line = lines.readLine(); line != null; line = lines.readLine()) {
      Request request = Request.parse(line);
      String reply;
      try (OutputStream out =
          new BufferedOutputStream(Files.newOutputStream(Path.of(request.text("output"))))) {
        reply =
            request.fields.containsKey("input")
                ? fit(request, resources, out)
                : generate(request, out);
      }
      System.out.println(reply);
    }
  }

  /// Writes the labels, the basis, the noise-free rows and the rows.
  private static String generate(Request request, OutputStream out) throws IOException {
    int rows = request.integer("rows");
    SyntheticMatrix matrix =
        Recipe.of(rows, request.integer("columns"), request.integer("rank"))
            .withAlpha(Double.parseDouble(request.text("alpha")))
            .withOutlierScale(Double.parseDouble(request.text("scale")))
            .withKind(named(Corruption.class, request.text("kind")))
            .withSeed(request.integer("seed"))
            .matrix();
    write(out, IntStream.range(0, rows).mapToDouble(row -> matrix.isBad(row) ? 1 : 0).toArray());
    for (double[] direction : matrix.basis()) {
      write(out, direction);
    }
    for (int row = 0; row < rows; row++) {
      write(out, matrix.noiseFreeRow(row));
    }
    for (int row = 0; row < rows; row++) {
      write(out, matrix.row(row));
    }
    return "{}";
  }

  /// The time runs from opening the file to having the model and every row's verdict.
  private static String fit(Request request, Resources resources, OutputStream out)
      throws IOException {
    FitOptions options = request.options();
    long start = System.nanoTime();
    FileSource file = FileSource.of(Path.of(request.text("input")), InputOptions.DEFAULTS.io());
    RowSource rows = ((FileMatrix) InputFormats.open(file, InputOptions.DEFAULTS)).rows();
    try (Fit fit = Sieve.fit(rows, options, resources)) {
      Verdicts verdicts = fit.verdicts(0, Math.toIntExact(fit.rowCount()));
      double seconds = (double) (System.nanoTime() - start) / 1e9;
      byte[] flags = verdicts.flags();
      Model model = fit.model();
      write(out, IntStream.range(0, flags.length).mapToDouble(row -> flags[row]).toArray());
      write(out, verdicts.scores());
      write(out, model.mean());
      for (int j = 0; j < model.rank(); j++) {
        write(out, model.component(j));
      }
      return "{\"seconds\": %s, \"pilot_seconds\": %s, \"sketch_size\": %s, \"sensitivity\": %s}"
          .formatted(
              seconds,
              figure(fit, "timings", "pilot"),
              figure(fit, "sketch", "size"),
              sensitivity(fit));
    }
  }

  /// As JSON.
  private static String sensitivity(Fit fit) {
    return fit.summary().get("sensitivity") instanceof Map<?, ?> shares
        ? shares.entrySet().stream()
            .map(share -> "\"%s\": %s".formatted(share.getKey(), share.getValue()))
            .collect(Collectors.joining(", ", "{", "}"))
        : "null";
  }

  private static String figure(Fit fit, String group, String key) {
    return String.valueOf(((Map<?, ?>) Objects.requireNonNull(fit.summary().get(group))).get(key));
  }

  private static void write(OutputStream out, double[] values) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * values.length);
    bytes.order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer().put(values);
    out.write(bytes.array());
  }

  private static <E extends Enum<E>> E named(Class<E> type, String name) {
    return Enum.valueOf(type, name.toUpperCase(Locale.ROOT));
  }

  private record Request(Map<String, String> fields) {
    static Request parse(String line) {
      Map<String, String> fields = new HashMap<>();
      for (String field : line.split("\t", -1)) {
        String[] pair = field.split("=", 2);
        fields.put(pair[0], pair[1]);
      }
      return new Request(fields);
    }

    String text(String key) {
      return Objects.requireNonNull(fields.get(key), key);
    }

    int integer(String key) {
      return Integer.parseInt(text(key));
    }

    FitOptions options() {
      FitOptions.Builder options = FitOptions.builder();
      fields.forEach(
          (key, value) -> {
            switch (key) {
              case "input", "output" -> {}
              case "method" -> options.method(named(Method.class, value));
              case "rank" -> options.rank(Integer.parseInt(value));
              case "seed" -> options.seed(Long.parseLong(value));
              case "center" -> options.center(Boolean.parseBoolean(value));
              case "scale" -> options.scale(Boolean.parseBoolean(value));
              case "two_sided" -> options.twoSided(Boolean.parseBoolean(value));
              case "cutoff" -> options.cutoff(Double.parseDouble(value));
              case "alpha" -> options.alpha(Double.parseDouble(value));
              case "epsilon" -> options.epsilon(Double.parseDouble(value));
              case "sketch" -> options.sketch(named(SketchFamily.class, value));
              case "sketch_size" -> options.sketchSize(Integer.parseInt(value));
              case "spread" -> options.spread(named(Spread.class, value));
              default -> throw new IllegalArgumentException("no option is called " + key);
            }
          });
      return options.build();
    }
  }
}
