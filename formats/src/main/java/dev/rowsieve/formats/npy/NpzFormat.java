package dev.rowsieve.formats.npy;

import dev.rowsieve.formats.bytes.ByteSource;
import dev.rowsieve.formats.bytes.FileSource;
import dev.rowsieve.formats.copy.RowCopy;
import dev.rowsieve.formats.format.InputFormat;
import dev.rowsieve.formats.format.InputHead;
import dev.rowsieve.formats.format.InputOptions;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.matrix.StoredMatrix;
import dev.rowsieve.formats.table.NamedArray;
import java.util.List;

/// Opens one array of a .npz archive, or the sparse matrix that SciPy saved as one.
public final class NpzFormat extends InputFormat {
  public NpzFormat() {
    super("npz", OptionGroup.SELECT);
  }

  @Override
  public Evidence recognise(InputHead head) {
    return certainIf(head.startsWith("PK\003\004") || head.startsWith("PK\005\006"));
  }

  @Override
  public StoredMatrix open(ByteSource source, InputOptions options) {
    FileSource file = source.asFile("a .npz archive");
    NpzArchive archive = new NpzArchive(file);
    if (isSparse(archive, options)) {
      return new ScipyMatrix(file, archive).entries();
    }
    List<NamedArray> arrays = archive.names().stream().map(archive::array).toList();
    NamedArray chosen = NamedArray.choose(file, arrays, options.wanted().select());
    return archive.open(
        chosen.name(),
        NpyFormat.array(archive.member(chosen.name())).named("npz", chosen.names(arrays)));
  }

  @Override
  public RowCopy copy(ByteSource source, InputOptions options) {
    Description matrix = open(source, options).description();
    FileSource file = source.asFile("a .npz archive");
    NpzArchive archive = new NpzArchive(file);
    return new NpzCopy(
        file, archive, matrix, isSparse(archive, options) ? new ScipyMatrix(file, archive) : null);
  }

  private static boolean isSparse(NpzArchive archive, InputOptions options) {
    return options.wanted().select().isEmpty()
        && archive.names().containsAll(List.of("format", "shape", "data"));
  }
}
