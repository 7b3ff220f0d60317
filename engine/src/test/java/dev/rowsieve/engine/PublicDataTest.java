package dev.rowsieve.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowsieve.engine.fixture.Matrix;
import dev.rowsieve.engine.fixture.Outcome;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;

/// The default method on data whose outliers are known.
class PublicDataTest {
  private static Path file(String name) {
    Path folder = Path.of(System.getProperty("rowsieve.data", "missing"));
    Assumptions.assumeTrue(
        Files.isDirectory(folder) || Boolean.getBoolean("rowsieve.data.required"),
        "no public data at " + folder);
    return folder.resolve(name);
  }

  private static Matrix text(String name, int headerLines) throws IOException {
    return Matrix.of(
        Precision.FLOAT64,
        Files.readAllLines(file(name)).stream()
            .skip(headerLines)
            .map(
                line ->
                    Arrays.stream(line.strip().split("[,\\s]+", -1))
                        .mapToDouble(Double::parseDouble)
                        .toArray())
            .toArray(double[][]::new));
  }

  /// The values of a .npy file are its last bytes.
  private static ByteBuffer values(String name, int byteCount) throws IOException {
    byte[] bytes = Files.readAllBytes(file(name));
    return ByteBuffer.wrap(bytes, bytes.length - byteCount, byteCount)
        .order(ByteOrder.LITTLE_ENDIAN);
  }

  private static Matrix odds(String name, int rowCount, int columnCount) throws IOException {
    double[][] rows = new double[rowCount][columnCount];
    ByteBuffer values = values("odds/" + name + ".X.npy", 4 * rowCount * columnCount);
    for (double[] row : rows) {
      Arrays.setAll(row, c -> values.getFloat() + 0.0);
    }
    return Matrix.of(Precision.FLOAT32, rows);
  }

  private static double auroc(double[] scores, IntPredicate isBad) {
    double[] bad =
        IntStream.range(0, scores.length).filter(isBad).mapToDouble(row -> scores[row]).toArray();
    double[] good =
        IntStream.range(0, scores.length)
            .filter(isBad.negate())
            .mapToDouble(row -> scores[row])
            .toArray();
    double wins = 0;
    for (double x : bad) {
      for (double y : good) {
        wins += x > y ? 1 : x == y ? 0.5 : 0;
      }
    }
    return wins / bad.length / good.length;
  }

  @Test
  void flagsExactlyTheKnownOutliersOfTheClassicSets() throws IOException {
    FitOptions.Builder options = FitOptions.builder().rank(2);

    assertThat(Outcome.of(text("classic/hbk.csv", 1), options).flagged())
        .containsExactly(IntStream.range(0, 14).toArray());
    assertThat(Outcome.of(text("classic/octane.csv", 1), options).flagged())
        .containsExactly(24, 25, 35, 36, 37, 38);
  }

  @Test
  void findsTheDropoutsOfTheIntelVoltageSensors() throws IOException {
    Matrix volts = text("intel-lab/q8calibVolt.dat", 0);
    int[] dropouts =
        IntStream.range(0, volts.rows().length)
            .filter(row -> Arrays.stream(volts.rows()[row]).anyMatch(x -> x == 0))
            .toArray();
    int[] flagged = Outcome.of(volts, FitOptions.builder().rank(3)).flagged();
    long hits =
        Arrays.stream(flagged).filter(row -> Arrays.binarySearch(dropouts, row) >= 0).count();

    assertThat((double) hits / Math.max(flagged.length, dropouts.length)).isGreaterThan(0.98);
  }

