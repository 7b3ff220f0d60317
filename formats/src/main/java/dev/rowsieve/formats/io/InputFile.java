package dev.rowsieve.formats.io;

import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.RowsieveException.Kind;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import org.jspecify.annotations.Nullable;

/// A regular file to read. It holds nothing open: each [ByteAccess] has a channel of its own,
/// because an interrupt closes a channel for all its users.
public final class InputFile {
  /// Beyond what the read-ahead of other threads has fetched. Smaller files are left to that.
  private static final long PROBE_BYTES = 256 << 20;

  private final Path path;
  private final long size;
  private final IoMode mode;
  private @Nullable Prefetcher prefetcher;

  private InputFile(Path path, long size, IoMode mode) {
    this.path = path;
    this.size = size;
    this.mode = mode;
  }

  /// Refuses anything but a regular file with content.
  public static InputFile of(Path path, IoMode mode) {
    BasicFileAttributes attributes;
    try {
      attributes = Files.readAttributes(path, BasicFileAttributes.class);
    } catch (IOException e) {
      throw unopenable(path, e);
    }
    InputFile file = new InputFile(path, attributes.size(), mode);
    if (attributes.isDirectory()) {
      throw file.refusal("this is a folder. Name one file in it.");
    }
    if (!attributes.isRegularFile()) {
      throw file.refusal("a pipe or device cannot be read twice. Save its data to a file first.");
    }
    if (file.size == 0) {
      throw file.refusal("the file is empty. Check the step that wrote it.");
    }
    return file;
  }

  public Path path() {
    return path;
  }

  /// The size in bytes when the file was first seen.
  public long size() {
    return size;
  }

  public ByteAccess newAccess() {
    return mode == IoMode.MMAP
        ? new MappedAccess(this, MappedAccess.WINDOW_BYTES)
        : new PositionalAccess(this);
  }

  /// For rows that are sampled and then scanned in order.
  public ByteAccess newRowAccess() {
    return mode == IoMode.AUTO && size > PROBE_BYTES
        ? new ColdAwareAccess(this, newAccess(), new PageCache(this), PROBE_BYTES)
        : newAccess();
  }

  /// For reads of a few kilobytes all over the file. A file beyond the page cache is never mapped
  /// unasked, since each fault would fetch megabytes. The default heap limit is a quarter of
  /// memory.
  public ByteAccess newScatteredAccess() {
    boolean maps = mode == IoMode.AUTO && size / 2 <= Runtime.getRuntime().maxMemory();
    return maps ? new MappedAccess(this, MappedAccess.WINDOW_BYTES) : newAccess();
  }

  /// The content cannot be used. `finding` gives the cause and the way out.
  public RowsieveException refusal(String finding) {
    return new RowsieveException(Kind.INPUT, path + ": " + finding);
  }

  /// An option does not suit this file. `finding` gives the cause and the way out.
  public RowsieveException wrongOption(String finding) {
    return new RowsieveException(Kind.OPTION, path + ": " + finding);
  }

  /// The one that runs, or a new one from `position` on. The caller must leave it.
  synchronized Prefetcher joinPrefetcher(long position) {
    if (prefetcher == null || !prefetcher.join()) {
      prefetcher = Prefetcher.start(this, position);
    }
    return prefetcher;
  }

  FileChannel openChannel() {
    try {
      return FileChannel.open(path);
    } catch (IOException e) {
      throw unopenable(path, e);
    }
  }

  void closeChannel(FileChannel channel) {
    try {
      channel.close();
    } catch (IOException e) {
      throw readFault(e);
    }
  }

  void requireUnchanged(FileChannel channel) {
    try {
      if (channel.size() < size) {
        throw changed();
      }
    } catch (IOException e) {
      throw readFault(e);
    }
  }

  RowsieveException changed() {
    return refusal("the file was cut short while it was read. Run again once nothing writes it.");
  }

  RowsieveException readFault(Throwable cause) {
    return new RowsieveException(
        Kind.RESOURCE,
        path + ": reading failed (" + Faults.reason(cause) + "). Check the device and run again.",
        cause);
  }

  private static RowsieveException unopenable(Path path, IOException cause) {
    return new RowsieveException(
        Kind.INPUT,
        path + ": " + Faults.reason(cause) + ". Check the path and its permissions.",
        cause);
  }
}
