package dev.rowsieve.formats.arrow;

import dev.rowsieve.formats.bytes.NamedSource;
import dev.rowsieve.formats.table.TableColumn;
import dev.rowsieve.formats.table.TensorOrder;
import dev.rowsieve.formats.table.WriterNotes;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.Schema;
import org.jspecify.annotations.Nullable;

/// The columns of a Parquet file, with all that its writer noted of them. Arrow's writers store
/// their own schema, which has types that Parquet lacks, such as durations and tensors.
public final class StoredSchema {
  private static final String KEY = "ARROW:schema";

  private final List<TableColumn> columns;
  private final List<@Nullable TensorOrder> orders = new ArrayList<>();

  /// @param plain the columns as Parquet's own types describe them
  /// @param metadata gives the value of one of the file's keys, or null
  public StoredSchema(
      NamedSource source, List<TableColumn> plain, Function<String, @Nullable String> metadata) {
    // Names may repeat, so each is paired with the next of its name.
    Map<List<?>, Deque<ArrowColumn>> twins = new HashMap<>();
    for (ArrowColumn column : decode(source, metadata.apply(KEY))) {
      twins.computeIfAbsent(key(column.field()), _ -> new ArrayDeque<>()).add(column);
    }
    List<TableColumn> refined = new ArrayList<>();
    String unreadable = null;
    for (TableColumn column : plain) {
      ArrowColumn twin = twins.getOrDefault(key(column), new ArrayDeque<>()).poll();
      boolean isInside =
          column.isField() && unreadable != null && column.name().startsWith(unreadable + ".");
      if (isInside) {
        // The fields of a tensor of variable shape are no vectors of their own.
        refined.add(column.as(TableColumn.Content.OTHER, column.typeName()));
      } else {
        refined.add(twin == null ? column : refined(column, twin));
        unreadable =
            refined.getLast().kind() == TableColumn.Content.UNREADABLE_LIST ? column.name() : null;
      }
      orders.add(twin == null ? null : twin.order());
    }
    columns = WriterNotes.mark(refined, metadata);
  }

  private static List<?> key(TableColumn column) {
    return List.of(column.name(), column.isField());
  }

  private static TableColumn refined(TableColumn column, ArrowColumn twin) {
    TableColumn typed = twin.field();
    if (twin.label() != null) {
      return twin.label().mark(column);
    }
    // Parquet itself decodes the dictionary of a list.
    if (typed.kind() == TableColumn.Content.UNREADABLE_LIST && twin.stored().dictionary() == null) {
      return column.as(typed.kind(), typed.typeName());
    }
    return column.isList() && typed.storage() == TableColumn.Storage.FIXED_SIZE
        ? column.stored(typed.storage())
        : column;
  }

  /// The value is the schema's message, in Base64.
  private static List<ArrowColumn> decode(NamedSource source, @Nullable String stored) {
    if (stored == null) {
      return List.of();
    }
    try {
      return columnsOf(source, Base64.getDecoder().decode(stored));
    } catch (RuntimeException e) {
      // The values do not depend on it, and the columns that are used are always shown.
      return List.of();
    }
  }

  /// The columns of a schema, given its message. Each struct is followed by its fields.
  public static List<ArrowColumn> columnsOf(NamedSource source, byte[] framed) {
    Message message = message(framed);
    return new SchemaLayout(source, (Schema) message.header(new Schema()), message.version())
        .columns();
  }

  private static Message message(byte[] framed) {
    ByteBuffer bytes = IpcFraming.littleEndian(framed);
    bytes.position(Integer.BYTES * (bytes.getInt(0) == IpcFraming.CONTINUATION ? 2 : 1));
    return Message.getRootAsMessage(bytes);
  }

  /// The schema as it is stored, or null. If it is damaged, any use may throw.
  public static @Nullable Schema stored(Function<String, @Nullable String> metadata) {
    String stored = metadata.apply(KEY);
    return stored == null
        ? null
        : (Schema) message(Base64.getDecoder().decode(stored)).header(new Schema());
  }

  /// The names of the columns of a file that hold permuted tensors.
  public static Set<String> permutedColumns(
      NamedSource source, Function<String, @Nullable String> metadata) {
    return decode(source, metadata.apply(KEY)).stream()
        .filter(column -> column.order() != null)
        .map(column -> column.field().name())
        .collect(Collectors.toUnmodifiableSet());
  }

  /// In the order in which they were given.
  public List<TableColumn> columns() {
    return columns;
  }

  /// Null unless the column at `place` holds permuted tensors.
  public @Nullable TensorOrder order(int place) {
    return orders.get(place);
  }
}
