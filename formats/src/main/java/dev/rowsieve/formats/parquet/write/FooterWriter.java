package dev.rowsieve.formats.parquet.write;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNullElse;

import dev.rowsieve.formats.parquet.footer.Footer;
import dev.rowsieve.formats.stash.Stash;
import java.io.IOException;
import org.apache.parquet.format.ColumnOrder;
import org.apache.parquet.format.FileMetaData._Fields;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.TypeDefinedOrder;
import shaded.parquet.org.apache.thrift.TException;
import shaded.parquet.org.apache.thrift.protocol.TField;
import shaded.parquet.org.apache.thrift.protocol.TList;
import shaded.parquet.org.apache.thrift.protocol.TProtocol;
import shaded.parquet.org.apache.thrift.protocol.TStruct;

/// Writes what [Footer] reads. The row groups wait in a stash, since their list grows with the rows
/// times the columns.
final class FooterWriter {
  /// In the form that parquet-java parses to learn whether it can trust the statistics.
  private static final String CREATOR =
      "rowsieve version "
          + requireNonNullElse(FooterWriter.class.getPackage().getImplementationVersion(), "0");

  // Thrift's numbers for types. parquet-java's copy of Thrift lacks the class that has them.
  private static final byte I32 = 8;
  private static final byte I64 = 10;
  private static final byte STRING = 11;
  private static final byte STRUCT = 12;
  private static final byte LIST = 15;

  private final FileSchema schema;
  private final Stash groups;
  private final ByteSink bytes = new ByteSink();
  private int groupCount;
  private long rowCount;

  /// Where among [#bytes] the row groups belong.
  private int gap;

  FooterWriter(FileSchema schema, Stash groups) {
    this.schema = schema;
    this.groups = groups;
  }

  static void appendMagic(ByteSink out) {
    out.write("PAR1".getBytes(US_ASCII), 0, Footer.MAGIC_BYTES);
  }

  void add(RowGroup group) {
    bytes.size = 0;
    ThriftSink.append(bytes, group::write);
    groups.append(bytes.asSegment());
    groupCount++;
    rowCount += group.getNum_rows();
  }

  void writeTo(FileOutput out) throws IOException {
    bytes.size = 0;
    ThriftSink.append(bytes, this::writeAllButGroups);
    ByteSink tail = new ByteSink();
    tail.write(bytes.bytes, gap, bytes.size - gap);
    if (bytes.size + groups.size() > Integer.MAX_VALUE) {
      throw new IOException("a Parquet footer cannot exceed 2 GiB");
    }
    tail.writeInt(bytes.size + (int) groups.size(), Integer.BYTES);
    appendMagic(tail);
    bytes.size = gap;
    out.write(bytes);
    out.move(groups);
    out.write(tail);
  }

  private void writeAllButGroups(TProtocol out) throws TException {
    out.writeStructBegin(new TStruct());
    begin(out, _Fields.VERSION, I32);
    out.writeI32(schema.version);
    begin(out, _Fields.SCHEMA, LIST);
    out.getTransport().write(schema.elements);
    begin(out, _Fields.NUM_ROWS, I64);
    out.writeI64(rowCount);
    begin(out, _Fields.ROW_GROUPS, LIST);
    out.writeListBegin(new TList(STRUCT, groupCount));
    gap = bytes.size;
    if (schema.keyValues.length > 0) {
      begin(out, _Fields.KEY_VALUE_METADATA, LIST);
      out.getTransport().write(schema.keyValues);
    }
    begin(out, _Fields.CREATED_BY, STRING);
    out.writeString(CREATOR);
    begin(out, _Fields.COLUMN_ORDERS, LIST);
    out.writeListBegin(new TList(STRUCT, schema.columns.size()));
    for (int column = 0; column < schema.columns.size(); column++) {
      ColumnOrder.TYPE_ORDER(new TypeDefinedOrder()).write(out);
    }
    out.writeFieldStop();
    out.writeStructEnd();
  }

  private static void begin(TProtocol out, _Fields field, byte type) throws TException {
    out.writeFieldBegin(new TField(field.getFieldName(), type, field.getThriftFieldId()));
  }
}
