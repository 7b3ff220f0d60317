package dev.rowsieve.formats.parquet.write;

import dev.rowsieve.formats.parquet.encoding.Codec;
import dev.rowsieve.formats.stash.Stash;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.PageEncodingStats;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.Statistics;
import org.apache.parquet.format.Type;

/// Puts the encoded pages of one column chunk into the file, and describes them for the footer. A
/// dictionary is complete only after the pages that use it, so those wait in a stash.
final class ChunkOutput {
  final ValueBounds bounds;
  private final FileSchema.Column column;
  private final Codec codec;
  private final FileOutput out;
  private final Stash waiting;
  private final Set<Encoding> encodings = EnumSet.of(Encoding.RLE);
  private final List<PageEncodingStats> pageCounts = new ArrayList<>();
  private long dictionarySize;
  private long storedSize;
  private long plainSize;

  ChunkOutput(FileSchema.Column column, Codec codec, FileOutput out, Stash waiting) {
    this.column = column;
    this.codec = codec;
    this.out = out;
    this.waiting = waiting;
    bounds = ValueBounds.of(column.leaf());
  }

  /// Pages of indices come first, then their dictionary, and then pages of values.
  void add(DraftPage page) throws IOException {
    if (page.content == DraftPage.Content.INDICES) {
      waiting.append(page.header.asSegment());
      waiting.append(page.body.asSegment());
    } else {
      out.write(page.header);
      out.write(page.body);
    }
    boolean isDictionary = page.content == DraftPage.Content.DICTIONARY;
    if (isDictionary) {
      dictionarySize = (long) page.header.size + page.body.size;
      out.move(waiting);
    }
    if (page.bounds != null) {
      bounds.merge(page.bounds);
    }
    storedSize += (long) page.header.size + page.body.size;
    plainSize += (long) page.header.size + page.plainSize;
    count(isDictionary ? PageType.DICTIONARY_PAGE : PageType.DATA_PAGE, page.encoding);
  }

  private void count(PageType type, Encoding encoding) {
    encodings.add(encoding);
    for (PageEncodingStats known : pageCounts) {
      if (known.getPage_type() == type && known.getEncoding() == encoding) {
        known.setCount(known.getCount() + 1);
        return;
      }
    }
    pageCounts.add(new PageEncodingStats(type, encoding, 1));
  }

  /// Called right after the last page.
  ColumnChunk describe(long entryCount, long nullCount) {
    long start = out.position() - storedSize;
    Statistics statistics = new Statistics().setNull_count(nullCount);
    bounds.describe(statistics);
    ColumnMetaData metadata =
        new ColumnMetaData(
            Type.valueOf(column.leaf().physical().name()),
            List.copyOf(encodings),
            column.path(),
            CompressionCodec.valueOf(codec.name()),
            entryCount,
            plainSize,
            storedSize,
            start + dictionarySize);
    metadata.setStatistics(statistics).setEncoding_stats(pageCounts);
    if (dictionarySize > 0) {
      metadata.setDictionary_page_offset(start);
    }
    return new ColumnChunk(0).setMeta_data(metadata);
  }
}
