package dev.rowsieve.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.rowsieve.formats.arrow.ArrowInput;
import dev.rowsieve.formats.codec.Lz4Frames;
import dev.rowsieve.formats.codec.Zstd;
import dev.rowsieve.formats.csv.CsvOptions;
import dev.rowsieve.formats.io.Origin;
import dev.rowsieve.formats.io.Streamed;
import dev.rowsieve.formats.npy.NpyInput;
import dev.rowsieve.formats.parquet.ParquetInput;
import dev.rowsieve.formats.raw.SafetensorsInput;
import dev.rowsieve.formats.raw.VecsInput;
import dev.rowsieve.formats.sparse.LibsvmInput;
import dev.rowsieve.formats.sparse.MatrixMarketInput;
import dev.rowsieve.formats.text.Encodings;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// Tells a format from the first bytes, and names the common ones that cannot be read.
final class FormatDetector {
  private static final int HEAD_BYTES = 4096;
  private static final int SHORTEST_HEADER = 80;
  private static final int PICKLE = 0x80;
  private static final List<String> COMPRESSED = List.of("gz", "zst", "zstd", "lz4");
  private static final String SAVE = " Load it in Python and save the numbers with numpy.save.";

  private FormatDetector() {}

  /// What is inside gzip, zstd or LZ4, or else `origin` itself.
  static Origin unwrap(Origin origin) {
    String head = new String(origin.head(Integer.BYTES), ISO_8859_1);
    if (head.startsWith("\037\213\010")) {
      return Streamed.gunzipped(origin);
    }
    if (head.equals("(\265/\375")) {
      return Streamed.decoded(origin, Zstd::decode);
    }
    return head.equals("\004\"M\030") ? Streamed.decoded(origin, Lz4Frames::decode) : origin;
  }

  /// The name, without the ending of a compressed file.
  static FileName nameOf(Origin origin) {
    FileName name = FileName.of(Path.of(origin.name()));
    return COMPRESSED.contains(name.extension()) ? FileName.of(Path.of(name.stem())) : name;
  }

  /// Never returns [InputFormat#AUTO].
  static InputFormat detect(Origin origin, InputOptions options) {
    String head = new String(origin.glimpse(Integer.BYTES, HEAD_BYTES), ISO_8859_1);
    if (origin.isLive()
        && List.of(NpyInput.MAGIC.substring(0, Integer.BYTES), "ARRO", "\377\377\377\377")
            .contains(head.substring(0, Math.min(head.length(), Integer.BYTES)))) {
      head = new String(origin.glimpse(SHORTEST_HEADER, HEAD_BYTES), ISO_8859_1);
    }
    if (head.startsWith(NpyInput.MAGIC)) {
      return InputFormat.NPY;
    }
    // An offset says that the first bytes are a header of the user's own.
    if (options.raw().offset() != null) {
      return InputFormat.RAW;
    }
    InputFormat signed = bySignature(origin, head);
    if (signed != null) {
      return signed;
    }
    boolean isRaw = options.raw().isGiven() || nameOf(origin).numberType() != null;
    String text = isRaw ? head : Encodings.preview(origin, HEAD_BYTES);
    if (options.csv().encoding() != null || isText(text, isRaw)) {
      return ofText(origin, text, options);
    }
    if (isRaw) {
      return InputFormat.RAW;
    }
    if (VecsInput.typeOf(origin, nameOf(origin).extension()) != null) {
      return InputFormat.VECS;
    }
    throw origin.refusal(unknown(head));
  }

  private static @Nullable InputFormat bySignature(Origin origin, String head) {
    if (head.startsWith(ParquetInput.MAGIC) || head.startsWith("PARE\025")) {
      return InputFormat.PARQUET;
    }
    if (head.startsWith("PK\003\004") || head.startsWith("PK\005\006")) {
      return InputFormat.NPZ;
    }
    if (head.startsWith("\211HDF")) {
      throw origin.refusal("HDF5 is not supported." + SAVE);
    }
    return SafetensorsInput.starts(head)
        ? InputFormat.SAFETENSORS
        : ArrowInput.starts(head) ? InputFormat.ARROW : null;
  }

  private static InputFormat ofText(Origin origin, String text, InputOptions options) {
    if (MatrixMarketInput.starts(text)) {
      return InputFormat.MTX;
    }
    if (text.stripLeading()
        .matches("(?s)(\\{\\s*\"|\\[\\s*[\\[{\\d-]|<\\?xml|<(?i:!doctype|html)).*")) {
      throw origin.refusal(
          "JSON, XML and HTML are not supported. Save the numbers as CSV, or pass --input-format csv if they are.");
    }
    return options.csv().equals(CsvOptions.AUTO) && LibsvmInput.starts(text)
        ? InputFormat.LIBSVM
        : InputFormat.CSV;
  }

  private static String unknown(String head) {
    if (head.startsWith("FEA1")) {
      return "Feather version 1 is not supported. Save it again with a current pyarrow.feather.write_feather.";
    }
    if (head.startsWith("\320\317\021\340")) {
      return "this is a spreadsheet. Save the sheet as CSV.";
    }
    if (head.startsWith("BZh") || head.startsWith("\3757zXZ")) {
      return "bzip2 and xz are not supported. Decompress it, or pipe it in and name the input -.";
    }
    if (head.length() > 1
        && head.charAt(0) == PICKLE
        && head.charAt(1) >= 2
        && head.charAt(1) <= 5) {
      return "this is a Python pickle, which is never read, since that could run code." + SAVE;
    }
    return "the format is unknown. If the file holds raw rows, pass --columns and --dtype.";
  }

  /// Hardly any control characters. Against the user's word that it is raw, it takes more: none at
  /// all, several lines or one long one, and few bytes beyond ASCII.
  private static boolean isText(String head, boolean isSaidToBeRaw) {
    int controls = 0;
    int beyondAscii = 0;
    for (int i = 0; i < head.length(); i++) {
      char next = head.charAt(i);
      controls += next < ' ' && "\t\n\r\f\032".indexOf(next) < 0 ? 1 : 0;
      beyondAscii += next > '~' ? 1 : 0;
    }
    boolean hasLines =
        head.indexOf('\n') >= 0 || head.indexOf('\r') >= 0 || head.length() == HEAD_BYTES;
    return isSaidToBeRaw
        ? controls == 0 && hasLines && beyondAscii <= head.length() / 5
        : controls <= head.length() / 1000;
  }
}
