package dev.rowsieve.formats.parquet.write;

import shaded.parquet.org.apache.thrift.TConfiguration;
import shaded.parquet.org.apache.thrift.TException;
import shaded.parquet.org.apache.thrift.protocol.TCompactProtocol;
import shaded.parquet.org.apache.thrift.protocol.TProtocol;
import shaded.parquet.org.apache.thrift.transport.TTransport;

/// Lets parquet-java write its structures to a [ByteSink]. The library's own transport for streams
/// would start SLF4J, which then prints that it has no provider.
final class ThriftSink extends TTransport {
  @FunctionalInterface
  interface Writable {
    void write(TProtocol protocol) throws TException;
  }

  private final ByteSink out;

  private ThriftSink(ByteSink out) {
    this.out = out;
  }

  static void append(ByteSink out, Writable structure) {
    try {
      structure.write(new TCompactProtocol(new ThriftSink(out)));
    } catch (TException e) {
      throw new IllegalStateException("a Parquet structure is incomplete", e);
    }
  }

  @Override
  public void write(byte[] bytes, int from, int count) {
    out.write(bytes, from, count);
  }

  @Override
  public int read(byte[] bytes, int from, int count) {
    throw new UnsupportedOperationException();
  }

  @Override
  public TConfiguration getConfiguration() {
    return TConfiguration.DEFAULT;
  }

  @Override
  public boolean isOpen() {
    return true;
  }

  @Override
  public void open() {}

  @Override
  public void close() {}

  @Override
  public void updateKnownMessageSize(long size) {}

  @Override
  public void checkReadBytesAvailable(long count) {}

  @Override
  public void resetMessageSizeAndConsumedBytes(long size) {}
}
