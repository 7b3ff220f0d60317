package dev.rowsieve.formats.parquet.footer;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.formats.bytes.OpeningBudget;
import dev.rowsieve.formats.matrix.ReadingMemory;
import dev.rowsieve.formats.parquet.encoding.MalformedParquet;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/// Builds the schema's tree from the footer's list, which has it depth first.
final class SchemaReader {
  private static final int SCHEMA_FIELD = 2;
  private static final int DEEPEST = 200;
  private static final int OPTIONAL = 1;
  private static final int REPEATED = 2;

  private final ThriftReader in;
  private int elementsLeft;
  private int leafCount;

  private SchemaReader(ThriftReader in) {
    this.in = in;
    elementsLeft = in.structs();
  }

  /// Returns the root.
  static SchemaNode read(ThriftReader in) {
    SchemaReader reader = new SchemaReader(in);
    SchemaNode root = reader.node(0, 0, List.of());
    MalformedParquet.require(reader.elementsLeft == 0, "its schema is no tree");
    return root;
  }

  /// Throws if the budget has no room for the tree. `in` is at the start of the footer.
  static void requireRoom(ThriftReader in, OpeningBudget budget) {
    int id = in.field(0);
    for (; id != 0 && id != SCHEMA_FIELD; id = in.field(id)) {
      in.skip();
    }
    int count = id == 0 ? 0 : in.structs();
    ReadingMemory.requireRoomToOpen(budget, count - 1, () -> precision(in, count));
  }

  private static Precision precision(ThriftReader in, int elementCount) {
    boolean hasDoubles = false;
    for (int left = elementCount; left > 0; left--) {
      for (int id = in.field(0); id != 0; id = in.field(id)) {
        if (id == 1) {
          PhysicalType type = in.oneOf(PhysicalType.ALL);
          hasDoubles |=
              type != PhysicalType.FLOAT
                  && type != PhysicalType.BYTE_ARRAY
                  && type != PhysicalType.BOOLEAN;
        } else {
          in.skip();
        }
      }
    }
    return hasDoubles ? Precision.FLOAT64 : Precision.FLOAT32;
  }

  private SchemaNode node(int depth, int outerDefinition, List<Integer> outerItemLevels) {
    MalformedParquet.require(elementsLeft-- > 0 && depth < DEEPEST, "its schema is no tree");
    PhysicalType physical = null;
    LogicalType logical = LogicalType.NONE;
    String name = "";
    int length = 0;
    int repetition = 0;
    int childCount = 0;
    int converted = -1;
    int scale = 0;
    int digits = 0;
    for (int id = in.field(0); id != 0; id = in.field(id)) {
      switch (id) {
        case 1 -> physical = in.oneOf(PhysicalType.ALL);
        case 2 -> length = in.int32();
        case 3 -> repetition = in.count();
        case 4 -> name = in.string();
        case 5 -> childCount = in.count();
        case 6 -> converted = in.int32();
        case 7 -> scale = in.int32();
        case 8 -> digits = in.int32();
        case 10 -> logical = LogicalType.read(in);
        default -> in.skip();
      }
    }
    if (logical.kind() == LogicalType.Kind.NONE) {
      logical = LogicalType.converted(converted, scale, digits);
    }
    // The root has no levels, whatever it says.
    boolean isRepeated = depth > 0 && repetition == REPEATED;
    int definition =
        outerDefinition + (isRepeated || (depth > 0 && repetition == OPTIONAL) ? 1 : 0);
    List<Integer> itemLevels =
        isRepeated
            ? Stream.concat(outerItemLevels.stream(), Stream.of(definition)).toList()
            : outerItemLevels;
    if (physical != null && childCount == 0 && depth > 0) {
      MalformedParquet.require(
          physical != PhysicalType.FIXED_LEN_BYTE_ARRAY || length > 0, "a column has no width");
      Leaf leaf =
          new Leaf(
              leafCount++,
              physical,
              physical.width(length),
              logical,
              repetition == OPTIONAL,
              definition,
              itemLevels);
      return new SchemaNode(name, isRepeated, logical, List.of(), leaf);
    }
    List<SchemaNode> children = new ArrayList<>();
    while (children.size() < childCount) {
      children.add(node(depth + 1, definition, itemLevels));
    }
    return new SchemaNode(name, isRepeated, logical, List.copyOf(children), null);
  }
}
