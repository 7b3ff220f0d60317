package dev.rowsieve.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.rowsieve.formats.arrow.ArrowInput;
import dev.rowsieve.formats.io.ByteAccess;
import dev.rowsieve.formats.io.Origin;
import dev.rowsieve.formats.npy.NpyInput;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/// Tells a file's format from its first bytes, and names the common ones that cannot be read.
final class FormatDetector {
  private static final int HEAD_BYTES = 4096;
  private static final String SAVE = " Load it in Python and save the numbers with numpy.save.";

  private FormatDetector() {}

  /// Never returns [InputFormat#AUTO].
  static InputFormat detect(Origin file, InputOptions options) {
    String head;
    try (ByteAccess access = file.newAccess()) {
      head = new String(access.bytes(0, (int) Math.min(file.size(), HEAD_BYTES)), ISO_8859_1);
    }
    if (head.startsWith(NpyInput.MAGIC)) {
      return InputFormat.NPY;
    }
    if (head.startsWith(ArrowInput.MAGIC)) {
      return InputFormat.ARROW;
    }
    // An offset says that the first bytes are a header of the user's own.
    String foreign = options.offset() == null ? foreignFormat(head) : null;
    if (foreign != null) {
      throw file.refusal(
          options.describesRawFile()
              ? foreign + " If it does hold raw rows, pass --input-format raw."
              : foreign);
    }
    if (options.describesRawFile() || FileName.of(Path.of(file.name())).numberType() != null) {
      return InputFormat.RAW;
    }
    throw file.refusal(
        "the format is unknown: this is neither a .npy file nor an Arrow IPC file."
            + " If it holds raw rows, pass --columns and --dtype.");
  }

  private static @Nullable String foreignFormat(String head) {
    if (head.startsWith("PAR1")) {
      return "Parquet is not supported." + ArrowInput.REWRITE;
    }
    if (head.startsWith("FEA1")) {
      return "Feather version 1 is not supported." + ArrowInput.REWRITE;
    }
    if (head.startsWith("\377\377\377\377") && head.startsWith("\0\020\0\0\0", 7)) {
      return "the Arrow stream format is not supported, only the file format." + ArrowInput.REWRITE;
    }
    if (head.startsWith("PK\003\004")) {
      return "zip archives such as .npz are not supported. Unzip it and name a .npy file in it.";
    }
    if (head.startsWith("\037\213\010") || head.startsWith("(\265/\375")) {
      return "gzip and zstd files are not supported. Decompress it first.";
    }
    if (head.startsWith("\211HDF")) {
      return "HDF5 is not supported." + SAVE;
    }
    if (head.startsWith("\0\0\0\0{\"", 4)) {
      return "safetensors is not supported." + SAVE;
    }
    return isText(head) ? "text such as CSV is not supported." + SAVE : null;
  }

  /// Several lines, or one long one, with no control characters and few bytes beyond ASCII.
  private static boolean isText(String head) {
    int beyondAscii = 0;
    for (int i = 0; i < head.length(); i++) {
      char c = head.charAt(i);
      if (c < ' ' && c != '\t' && c != '\n' && c != '\r') {
        return false;
      }
      beyondAscii += c > '~' ? 1 : 0;
    }
    boolean hasLines = head.indexOf('\n') >= 0 || head.indexOf('\r') >= 0;
    return (hasLines || head.length() == HEAD_BYTES) && beyondAscii <= head.length() / 5;
  }
}
