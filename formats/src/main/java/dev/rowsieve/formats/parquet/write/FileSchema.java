package dev.rowsieve.formats.parquet.write;

import dev.rowsieve.engine.Resources;
import dev.rowsieve.formats.bytes.ByteAccess;
import dev.rowsieve.formats.bytes.OpeningBudget;
import dev.rowsieve.formats.parquet.footer.Footer;
import dev.rowsieve.formats.parquet.footer.Leaf;
import dev.rowsieve.formats.parquet.footer.SchemaNode;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.KeyValue;
import org.apache.parquet.format.SchemaElement;

/// The schema and the key-value metadata of a file to write. Both are held as their stored bytes,
/// so that a copy keeps what parquet-java would drop: logical types of a later version of the
/// format, and values that are not UTF-8.
public final class FileSchema {
  /// A leaf, and the names from the root's child down to it.
  record Column(Leaf leaf, List<String> path) {}

  final int version;
  final byte[] elements;

  /// Empty if there is no such list.
  final byte[] keyValues;

  final List<Column> columns = new ArrayList<>();

  /// Those of an existing file.
  public FileSchema(Footer footer, ByteAccess file) {
    version = footer.version();
    elements = footer.storedSchema(file);
    keyValues = footer.storedMetadata(file);
    footer.root().children().forEach(child -> addColumns(child, List.of()));
  }

  /// Those of a new file. `elements` is the schema's tree, depth first, starting with the root.
  public static FileSchema of(List<SchemaElement> elements, List<KeyValue> metadata) {
    FileMetaData empty = new FileMetaData(1, elements, 0, List.of());
    empty.setKey_value_metadata(metadata.isEmpty() ? null : metadata);
    ByteSink file = new ByteSink();
    FooterWriter.appendMagic(file);
    ThriftSink.append(file, empty::write);
    file.writeInt(file.size - Footer.MAGIC_BYTES, Integer.BYTES);
    FooterWriter.appendMagic(file);
    ByteAccess access = ByteAccess.of(file.bytes);
    OpeningBudget ample = OpeningBudget.of(Resources.defaults());
    return new FileSchema(new Footer(access, file.size, ample), access);
  }

  private void addColumns(SchemaNode node, List<String> parents) {
    List<String> path = Stream.concat(parents.stream(), Stream.of(node.name())).toList();
    if (node.leaf() != null) {
      columns.add(new Column(node.leaf(), path));
    }
    node.children().forEach(child -> addColumns(child, path));
  }
}
