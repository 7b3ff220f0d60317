package dev.rowsieve.formats.store;

/// A group or an array of a store, which is an HDF5 file or a Zarr hierarchy. A node reads its
/// metadata when asked, so it serves only while its format opens the store.
public sealed interface StoreNode permits StoreGroup, StoreArray {
  /// The path of the root.
  String ROOT = "/";

  /// The names that lead to it from the root, joined by slashes.
  String path();

  Attributes attributes();

  /// The path of something inside this node.
  default String pathOf(String name) {
    return path().equals(ROOT) ? name : path() + "/" + name;
  }
}
