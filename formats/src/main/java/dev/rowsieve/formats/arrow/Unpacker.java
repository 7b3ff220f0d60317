package dev.rowsieve.formats.arrow;

import dev.rowsieve.engine.disk.Faults;
import dev.rowsieve.formats.codec.Lz4Frames;
import dev.rowsieve.formats.codec.Zstd;
import dev.rowsieve.formats.io.ByteAccess;
import dev.rowsieve.formats.io.ByteStream;
import dev.rowsieve.formats.io.Origin;
import dev.rowsieve.formats.io.RangeStream;
import dev.rowsieve.formats.io.Stash;
import dev.rowsieve.formats.matrix.Reading;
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
final class Unpacker implements AutoCloseable {
  /// Beyond what LZ4 or zstd can reach.
  static final long LARGEST_RATIO = 1 << 16;

  private static final long CHECKED_BYTES = 1 << 26;

  private final Origin origin;
  private final Reading reading;
  private final Stash stash;
  private final Lz4Frames lz4 = new Lz4Frames();

  /// Takes over `stash`.
  Unpacker(Origin origin, Reading reading, Stash stash) {
    this.origin = origin;
    this.reading = reading;
    this.stash = stash;
  }

  /// The plain buffers of `stored`, which are valid until the next call.
  Body unpack(RecordBatch batch, Body.Plain stored) {
    BodyCompression compression = batch.compression();
    if (compression == null) {
      return stored;
    }
    byte codec = compression.codec();
    if (codec != CompressionType.LZ4_FRAME && codec != CompressionType.ZSTD) {
      throw origin.refusal(
          "the batches are compressed with an unknown codec. Write them with lz4 or zstd.");
    }
    stash.clear();
    Map<Body.Span, Body.Span> unpacked = new HashMap<>();
    return new Body() {
      @Override
      public ByteAccess access() {
        return stash.access();
      }

      @Override
      public long end() {
        return stash.size();
      }

      @Override
      public Span span(Buffer buffer) {
        return unpacked.computeIfAbsent(
            stored.span(buffer), packed -> unpack(stored.access(), packed, codec));
      }
    };
  }

  private Body.Span unpack(ByteAccess source, Body.Span packed, byte codec) {
    if (packed.length() == 0) {
      return new Body.Span(0, 0);
    }
    long size = packed.length() - Long.BYTES;
    long claimed =
        size < 0
            ? Long.MIN_VALUE
            : Framing.littleEndian(source.bytes(packed.position(), Long.BYTES)).getLong();
    long length = claimed == -1 ? size : claimed;
    if (length < 0 || length / LARGEST_RATIO > size) {
      throw Framing.damaged(origin, "a compressed buffer claims more bytes than it can hold");
    }
    if (length > CHECKED_BYTES) {
      Faults.requireSpace(
          reading.resources().spillDirectory(), length, "the values of one Arrow batch");
    }
    long start = stash.size();

    InputStream encoded = new RangeStream(source, packed.position() + Long.BYTES, size);
    try (ByteStream in =
        new ByteStream(
            origin,
            claimed == -1
                ? encoded
                : codec == CompressionType.ZSTD ? Zstd.decode(encoded) : lz4.over(encoded))) {
      // Arrow JS has written the compressed length in place of the plain one.
      boolean isUnstated = claimed >= 0 && Framing.padded(claimed) == Framing.padded(size);
      long found =
          stash.append(
              in, (isUnstated ? size * LARGEST_RATIO : length) + 1, reading::checkCancellation);
      if (found != length && !isUnstated) {
        throw Framing.damaged(
            origin, "a compressed buffer does not have the length that it claims");
      }
    } catch (IOException e) {
      throw ByteStream.undecodable(origin, e);
    }
    return new Body.Span(start, stash.size() - start);
  }

  @Override
  public void close() {
    stash.close();
  }
}
