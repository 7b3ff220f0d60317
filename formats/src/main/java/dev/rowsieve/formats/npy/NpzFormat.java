package dev.rowsieve.formats.npy;

import dev.rowsieve.formats.bytes.ByteSource;
import dev.rowsieve.formats.bytes.FileSource;
import dev.rowsieve.formats.format.InputFormat;
import dev.rowsieve.formats.format.InputHead;
import dev.rowsieve.formats.format.InputOptions;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.matrix.StoredMatrix;
import dev.rowsieve.formats.table.NamedArray;
import java.util.ArrayList;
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
    List<String> select = options.wanted().select();
    NpzArchive archive = new NpzArchive(file);
    if (select.isEmpty() && archive.names().containsAll(List.of("format", "shape", "data"))) {
      return new ScipyMatrix(file, archive).entries();
    }
    List<NamedArray> arrays = new ArrayList<>();
    for (String name : archive.names()) {
      NpyHeader header = NpyHeader.read(archive.member(name));
      NumberType type = header.type();
      String typeName =
          type != null
              ? type.label()
              : header.descr().startsWith("|O") ? "pickled objects" : header.descr();
      arrays.add(new NamedArray(name, typeName, header.shape(), type != null));
    }
    NamedArray chosen = NamedArray.choose(file, arrays, select);
    return archive.open(
        chosen.name(),
        NpyFormat.array(archive.member(chosen.name())).named("npz", chosen.names(arrays)));
  }
}
