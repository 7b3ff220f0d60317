package dev.rowsieve.formats.hdf5;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/// An entry for each chunk that a data set of limited size may have. Each block and page ends with
/// a checksum.
///
/// ```text
/// header   FAHD  version  client  entry size  bits of a page's entry count  entry count  block
/// block    FADB  version  client  header  entries
///    or    FADB  version  client  header  a bit for each page that was written; then the pages
/// ```
final class FixedArrayIndex implements ChunkIndex {
  private final IndexBlocks blocks;
  private final ChunkSpace space;
  private final int entryBytes;
  private final long pageEntries;
  private final long entryCount;
  private final long block;

  FixedArrayIndex(IndexBlocks blocks, long address, ChunkSpace space) {
    this.blocks = blocks;
    this.space = space;
    Hdf5File file = blocks.file;
    ByteBuffer header =
        file.checked(address, 8L + file.getSizeOfLengths() + file.getSizeOfOffsets(), "FAHD");
    entryBytes = header.position(6).get() & 0xff;
    pageEntries = 1L << header.get();
    entryCount = file.length(header);
    block = file.address(header);
  }

  @Override
  public @Nullable Entry find(long[] place) {
    if (block == Hdf5File.UNDEFINED) {
      return null;
    }
    long number = space.number(place);
    int prefix = 6 + blocks.file.getSizeOfOffsets();
    if (entryCount <= pageEntries) {
      ByteBuffer entries = blocks.checked(block, prefix + entryCount * entryBytes, "FADB");
      return entry(entries, prefix + number * entryBytes);
    }
    long page = number / pageEntries;
    long length = prefix + Math.ceilDiv(Math.ceilDiv(entryCount, pageEntries), Byte.SIZE);
    if (!IndexBlocks.isSet(blocks.checked(block, length, "FADB"), prefix, page)) {
      return null;
    }
    long address =
        block + length + Integer.BYTES + page * (pageEntries * entryBytes + Integer.BYTES);
    long count = Math.min(pageEntries, entryCount - page * pageEntries);
    return entry(
        blocks.checked(address, count * entryBytes, ""), number % pageEntries * entryBytes);
  }

  private @Nullable Entry entry(ByteBuffer bytes, long position) {
    bytes.position(Math.toIntExact(position));
    return Entry.read(blocks.file, bytes, entryBytes, space.layout().bytes());
  }
}
