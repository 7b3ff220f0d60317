package dev.rowsieve.formats.store.layout;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.formats.bytes.FileSource;
import dev.rowsieve.formats.bytes.NamedSource;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.matrix.ReadContext;
import dev.rowsieve.formats.matrix.ReadingMemory;
import dev.rowsieve.formats.store.ChunkedArray;
import dev.rowsieve.formats.store.ElementType;
import dev.rowsieve.formats.store.StoreArray;
import dev.rowsieve.formats.store.StoreNode;
import dev.rowsieve.formats.store.read.TextCursor;
import dev.rowsieve.formats.table.Quoted;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// A column of names or other labels, read as text. It holds nothing open.
///
/// @param isInteger whether every cell is an int64
record TextColumn(String name, boolean isInteger, Function<ReadContext, Cells> opener) {
  /// Of the names of columns, and of a column's categories.
  private static final int MOST_HELD = 1 << 21;

  private static final long MOST_HELD_CHARACTERS = 64 << 20;

  /// The cells in order, with null for one that has no value.
  record Cells(Supplier<@Nullable String> supplier, Runnable closer) implements AutoCloseable {
    @Nullable String next() {
      return supplier.get();
    }

    @Override
    public void close() {
      closer.run();
    }
  }

  /// The vector at `path` below `parent`, which must have `length` texts or numbers.
  static TextColumn of(
      NamedSource source, String name, StoreNode parent, String path, long length) {
    StoreNode node = Catalog.find(parent, path);
    if (!(node instanceof StoreArray array)
        || !array.shape().equals(List.of(length))
        || !TextCursor.reads(array.type())) {
      throw source.refusal(
          Quoted.whole(parent.pathOf(path))
              + " should be a vector of "
              + length
              + " texts or numbers, but is "
              + (node instanceof StoreArray other
                  ? other.type().label() + other.shape()
                  : "no array")
              + ". Save the file again.");
    }
    ChunkedArray stored = array.open();
    boolean isInteger =
        stored.type() instanceof ElementType.Numbers(NumberType type, var _)
            && (type.kind() == 'i' || (type.kind() == 'u' && type != NumberType.UINT64));
    return new TextColumn(
        name,
        isInteger,
        context -> {
          TextCursor cursor = new TextCursor(stored, context);
          return new Cells(cursor::next, cursor::close);
        });
  }

  /// The names of so many columns, or none if they are too many to hold.
  static List<String> names(FileSource source, int count, Supplier<TextColumn> column) {
    if (count > MOST_HELD) {
      return List.of();
    }
    ReadingMemory.requireRoomToOpen(source.io().opening(), count, () -> Precision.FLOAT64);
    return column.get().all(source, count);
  }

  /// This column, with no value wherever `mask` is true.
  TextColumn unless(TextColumn mask) {
    return new TextColumn(
        name,
        isInteger,
        context -> {
          Cells values = opener.apply(context);
          try {
            Cells absent = mask.opener.apply(context);
            return new Cells(
                () -> {
                  String value = values.next();
                  return "true".equals(absent.next()) ? null : value;
                },
                () -> List.of(values, absent).forEach(Cells::close));
          } catch (RuntimeException e) {
            values.close();
            throw e;
          }
        });
  }

  /// The `categories` of which this column holds the places. A negative place is no value.
  TextColumn decoded(NamedSource source, List<String> categories) {
    if (!isInteger) {
      throw source.refusal(
          "the codes of " + Quoted.of(name) + " are not integers. Save the file again.");
    }
    return new TextColumn(
        name,
        false,
        context -> {
          Cells codes = opener.apply(context);
          return new Cells(
              () -> {
                long code = Long.parseLong(Objects.requireNonNullElse(codes.next(), "-1"));
                if (code >= categories.size()) {
                  throw source.refusal(
                      "a code of " + Quoted.of(name) + " has no category. Save the file again.");
                }
                return code < 0 ? null : categories.get((int) code);
              },
              codes::close);
        });
  }

  /// Reads all `length` cells at once, with an empty text for no value.
  List<String> all(FileSource source, long length) {
    List<String> texts = new ArrayList<>();
    ReadContext context = ReadContext.quiet(source.io().opening().resources(), NumberType.FLOAT64);
    try (Cells cells = opener.apply(context)) {
      for (long characters = 0; texts.size() < length; ) {
        texts.add(Objects.requireNonNullElse(cells.next(), ""));
        characters += texts.getLast().length();
        if (length > MOST_HELD || characters > MOST_HELD_CHARACTERS) {
          throw source.refusal(
              Quoted.of(name)
                  + " has over "
                  + MOST_HELD
                  + " different texts, or over 64 MiB of them. Save fewer or shorter ones.");
        }
      }
    }
    return texts;
  }
}
