package dev.rowsieve.formats;

import dev.rowsieve.engine.refusal.OptionNames;
import dev.rowsieve.formats.format.FileName;
import dev.rowsieve.formats.format.InputHead;
import java.util.List;

/// Names the common formats that cannot be read, each with a way out.
final class UnsupportedFormats {
  private static final String SAVE = " Load it in Python and save the numbers with numpy.save.";
  private static final String MARKUP =
      "(?s)(\\{\\s*\"|\\[\\s*[\\[{\\d-]|<\\?xml|<(?i:!doctype|html)).*";

  private static final String MATLAB =
      "MATLAB files are not supported. Convert it with: numpy.save('x.npy', scipy.io.loadmat('x.mat')['X']), or in MATLAB with writematrix(X, 'x.csv').";
  private static final String R =
      "R's data files are not supported. Convert it in R with: write.csv(readRDS('x.rds'), 'x.csv'), or with load() for .RData.";
  private static final String SPREADSHEET =
      "this is an Excel or OpenDocument spreadsheet. Save the sheet as CSV, or convert it with: pandas.read_excel('x.xlsx').to_csv('x.csv', index=False).";

  /// A zip archive whose first member belongs to a workbook. Its name starts at byte 30.
  private static final String WORKBOOK =
      "(?s).{30}(\\[Content_Types]\\.xml|_rels/|docProps/|xl/|mimetype.{0,40}opendocument).*";

  private UnsupportedFormats() {}

  /// Refuses the formats with a signature, some of which a readable format would claim.
  static void refuseSignatures(InputHead head) {
    if (head.startsWith("MATLAB 7.3 MAT")) {
      throw head.source()
          .refusal(
              "MATLAB 7.3 files are not supported. Convert it with: numpy.save('x.npy', h5py.File('x.mat')['X'][:].T).");
    }
    if (head.startsWith("MATLAB 5.0 MAT")) {
      throw head.source().refusal(MATLAB);
    }
    if (head.startsWith("X\n\0\0\0")
        || head.bytes().matches("(?s)(RD[XAB][23]\r?\n[XAB]\r?\n|A\n[23]\n\\d{6}\n\\d{6}\n).*")) {
      throw head.source().refusal(R);
    }
    if (head.startsWith("\320\317\021\340")
        || (head.startsWith("PK\003\004") && head.bytes().matches(WORKBOOK))) {
      throw head.source().refusal(SPREADSHEET);
    }
  }

  /// Refuses the formats that could otherwise be misread as raw rows or as CSV.
  static void refuseLookalikes(InputHead head) {
    if (head.startsWith("CDF\1") || head.startsWith("CDF\2") || head.startsWith("CDF\5")) {
      throw head.source()
          .refusal("classic NetCDF is not supported. Convert it with: nccopy -k nc4 x.nc y.nc.");
    }
    if (head.startsWith("\16\3\23\1")) {
      throw head.source().refusal("HDF4 is not supported. Convert it to HDF5 with h4toh5.");
    }
    String text = head.text();
    // Lines that start with a list of numbers are a table, unless the file's name says JSON.
    boolean isJson = FileName.uncompressed(head.source()).extension().contains("json");
    if (text != null
        && text.stripLeading().matches(MARKUP)
        && (isJson || !text.matches("(?s)\\[ *[\\d-].*"))) {
      throw head.source()
          .refusal(
              OptionNames.spell(
                  "JSON documents, XML and HTML are not supported. Save the rows as JSON Lines or CSV, as jq -c '.[]' x.json > x.jsonl does with a JSON array, or pass `inputFormat csv` if they are CSV."));
    }
  }

  /// The finding for an input that no format has recognised.
  static String finding(InputHead input) {
    String head = input.bytes();
    String extension = FileName.uncompressed(input.source()).extension();
    // R also compresses with bzip2 and xz, and MATLAB's version 4 has no signature.
    if (List.of("rds", "rda", "rdata", "mat").contains(extension)) {
      return extension.equals("mat") ? MATLAB : R;
    }
    if (head.matches("(?s)\\d+ \\d+\n.*")) {
      return "word2vec's binary form is not supported. Save it as text, as gensim does with save_word2vec_format(binary=False).";
    }
    if (head.startsWith("FEA1")) {
      return "Feather version 1 is not supported. Save it again with a current pyarrow.feather.write_feather.";
    }

    if (head.startsWith("BZh") || head.startsWith("\3757zXZ")) {
      return "bzip2 and xz are not supported. Decompress it, or pipe it in and name the input -.";
    }
    if (head.matches("(?s)\200[\002-\005].*")) {
      return "this is a Python pickle, which is never read, since that could run code." + SAVE;
    }
    return OptionNames.spell(
        "the format is unknown. If the file holds raw rows, pass `columns` and `dtype`.");
  }
}
