package dev.rowsieve.formats.arrow.copy;

import dev.rowsieve.formats.copy.CellEdits;
import dev.rowsieve.formats.copy.EditCursor;
import dev.rowsieve.formats.copy.RowChoice;
import java.util.Arrays;
import java.util.Map;
import java.util.function.LongPredicate;
import java.util.function.LongUnaryOperator;
import org.apache.arrow.flatbuf.Field;
import org.apache.arrow.flatbuf.FieldNode;
import org.apache.arrow.flatbuf.FixedSizeList;
import org.apache.arrow.flatbuf.Schema;
import org.apache.arrow.flatbuf.Type;
import org.apache.arrow.flatbuf.Union;
import org.apache.arrow.flatbuf.UnionMode;
import org.jspecify.annotations.Nullable;

/// Writes the buffers of a record batch again, for some of its rows. It goes through the fields
/// depth first, as the batch lists them, and holds only a few windows onto their buffers.
public final class BatchFilter {
  /// The rows need an offset or a run end beyond its type, as when entries no longer share items.
  public static final class OffsetOverflow extends RuntimeException {
    private static final long serialVersionUID = 1;

    OffsetOverflow(Field field) {
      super(field.name(), null, false, false);
    }
  }

  /// The chosen among `count` rows from `first` on.
  ///
  /// @param edited the fields that take the edits, by their nodes
  /// @param origin the number of the batch's first row
  public record Rows(
      RowChoice choice, Map<Integer, EditedField> edited, long origin, long first, long count) {}

  private static final int VIEW_WORDS = 4;
  private static final int LONGEST_INLINE = 12;

  private final StoredBatch batch;
  private final Rows rows;
  private final BodyWriter out;
  private final BatchShape shape;

  // The next node, buffer and view field of the stored batch.
  private int node;
  private int buffer;
  private int view;

  private BatchFilter(StoredBatch batch, Rows rows, BodyWriter out) {
    this.batch = batch;
    this.rows = rows;
    this.out = out;
    shape = new BatchShape(rows.choice.takenBetween(rows.first, rows.first + rows.count));
  }

  /// Writes `rows`, with their edits. `schema` has passed [SchemaCopy#write].
  public static BatchShape write(Schema schema, StoredBatch batch, Rows rows, BodyWriter out) {
    Selection chosen = Selection.ofRows(rows.choice, rows.origin, rows.first, rows.count);
    BatchFilter filter = new BatchFilter(batch, rows, out);
    try {
      for (int i = 0; i < schema.fieldsLength(); i++) {
        batch.release();
        filter.copy(schema.fields(i), chosen, RowEntries.ONE_EACH);
      }
    } finally {
      out.abandon();
    }
    return filter.shape;
  }

