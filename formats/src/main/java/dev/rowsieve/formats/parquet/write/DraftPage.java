package dev.rowsieve.formats.parquet.write;

import static java.util.Objects.requireNonNull;

import dev.rowsieve.formats.parquet.footer.Leaf;
import dev.rowsieve.formats.parquet.footer.PhysicalType;
import java.util.zip.CRC32;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DictionaryPageHeader;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.jspecify.annotations.Nullable;

/// Room for one page, which is used again and again. The writer's thread fills it, and any thread
/// then encodes and compresses it. Data pages are of version 1, which every reader knows.
///
/// ```text
/// header   compressed:  [length  repetition levels]  [length  definition levels]  values
/// ```
final class DraftPage implements AutoCloseable {
  enum Content {
    VALUES,
    INDICES,
    DICTIONARY
  }

  final RunEncoder repetitions = new RunEncoder();
  final RunEncoder definitions = new RunEncoder();

  /// As PLAIN has them, except that a boolean has a byte. An index has four.
  final ByteSink values = new ByteSink();

  Content content = Content.VALUES;
  int entryCount;

  // What [#encode] makes.
  final ByteSink header = new ByteSink();
  ByteSink body = values;
  int plainSize;
  Encoding encoding = Encoding.PLAIN;
  @Nullable ValueBounds bounds;

  private final ByteSink plain = new ByteSink();
  private final RunEncoder indices = new RunEncoder();
  private final PageCompressor compressor = new PageCompressor();
  private @Nullable Leaf leaf;
  private @Nullable ColumnLayout layout;

  void start(Leaf of, ColumnLayout storedAs, Content holding) {
    leaf = of;
    layout = storedAs;
    content = holding;
    entryCount = 0;
    values.size = 0;
    repetitions.start(of.maxRepetition());
    definitions.start(of.maxDefinition());
  }

  /// About the bytes that it holds.
  int size() {
    return values.size + repetitions.size() + definitions.size();
  }

  void encode() {
    Leaf of = requireNonNull(leaf);
    ColumnLayout storedAs = requireNonNull(layout);
    bounds = null;
    PageHeader described = new PageHeader();
    ByteSink whole = values;
    if (content == Content.DICTIONARY) {
      encoding = storedAs.hasOldDictionary() ? Encoding.PLAIN_DICTIONARY : Encoding.PLAIN;
      described.setType(PageType.DICTIONARY_PAGE);
      described.setDictionary_page_header(new DictionaryPageHeader(entryCount, encoding));
    } else {
      whole = plain;
      plain.size = 0;
      appendLevels(repetitions);
      appendLevels(definitions);
      encoding = content == Content.INDICES ? appendIndices(storedAs) : appendValues(of, storedAs);
      described.setType(PageType.DATA_PAGE);
      described.setData_page_header(
          new DataPageHeader(entryCount, encoding, Encoding.RLE, Encoding.RLE));
    }
    plainSize = whole.size;
    body = compressor.compress(storedAs.codec(), whole);
    CRC32 checksum = new CRC32();
    checksum.update(body.bytes, 0, body.size);
    described.setUncompressed_page_size(plainSize).setCompressed_page_size(body.size);
    described.setCrc((int) checksum.getValue());
    header.size = 0;
    ThriftSink.append(header, described::write);
  }

  private void appendLevels(RunEncoder levels) {
    ByteSink runs = levels.finish();
    if (levels.bitWidth() > 0) {
      plain.writeInt(runs.size, Integer.BYTES);
      plain.write(runs);
    }
  }

  private Encoding appendIndices(ColumnLayout storedAs) {
    int count = values.size / Integer.BYTES;
    // Not every reader takes a width of 0.
    int usedBits = 1;
    for (int i = 0; i < count; i++) {
      usedBits |= values.intAt(i);
    }
    indices.start(usedBits);
    for (int i = 0; i < count; i++) {
      indices.add(values.intAt(i), 1);
    }
    plain.write(indices.bitWidth());
    plain.write(indices.finish());
    return storedAs.hasOldDictionary() ? Encoding.PLAIN_DICTIONARY : Encoding.RLE_DICTIONARY;
  }

  private Encoding appendValues(Leaf of, ColumnLayout storedAs) {
    bounds = ValueBounds.of(of);
    bounds.add(values.bytes, 0, values.size);
    if (of.physical() == PhysicalType.BOOLEAN) {
      appendBits();
    } else if (storedAs.splitsBytes() && of.width() > 0) {
      appendSplit(of.width());
      return Encoding.BYTE_STREAM_SPLIT;
    } else {
      plain.write(values);
    }
    return Encoding.PLAIN;
  }

  private void appendBits() {
    for (int first = 0; first < values.size; first += Byte.SIZE) {
      int bits = 0;
      for (int bit = 0; bit < Math.min(Byte.SIZE, values.size - first); bit++) {
        bits |= (values.bytes[first + bit] & 1) << bit;
      }
      plain.write(bits);
    }
  }

  private void appendSplit(int width) {
    byte[] in = values.bytes;
    byte[] out = plain.room(values.size);
    int count = values.size / width;
    for (int stream = 0; stream < width; stream++) {
      int start = plain.size + stream * count;
      for (int i = 0; i < count; i++) {
        out[start + i] = in[i * width + stream];
      }
    }
    plain.size += values.size;
  }

  @Override
  public void close() {
    compressor.close();
  }
}