  /// The nights are the robust half, and the days lie far beyond them.
  @Test
  void grossRowsDoNotComeInWithASecondMode() throws IOException {
    double[][] light =
        Arrays.stream(text("intel-lab/q8calibLight.dat", 0).rows())
            .filter(row -> Arrays.stream(row).noneMatch(x -> x == 0))
            .toArray(double[][]::new);
    for (int seed = 0; seed < 12; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      double[][] rows = Arrays.stream(light).map(double[]::clone).toArray(double[][]::new);
      int[] spoiled = random.ints(0, rows.length).distinct().limit(16).toArray();
      for (int i = 0; i < 8; i++) {
        double[] gained = rows[spoiled[8 + i]];
        Arrays.setAll(gained, j -> 10 * gained[j]);
        rows[spoiled[i]][random.nextInt(gained.length)] = -9999;
      }

      assertThat(Outcome.of(Matrix.of(Precision.FLOAT32, rows), FitOptions.builder()).flagged())
          .as("seed " + seed)
          .contains(Arrays.copyOf(spoiled, 8));
    }
  }

  @Test
  void ranksTheOutliersOfTheOddsSets() throws IOException {
    String[] names = {"cardio", "ionosphere", "mnist", "musk", "satimage-2", "shuttle", "vowels"};
    int[][] shapes = {
      {1831, 21}, {351, 33}, {7603, 100}, {3062, 166}, {5803, 36}, {49097, 9}, {1456, 12}
    };
    double sum = 0;
    for (int set = 0; set < names.length; set++) {
      int rowCount = shapes[set][0];
      int columnCount = shapes[set][1];
      ByteBuffer labels = values("odds/" + names[set] + ".y.npy", rowCount).slice();
      Outcome outcome =
          Outcome.of(
              odds(names[set], rowCount, columnCount),
              FitOptions.builder().rank(Math.min(10, columnCount / 3)).scale(true));
      sum += auroc(outcome.verdicts().scores(), row -> labels.get(row) == 1);
    }
    assertThat(sum / names.length).isGreaterThanOrEqualTo(0.93);
  }

  @Test
  void aSpectrumWithNoFloorFlagsFewGoodRows() throws IOException {
    ByteBuffer labels = values("odds/musk.y.npy", 3062).slice();
    Outcome outcome = Outcome.of(odds("musk", 3062, 166), FitOptions.builder());

    assertThat(outcome.components().length).isGreaterThan(50);
    assertThat(outcome.flagged())
        .contains(IntStream.range(0, 3062).filter(row -> labels.get(row) == 1).toArray())
        .hasSizeLessThan(130);
  }

  private static double[][] embeddings(String name, int rowCount) throws IOException {
    ByteBuffer values = values("embeddings/" + name + ".npy", 4 * rowCount * 384);
    double[][] rows = new double[rowCount][384];
    for (double[] row : rows) {
      Arrays.setAll(row, c -> values.getFloat() + 0.0);
    }
    return rows;
  }

  @Test
  void findsZeroedCutOffShiftedAndForeignEmbeddings() throws IOException {
    double[][] rows = embeddings("minilm", 5000);
    double[][] foreign = embeddings("e5_small", 300);
    for (int i = 0; i < 150; i++) {
      rows[33 * i] = foreign[i];
      Arrays.fill(rows[33 * i + 1], i % 2 == 0 ? 0 : 288, 384, 0);
      double[] before = rows[33 * i + 2].clone();
      Arrays.setAll(rows[33 * i + 2], c -> before[(c + 1) % 384]);
    }

    int[] flagged =
        Outcome.of(Matrix.of(Precision.FLOAT32, rows), FitOptions.builder().rank(5)).flagged();

    assertThat(flagged)
        .contains(IntStream.range(0, 4950).filter(row -> row % 33 < 3).toArray())
        .hasSizeLessThan(450 + 45);
  }

  @Test
  void findsThreeWrongTemperaturesInAYearOfWeather() throws IOException {
    Matrix weather = text("loggers/nsrdb_weather.csv", 3);
    int column =
        List.of(Files.readAllLines(file("loggers/nsrdb_weather.csv")).get(2).split(",", -1))
            .indexOf("Temperature");
    int[] wrong = {1000, 8000, 15_000};
    Arrays.stream(wrong).forEach(row -> weather.rows()[row][column] = 150);

    assertThat(Outcome.of(weather, FitOptions.builder()).flagged())
        .contains(wrong)
        .hasSizeLessThan(weather.rows().length / 100);
  }

