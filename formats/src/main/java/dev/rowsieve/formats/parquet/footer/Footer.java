package dev.rowsieve.formats.parquet.footer;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rowsieve.formats.bytes.ByteAccess;
import dev.rowsieve.formats.bytes.OpeningBudget;
import dev.rowsieve.formats.parquet.encoding.ByteCursor;
import dev.rowsieve.formats.parquet.encoding.MalformedParquet;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// The metadata at the end of a Parquet file.
///
/// ```text
/// PAR1   pages ...   FileMetaData   its length, as uint32   PAR1
/// ```
///
/// The list of row groups grows with the rows times the columns, so it is never held: whoever reads
/// pages walks through it in the file. A footer holds nothing open, and serves any thread.
public final class Footer {
  public static final int MAGIC_BYTES = 4;
  private static final int TAIL_BYTES = 8;
  private static final int FETCHED_BYTES = 32 << 10;

  private final long start;
  private final long end;
  private final SchemaNode root;
  private final long leafCount;

  /// The position of each key's struct. Values can be megabytes long.
  private final Map<String, Long> keys = new LinkedHashMap<>();

  private record Extent(long start, long end) {}

  private Extent schemaExtent = new Extent(0, 0);
  private Extent keysExtent = new Extent(0, 0);
  private int version = 1;
  private long groupsStart;
  private int groupCount;
  private long rowCount;

  public Footer(ByteAccess file, long size, OpeningBudget budget) {
    MalformedParquet.require(size >= MAGIC_BYTES + TAIL_BYTES, "it has no footer");
    end = size - TAIL_BYTES;
    ByteBuffer tail = ByteBuffer.wrap(file.bytes(end, TAIL_BYTES)).order(ByteOrder.LITTLE_ENDIAN);
    start = end - Integer.toUnsignedLong(tail.getInt());
    String magic = UTF_8.decode(tail).toString();
    if (magic.equals("PARE")) {
      throw encrypted();
    }
    MalformedParquet.require(magic.equals("PAR1") && start >= MAGIC_BYTES, "it has no footer");
    SchemaReader.requireRoom(new ThriftReader(cursorAt(file, start)), budget);
    ByteCursor cursor = cursorAt(file, start);
    ThriftReader in = new ThriftReader(cursor);
    SchemaNode schema = null;
    for (int id = in.field(0); id != 0; id = in.field(id)) {
      long from = cursor.offset();
      switch (id) {
        case 1 -> version = in.int32();
        case 2 -> {
          schema = SchemaReader.read(in);
          schemaExtent = new Extent(from, cursor.offset());
        }
        case 4 -> countRows(in, cursor);
        case 5 -> {
          for (int left = in.structs(); left > 0; left--) {
            long position = cursor.offset();
            keys.put(Objects.requireNonNullElse(stringField(in, 1), ""), position);
          }
          keysExtent = new Extent(from, cursor.offset());
        }
        default -> in.skip();
      }
    }
    if (schema == null) {
      throw MalformedParquet.damaged("it has no schema");
    }
    root = schema;
    leafCount = root.leaves().count();
  }

  static MalformedParquet encrypted() {
    return MalformedParquet.unsupported("encrypted Parquet", "Write a copy without encryption.");
  }

  private ByteCursor cursorAt(ByteAccess file, long position) {
    return new ByteCursor()
        .over(ByteCursor.Source.of(file, position), position, end, FETCHED_BYTES);
  }

  private void countRows(ThriftReader in, ByteCursor cursor) {
    groupCount = in.structs();
    groupsStart = cursor.offset();
    rowCount = 0;
    for (int group = 0; group < groupCount; group++) {
      long rows = -1;
      for (int id = in.field(0); id != 0; id = in.field(id)) {
        if (id == 3) {
          rows = in.int64();
        } else {
          in.skip();
        }
      }
      rowCount += rows;
      MalformedParquet.require(rows >= 0 && rowCount >= 0, "a row group has no count of rows");
    }
  }

  /// Passes a struct, and returns one of its fields.
  private static @Nullable String stringField(ThriftReader in, int wanted) {
    String found = null;
    for (int id = in.field(0); id != 0; id = in.field(id)) {
      if (id == wanted) {
        found = in.string();
      } else {
        in.skip();
      }
    }
    return found;
  }

  /// Its children are the table's columns.
  public SchemaNode root() {
    return root;
  }

  public long rowCount() {
    return rowCount;
  }

  /// Of the format, as the writer stated it.
  public int version() {
    return version;
  }

  /// The list of the schema's elements, in Thrift's bytes.
  public byte[] storedSchema(ByteAccess file) {
    return bytes(file, schemaExtent);
  }

  /// The list of keys and values, in Thrift's bytes; none if the footer lacks it.
  public byte[] storedMetadata(ByteAccess file) {
    return bytes(file, keysExtent);
  }

  private byte[] bytes(ByteAccess file, Extent extent) {
    byte[] bytes = new byte[Math.toIntExact(extent.end - extent.start)];
    cursorAt(file, extent.start).read(bytes, 0, bytes.length);
    return bytes;
  }

  /// No page reaches beyond this position.
  public long pagesEnd() {
    return start;
  }

  /// The value that the writer stored under a key, or null.
  public @Nullable String metadata(ByteAccess file, String key) {
    Long position = keys.get(key);
    return position == null ? null : stringField(new ThriftReader(cursorAt(file, position)), 2);
  }

  /// For each row group that has rows, the chunks of these leaves in this order. Leaves must
  /// differ.
  public Iterator<ColumnChunk> chunks(ByteAccess file, List<Leaf> leaves) {
    return groups(file, leaves).flatMap(group -> group.chunks().stream()).iterator();
  }

  /// The row groups that have rows, each with its chunks as in [#chunks].
  public Stream<RowGroup> groups(ByteAccess file, List<Leaf> leaves) {
    Map<Integer, Integer> places = new HashMap<>();
    leaves.forEach(leaf -> places.put(leaf.index(), places.size()));
    ThriftReader in = new ThriftReader(cursorAt(file, groupsStart));
    return IntStream.range(0, groupCount)
        .mapToObj(_ -> readGroup(in, leaves, places))
        .filter(group -> group.rowCount() > 0);
  }

  private RowGroup readGroup(ThriftReader in, List<Leaf> leaves, Map<Integer, Integer> places) {
    ColumnChunk[] chunks = new ColumnChunk[leaves.size()];
    List<RowGroup.SortKey> sorting = List.of();
    int chunkCount = 0;
    long rows = 0;
    for (int id = in.field(0); id != 0; id = in.field(id)) {
      switch (id) {
        case 1 -> {
          chunkCount = in.structs();
          for (int index = 0; index < chunkCount; index++) {
            Integer place = places.get(index);
            if (place == null) {
              in.skipStruct();
            } else {
              chunks[place] = ColumnChunk.read(in, leaves.get(place));
            }
          }
        }
        case 3 -> rows = in.int64();
        case 4 -> sorting = RowGroup.readSorting(in);
        default -> in.skip();
      }
    }
    MalformedParquet.require(rows == 0 || chunkCount == leafCount, "a row group lacks columns");
    long groupRows = rows;
    return new RowGroup(
        rows,
        rows == 0
            ? List.of()
            : Stream.of(chunks).map(chunk -> chunk.withRowCount(groupRows)).toList(),
        sorting);
  }
}
