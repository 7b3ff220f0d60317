package dev.rowsieve.formats.npy;

import dev.rowsieve.formats.bytes.ByteSource;
import dev.rowsieve.formats.bytes.FileSource;
import dev.rowsieve.formats.copy.ByteCopier;
import dev.rowsieve.formats.copy.CellEdits;
import dev.rowsieve.formats.copy.CopyProgress;
import dev.rowsieve.formats.copy.RowChoice;
import dev.rowsieve.formats.copy.RowCopy;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.matrix.ReadContext;
import dev.rowsieve.formats.table.NamedArray;
import dev.rowsieve.formats.table.Quoted;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongConsumer;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.jspecify.annotations.Nullable;

/// Copies a .npz archive member by member. The matrix, and every array with as many rows, keep the
/// chosen rows. All else stays as it is.
final class NpzCopy implements RowCopy {
  private static final int BUFFER_BYTES = 64 << 10;

  /// Writes the content of one member, the same each time.
  @FunctionalInterface
  private interface MemberContent {
    void write(OutputStream out) throws IOException;
  }

  private final FileSource file;
  private final NpzArchive archive;
  private final long rowCount;
  private final @Nullable ScipyMatrix sparse;

  /// The member that is the matrix, if it is one dense array.
  private final @Nullable ZipEntry edited;

  private final Map<ZipEntry, NpyCopy> arrays = new HashMap<>();
  private final List<NamedArray> followers = new ArrayList<>();

  /// `sparse` is null if the matrix is one array.
  NpzCopy(FileSource file, NpzArchive archive, Description matrix, @Nullable ScipyMatrix sparse) {
    this.file = file;
    this.archive = archive;
    this.sparse = sparse;
    rowCount = matrix.rowCount();
    List<String> used = matrix.names().used();
    edited = sparse == null && used.size() == 1 ? archive.entry(used.getFirst()) : null;
    if (archive.entries().stream().map(ZipEntry::getName).distinct().count()
        < archive.entries().size()) {
      throw file.refusal(
          "two members of the archive have one name, so it cannot be copied. Save it again.");
    }
    for (String name : archive.names()) {
      NamedArray array = archive.array(name);
      if (array.hasRows(rowCount) && (sparse == null || !sparse.members().contains(name))) {
        arrays.put(archive.entry(name), arrayCopy(name));
        if (!matrix.names().used().contains(name)) {
          followers.add(array);
        }
      }
    }
  }

  private NpyCopy arrayCopy(String name) {
    ByteSource member = archive.member(name);
    NpyHeader header = NpyHeader.read(member);
    if (header.isPickled()) {
      throw file.refusal(
          "the array "
              + Quoted.of(name)
              + " has as many rows as the matrix, but holds pickled objects, of which no rows can be"
              + " left out. Save it as text or numbers, as with a.astype(str).");
    }
    // Text, dates and named fields have a size too, which the member's own gives away.
    long bytes = archive.entry(name).getSize() - header.dataStart();
    long valueCount = rowCount * header.rowLength();
    if (valueCount == 0 ? bytes != 0 : bytes < valueCount || bytes % valueCount != 0) {
      throw archive.damaged(Quoted.of(name) + " does not have the size that its header promises");
    }
    return new NpyCopy(member, header, valueCount == 0 ? 0 : bytes / valueCount);
  }

  @Override
  public boolean takesEdits() {
    return edited != null;
  }

  @Override
  public void write(RowChoice rows, OutputStream out, ReadContext context, LongConsumer passed)
      throws IOException {
    RowCopy.requireRowCount(file, rows, rowCount);
    double work =
        archive.entries().stream()
            .mapToDouble(entry -> (double) entry.getSize() * (isStored(entry) ? 2 : 1))
            .sum();
    CopyProgress progress = new CopyProgress(rows, work, context, passed);
    Map<ZipEntry, MemberContent> changed = new HashMap<>();
    arrays.forEach(
        (entry, array) -> {
          CellEdits edits = entry.equals(edited) ? rows.edits() : CellEdits.NONE;
          changed.put(entry, to -> array.write(rows, edits, to, progress));
        });
    if (sparse != null) {
      ScipyCopier copier = new ScipyCopier(sparse, rows, context);
      for (String name : sparse.members()) {
        changed.put(
            archive.entry(name), to -> copier.write(name, archive.member(name), to, progress));
      }
    }
    try (ZipOutputStream zip = new ZipOutputStream(unclosed(out))) {
      zip.setComment(archive.comment());
      for (ZipEntry entry : archive.entries()) {
        add(zip, entry, changed.getOrDefault(entry, to -> copyWhole(entry, to, progress)));
      }
    }
    NamedArray.warnOfFollowers(file, followers, context);
    progress.finish();
  }

  private void copyWhole(ZipEntry entry, OutputStream out, CopyProgress progress)
      throws IOException {
    try (ByteCopier copier = new ByteCopier(archive.member(entry), out, progress::advance)) {
      copier.passRest(true);
    }
  }

  /// A member that is stored has its size and checksum before it, so its content is made twice.
  private static void add(ZipOutputStream zip, ZipEntry original, MemberContent content)
      throws IOException {
    ZipEntry entry = new ZipEntry(original);
    if (isStored(entry)) {
      MemberTally tally = new MemberTally();
      content.write(tally);
      entry.setSize(tally.size);
      entry.setCompressedSize(tally.size);
      entry.setCrc(tally.checksum.getValue());
    }
    zip.putNextEntry(entry);
    content.write(zip);
    zip.closeEntry();
  }

  private static boolean isStored(ZipEntry entry) {
    return entry.getMethod() == ZipEntry.STORED;
  }

  private static OutputStream unclosed(OutputStream out) {
    return new BufferedOutputStream(out, BUFFER_BYTES) {
      @Override
      public void close() throws IOException {
        flush();
      }
    };
  }

  private static final class MemberTally extends OutputStream {
    final CRC32 checksum = new CRC32();
    long size;

    @Override
    public void write(int next) {
      checksum.update(next);
      size++;
    }

    @Override
    public void write(byte[] bytes, int offset, int length) {
      checksum.update(bytes, offset, length);
      size += length;
    }
  }
}
