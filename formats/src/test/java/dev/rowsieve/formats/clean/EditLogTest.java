package dev.rowsieve.formats.clean;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowsieve.formats.copy.EditCursor;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EditLogTest {
  private record Edit(long row, int column, double value) {}

  private static List<Edit> drain(EditCursor cursor, long origin) {
    List<Edit> found = new ArrayList<>();
    for (; cursor.row() != EditCursor.END; cursor.advance()) {
      found.add(new Edit(origin + cursor.row(), cursor.column(), cursor.value()));
    }
    return found;
  }

  /// The edits fill several blocks, most of them on disk.
  @Test
  void cursorsMatchFilteringAList(@TempDir Path folder) {
    SplittableRandom random = new SplittableRandom(1);
    List<Edit> all = new ArrayList<>();
    try (EditLog log = new EditLog(folder)) {
      for (int cell = 0; cell < 600_000; cell += random.nextInt(1, 6)) {
        all.add(new Edit(cell / 30, cell % 30, cell));
        log.append(cell / 30, cell % 30, cell);
      }
      for (int trial = 0; trial < 20; trial++) {
        long from = trial == 0 ? 0 : random.nextLong(20_000);
        long to = trial == 0 ? 20_000 : random.nextLong(from, 20_001);
        int column = random.nextInt(31);
        List<Edit> inRows = all.stream().filter(edit -> edit.row >= from && edit.row < to).toList();

        assertThat(drain(log.inRows(from, from, to), from)).isEqualTo(inRows);
        assertThat(drain(log.inColumn(column, from, from, to), from))
            .isEqualTo(inRows.stream().filter(edit -> edit.column == column).toList());
      }
    }
  }
}
