package dev.rowsieve.formats.copy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowsieve.formats.copy.FormatCopies.Choice;
import dev.rowsieve.testing.NumPy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ArrayCopyTest {
  /// `choices` pairs the prefixes of [FormatCopies#writeBeside] with the rows that they stand for.
  static final String CHOICES =
      "choices = lambda n: [('third.', np.arange(n) % 3 != 1), ('none.', np.zeros(n, bool))]\n";

  @TempDir Path folder;

  @Test
  void numPyReadsACopyAsItsOwnChoiceOfRows() throws Exception {
    List<String> names =
        NumPy.run(
            folder,
            """
            import itertools
            random = np.random.default_rng(1)
            kinds = itertools.product(['<f2', '>f4', '<f8', 'u1', '>i8', '?'], [(), (70,), (3, 2, 5)], 'CF')
            for i, (dtype, shape, order) in enumerate(kinds):
                a = random.integers(0, 3, (1000,) + shape).astype(dtype).copy(order)
                with open(f'{i}.npy', 'wb') as out:
                    np.lib.format.write_array(out, a, (1 + i % 3, 0))
                print(f'{i}.npy')
            """);
    for (String name : names) {
      Path file = folder.resolve(name);
      FormatCopies.writeBeside(file, 1000);
      assertThat(FormatCopies.copy(file, new Choice(1000, _ -> true)))
          .isEqualTo(Files.readAllBytes(file));
    }
    String check =
        """
        for i in range(36):
            a = np.load(f'{i}.npy')
            for prefix, rows in choices(1000):
                b = np.load(f'{prefix}{i}.npy')
                print(np.array_equal(b, a[rows]) and b.dtype == a.dtype and b.flags.f_contiguous >= a.flags.f_contiguous)
        """;
    assertThat(NumPy.run(folder, CHOICES + check)).hasSize(72).containsOnly("True");
  }
}
