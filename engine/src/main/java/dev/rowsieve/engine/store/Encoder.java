package dev.rowsieve.engine.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rowsieve.engine.gate.Drop;
import dev.rowsieve.engine.gate.Gate;
import dev.rowsieve.engine.gate.Limit;
import dev.rowsieve.engine.pass.Frame;
import dev.rowsieve.engine.pass.Subspace;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// Writes the content of an [Envelope]. An array or text starts with its length as int32, and a
/// value that may be absent with a byte that says whether it is there. [Decoder] mirrors each
/// method.
public final class Encoder extends DataOutputStream {
  Encoder(OutputStream out) {
    super(out);
  }

  public void text(String text) throws IOException {
    byte[] bytes = text.getBytes(UTF_8);
    writeInt(bytes.length);
    write(bytes);
  }

  public void texts(List<String> texts) throws IOException {
    writeInt(texts.size());
    for (String text : texts) {
      text(text);
    }
  }

  /// By name, so that constants may be added in any order.
  public void constant(Enum<?> constant) throws IOException {
    text(constant.name());
  }

  public void numbers(double... values) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(Math.multiplyExact(values.length, Double.BYTES));
    bytes.asDoubleBuffer().put(values);
    writeInt(values.length);
    write(bytes.array());
  }

  public void matrix(double[][] rows) throws IOException {
    writeInt(rows.length);
    for (double[] row : rows) {
      numbers(row);
    }
  }

  public void frame(Frame frame) throws IOException {
    numbers(frame.centre());
    numbers(frame.divisor());
    writeDouble(frame.unit());
  }

  public void subspace(@Nullable Subspace subspace) throws IOException {
    writeBoolean(subspace != null);
    if (subspace != null) {
      matrix(subspace.directions());
      numbers(subspace.singularValues());
      writeDouble(subspace.centreLeverage());
      writeInt(subspace.fittedRows().length);
      for (long row : subspace.fittedRows()) {
        writeLong(row);
      }
    }
  }

  public void gate(Gate gate) throws IOException {
    limit(gate.norm());
    limit(gate.ordinaryNorm());
    Limit misfit = gate.misfit();
    writeBoolean(misfit != null);
    if (misfit != null) {
      limit(misfit);
    }
    Drop drop = gate.drop();
    writeBoolean(drop != null);
    if (drop != null) {
      writeDouble(drop.score());
      writeLong(drop.tieEnd());
    }
  }

  private void limit(Limit limit) throws IOException {
    writeDouble(limit.bulk().median());
    writeDouble(limit.bulk().spread());
    text(limit.bulk().estimator());
    writeLong(limit.bulk().count());
    writeDouble(limit.lower());
    writeDouble(limit.upper());
  }
}
