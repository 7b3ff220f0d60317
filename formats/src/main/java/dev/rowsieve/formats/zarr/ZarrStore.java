package dev.rowsieve.formats.zarr;

import dev.rowsieve.formats.bytes.FileSource;
import dev.rowsieve.formats.store.Attributes;
import dev.rowsieve.formats.store.StoreGroup;
import dev.rowsieve.formats.store.StoreNode;
import dev.rowsieve.formats.table.Quoted;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// The groups and arrays among a store's keys. Version 3 describes each in `zarr.json`. Version 2
/// has `.zgroup` or `.zarray`, and `.zattrs`.
///
/// @param opener opens the `keys` anew, also after they were closed
record ZarrStore(FileSource source, ZarrKeys keys, Supplier<ZarrKeys> opener) {
  private static final Set<String> KNOWN_KEYS =
      Set.of(
          "zarr_format",
          "node_type",
          "attributes",
          "shape",
          "data_type",
          "chunk_grid",
          "chunk_key_encoding",
          "fill_value",
          "codecs",
          "storage_transformers",
          "dimension_names");

  static String prefix(String path) {
    return path.equals(StoreNode.ROOT) ? "" : path + "/";
  }

  @Nullable StoreNode node(String path) {
    Metadata own = read(path, "zarr.json");
    if (own != null) {
      requireVersion(own, 3);
      requireUnderstood(own);
      Attributes attributes = attributes(own.object("attributes"));
      return own.choice("node_type", "array", "group").equals("group")
          ? new Group(this, path, attributes, keys.folders(prefix(path)))
          : new ZarrArray(this, path, attributes, new ArrayMetadata3(own));
    }
    Metadata array = read(path, ".zarray");
    own = array == null ? read(path, ".zgroup") : array;
    if (own == null) {
      return null;
    }
    requireVersion(own, 2);
    Metadata named = read(path, ".zattrs");
    Attributes attributes = named == null ? Attributes.NONE : attributes(named);
    return array == null
        ? new Group(this, path, attributes, keys.folders(prefix(path)))
        : new ZarrArray(this, path, attributes, new ArrayMetadata2(array));
  }

  private @Nullable Metadata read(String path, String name) {
    return Metadata.read(source, keys, prefix(path) + name);
  }

  private static void requireVersion(Metadata own, int version) {
    long found = own.sizeOf(own.get("zarr_format"), "zarr_format");
    if (found != version) {
      throw own.unsupported("Zarr version " + found);
    }
  }

  /// An extension may change what the values mean, unless it says that it does not.
  private static void requireUnderstood(Metadata own) {
    for (Map.Entry<?, ?> entry : own.entries().entrySet()) {
      boolean isOptional =
          entry.getValue() instanceof Map<?, ?> extension
              && Boolean.FALSE.equals(extension.get("must_understand"));
      if (!KNOWN_KEYS.contains(String.valueOf(entry.getKey())) && !isOptional) {
        throw own.unsupported("the extension " + Quoted.of(String.valueOf(entry.getKey())));
      }
    }
  }

  private static Attributes attributes(Metadata named) {
    return name ->
        switch (named.get(name)) {
          case null -> List.of();
          case List<?> list -> list;
          case Object one -> List.of(one);
        };
  }

  private record Group(ZarrStore store, String path, Attributes attributes, List<String> names)
      implements StoreGroup {
    /// Only a listed name is looked up, so that no path leads out of the store.
    @Override
    public @Nullable StoreNode child(String name) {
      return names.contains(name) ? store.node(pathOf(name)) : null;
    }

    @Override
    public Object identity() {
      return store.keys.identity(prefix(path));
    }
  }
}
