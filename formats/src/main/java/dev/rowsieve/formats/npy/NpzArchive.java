package dev.rowsieve.formats.npy;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.disk.Faults;
import dev.rowsieve.formats.bytes.ByteAccess;
import dev.rowsieve.formats.bytes.ByteSource;
import dev.rowsieve.formats.bytes.FileSource;
import dev.rowsieve.formats.bytes.StreamSource;
import dev.rowsieve.formats.codec.Compression;
import dev.rowsieve.formats.matrix.FlatArray;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.matrix.StoredMatrix;
import dev.rowsieve.formats.table.NamedArray;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/// The .npy members of a zip archive. It holds nothing open.
final class NpzArchive {
  private static final String ENDING = ".npy";
  private static final int LOCAL_HEADER = 0x04034b50;
  private static final int LOCAL_HEADER_BYTES = 30;
  private static final int MOST_MEMBERS = 1 << 12;

  private final FileSource file;
  private final List<ZipEntry> entries = new ArrayList<>();
  private final @Nullable String comment;

  NpzArchive(FileSource file) {
    this.file = file;
    try (ZipFile zip = new ZipFile(file.path().toFile(), ISO_8859_1)) {
      if (zip.size() > MOST_MEMBERS) {
        throw file.refusal(
            "the archive holds over " + MOST_MEMBERS + " files. Save the matrix by itself.");
      }
      zip.stream().forEach(entries::add);
      comment = zip.getComment();
    } catch (IOException | IllegalArgumentException e) {
      throw damaged(Faults.reason(e));
    }
    if (names().isEmpty()) {
      boolean isSpreadsheet =
          entries.stream().anyMatch(e -> e.getName().matches("xl/.*|content\\.xml"));
      throw file.refusal(
          isSpreadsheet
              ? "this is a spreadsheet. Save the sheet as CSV."
              : "the zip archive holds no .npy array. Unzip it, and name the file with the numbers.");
    }
  }

  /// The names of the arrays, without the ending `.npy`.
  List<String> names() {
    return entries.stream()
        .map(ZipEntry::getName)
        .filter(name -> name.endsWith(ENDING))
        .map(name -> name.substring(0, name.length() - ENDING.length()))
        .distinct()
        .toList();
  }

  /// The bytes of a member, whose checksum is compared at their end.
  ByteSource member(String name) {
    return member(entry(name));
  }

  /// Every member, whether it is an array or not.
  List<ZipEntry> entries() {
    return entries;
  }

  @Nullable String comment() {
    return comment;
  }

  NamedArray array(String name) {
    NpyHeader header = NpyHeader.read(member(name));
    NumberType type = header.type();
    String typeName =
        type != null ? type.label() : header.isPickled() ? "pickled objects" : header.descr();
    return new NamedArray(name, typeName, header.shape(), type != null);
  }

  ByteSource member(ZipEntry entry) {
    return new StreamSource(file.name(), StreamSource.Delivery.REPEATABLE, Long.MAX_VALUE) {
      @Override
      protected InputStream open() throws IOException {
        file.requireUnchanged();
        ZipFile zip = new ZipFile(file.path().toFile(), ISO_8859_1);
        try {
          return checked(zip, entry);
        } catch (IOException | RuntimeException e) {
          zip.close();
          throw e;
        }
      }
    };
  }

  /// A member, checked against its size. One that is not compressed is read in place.
  StoredMatrix open(String name, FlatArray array) {
    ZipEntry entry = entry(name);
    if (entry.getCompressedSize() > file.size()
        || entry.getSize() / Compression.DEFLATE_RATIO > entry.getCompressedSize()) {
      throw damaged("a member claims more bytes than the archive can hold");
    }
    long position = entry.getMethod() == ZipEntry.STORED ? dataPosition(entry.getName()) : -1;
    if (position >= 0 && entry.getSize() <= file.size() - position) {
      return array.within(file, position, entry.getSize());
    }
    array.rowCount(file, entry.getSize());
    return array.in(member(name));
  }

  ZipEntry entry(String name) {
    return entries.stream()
        .filter(entry -> entry.getName().equals(name + ENDING))
        .findFirst()
        .orElseThrow(() -> damaged("it lacks the array '" + name + "'"));
  }

  /// The JDK does not tell where a member lies. This follows the local headers, and gives -1 unless
  /// the members adjoin in the order of the directory, as NumPy writes them.
  private long dataPosition(String wanted) {
    try (ByteAccess access = file.newAccess()) {
      long position = 0;
      for (ZipEntry entry : entries) {
        if (position < 0 || position > file.size() - LOCAL_HEADER_BYTES) {
          return -1;
        }
        ByteBuffer header =
            ByteBuffer.wrap(access.bytes(position, LOCAL_HEADER_BYTES))
                .order(ByteOrder.LITTLE_ENDIAN);
        int nameLength = header.getChar(26);
        long data = position + LOCAL_HEADER_BYTES + nameLength + header.getChar(28);
        if (header.getInt(0) != LOCAL_HEADER
            || data > file.size()
            || !Arrays.equals(
                access.bytes(position + LOCAL_HEADER_BYTES, nameLength),
                entry.getName().getBytes(UTF_8))) {
          return -1;
        }
        if (entry.getName().equals(wanted)) {
          return data;
        }
        position = data + entry.getCompressedSize();
      }
      return -1;
    }
  }

  /// Closing the stream closes `zip`.
  private InputStream checked(ZipFile zip, ZipEntry entry) throws IOException {
    return new CheckedInputStream(zip.getInputStream(entry), new CRC32()) {
      @Override
      public int read(byte[] target, int offset, int length) throws IOException {
        int count = super.read(target, offset, length);
        if (count < 0 && getChecksum().getValue() != entry.getCrc()) {
          throw new ZipException(entry.getName() + " fails its checksum");
        }
        file.io().rate().await(Math.max(0, count));
        return count;
      }

      @Override
      public void close() throws IOException {
        zip.close();
      }
    };
  }

  RowsieveException damaged(String finding) {
    return file.refusal(
        "the .npz archive is damaged or truncated: " + finding + ". Copy or save it again.");
  }
}
