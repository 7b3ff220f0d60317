package dev.rowsieve.formats.store;

import java.util.List;
import org.jspecify.annotations.Nullable;

/// The small named values that describe a node.
@FunctionalInterface
public interface Attributes {
  Attributes NONE = _ -> List.of();

  /// The strings, booleans or numbers of an attribute, which are none if it is absent. A number is
  /// a `Float` only if it is stored as one.
  List<?> values(String name);

  default boolean has(String name) {
    return !values(name).isEmpty();
  }

  /// Null unless the attribute is one string.
  default @Nullable String text(String name) {
    List<?> values = values(name);
    return values.size() == 1 && values.getFirst() instanceof String text ? text : null;
  }

  default List<Number> numbers(String name) {
    return values(name).stream().filter(Number.class::isInstance).map(Number.class::cast).toList();
  }
}
