package dev.rowsieve.formats.hdf5;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.rowsieve.formats.bytes.ByteAccess;
import dev.rowsieve.formats.bytes.ByteSource;
import dev.rowsieve.formats.bytes.FileSource;
import dev.rowsieve.formats.copy.RowCopy;
import dev.rowsieve.formats.format.FileName;
import dev.rowsieve.formats.format.InputFormat;
import dev.rowsieve.formats.format.InputHead;
import dev.rowsieve.formats.format.InputOptions;
import dev.rowsieve.formats.matrix.StoredMatrix;
import dev.rowsieve.formats.store.layout.StoreMatrices;
import java.util.List;

/// Opens one matrix of an HDF5 file, NetCDF-4, AnnData and Cell Ranger included. This class alone
/// does not load jHDF.
public final class Hdf5Format extends InputFormat {
  private static final String SIGNATURE = "\211HDF\r\n\032\n";

  /// The signature is at 0, or after a block of the user's own: this long, or twice that, and so
  /// on.
  private static final int SMALLEST_USER_BLOCK = 512;

  public Hdf5Format() {
    super("hdf5", OptionGroup.SELECT, OptionGroup.ID);
  }

  @Override
  public Evidence recognise(InputHead head) {
    if (head.startsWith(SIGNATURE)) {
      return Evidence.CERTAIN;
    }
    for (int at = SMALLEST_USER_BLOCK; at < head.bytes().length(); at *= 2) {
      if (head.bytes().startsWith(SIGNATURE, at)) {
        return Evidence.CERTAIN;
      }
    }
    return certainIf(
        head.source() instanceof FileSource file
            && List.of("h5", "hdf5", "hdf", "he5", "nc")
                .contains(FileName.of(file.path()).extension())
            && start(file) >= 0);
  }

  /// The position of the signature, or -1.
  private static long start(FileSource file) {
    try (ByteAccess access = file.newSharedAccess()) {
      int length = SIGNATURE.length();
      for (long at = 0; at + length <= file.size(); at = Math.max(SMALLEST_USER_BLOCK, 2 * at)) {
        if (new String(access.bytes(at, length), ISO_8859_1).equals(SIGNATURE)) {
          return at;
        }
      }
      return -1;
    }
  }

  @Override
  public StoredMatrix open(ByteSource source, InputOptions options) {
    FileSource file = source.asFile("HDF5");
    long start = start(file);
    if (start < 0) {
      throw file.refusal("the file has no HDF5 signature. Check its format.");
    }
    // Otherwise jHDF would have SLF4J print that it has no provider.
    System.getProperties().putIfAbsent("slf4j.internal.verbosity", "ERROR");
    try (Hdf5File hdf5 = Hdf5File.open(file, start)) {
      return StoreMatrices.open(file, name(), Hdf5Group.root(hdf5), options);
    }
  }

  @Override
  public RowCopy copy(ByteSource source, InputOptions options) {
    throw StoreMatrices.notWritable(source, "HDF5");
  }
}
