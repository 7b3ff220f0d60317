package dev.rowsieve.formats.csv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import dev.rowsieve.formats.Matrices;
import dev.rowsieve.testing.SharedData;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// Saves known tables in the ways that people and spreadsheets do, and reads them back.
class CsvVariationsTest {
  private static final List<String> NAMES =
      List.of("température", "größe", "load kW", "x", "y", "z");

  @TempDir Path folder;

  private static <T> T any(SplittableRandom random, List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private static double[][] table(String name) throws IOException {
    return Files.readAllLines(SharedData.file(name)).stream()
        .skip(1)
        .limit(60)
        .map(
            line ->
                Arrays.stream(line.strip().split("[,\t]", -1))
                    .limit(20)
                    .mapToDouble(Double::parseDouble)
                    .toArray())
        .toArray(double[][]::new);
  }

  @ParameterizedTest
  @ValueSource(strings = {"classic/hbk.csv", "classic/octane.csv", "intel-lab/q8calibVolt.dat"})
  void everyVariationReadsAsTheSameMatrix(String name) throws IOException {
    double[][] table = table(name);
    for (int seed = 0; seed < 400; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      DoubleStream.Builder expected = DoubleStream.builder();
      String text = save(table, random, expected);
      Path file = Files.write(folder.resolve("table"), encode(text, random));
      String context = "seed " + seed + ":\n" + text.substring(0, 600).replace('\r', '\n');

      assertThatCode(
              () ->
                  assertThat(Matrices.readAll(file).values()).isEqualTo(expected.build().toArray()))
          .as("%s", context)
          .doesNotThrowAnyException();
    }
  }

  private static String save(
      double[][] table, SplittableRandom random, DoubleStream.Builder expected) {
    String delimiter = any(random, List.of(",", ", ", ";", "\t", "|", "  "));
    boolean byBlanks = delimiter.equals("  ");
    boolean commas = random.nextInt(3) == 0;
    boolean quoted = (commas && delimiter.startsWith(",")) || random.nextInt(5) == 0;
    boolean labelled = random.nextInt(3) == 0;
    String trailer = !byBlanks && random.nextInt(5) == 0 ? delimiter : "";
    int width = table[0].length;
    int spelling = random.nextInt(3);
    List<String> lines = new ArrayList<>();
    String padding =
        byBlanks || random.nextBoolean() ? "" : delimiter.repeat(width - (labelled ? 0 : 1));
    for (int i = random.nextInt(-2, 4); i > 0; i--) {
      lines.add(
          any(
                  random,
                  List.of(
                      "Messreihe März", "", "# exported 2026-03-01 12:30", "\"Run 7, second try\""))
              + padding);
    }
    if (random.nextInt(4) > 0) {
      Stream<String> names =
          IntStream.range(0, width).mapToObj(j -> NAMES.get(j % NAMES.size()) + j);
      lines.add(
          Stream.concat(labelled ? Stream.of("site") : Stream.empty(), names)
                  .map(cell -> quoted || byBlanks ? '"' + cell + '"' : cell)
                  .collect(Collectors.joining(delimiter))
              + trailer);
    }
    for (double[] row : table) {
      StringJoiner line = new StringJoiner(delimiter, "", trailer);
      if (labelled) {
        line.add(
            any(
                random,
                List.of("Zürich", "\"a, b; c\"", "\"say \"\"hi\"\"\"", "\"two\nlines\"", "K9")));
      }
      int gap = random.nextInt(8) == 0 ? random.nextInt(width) : -1;
      for (int j = 0; j < width; j++) {
        String number =
            List.of(
                    Double.toString(row[j]),
                    String.format(Locale.ROOT, "%.16E", row[j]),
                    String.format(Locale.ROOT, "%+.17f", row[j]))
                .get(spelling);
        expected.add(j == gap ? Matrices.NULL : Double.parseDouble(number));
        String cell =
            j == gap
                ? any(random, List.of("NA", "#N/A", byBlanks ? "null" : ""))
                : commas ? number.replace('.', ',') : number;
        line.add(quoted ? '"' + cell + '"' : cell);
      }
      lines.add(line.toString());
      if (random.nextInt(25) == 0) {
        lines.add(padding);
      }
    }
    String end = any(random, List.of("\n", "\r\n", "\r"));
    return String.join(end, lines) + end.repeat(random.nextInt(3));
  }

  private static byte[] encode(String text, SplittableRandom random) throws IOException {
    String charset =
        any(
            random,
            List.of("UTF-8", "UTF-16LE", "UTF-16BE", "windows-1252", "IBM850", "x-MacRoman"));
    byte[] bytes =
        ((charset.startsWith("UTF") && random.nextBoolean() ? "\uFEFF" : "") + text)
            .getBytes(Charset.forName(charset));
    if (random.nextInt(4) > 0) {
      return bytes;
    }
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(bytes);
    }
    return packed.toByteArray();
  }
}
