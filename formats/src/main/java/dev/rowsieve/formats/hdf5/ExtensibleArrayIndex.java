package dev.rowsieve.formats.hdf5;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/// The entries of a data set with one axis that has no limit.
///
/// The first entries are in the index block. The rest form tiers: tier t has 2^⌊t/2⌋ data blocks of
/// 2^⌈t/2⌉ times the smallest block's entries. The index block points at the data blocks of the
/// first tiers, and at a secondary block for each later tier. Each block and page ends with a
/// checksum.
///
/// ```text
/// header      EAHD  version  client  entry size  5 parameters  6 counts  index block
/// index       EAIB  version  client  header  entries  data blocks  secondary blocks
/// secondary   EASB  version  client  header  offset  [a bit for each written page]  data blocks
/// data        EADB  version  client  header  offset  entries; or none, and then the pages
/// ```
final class ExtensibleArrayIndex implements ChunkIndex {
  private final IndexBlocks blocks;
  private final Hdf5File file;
  private final ChunkSpace space;
  private final int entryBytes;
  private final int firstEntries;
  private final int smallestBlock;
  private final long pageEntries;
  private final int directTiers;
  private final int tierCount;
  private final long indexBlock;

  /// The bytes before the content of the index block, and of the other blocks.
  private final int indexPrefix;

  private final int prefix;

  ExtensibleArrayIndex(IndexBlocks blocks, long address, ChunkSpace space) {
    this.blocks = blocks;
    this.space = space;
    file = blocks.file;
    int countsEnd = 12 + 6 * file.getSizeOfLengths();
    ByteBuffer header = file.checked(address, (long) countsEnd + file.getSizeOfOffsets(), "EAHD");
    entryBytes = header.position(6).get() & 0xff;
    int numberBits = header.get() & 0xff;
    firstEntries = header.get() & 0xff;
    smallestBlock = header.get() & 0xff;
    directTiers = 2 * log2(header.get() & 0xff);
    pageEntries = 1L << header.get();
    tierCount = 1 + numberBits - log2(smallestBlock);
    indexBlock = file.address(header.position(countsEnd));
    indexPrefix = 6 + file.getSizeOfOffsets();
    prefix = indexPrefix + Math.ceilDiv(numberBits, Byte.SIZE);
  }

  private static int log2(long number) {
    return Long.SIZE - 1 - Long.numberOfLeadingZeros(number);
  }

  /// The data blocks of all tiers before this one.
  private static long blocksBefore(int tier) {
    return ((2L + tier % 2) << (tier / 2)) - 2;
  }

  @Override
  public @Nullable Entry find(long[] place) {
    if (indexBlock == Hdf5File.UNDEFINED) {
      return null;
    }
    int pointers = indexPrefix + firstEntries * entryBytes;
    long pointerCount = blocksBefore(directTiers) + tierCount - directTiers;
    ByteBuffer index =
        blocks.checked(indexBlock, pointers + pointerCount * file.getSizeOfOffsets(), "EAIB");
    long number = space.number(place);
    if (number < firstEntries) {
      return entry(index, indexPrefix, number);
    }
    int tier = log2((number - firstEntries) / smallestBlock + 1);
    long inTier = number - firstEntries - ((1L << tier) - 1) * smallestBlock;
    long blockEntries = (long) smallestBlock << ((tier + 1) / 2);
    long block = inTier / blockEntries;
    long inBlock = inTier % blockEntries;
    if (tier < directTiers) {
      return inBlock(pointer(index, pointers, blocksBefore(tier) + block), blockEntries, inBlock);
    }
    long address = pointer(index, pointers, blocksBefore(directTiers) + tier - directTiers);
    if (address == Hdf5File.UNDEFINED) {
      return null;
    }
    long blockCount = 1L << (tier / 2);
    long pages = blockEntries > pageEntries ? blockEntries / pageEntries : 0;
    long bitmapEnd = prefix + blockCount * Math.ceilDiv(pages, Byte.SIZE);
    ByteBuffer secondary =
        blocks.checked(address, bitmapEnd + blockCount * file.getSizeOfOffsets(), "EASB");
    if (pages > 0 && !IndexBlocks.isSet(secondary, prefix, block * pages + inBlock / pageEntries)) {
      return null;
    }
    return inBlock(pointer(secondary, bitmapEnd, block), blockEntries, inBlock);
  }

  private @Nullable Entry inBlock(long address, long blockEntries, long number) {
    if (address == Hdf5File.UNDEFINED) {
      return null;
    }
    if (blockEntries <= pageEntries) {
      ByteBuffer block = blocks.checked(address, prefix + blockEntries * entryBytes, "EADB");
      return entry(block, prefix, number);
    }
    long pageBytes = pageEntries * entryBytes;
    long page =
        address + prefix + Integer.BYTES + number / pageEntries * (pageBytes + Integer.BYTES);
    return entry(blocks.checked(page, pageBytes, ""), 0, number % pageEntries);
  }

  private long pointer(ByteBuffer block, long start, long number) {
    return file.address(block.position(Math.toIntExact(start + number * file.getSizeOfOffsets())));
  }

  private @Nullable Entry entry(ByteBuffer block, int start, long number) {
    block.position(Math.toIntExact(start + number * entryBytes));
    return Entry.read(file, block, entryBytes, space.layout().bytes());
  }
}
