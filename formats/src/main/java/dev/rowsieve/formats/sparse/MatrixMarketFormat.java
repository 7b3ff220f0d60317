package dev.rowsieve.formats.sparse;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.rowsieve.formats.bytes.ByteSource;
import dev.rowsieve.formats.copy.RowCopy;
import dev.rowsieve.formats.format.InputFormat;
import dev.rowsieve.formats.format.InputHead;
import dev.rowsieve.formats.format.InputOptions;
import dev.rowsieve.formats.format.MissingValues;
import dev.rowsieve.formats.matrix.StoredMatrix;
import dev.rowsieve.formats.text.Encodings;
import dev.rowsieve.formats.text.TextChunk;
import dev.rowsieve.formats.text.TextCopier;
import dev.rowsieve.formats.text.TextSampler;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Locale;

/// Opens a Matrix Market file. Indices count from 1, and a symmetric matrix lists one triangle.
///
/// ```text
/// %%MatrixMarket matrix coordinate real general       or: array, with values column by column
/// % comments
/// rows columns entries
/// row column value
/// ```
public final class MatrixMarketFormat extends InputFormat {
  private static final String BANNER = "%%matrixmarket";
  private static final int HEAD_BYTES = 64 << 10;
  private static final int HEAD_COPIES = 3;
  private static final int USUAL_HEAD_LINES = 100;

  public MatrixMarketFormat() {
    super("mtx");
  }

  @Override
  public Evidence recognise(InputHead head) {
    String text = head.text();
    return certainIf(text != null && text.regionMatches(true, 0, BANNER, 0, BANNER.length()));
  }

  @Override
  public StoredMatrix open(ByteSource encoded, InputOptions options) {

    return file(Encodings.decoded(encoded, Encodings.detect(encoded)), options).entries();
  }

  @Override
  public RowCopy copy(ByteSource encoded, InputOptions options) {
    Charset charset = Encodings.detect(encoded);
    MatrixMarketFile file = file(Encodings.decoded(encoded, charset), options);
    if (file.mirror < 0 && !file.isSigned) {
      throw encoded.refusal(
          "a copy of this skew-symmetric matrix would need negative values, which its type cannot"
              + " hold. Write it as real, or use convert.");
    }
    return (rows, out, context, passed) -> {
      try (TextCopier copier = new TextCopier(encoded, charset, out, context)) {
        new MatrixMarketCopier(file, rows, copier, context).write(passed);
      }
    };
  }

  private static MatrixMarketFile file(ByteSource source, InputOptions options) {
    List<String> banner = banner(source);
    TextSampler sampler =
        new TextSampler(source, options.io().opening(), 0, HEAD_COPIES, USUAL_HEAD_LINES);
    for (int size = HEAD_BYTES; ; size *= TextSampler.GROWTH) {
      byte[] head = sampler.head(size);
      WordScanner words =
          new WordScanner(TextChunk.of(head, head.length < size), '%', MissingValues.NONE);
      if (words.findLine()) {
        try {
          return new MatrixMarketFile(source, banner, words, options.missing());
        } catch (WordScanner.BadLine e) {
          throw EntryText.refusal(source, words.line() + 1L, e);
        }
      }
      if (head.length < size || size >= ByteSource.LONGEST_HEAD) {
        throw source.refusal(
            "the Matrix Market file has no line with its size. Copy or write it again.");
      }
    }
  }

  private static List<String> banner(ByteSource source) {
    String line = new String(source.head(1024), ISO_8859_1).lines().findFirst().orElse("");
    List<String> banner = List.of(line.toLowerCase(Locale.ROOT).strip().split("\\s+", -1));
    if (!String.join(" ", banner)
            .matches(
                BANNER
                    + " matrix (coordinate|array) (real|double|integer|unsigned-integer|pattern) (general|symmetric|skew-symmetric|hermitian)")
        || banner.containsAll(List.of("array", "pattern"))) {
      throw source.refusal(
          banner.contains("complex")
              ? "the matrix is complex. Save its real part or its magnitude."
              : "the first line is not the Matrix Market banner of a real matrix. Write the file again.");
    }
    return banner;
  }
}
