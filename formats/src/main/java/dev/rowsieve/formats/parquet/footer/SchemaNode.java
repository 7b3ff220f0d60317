package dev.rowsieve.formats.parquet.footer;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// A field of the schema's tree. Names may repeat, be empty or hold dots.
///
/// @param leaf null for a group
public record SchemaNode(
    String name,
    boolean isRepeated,
    LogicalType logical,
    List<SchemaNode> children,
    @Nullable Leaf leaf) {
  /// Whether it is one record of named fields.
  public boolean isStruct() {
    return leaf == null && !isRepeated && logical.kind() == LogicalType.Kind.NONE;
  }

  /// The first child with this name, or null.
  public @Nullable SchemaNode child(String childName) {
    return children.stream().filter(child -> child.name.equals(childName)).findFirst().orElse(null);
  }

  /// The leaf of a plain field, or of lists of lists to any depth; null if a struct or a map is on
  /// the way. The rules for lists that lack the middle of the three levels are those of the format.
  public @Nullable Leaf items() {
    if (leaf != null) {
      return leaf;
    }
    if (logical.kind() != LogicalType.Kind.LIST
        || children.size() != 1
        || !children.getFirst().isRepeated) {
      return null;
    }
    SchemaNode repeated = children.getFirst();
    if (repeated.children.size() != 1) {
      return repeated.leaf;
    }
    SchemaNode item = repeated.children.getFirst();
    boolean isTuple = repeated.name.equals("array") || repeated.name.equals(name + "_tuple");
    return isTuple && !item.isRepeated ? null : item.items();
  }

  /// The leaves at and below it, in order.
  public Stream<Leaf> leaves() {
    return leaf != null ? Stream.of(leaf) : children.stream().flatMap(SchemaNode::leaves);
  }
}
