package dev.rowsieve.formats.hdf5;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.formats.bytes.ByteAccess;
import dev.rowsieve.formats.bytes.FileSource;
import io.jhdf.Superblock;
import io.jhdf.SymbolTableEntry;
import io.jhdf.checksum.ChecksumUtils;
import io.jhdf.storage.HdfBackingStorage;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// An open HDF5 file, as jHDF's parsers see it. They reach nothing else, and only so much of it in
/// one [#parse], so damage can make them neither loop nor take much memory.
///
/// Addresses count from the superblock. One thread parses, and any may [#readData].
final class Hdf5File implements HdfBackingStorage, AutoCloseable {
  static final long UNDEFINED = -1;

  private static final int SUPERBLOCK_BYTES = 256;
  private static final long MOST_PARSED_BYTES = 32 << 20;

  /// What a read costs besides its bytes, so that many small ones end too.
  private static final int READ_COST = 64;

  private final FileSource source;
  private final ByteAccess access;
  private final long start;
  private final Superblock superblock;
  private long allowance;
  private int depth;

  private Hdf5File(FileSource source, ByteAccess access, long start) {
    this.source = source;
    this.access = access;
    this.start = start;
    superblock = parse(() -> Superblock.readSuperblock(map(0, SUPERBLOCK_BYTES)));
    long promised = superblock.getEndOfFileAddress() - superblock.getBaseAddressByte() + start;
    if (promised > source.size()) {
      throw source.refusal(
          "the HDF5 file is truncated: it has "
              + source.size()
              + " of the "
              + promised
              + " bytes that its header promises. Copy or save it again.");
    }
  }

  /// @param start the position of the superblock
  static Hdf5File open(FileSource source, long start) {
    ByteAccess access = source.newSharedAccess();
    try {
      return new Hdf5File(source, access, start);
    } catch (RuntimeException e) {
      access.close();
      throw e;
    }
  }

  /// Opens this file anew, also after it was closed.
  Supplier<Hdf5File> opener() {
    return () -> open(source, start);
  }

  FileSource source() {
    return source;
  }

  long rootAddress() {
    return parse(
        () ->
            superblock instanceof Superblock.SuperblockV0V1 old
                ? new SymbolTableEntry(this, old.getRootGroupSymbolTableAddress())
                    .getObjectHeaderAddress()
                : ((Superblock.SuperblockV2V3) superblock).getRootGroupObjectHeaderAddress());
  }

  /// Runs work on metadata, and turns whatever bad bytes make it throw into a refusal.
  <T extends @Nullable Object> T parse(Supplier<T> work) {
    allowance = depth++ == 0 ? MOST_PARSED_BYTES : allowance;
    try {
      return work.get();
    } catch (RuntimeException | StackOverflowError e) {
      Throwable cause = e;
      while (!(cause instanceof RowsieveException) && cause.getCause() != null) {
        cause = cause.getCause();
      }
      if (cause instanceof RowsieveException refusal) {
        throw refusal;
      }
      throw new RowsieveException(
          RowsieveException.Kind.INPUT,
          source.name(),
          "the HDF5 file's metadata is damaged, or of a kind that is not read. Copy the file again, or rewrite it with h5repack.",
          e);
    } finally {
      depth--;
    }
  }

  RowsieveException damaged(String finding) {
    return source.refusal("the HDF5 file is damaged: " + finding + ". Copy or save it again.");
  }

  /// The position of `length` bytes, which must lie in the file.
  long position(long address, long length) {
    if (address < 0 || length < 0 || address > size() - length) {
      throw damaged("it points beyond its end");
    }
    return start + address;
  }

  void readData(long address, byte[] target, int length) {
    access.read(position(address, length), MemorySegment.ofArray(target).asSlice(0, length));
  }

  /// Reads a structure that starts with `signature`, and stands after that.
  ByteBuffer structure(long address, long length, String signature) {
    ByteBuffer bytes = readBufferFromAddress(address, Math.toIntExact(length));
    if (!bytes.slice(0, signature.length()).equals(ISO_8859_1.encode(signature))) {
      throw damaged("the structure at " + address + " lacks its signature");
    }
    return bytes.position(signature.length());
  }

  /// As [#structure], for one that is followed by its checksum.
  ByteBuffer checked(long address, long length, String signature) {
    ByteBuffer bytes = structure(address, length + Integer.BYTES, signature);
    int end = (int) length;
    if (ChecksumUtils.checksum(bytes.slice(0, end)) != bytes.getInt(end)) {
      throw damaged("the structure at " + address + " fails its checksum");
    }
    return bytes.limit(end);
  }

  /// Reads a little-endian integer of any width up to 8.
  static long unsigned(ByteBuffer in, int bytes) {
    if (bytes < 0 || bytes > Long.BYTES) {
      throw new IllegalArgumentException("an integer of " + bytes + " bytes");
    }
    long value = 0;
    for (int i = 0; i < bytes; i++) {
      value |= (in.get() & 0xffL) << (i * Byte.SIZE);
    }
    return value;
  }

  /// Reads an address, which may be [#UNDEFINED].
  long address(ByteBuffer in) {
    long address = unsigned(in, getSizeOfOffsets());
    return isUndefined(address) ? UNDEFINED : address;
  }

  /// All bits are set in an undefined address, whatever its width.
  boolean isUndefined(long address) {
    return address == UNDEFINED || address == -1L >>> (Long.SIZE - Byte.SIZE * getSizeOfOffsets());
  }

  long length(ByteBuffer in) {
    return unsigned(in, getSizeOfLengths());
  }

  @Override
  public ByteBuffer readBufferFromAddress(long address, int length) {
    long position = position(address, length);
    allowance -= (long) length + READ_COST;
    if (allowance < 0) {
      throw damaged("a part of its metadata is circular, or over 32 MiB");
    }
    return ByteBuffer.wrap(access.bytes(position, length)).order(ByteOrder.LITTLE_ENDIAN);
  }

  /// jHDF asks for more than some blocks have, so this stops at the end of the file.
  @Override
  public ByteBuffer map(long address, long length) {
    return readBufferFromAddress(address, Math.toIntExact(Math.min(length, size() - address)));
  }

  @Override
  public ByteBuffer mapNoOffset(long address, long length) {
    return map(address - start, length);
  }

  @Override
  public long getUserBlockSize() {
    return start;
  }

  @Override
  public Superblock getSuperblock() {
    return superblock;
  }

  @Override
  public FileChannel getFileChannel() {
    throw new UnsupportedOperationException();
  }

  @Override
  public int getSizeOfOffsets() {
    return superblock.getSizeOfOffsets();
  }

  @Override
  public int getSizeOfLengths() {
    return superblock.getSizeOfLengths();
  }

  @Override
  public long size() {
    return source.size() - start;
  }

  @Override
  public boolean inMemory() {
    return false;
  }

  @Override
  public void close() {
    access.close();
  }
}
