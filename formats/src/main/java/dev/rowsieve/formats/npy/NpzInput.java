package dev.rowsieve.formats.npy;

import dev.rowsieve.formats.io.InputFile;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.matrix.Part;
import dev.rowsieve.formats.table.NamedArray;
import java.util.ArrayList;
import java.util.List;

/// Opens one array of a .npz archive, or the sparse matrix that SciPy saved as one.
public final class NpzInput {
  private NpzInput() {}

  public static Part open(InputFile file, List<String> select) {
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
        NpyInput.array(archive.member(chosen.name())).named("npz", chosen.names(arrays)));
  }
}
