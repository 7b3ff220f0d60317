package dev.rowsieve.engine.store;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.rowsieve.engine.RowsieveException;
import java.io.BufferedOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;

/// The wrapping of a file that later releases must still read. Numbers are big-endian.
///
/// ```text
/// magic     version   content   CRC-32C of all before it
/// 8 bytes   int32               int32
/// ```
///
/// @param version the one that is written. Every earlier one is read too
/// @param what names the file in messages
/// @param wayOut ends each message
public record Envelope(String magic, int version, String what, String wayOut) {
  @FunctionalInterface
  public interface ContentWriter {
    void write(StoreEncoder out) throws IOException;
  }

  @FunctionalInterface
  public interface ContentReader<T> {
    T read(StoreDecoder in) throws IOException;
  }

  /// Leaves `stream` open.
  public void write(OutputStream stream, ContentWriter content) throws IOException {
    CRC32C crc = new CRC32C();
    StoreEncoder out =
        new StoreEncoder(new CheckedOutputStream(new BufferedOutputStream(stream), crc));
    out.writeBytes(magic);
    out.writeInt(version);
    content.write(out);
    out.writeInt((int) crc.getValue());
    out.flush();
  }

  /// Reads no byte beyond the envelope's last.
  public <T> T read(InputStream stream, ContentReader<T> content) throws IOException {
    CRC32C crc = new CRC32C();
    StoreDecoder in = new StoreDecoder(new CheckedInputStream(stream, crc));
    String finding;
    try {
      if (!new String(in.readNBytes(magic.length()), US_ASCII).equals(magic)) {
        throw new IllegalArgumentException();
      }
      int found = in.readVersion();
      if (found >= 1 && found <= version) {
        T value = content.read(in);
        if ((int) crc.getValue() == in.readInt()) {
          return value;
        }
        finding = "is damaged: it fails its checksum";
      } else {
        finding =
            "has format version "
                + found
                + ", and this release reads up to "
                + version
                + ". It is from a newer rowsieve, or damaged";
      }
    } catch (EOFException e) {
      finding = "is damaged: it ends early";
    } catch (IllegalArgumentException | IndexOutOfBoundsException | RowsieveException e) {
      finding = "is damaged: its content makes no sense";
    }
    throw new RowsieveException(
        RowsieveException.Kind.INPUT, "the " + what + " " + finding + ". " + wayOut);
  }
}
