package dev.rowsieve.formats.csv;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowsieve.formats.Matrices;
import dev.rowsieve.testing.NumPy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/// The lines above and below the rows of a table.
class CsvHeadersTest {
  @TempDir Path folder;

  /// A slash stands for a line end. With no `warning`, there must be none.
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        // Loggers
        "TOA5,Mast,77/TIME,REC,Air,Rain/TS,RN,C,/,,Min,Tot/t0,0,1.5,2/t1,1,2.5,9|REC Air Rain|0 1.5 2 1 2.5 9|follows the header",
        "TOA5,Mast,CR3,77/TIME,REC,Air,Rain/TS,RN,,/,Smp,Min,Tot/t0,0,1.5,2/t1,1,2.5,9|REC Air Rain|0 1.5 2 1 2.5 9|follows the header",
        "t,a,b,c/s,1,mV,mV/0,1.5,2,5/1,3,4,9|t a b c|0 1.5 2 5 1 3 4 9|follows the header",
        "t,a,b/s,,-/0,1.5,2/1,3,4|t a b|0 1.5 2 1 3 4|follows the header",
        "T,T,p/C,F,kPa/1.5,2,7/3,4,9|T.C T.F p|1.5 2 7 3 4 9|follows the header",
        "n,a,b/,-,-/x,1.5,2/y,3,4|a b|1.5 2 3 4|follows the header",
        // Totals
        "n,a,b/x,1,2/y,3,5/Total,4,7|a b|1 2 3 5|line 4 ('Total')",
        "a,b/1,2/3,5/\"TOTAL:\",7//Source: us|a b|1 2 3 5|line 4 ('TOTAL')",
        "n,a,b/x,1,2/y,3,5/Mean,2,3.5/Max,3,5|a b|1 2 3 5|line 4 ('Mean'), line 5 ('Max')",
        "n,a,b/x,1,2/Total,4,7/y,3,5|a b|1 2 4 7 3 5|",
        "n,a/x,1/Total,1/x,3/Total,3|a|1 1 3 3|",
        "n,a/x,1/All,2/All,3|a|1 2 3|",
        "n,a/Ann,1/Max,3|a|1 3|",
        // One name too few
        "seq,price,side/1,1.5,sell,0/2,2.5,buy,4/3,0.5,buy,0|seq price c3|1 1.5 0 2 2.5 4 3 0.5 0|ambiguous",
        "time,a/10:00,1.5,7/10:01,2.5,9|a c2|1.5 7 2.5 9|ambiguous",
        "a,b/1.5,2,7/2.5,4,1|a b c2|1.5 2 7 2.5 4 1|ambiguous",
        "a,b/x,1.5,/y,2.5,late/z,3,|b|1.5 2.5 3|ambiguous",
        "a,b/1,1.5,2/2,2.5,4/3,0.5,1|a b|1.5 2 2.5 4 0.5 1|ambiguous",
        "\"id\",\"b\"/\"1\",1.5,2/\"2\",2.5,4|id b|1.5 2 2.5 4|",
        "a,b/1,1.5,/2,2.5,/3,0.5,|a b|1 1.5 2 2.5 3 0.5|",
        // Index levels
        ",,a,b/0,0,1.5,2/0,1,3,4|a b|1.5 2 3 4|",
        ",,,a/0,0,5,1.5/0,1,7,3|a|1.5 3|",
        "site,,a,b/x,0,1.5,2/x,1,3,4|a b|1.5 2 3 4|",
        "Price,Close,Low/Ticker,ABC,ABC/Date,,/2024-01-02,1.5,2/2024-01-03,3,4|Close Low|1.5 2 3 4|"
      })
  void findsTheNamesAndTheRows(String text, String names, String values, String warning)
      throws IOException {
    Matrices.Read found =
        Matrices.readAll(Files.writeString(folder.resolve("t"), text.replace('/', '\n')));
    assertThat(found.description().columnNames()).containsExactly(names.split(" ", -1));
    assertThat(found.values())
        .isEqualTo(Arrays.stream(values.split(" ", -1)).mapToDouble(Double::parseDouble).toArray());
    if (warning == null) {
      assertThat(found.warnings()).isEmpty();
    } else {
      assertThat(found.warnings()).anyMatch(finding -> finding.contains(warning));
    }
  }

  @Test
  void onlyTheTotalThatClosesALargeFileIsDropped() throws IOException {
    String rows = "x,1.5\n".repeat(150_000);
    Matrices.Read closed = readWithIds("n,a\n" + rows + "Total,9\n");
    assertThat(closed.description().rowCount()).isEqualTo(150_000);
    assertThat(closed.warnings()).singleElement().asString().contains("line 150002 ('Total')");

    Matrices.Read inner = readWithIds("n,a\n" + rows + "Total,9\n" + rows);
    assertThat(inner.description().rowCount()).isEqualTo(300_001);
    assertThat(inner.values()[150_000]).isEqualTo(9);
    assertThat(inner.ids().subList(149_999, 150_002)).containsExactly("x", "Total", "x");
  }

  private Matrices.Read readWithIds(String text) throws IOException {
    return Matrices.readAll(Files.writeString(folder.resolve("t"), text), Matrices.withIds("n"));
  }

  @Test
  void everyShapeOfIndexAndHeaderThatPandasWritesGivesItsValues() throws Exception {
    List<String> files =
        NumPy.withPyArrow(
            folder,
            """
            import itertools
            x = np.random.default_rng(0).integers(-999, 999, (12, 4)) / 8
            np.save('x.npy', x)
            product = pd.MultiIndex.from_product
            indexes = [pd.RangeIndex(12), product([range(3), range(4)]), product([list('xyz'), range(4)]),
                       product([range(3), range(2), range(2)])]
            headers = [pd.Index(list('abcd')), pd.RangeIndex(4), product([list('AB'), list('xy')]),
                       product([list('AB'), [0, 1]]), product([[2023, 2024], list('xy')]),
                       product([list('AB'), ['p'], list('xy')]), product([list('abcd'), ['mean']])]
            for n, (index, header, named, cornered) in enumerate(
                    itertools.product(indexes, headers, (False, True), (False, True))):
                # With one header line, a named level cannot be told from a column.
                if (named or cornered) and header.nlevels == 1 or (cornered and not named):
                    continue
                frame = pd.DataFrame(x, index=index.copy(), columns=header.copy())
                if named:
                    frame.index.names = ['site', 'day', 'hour'][:index.nlevels]
                if cornered:
                    frame.columns.names = ['kind', 'axis', 'part'][:header.nlevels]
                frame.to_csv(f'{n}.csv')
                print(f'{n}.csv')
            """);
    double[] expected = Matrices.readAll(folder.resolve("x.npy")).values();
    assertThat(files).hasSize(68);
    for (String name : files) {
      Matrices.Read found = Matrices.readAll(folder.resolve(name));
      String text = Files.readString(folder.resolve(name));
      assertThat(found.values()).as(text).isEqualTo(expected);
      assertThat(found.description().columnNames()).as(text).doesNotHaveDuplicates();
    }
  }
}
