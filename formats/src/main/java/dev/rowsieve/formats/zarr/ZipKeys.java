package dev.rowsieve.formats.zarr;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.rowsieve.engine.disk.Faults;
import dev.rowsieve.formats.bytes.FileSource;
import dev.rowsieve.formats.folder.StoreFolders;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.Comparator;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/// A store in a zip archive, at its top or in a folder of it. Zarr changes a file by adding it
/// again, so the last of a name counts, as it does for the JDK.
final class ZipKeys implements ZarrKeys {
  /// Where a zip archive has the name of its first member.
  private static final int FIRST_NAME = 30;

  private final FileSource file;
  private final ZipFile zip;

  /// The prefixes of all groups and arrays in the archive.
  private final List<String> nodes;

  private final String root;

  ZipKeys(FileSource file) {
    this.file = file;
    file.requireUnchanged();
    try {
      zip = open(file);
    } catch (IOException e) {
      throw file.refusal(
          "the zip archive is damaged or truncated: "
              + Faults.reason(e)
              + ". Copy or save it again.");
    }
    nodes = nodes(zip);
    root = nodes.stream().min(Comparator.comparingInt(String::length)).orElse("");
    if (!nodes.stream().allMatch(prefix -> prefix.startsWith(root))) {
      close();
      throw file.refusal("the zip archive holds several Zarr stores. Unzip it, and name one.");
    }
  }

  /// Names that are not marked as UTF-8 mostly are, and otherwise are in the code page of DOS.
  private static ZipFile open(FileSource file) throws IOException {
    try {
      return new ZipFile(file.path().toFile());
    } catch (ZipException e) {
      return new ZipFile(file.path().toFile(), Charset.forName("IBM437"));
    }
  }

  /// A damaged archive is judged by its name and its first member.
  static boolean holdsStore(FileSource file) {
    try (ZipFile zip = open(file)) {
      return !nodes(zip).isEmpty();
    } catch (IOException e) {
      String head = new String(file.head(FIRST_NAME + 100), ISO_8859_1);
      return file.name().endsWith(".zarr.zip")
          || StoreFolders.ZARR.stream().anyMatch(head::contains);
    }
  }

  private static List<String> nodes(ZipFile zip) {
    return zip.stream()
        .map(ZipEntry::getName)
        .filter(name -> StoreFolders.ZARR.contains(name.substring(name.lastIndexOf('/') + 1)))
        .map(name -> name.substring(0, name.lastIndexOf('/') + 1))
        .distinct()
        .toList();
  }

  @Override
  public @Nullable Value find(String key) {
    ZipEntry entry = zip.getEntry(root + key);
    return entry == null || entry.isDirectory() ? null : new Member(entry);
  }

  @Override
  public List<String> folders(String prefix) {
    String parent = root + prefix;
    return nodes.stream()
        .filter(node -> node.startsWith(parent) && node.length() > parent.length())
        .map(node -> node.substring(parent.length(), node.indexOf('/', parent.length())))
        .distinct()
        .sorted()
        .toList();
  }

  @Override
  public Object identity(String prefix) {
    return prefix;
  }

  @Override
  public void close() {
    try {
      zip.close();
    } catch (IOException e) {
      throw file.readFault(e);
    }
    file.requireUnchanged();
  }

  private final class Member implements Value {
    private final ZipEntry entry;

    Member(ZipEntry entry) {
      this.entry = entry;
    }

    @Override
    public long size() {
      return entry.getSize();
    }

    @Override
    public boolean isSeekable() {
      return entry.getMethod() == ZipEntry.STORED;
    }

    /// The checksum is compared when all is read at once.
    @Override
    public void read(long position, byte[] target, int length) throws IOException {
      file.io().rate().await(length);
      try (InputStream in = zip.getInputStream(entry)) {
        if (in.skip(position) < position || in.readNBytes(target, 0, length) < length) {
          throw new IOException("its member of the zip archive ends early");
        }
      }
      if (length == size()) {
        CRC32 checksum = new CRC32();
        checksum.update(target, 0, length);
        if (checksum.getValue() != entry.getCrc()) {
          throw new IOException("its member of the zip archive fails its checksum");
        }
      }
    }
  }
}