  private void copy(Field field, Selection chosen, RowEntries entries) {
    EditedField edited = rows.edited.get(node);
    FieldNode stored = batch.metadata().nodes(node++);
    long length = length(stored, chosen);
    byte type = field.dictionary() == null ? field.typeType() : Type.Int;
    boolean hasValidity =
        type == Type.Union
            ? batch.unionsHaveValidity()
            : type != Type.Null && type != Type.RunEndEncoded;
    long nullCount = type == Type.Null ? length : 0;
    LongPredicate isValid = _ -> true;
    if (hasValidity) {
      BufferReader validity = nextBuffer();
      if (stored.nullCount() != 0) {
        nullCount = length - copyBits(validity, chosen, edits(edited, entries));
        isValid = entry -> validity.bits(entry, 1) != 0;
      }
      endBuffer();
    }
    shape.nodes().add(new BatchShape.Node(length, nullCount));
    RowEntries present = stored.nullCount() == 0 ? entries : entries.where(isValid);
    switch (type) {
      case Type.Null -> {}
      case Type.Bool -> {
        long _ = copyBits(nextBuffer(), chosen, null);
        endBuffer();
      }
      case Type.Binary, Type.Utf8 -> copyValues(copyOffsets(field, chosen, Integer.BYTES), 1);
      case Type.LargeBinary, Type.LargeUtf8 ->
          copyValues(copyOffsets(field, chosen, Long.BYTES), 1);
      case Type.BinaryView, Type.Utf8View -> copyViews(field, chosen, isValid);
      case Type.List, Type.Map -> copyLists(field, chosen, present, Integer.BYTES);
      case Type.LargeList -> copyLists(field, chosen, present, Long.BYTES);
      case Type.ListView -> copyListViews(field, chosen, isValid, Integer.BYTES);
      case Type.LargeListView -> copyListViews(field, chosen, isValid, Long.BYTES);
      case Type.FixedSizeList -> {
        int size = ((FixedSizeList) field.type(new FixedSizeList())).listSize();
        copyChildren(field, chosen.times(size), present.times(size));
      }
      case Type.Struct_ -> copyChildren(field, chosen, present);
      case Type.Union -> copyUnion(field, chosen);
      case Type.RunEndEncoded -> copyRuns(field, chosen);
      default -> {
        EntryEdits edits = out.onlyCounts() ? null : edits(edited, entries);
        if (edits == null) {
          copyValues(chosen, SchemaCopy.valueBytes(field));
        } else {
          copyEdited(chosen, SchemaCopy.valueBytes(field), edits);
        }
      }
    }
  }

  private @Nullable EntryEdits edits(@Nullable EditedField field, RowEntries entries) {
    if (field == null) {
      return null;
    }
    CellEdits all = rows.choice.edits();
    long end = rows.first + rows.count;
    EditCursor edits =
        field.column() == EditedField.ALL_COLUMNS
            ? all.inRows(rows.first, end)
            : all.inColumn(field.column(), rows.first, end);
    return new EntryEdits(field, edits, entries, rows.origin);
  }

  private void copyEdited(Selection chosen, int size, EntryEdits edits) {
    BufferReader values = nextBuffer();
    chosen.forEach(
        (from, to) -> {
          long next = from;
          for (long entry; (entry = edits.entry()) < to; edits.advance(), next = entry + 1) {
            values.copy(next * size, entry * size, out);
            out.put(edits.value(), 0, size);
          }
          values.copy(next * size, to * size, out);
        });
    endBuffer();
    for (long left = edits.skippedCount(); left > 0; left--) {
      rows.choice.edits().leaveGap();
    }
  }

  private void copyLists(Field field, Selection chosen, RowEntries present, int size) {
    RowEntries items = present.through(new BufferReader(batch, buffer), size);
    copyChildren(field, copyOffsets(field, chosen, size), items);
  }

  private long length(FieldNode stored, Selection chosen) {
    long[] length = new long[1];
    long limit = stored.length();
    chosen.forEach(
        (from, to) -> {
          batch.require(
              from >= 0 && from < to && to <= limit, "a column is shorter than its batch");
          length[0] += to - from;
        });
    return length[0];
  }

  private void copyChildren(Field field, Selection chosen, RowEntries entries) {
    for (int i = 0; i < field.childrenLength(); i++) {
      copy(field.children(i), chosen, entries);
    }
  }

  /// Returns the number of bits that are set, among which are those of the entries with `edits`.
  private long copyBits(BufferReader bitmap, Selection chosen, @Nullable EntryEdits edits) {
    var packer =
        new Selection.RangeConsumer() {
          int bits;
          int filled;
          long ones;

          @Override
          public void take(long from, long to) {
            for (long entry = from; entry < to; ) {
              int count = (int) Math.min(Byte.SIZE - filled, to - entry);
              bits |= bitmap.bits(entry, count) << filled;
              for (; edits != null && edits.entry() < entry + count; edits.advance()) {
                bits |= 1 << (filled + (int) (edits.entry() - entry));
              }
              filled += count;
              entry += count;
              if (filled == Byte.SIZE) {
                flush();
              }
            }
          }

          void flush() {
            if (filled > 0) {
              out.putInteger(bits, 1);
              ones += Integer.bitCount(bits);
              bits = 0;
              filled = 0;
            }
          }
        };
    chosen.forEach(packer);
    packer.flush();
    return packer.ones;
  }

