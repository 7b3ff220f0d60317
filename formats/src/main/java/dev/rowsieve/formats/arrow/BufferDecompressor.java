package dev.rowsieve.formats.arrow;

import dev.rowsieve.engine.disk.Faults;
import dev.rowsieve.formats.bytes.ByteAccess;
import dev.rowsieve.formats.bytes.ByteSource;
import dev.rowsieve.formats.bytes.ByteStream;
import dev.rowsieve.formats.codec.Lz4Frames;
import dev.rowsieve.formats.codec.Zstd;
import dev.rowsieve.formats.matrix.ReadContext;
import dev.rowsieve.formats.stash.Stash;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.Map;
import org.apache.arrow.flatbuf.BodyCompression;
import org.apache.arrow.flatbuf.Buffer;
import org.apache.arrow.flatbuf.CompressionType;
import org.apache.arrow.flatbuf.RecordBatch;

/// Decompresses the buffers of one batch after another into a stash, each when it is first needed.
///
/// A compressed buffer starts with its plain length as int64, or with -1 if it is stored plain.
final class BufferDecompressor implements AutoCloseable {
  /// Neither LZ4 nor zstd can reach this compression ratio.
  static final long LARGEST_RATIO = 1 << 16;

  private static final long CHECKED_BYTES = 1 << 26;

  private final ByteSource source;
  private final ReadContext context;
  private final Stash stash;
  private final Lz4Frames lz4 = new Lz4Frames();

  /// Takes over `stash`.
  BufferDecompressor(ByteSource source, ReadContext context, Stash stash) {
    this.source = source;
    this.context = context;
    this.stash = stash;
  }

  /// The plain buffers of `stored`, which are valid until the next call.
  BatchBody unpack(RecordBatch batch, BatchBody.Plain stored) {
    BodyCompression compression = batch.compression();
    if (compression == null) {
      return stored;
    }
    byte codec = compression.codec();
    if (codec != CompressionType.LZ4_FRAME && codec != CompressionType.ZSTD) {
      throw source.refusal(
          "the batches are compressed with an unknown codec. Write them with lz4 or zstd.");
    }
    stash.clear();
    Map<BatchBody.BufferRange, BatchBody.BufferRange> unpacked = new HashMap<>();
    return new BatchBody() {
      @Override
      public ByteAccess access() {
        return stash.access();
      }

      @Override
      public long end() {
        return stash.size();
      }

      @Override
      public BufferRange span(Buffer buffer) {
        return unpacked.computeIfAbsent(
            stored.span(buffer), packed -> unpack(stored.access(), packed, codec));
      }
    };
  }

  private BatchBody.BufferRange unpack(
      ByteAccess stored, BatchBody.BufferRange packed, byte codec) {
    if (packed.length() == 0) {
      return new BatchBody.BufferRange(0, 0);
    }
    long size = packed.length() - Long.BYTES;
    long claimed =
        size < 0
            ? Long.MIN_VALUE
            : IpcFraming.littleEndian(stored.bytes(packed.position(), Long.BYTES)).getLong();
    long length = claimed == -1 ? size : claimed;
    if (length < 0 || length / LARGEST_RATIO > size) {
      throw IpcFraming.damaged(source, "a compressed buffer claims more bytes than it can hold");
    }
    if (length > CHECKED_BYTES) {
      Faults.requireSpace(
          context.resources().spillDirectory(), length, "the values of one Arrow batch");
    }
    long start = stash.size();

    InputStream encoded = ByteStream.range(source, stored, packed.position() + Long.BYTES, size);
    try (ByteStream in =
        new ByteStream(
            source,
            claimed == -1
                ? encoded
                : codec == CompressionType.ZSTD ? Zstd.decode(encoded) : lz4.over(encoded))) {
      // Arrow JS has written the compressed length in place of the plain one.
      boolean isUnstated = claimed >= 0 && IpcFraming.padded(claimed) == IpcFraming.padded(size);
      long found =
          stash.append(
              in, (isUnstated ? size * LARGEST_RATIO : length) + 1, context::checkCancellation);
      if (found != length && !isUnstated) {
        throw IpcFraming.damaged(
            source, "a compressed buffer does not have the length that it claims");
      }
    } catch (IOException e) {
      throw ByteStream.undecodable(source, e);
    }
    return new BatchBody.BufferRange(start, stash.size() - start);
  }

  @Override
  public void close() {
    stash.close();
  }
}