  @Test
  void findsOccludedFaces() throws IOException {
    ByteBuffer pixels = values("olivetti/faces.npy", 400 * 4096);
    SplittableRandom random = new SplittableRandom(1);
    double[][] faces = new double[400][4096];
    for (int face = 0; face < 400; face++) {
      Arrays.setAll(faces[face], c -> Byte.toUnsignedInt(pixels.get()));
      int corner = 64 * random.nextInt(49) + random.nextInt(49);
      for (int line = 0; line < 16 && face % 5 == 0; line++) {
        Arrays.fill(faces[face], corner + 64 * line, corner + 64 * line + 16, 0);
      }
    }
    Outcome outcome =
        Outcome.of(Matrix.of(Precision.FLOAT32, faces), FitOptions.builder().rank(20).drop(0.2));

    assertThat(auroc(outcome.verdicts().scores(), face -> face % 5 == 0))
        .isGreaterThanOrEqualTo(0.97);
    assertThat(outcome.flagged()).hasSize(80);
    assertThat(Arrays.stream(outcome.flagged()).filter(face -> face % 5 == 0).count())
        .isGreaterThanOrEqualTo(68);
  }

  private static RowJudge cellJudge(double[][] rows) throws IOException {
    FitOptions options = FitOptions.builder().rank(5).missing(Missing.MODEL).cells(true).build();
    try (Fit fit = Sieve.fit(RowSource.of(rows), options, Resources.defaults())) {
      return fit.model().newJudge();
    }
  }

  @Test
  void namesTheZeroCellsOfTheIntelVoltages() throws IOException {
    double[][] volts = text("intel-lab/q8calibVolt.dat", 0).rows();
    long zeros = 0;
    long named = 0;
    long others = 0;
    try (RowJudge judge = cellJudge(volts)) {
      for (double[] row : volts) {
        zeros += Arrays.stream(row).filter(value -> value == 0).count();
        for (int column : judge.examine(row).wrongColumns()) {
          named += row[column] == 0 ? 1 : 0;
          others += row[column] == 0 ? 0 : 1;
        }
      }
    }

    assertThat(named).isGreaterThan(95 * zeros / 100);
    assertThat(others).isLessThan(zeros / 10);
  }

  /// Every second pixel of every second line is enough, and four times as quick.
  @Test
  void mendsOccludedFaces() throws IOException {
    ByteBuffer pixels = values("olivetti/faces.npy", 400 * 4096).slice();
    SplittableRandom random = new SplittableRandom(1);
    double[][] whole = new double[400][1024];
    double[][] faces = new double[400][];
    for (int face = 0; face < 400; face++) {
      int first = 4096 * face;
      Arrays.setAll(
          whole[face], c -> Byte.toUnsignedInt(pixels.get(first + c / 32 * 128 + c % 32 * 2)));
      faces[face] = whole[face].clone();
      int corner = 32 * random.nextInt(25) + random.nextInt(25);
      for (int line = 0; line < 8 && face % 5 == 0; line++) {
        Arrays.fill(faces[face], corner + 32 * line, corner + 32 * line + 8, 0);
      }
    }
    double before = 0;
    double after = 0;
    try (RowJudge judge = cellJudge(faces)) {
      for (int face = 0; face < 400; face += 5) {
        double[] mended = judge.examine(faces[face]).mended();
        for (int c = 0; c < mended.length; c++) {
          before += Math.pow(faces[face][c] - whole[face][c], 2);
          after += faces[face][c] == whole[face][c] ? 0 : Math.pow(mended[c] - whole[face][c], 2);
        }
      }
    }

    assertThat(Math.sqrt(after / before)).isLessThan(0.5);
  }
}