  private void copyValues(Selection chosen, int size) {
    BufferReader values = nextBuffer();
    chosen.times(size).forEach((from, to) -> values.copy(from, to, out));
    endBuffer();
  }

  /// Returns the items or bytes that the chosen entries hold.
  private Selection copyOffsets(Field field, Selection chosen, int size) {
    BufferReader offsets = nextBuffer();
    long[] total = new long[1];
    out.putInteger(0, size);
    chosen.forEach(
        (from, to) -> {
          long start = offsets.integer(from, size);
          for (long entry = from; entry < to; entry++) {
            long end = offsets.integer(entry + 1, size);
            batch.require(start >= 0 && start <= end, "the offsets of a column do not rise");
            total[0] += end - start;
            putOffset(field, total[0], size);
            start = end;
          }
        });
    endBuffer();
    return items ->
        chosen.forEach(
            (from, to) -> {
              long start = offsets.integer(from, size);
              long end = offsets.integer(to, size);
              if (start < end) {
                items.take(start, end);
              }
            });
  }

  /// A view is four words: a length, and then the bytes themselves, or their first four, a buffer's
  /// number and an offset. The output has one data buffer, or none.
  private void copyViews(Field field, Selection chosen, LongPredicate isValid) {
    BufferReader views = nextBuffer();
    int firstData = buffer;
    long dataBuffers = batch.metadata().variadicBufferCounts(view++);
    buffer += (int) dataBuffers;
    LongUnaryOperator word = index -> views.integer(index, Integer.BYTES);
    LongUnaryOperator lengths =
        entry -> isValid.test(entry) ? word.applyAsLong(entry * VIEW_WORDS) : 0;
    // The buffer's number is the upper half of a place, so that no range spans two buffers.
    LongUnaryOperator places =
        entry -> {
          long number = word.applyAsLong(entry * VIEW_WORDS + 2);
          long offset = word.applyAsLong(entry * VIEW_WORDS + 3);
          batch.require(
              number >= 0 && number < dataBuffers && offset >= 0,
              "a view names a buffer that is not there");
          return number << Integer.SIZE | offset;
        };
    Coverage layout = new Coverage();
    chosen.forEachEntry(
        entry -> {
          long length = lengths.applyAsLong(entry);
          batch.require(length >= 0, "a view has a negative length");
          out.putInteger(length, Integer.BYTES);
          for (int i = 1; i < (length > LONGEST_INLINE ? 2 : VIEW_WORDS); i++) {
            out.putInteger(
                length == 0 ? 0 : word.applyAsLong(entry * VIEW_WORDS + i), Integer.BYTES);
          }
          if (length > LONGEST_INLINE) {
            out.putInteger(0, Integer.BYTES);
            out.putInteger(layout.place(places.applyAsLong(entry), length), Integer.BYTES);
            requireFits(field, layout.size(), Integer.BYTES);
          }
        });
    endBuffer();
    shape.dataBuffers().add(layout.size() == 0 ? 0L : 1L);
    if (layout.size() > 0) {
      BufferReader data = new BufferReader(batch, firstData);
      LongUnaryOperator outside =
          entry -> lengths.applyAsLong(entry) > LONGEST_INLINE ? lengths.applyAsLong(entry) : 0;
      covered(chosen, places, outside)
          .forEach(
              (from, to) -> {
                long base = from >>> Integer.SIZE << Integer.SIZE;
                data.moveTo(firstData + (int) (from >>> Integer.SIZE));
                data.copy(from - base, to - base, out);
              });
      endBuffer();
    }
  }

