package dev.rowsieve.formats.parquet.write;

import dev.rowsieve.formats.parquet.encoding.DictionaryDecoder;

/// Which entries of a dictionary that was read are used by a new column chunk, and under what
/// numbers. Unless all are kept, they are numbered in the order of their first use.
final class UsedEntries {
  private final DictionaryDecoder source;
  final boolean keepsAll;

  /// For each entry of the source, its new index plus one; 0 until it is used.
  private final int[] renumbered;

  /// The source's index of each entry that is used.
  private final int[] used;

  private int usedCount;

  UsedEntries(DictionaryDecoder source, boolean keepsAll) {
    this.source = source;
    this.keepsAll = keepsAll;
    renumbered = new int[source.entryCount()];
    used = new int[source.entryCount()];
  }

  /// The new index of an entry.
  int use(int index) {
    if (renumbered[index] == 0) {
      used[usedCount++] = index;
      renumbered[index] = keepsAll ? index + 1 : usedCount;
    }
    return renumbered[index] - 1;
  }

  /// Fills the dictionary's page, and shows `bounds` the entries that are used.
  void fill(DraftPage page, ValueBounds bounds) {
    byte[] entries = source.entries();
    ByteSink out = page.values;
    int size = source.entryStart(source.entryCount());
    out.room(size);
    for (int i = 0; i < usedCount; i++) {
      int start = source.entryStart(used[i]);
      out.write(entries, start, source.entryStart(used[i] + 1) - start);
    }
    bounds.add(out.bytes, 0, out.size);
    if (keepsAll) {
      out.size = 0;
      out.write(entries, 0, size);
    }
    page.entryCount = keepsAll ? source.entryCount() : usedCount;
  }
}
