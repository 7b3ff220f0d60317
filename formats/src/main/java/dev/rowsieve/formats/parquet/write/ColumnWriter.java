package dev.rowsieve.formats.parquet.write;

import static java.util.Objects.requireNonNull;

import dev.rowsieve.formats.parquet.encoding.DictionaryDecoder;
import dev.rowsieve.formats.parquet.encoding.ValueDecoder;
import dev.rowsieve.formats.parquet.footer.Leaf;
import dev.rowsieve.formats.parquet.write.DraftPage.Content;
import java.io.IOException;
import java.util.function.Consumer;
import org.apache.parquet.format.ColumnChunk;
import org.jspecify.annotations.Nullable;

/// Takes the entries of one column chunk, in runs that share their levels, and cuts them into
/// pages. [Leaf] explains the levels. A row that is a list of `n` floats is written as
///
/// ```java
/// column.values(0, bytes, from, Float.BYTES, 1);
/// column.values(1, bytes, from + Float.BYTES, Float.BYTES, n - 1);
/// ```
public final class ColumnWriter {
  /// A page ends with the row that takes it to this many bytes or entries, or at twice as many
  /// within a row. It is fixed, so that the file does not depend on the memory or the threads.
  static final int PAGE_BYTES = 512 << 10;

  private final Leaf leaf;
  private final ColumnLayout layout;
  private final PageQueue pages;
  private final ChunkOutput chunk;
  private @Nullable DraftPage page;
  private @Nullable UsedEntries dictionary;
  private boolean hasIndexPages;
  private long entryCount;
  private long nullCount;
  private long rowCount;

  ColumnWriter(Leaf leaf, ColumnLayout layout, PageQueue pages, ChunkOutput chunk) {
    this.leaf = leaf;
    this.layout = layout;
    this.pages = pages;
    this.chunk = chunk;
  }

  /// Adds entries without a value: nulls, or empty lists.
  public void nulls(int repetition, int definition, int count) throws IOException {
    for (int left = count, part; left > 0; left -= part) {
      DraftPage draft = pageFor(repetition);
      part = addLevels(draft, repetition, definition, left, 1);
    }
    nullCount += count;
  }

  /// Adds `count` values that lie side by side, each of `length` bytes. Numbers are little-endian,
  /// a boolean is a byte of 0 or 1, and a string comes without its length.
  public void values(int repetition, byte[] bytes, int from, int length, int count)
      throws IOException {
    if (dictionary != null && count > 0) {
      endDictionary();
    }
    boolean isVariable = leaf.width() == ValueDecoder.VARIABLE;
    for (int done = 0, part; done < count; done += part) {
      DraftPage draft = pageFor(repetition);
      int most = isVariable ? 1 : count - done;
      part = addLevels(draft, repetition, leaf.maxDefinition(), most, Math.max(1, length));
      if (isVariable) {
        draft.values.writeInt(length, Integer.BYTES);
      }
      draft.values.write(bytes, from + done * length, part * length);
    }
  }

  /// Encodes the chunk with a dictionary that was read, until [#values] is first called. It is
  /// called before any entry, and `source` stays as it is until the chunk ends.
  ///
  /// @param keepsAll whether entries that are never used are written too, and all in their order
  public void useDictionary(DictionaryDecoder source, boolean keepsAll) {
    dictionary = new UsedEntries(source, keepsAll);
  }

  /// Whether [#indices] may be called.
  public boolean hasDictionary() {
    return dictionary != null;
  }

  /// Adds values by their places in the dictionary.
  public void indices(int repetition, int[] indices, int count) throws IOException {
    UsedEntries entries = requireNonNull(dictionary);
    for (int done = 0, part; done < count; done += part) {
      DraftPage draft = pageFor(repetition);
      part = addLevels(draft, repetition, leaf.maxDefinition(), count - done, Integer.BYTES);
      byte[] bytes = draft.values.room(part * Integer.BYTES);
      int start = draft.values.size;
      for (int i = 0; i < part; i++) {
        ByteSink.INT.set(bytes, start + i * Integer.BYTES, entries.use(indices[done + i]));
      }
      draft.values.size += part * Integer.BYTES;
    }
  }

  private DraftPage pageFor(int repetition) throws IOException {
    if (page == null || room(page, repetition) <= 0) {
      endPage();
      page = pages.take();
      page.start(leaf, layout, dictionary == null ? Content.VALUES : Content.INDICES);
      hasIndexPages |= dictionary != null;
    }
    return page;
  }

  private static int room(DraftPage draft, int repetition) {
    return (repetition == 0 ? 1 : 2) * PAGE_BYTES - Math.max(draft.size(), draft.entryCount);
  }

  /// Adds the levels of as many entries as the page has room for, and returns how many.
  private int addLevels(DraftPage draft, int repetition, int definition, int most, int width) {
    int room = room(draft, repetition);
    int count = (long) most * width <= room ? most : Math.ceilDiv(room, width);
    draft.repetitions.add(repetition, count);
    draft.definitions.add(definition, count);
    draft.entryCount += count;
    entryCount += count;
    rowCount += repetition == 0 ? count : 0;
    return count;
  }

  private void endPage() throws IOException {
    DraftPage full = page;
    page = null;
    if (full != null) {
      pages.submit(full, () -> chunk.add(full));
    }
  }

  private void endDictionary() throws IOException {
    UsedEntries entries = requireNonNull(dictionary);
    dictionary = null;
    endPage();
    if (hasIndexPages || entries.keepsAll) {
      page = pages.take();
      page.start(leaf, layout, Content.DICTIONARY);
      entries.fill(page, chunk.bounds);
      endPage();
    }
  }

  /// Ends the chunk, and returns its rows. `described` is called once its pages are in the file.
  long end(Consumer<ColumnChunk> described) throws IOException {
    if (dictionary != null) {
      endDictionary();
    }
    endPage();
    pages.then(() -> described.accept(chunk.describe(entryCount, nullCount)));
    return rowCount;
  }
}
