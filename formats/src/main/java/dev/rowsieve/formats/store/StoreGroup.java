package dev.rowsieve.formats.store;

import java.util.List;
import org.jspecify.annotations.Nullable;

/// Named groups and arrays.
public non-sealed interface StoreGroup extends StoreNode {
  /// Sorted. Some may turn out to be no [#child].
  List<String> names();

  /// Null if there is no group or array by this name. Throws a refusal if there is one that cannot
  /// be reached.
  @Nullable StoreNode child(String name);

  /// Equal for the same group under two paths, as links make them.
  Object identity();
}
