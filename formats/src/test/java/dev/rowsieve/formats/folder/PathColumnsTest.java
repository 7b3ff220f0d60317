package dev.rowsieve.formats.folder;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.RowSource;
import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.formats.Matrices;
import dev.rowsieve.formats.OutputFormat;
import dev.rowsieve.formats.matrix.ColumnRoles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PathColumnsTest {
  @TempDir Path folder;

  private Path place(String name) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    return folder.resolve(name);
  }

  @Test
  void keysTheShardAndItsRowAreIdsInEveryFormat() throws IOException {
    RowSource rows = RowSource.of(new double[][] {{1, 2}, {3, 4}});
    Path npy = place("the%20site=a%2Fb+%C3%A9%/day=2/a");
    OutputFormat.NPY.write(npy, rows, Resources.defaults());
    Files.writeString(place("the%20site=a%2Fb+%C3%A9%/day=3/empty"), "c0,c1\n");
    Path csv = Files.writeString(place("the%20site=a%2Fb+%C3%A9%/day=10/b"), "c0,c1\n5,6\n");
    Path arrow = place("the%20site=b/day=__HIVE_DEFAULT_PARTITION__/c");
    OutputFormat.ARROW_LIST.write(arrow, rows, Resources.defaults());

    Matrices.Read found =
        Matrices.readAll(folder, Matrices.withIds("day", "shard_row", "the site", "shard"));

    assertThat(found.ids())
        .containsExactly(
            "2",
            "0",
            "a/b+é%",
            npy.toString(),
            "2",
            "1",
            "a/b+é%",
            npy.toString(),
            "10",
            "0",
            "a/b+é%",
            csv.toString(),
            null,
            "0",
            "b",
            arrow.toString(),
            null,
            "1",
            "b",
            arrow.toString());
    assertThat(found.description().names().ids())
        .map(ColumnRoles.Id::isInteger)
        .containsExactly(true, true, false, false);
  }

  @Test
  void aFilesOwnColumnGoesBeforeAKeyAndIsThenNoData() throws IOException {
    Files.writeString(place("day=01/a.csv"), "name,day,x\np,7,1.5\n");
    Files.writeString(place("day=02/a.csv"), "x,name\n2.5,q\n");

    Matrices.Read found = Matrices.readAll(folder, Matrices.withIds("day", "name"));

    assertThat(found.values()).containsExactly(1.5, 2.5);
    assertThat(found.ids()).containsExactly("7", "p", "02", "q");
  }

  @Test
  void wordVectorsKeepTheirTokensBeforeTheIdsThatAreNamed() throws IOException {
    Files.writeString(place("day=4/words.txt"), "2 3\nthe 0.1 0.2 0.3\ncat 0.4 0.5 0.6\n");
    assertThat(Matrices.readAll(folder, Matrices.withIds("day")).ids())
        .containsExactly("the", "4", "cat", "4");
  }

  @Test
  void aPartitionThatIsNamedKeepsTheKeysAboveIt() throws IOException {
    Path file = Files.writeString(place("_site=n/day=1/a.svm"), "0 1:2 3:4\n1 2:5\n");
    for (Path input : new Path[] {folder, file.getParent(), file}) {
      assertThat(Matrices.readAll(input, Matrices.withIds("_site", "day", "shard_row")).ids())
          .containsExactly("n", "1", "0", "n", "1", "1");
    }
    assertThat(Matrices.readPiped(file, Matrices.withIds("shard_row")).ids())
        .containsExactly("0", "1");
    Matrices.assertRefused(
        RowsieveException.Kind.OPTION,
        "twice",
        () -> Matrices.readAll(file, Matrices.withIds("day", "day")));
  }
}
