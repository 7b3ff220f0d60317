package dev.rowsieve.formats.store;

import dev.rowsieve.formats.table.Quoted;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.Stream;

/// One field of an array of records, as an array of its own.
public record FieldArray(StoreArray records, ElementType.Field field, String path)
    implements StoreArray {
  /// None unless the elements are records.
  public static List<FieldArray> of(StoreArray records) {
    return records.type() instanceof ElementType.Fields(int _, List<ElementType.Field> fields)
        ? fields.stream().map(f -> new FieldArray(records, f, records.pathOf(f.name()))).toList()
        : List.of();
  }

  @Override
  public Attributes attributes() {
    return Attributes.NONE;
  }

  @Override
  public List<Long> shape() {
    return Stream.concat(records.shape().stream(), field.shape().stream()).toList();
  }

  @Override
  public ElementType type() {
    return field.type();
  }

  @Override
  public ChunkedArray open() {
    ChunkedArray whole = records.open();
    double count = field.shape().stream().mapToDouble(size -> size).reduce(1, (a, b) -> a * b);
    if (field.offset() + count * type().bytes() > records.type().bytes()) {
      throw whole
          .source()
          .refusal(
              Quoted.whole(path)
                  + " lies outside its records. The metadata is damaged: copy or save it again.");
    }
    return new ChunkedArray(
        whole.source(),
        path,
        shape(),
        type(),
        whole.layout().of(field),
        whole.fill(),
        whole.chunks(),
        OptionalLong.empty());
  }
}