  private void copyListViews(Field field, Selection chosen, LongPredicate isValid, int size) {
    BufferReader offsets = nextBuffer();
    BufferReader sizes = nextBuffer();
    LongUnaryOperator starts = entry -> offsets.integer(entry, size);
    LongUnaryOperator lengths = entry -> isValid.test(entry) ? sizes.integer(entry, size) : 0;
    Coverage layout = new Coverage();
    chosen.forEachEntry(
        entry -> {
          long length = lengths.applyAsLong(entry);
          batch.require(length >= 0, "a list has a negative length");
          out.putInteger(layout.place(starts.applyAsLong(entry), length), size);
          requireFits(field, layout.size(), size);
        });
    endBuffer();
    chosen.forEachEntry(entry -> out.putInteger(lengths.applyAsLong(entry), size));
    endBuffer();
    copyChildren(field, covered(chosen, starts, lengths), RowEntries.NONE);
  }

  /// The items that the chosen entries point at, as a [Coverage] lays them out.
  private static Selection covered(
      Selection chosen, LongUnaryOperator starts, LongUnaryOperator lengths) {
    return items -> {
      Coverage layout = new Coverage(items);
      chosen.forEachEntry(
          entry -> {
            long length = lengths.applyAsLong(entry);
            if (length > 0) {
              long _ = layout.place(starts.applyAsLong(entry), length);
            }
          });
      layout.finish();
    };
  }

  private void copyUnion(Field field, Selection chosen) {
    Union type = (Union) field.type(new Union());
    BufferReader codes = new BufferReader(batch, buffer);
    copyValues(chosen, 1);
    if (type.mode() == UnionMode.Sparse) {
      copyChildren(field, chosen, RowEntries.NONE);
      return;
    }
    BufferReader offsets = nextBuffer();
    // The offsets into one child must not fall, so entries never share a value.
    long[] counts = new long[Byte.MAX_VALUE + 1];
    Arrays.fill(counts, -1);
    for (int i = 0; i < field.childrenLength(); i++) {
      counts[SchemaCopy.typeCode(type, i)] = 0;
    }
    chosen.forEachEntry(
        entry -> {
          int code = (int) codes.integer(entry, 1);
          batch.require(code >= 0 && counts[code] >= 0, "a union holds a type that it lacks");
          putOffset(field, counts[code]++, Integer.BYTES);
        });
    endBuffer();
    for (int i = 0; i < field.childrenLength(); i++) {
      int code = SchemaCopy.typeCode(type, i);
      copy(
          field.children(i),
          values ->
              chosen.forEachEntry(
                  entry -> {
                    if (codes.integer(entry, 1) == code) {
                      long offset = offsets.integer(entry, Integer.BYTES);
                      values.take(offset, offset + 1);
                    }
                  }),
          RowEntries.NONE);
    }
  }

  /// The first child holds the ends of the runs, and the second their values.
  private void copyRuns(Field field, Selection chosen) {
    int size = SchemaCopy.valueBytes(field.children(0));
    // The ends have no nulls.
    buffer++;
    endBuffer();
    RunEnds runs = new RunEnds(batch, nextBuffer(), size, batch.metadata().nodes(node++).length());
    long[] countAndEnd = new long[2];
    runs.forEach(
        chosen,
        (_, length) -> {
          countAndEnd[0]++;
          countAndEnd[1] += length;
          putOffset(field, countAndEnd[1], size);
        });
    endBuffer();
    shape.nodes().add(new BatchShape.Node(countAndEnd[0], 0));
    copy(
        field.children(1),
        values -> runs.forEach(chosen, (run, _) -> values.take(run, run + 1)),
        RowEntries.NONE);
  }

  private void putOffset(Field field, long offset, int size) {
    requireFits(field, offset, size);
    out.putInteger(offset, size);
  }

  private static void requireFits(Field field, long offset, int size) {
    if (offset >> (size * Byte.SIZE - 1) != 0) {
      throw new OffsetOverflow(field);
    }
  }

  private BufferReader nextBuffer() {
    return new BufferReader(batch, buffer++);
  }

  private void endBuffer() {
    shape.buffers().add(out.endBuffer());
  }
}
