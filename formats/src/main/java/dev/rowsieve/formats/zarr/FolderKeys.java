package dev.rowsieve.formats.zarr;

import static java.util.Objects.requireNonNull;

import dev.rowsieve.formats.bytes.ByteAccess;
import dev.rowsieve.formats.bytes.FileSource;
import dev.rowsieve.formats.folder.LocalTree;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// A store that is a folder.
record FolderKeys(FileSource store) implements ZarrKeys {
  private Path path(String key) {
    return requireNonNull(store.folder()).path().resolve(key);
  }

  /// An absent chunk reads as the fill value, so a file that is merely out of reach must not pass
  /// for one. That includes a link to nothing, as git-annex leaves.
  @Override
  public @Nullable Value find(String key) {
    Path path = path(key);
    try {
      Files.readAttributes(path, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
    } catch (NoSuchFileException e) {
      return null;
    } catch (IOException e) {
      throw FileSource.unopenable(path, e);
    }
    return new FileValue(FileSource.of(path, store.io()));
  }

  @Override
  public List<String> folders(String prefix) {
    return new LocalTree()
        .list(path(prefix)).entrySet().stream()
            .filter(Map.Entry::getValue)
            .map(Map.Entry::getKey)
            .sorted()
            .toList();
  }

  @Override
  public Object identity(String prefix) {
    return new LocalTree().real(path(prefix));
  }

  private record FileValue(FileSource file) implements Value {
    @Override
    public long size() {
      return file.size();
    }

    @Override
    public boolean isSeekable() {
      return true;
    }

    @Override
    public void read(long position, byte[] target, int length) {
      try (ByteAccess access = file.newSharedAccess()) {
        access.read(position, MemorySegment.ofArray(target).asSlice(0, length));
      }
    }
  }
}
