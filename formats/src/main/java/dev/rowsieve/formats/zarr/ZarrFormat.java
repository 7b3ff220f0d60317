package dev.rowsieve.formats.zarr;

import dev.rowsieve.formats.bytes.ByteSource;
import dev.rowsieve.formats.bytes.FileSource;
import dev.rowsieve.formats.copy.RowCopy;
import dev.rowsieve.formats.folder.StoreFolders;
import dev.rowsieve.formats.format.InputFormat;
import dev.rowsieve.formats.format.InputHead;
import dev.rowsieve.formats.format.InputOptions;
import dev.rowsieve.formats.matrix.StoredMatrix;
import dev.rowsieve.formats.store.StoreNode;
import dev.rowsieve.formats.store.layout.StoreMatrices;
import java.util.function.Supplier;

/// Opens one matrix of a Zarr store of version 2 or 3, which is a folder or a zip archive.
public final class ZarrFormat extends InputFormat {
  private static final String ZIP = "PK\003\004";

  public ZarrFormat() {
    super("zarr", OptionGroup.SELECT, OptionGroup.ID);
  }

  @Override
  public Evidence recognise(InputHead head) {
    return certainIf(
        head.source() instanceof FileSource file
            && (isMetadata(file) || (head.startsWith(ZIP) && ZipKeys.holdsStore(file))));
  }

  private static boolean isMetadata(FileSource file) {
    return StoreFolders.ZARR.contains(String.valueOf(file.path().getFileName()));
  }

  @Override
  public StoredMatrix open(ByteSource source, InputOptions options) {
    FileSource file = source.asFile("a Zarr store");
    if (file.folder() == null && isMetadata(file)) {
      throw file.refusal("this is the metadata of a Zarr store. Name its folder.");
    }
    Supplier<ZarrKeys> opener =
        () -> file.folder() == null ? new ZipKeys(file) : new FolderKeys(file);
    try (ZarrKeys keys = opener.get()) {
      StoreNode root = new ZarrStore(file, keys, opener).node(StoreNode.ROOT);
      if (root == null) {
        throw file.refusal("there is no Zarr group or array here. Check its format.");
      }
      return StoreMatrices.open(file, name(), root, options);
    }
  }

  @Override
  public RowCopy copy(ByteSource source, InputOptions options) {
    throw StoreMatrices.notWritable(source, "Zarr");
  }
}
