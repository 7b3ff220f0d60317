package dev.rowsieve.engine.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rowsieve.engine.gate.Drop;
import dev.rowsieve.engine.gate.Gate;
import dev.rowsieve.engine.gate.Limit;
import dev.rowsieve.engine.pass.Frame;
import dev.rowsieve.engine.pass.Subspace;
import dev.rowsieve.engine.stats.Bulk;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/// Reads what [Encoder] wrote. A length is not trusted until its bytes have come, so damage cannot
/// cause a huge allocation.
public final class Decoder extends DataInputStream {
  Decoder(InputStream in) {
    super(in);
  }

  public String text() throws IOException {
    return new String(items(1).array(), UTF_8);
  }

  public List<String> texts() throws IOException {
    List<String> texts = new ArrayList<>();
    for (int left = readInt(); left > 0; left--) {
      texts.add(text());
    }
    return texts;
  }

  public double[] numbers() throws IOException {
    ByteBuffer bytes = items(Double.BYTES);
    double[] values = new double[bytes.capacity() / Double.BYTES];
    bytes.asDoubleBuffer().get(values);
    return values;
  }

  public double[][] matrix() throws IOException {
    List<double[]> rows = new ArrayList<>();
    for (int left = readInt(); left > 0; left--) {
      rows.add(numbers());
    }
    return rows.toArray(new double[0][]);
  }

  public Frame frame() throws IOException {
    return new Frame(numbers(), numbers(), readDouble());
  }

  public @Nullable Subspace subspace() throws IOException {
    return readBoolean() ? new Subspace(matrix(), numbers(), readDouble(), rowNumbers()) : null;
  }

  public Gate gate() throws IOException {
    return new Gate(
        limit(),
        limit(),
        readBoolean() ? limit() : null,
        readBoolean() ? new Drop(readDouble(), readLong()) : null);
  }

  private Limit limit() throws IOException {
    return new Limit(
        new Bulk(readDouble(), readDouble(), text(), readLong()), readDouble(), readDouble());
  }

  private long[] rowNumbers() throws IOException {
    ByteBuffer bytes = items(Long.BYTES);
    long[] values = new long[bytes.capacity() / Long.BYTES];
    bytes.asLongBuffer().get(values);
    return values;
  }

  private ByteBuffer items(int itemBytes) throws IOException {
    int length = Objects.checkIndex(readInt(), Integer.MAX_VALUE / itemBytes) * itemBytes;
    byte[] bytes = readNBytes(length);
    if (bytes.length < length) {
      throw new EOFException();
    }
    return ByteBuffer.wrap(bytes);
  }
}
