package dev.rowsieve.formats.store.layout;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rowsieve.formats.bytes.ByteSource;
import dev.rowsieve.formats.bytes.ByteStream;
import dev.rowsieve.formats.bytes.FileSource;
import dev.rowsieve.formats.bytes.FolderVersion;
import dev.rowsieve.formats.codec.Compression;
import dev.rowsieve.formats.copy.RowCopy;
import dev.rowsieve.formats.folder.LocalTree;
import dev.rowsieve.formats.folder.StoreFolders;
import dev.rowsieve.formats.format.InputFormat;
import dev.rowsieve.formats.format.InputHead;
import dev.rowsieve.formats.format.InputOptions;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.matrix.SparseMatrix;
import dev.rowsieve.formats.matrix.StoredMatrix;
import dev.rowsieve.formats.sparse.MatrixMarketFormat;
import dev.rowsieve.formats.table.NamedArray;
import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/// Opens Cell Ranger's folder as cells × genes. It holds a Matrix Market file of genes × cells, a
/// line with the barcode of each cell, and a line with the id and the name of each gene.
public final class CellRangerFormat extends InputFormat {
  public CellRangerFormat() {
    super(CellRanger.NAME, OptionGroup.ID);
  }

  @Override
  public Evidence recognise(InputHead head) {
    return certainIf(folderOf(head.source()) != null);
  }

  private static @Nullable FolderVersion folderOf(ByteSource source) {
    return source instanceof FileSource file
            && StoreFolders.COUNTS.contains(String.valueOf(file.path().getFileName()))
        ? file.folder()
        : null;
  }

  @Override
  public StoredMatrix open(ByteSource source, InputOptions options) {
    FolderVersion folder = folderOf(source);
    if (folder == null) {
      throw source.refusal(
          "this is no folder with matrix.mtx, barcodes.tsv and features.tsv. Name Cell Ranger's folder.");
    }
    FileSource counts = FileSource.of(((FileSource) source).path(), options.io());
    SparseMatrix stored =
        (SparseMatrix) new MatrixMarketFormat().open(Compression.unwrap(counts), options);
    // The transpose of the stored matrix is what a user asks for who takes the folder for that
    // file.
    if (options.transpose()) {
      Labels.NONE.require(source, options.wanted().ids(), null);
      return stored;
    }
    long cellCount = stored.description().columnCount();
    int geneCount =
        NamedArray.columnCount(source, List.of(cellCount, stored.description().rowCount()));
    Set<String> names = new LocalTree().list(folder.path()).keySet();
    FileSource barcodes = file(folder.path(), StoreFolders.BARCODES, names, options);
    FileSource genes = file(folder.path(), StoreFolders.GENES, names, options);
    Labels labels =
        new Labels(
            List.of(column(Labels.CELL, barcodes, 0, cellCount)),
            cellCount,
            TextColumn.names(genes, geneCount, () -> column("genes", genes, 1, geneCount)));
    labels.require(source, options.wanted().ids(), options.wanted().fitted());
    return labels.on(
        new SparseMatrix(
            new Description(
                name(),
                cellCount,
                geneCount,
                stored.description().type(),
                labels.roles("matrix", List.of())),
            (context, sink) -> {
              SparseMatrix.Extent _ =
                  stored
                      .emitter()
                      .apply(context, (gene, cell, count) -> sink.add(cell, (int) gene, count));
              return new SparseMatrix.Extent(cellCount, geneCount, 0);
            }));
  }

  @Override
  public RowCopy copy(ByteSource source, InputOptions options) {
    throw StoreMatrices.notWritable(source, "Cell Ranger's folder");
  }

  private static FileSource file(
      Path folder, List<String> wanted, Set<String> names, InputOptions options) {
    String name =
        Objects.requireNonNullElse(StoreFolders.firstOf(wanted, names), wanted.getFirst());
    return FileSource.of(folder.resolve(name), options.io());
  }

  /// Cell number `place` of each of the `count` lines, or its last if it has fewer.
  private static TextColumn column(String name, FileSource file, int place, long count) {
    return new TextColumn(
        name,
        false,
        _ -> {
          Lines lines = new Lines(file, count);
          return new TextColumn.Cells(
              () -> {
                String[] cells = lines.next().split("\t", -1);
                return cells[Math.min(place, cells.length - 1)];
              },
              lines.in::close);
        });
  }

  /// The lines of a file that must have so many, besides empty ones.
  private static final class Lines {
    private static final int LONGEST = 1 << 20;

    private final FileSource file;
    private final long count;
    private final ByteStream in;
    private final byte[] buffer = new byte[1 << 16];
    private final ByteArrayOutputStream line = new ByteArrayOutputStream();
    private int position;
    private int end;
    private long done;

    Lines(FileSource file, long count) {
      this.file = file;
      this.count = count;
      in = Compression.unwrap(file).stream();
    }

    String next() {
      String text = read();
      if (text.isEmpty() || (++done == count && !read().isEmpty())) {
        throw file.refusal(
            "the matrix calls for "
                + count
                + " lines, but there are "
                + (text.isEmpty() ? "only " + done : "more")
                + ". Copy the whole folder again.");
      }
      return text;
    }

    /// Empty at the end.
    private String read() {
      line.reset();
      while (position < end || refill()) {
        byte next = buffer[position++];
        if (next != '\n' && next != '\r') {
          line.write(next);
        } else if (line.size() > 0) {
          break;
        }
      }
      return line.toString(UTF_8);
    }

    private boolean refill() {
      if (line.size() > LONGEST) {
        throw file.refusal("a line is over 1 MiB long. Copy the whole folder again.");
      }
      position = 0;
      end = in.fill(buffer, 0, buffer.length);
      return end > 0;
    }
  }
}
