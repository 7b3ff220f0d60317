package dev.rowsieve.engine.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rowsieve.engine.detect.Cut;
import dev.rowsieve.engine.detect.DropRule;
import dev.rowsieve.engine.detect.Gate;
import dev.rowsieve.engine.detect.Limit;
import dev.rowsieve.engine.detect.meter.GateSubspace;
import dev.rowsieve.engine.detect.meter.GoodRowModel;
import dev.rowsieve.engine.rows.Standardizer;
import dev.rowsieve.engine.subspace.Subspace;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// Writes the content of an [Envelope]. An array or text starts with its length as int32, and a
/// value that may be absent with a byte that says whether it is there. [StoreDecoder] mirrors each
/// method.
public final class StoreEncoder extends DataOutputStream {
  StoreEncoder(OutputStream out) {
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

  public void standardizer(Standardizer standardizer) throws IOException {
    numbers(standardizer.centre());
    numbers(standardizer.divisor());
    writeDouble(standardizer.unit());
  }

  public void subspace(@Nullable Subspace subspace) throws IOException {
    writeBoolean(subspace != null);
    if (subspace != null) {
      matrix(subspace.directions());
      numbers(subspace.singularValues());
      writeDouble(subspace.centreLeverage());
    }
  }

  public void goodRows(@Nullable GoodRowModel model) throws IOException {
    writeBoolean(model != null);
    if (model == null) {
      return;
    }
    standardizer(model.standardizer());
    GateSubspace subspace = model.subspace();
    matrix(subspace.directions());
    numbers(subspace.singularValues());
    numbers(subspace.deviations());
    numbers(subspace.groupOffsets());
    writeInt(subspace.rowCount());
    writeDouble(subspace.restVariance());
    writeInt(subspace.restCount());
    numbers(model.spreads());
    writeDouble(model.widestSpread());
    writeDouble(model.residualUnit());
    writeDouble(model.grain());
    writeBoolean(model.byEntries());
    numbers(model.runs().firstZeros());
    numbers(model.runs().laterZeros());
    numbers(model.runs().repeats());
    numbers(model.runs().fractions());
    integers(model.known().probedColumns());
    integers(model.known().filter());
    integers(model.known().fitted());
    integers(model.known().standIns());
  }

  private void integers(long[] values) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(Math.multiplyExact(values.length, Long.BYTES));
    bytes.asLongBuffer().put(values);
    writeInt(values.length);
    write(bytes.array());
  }

  public void gate(Gate gate) throws IOException {
    writeInt(gate.cuts().size());
    for (Cut cut : gate.cuts()) {
      text(cut.figure().name());
      limit(cut.limit());
      limit(cut.inner());
      writeDouble(cut.unit());
      writeDouble(cut.middle());
    }
    writeDouble(gate.scoreAtCuts());
    DropRule drop = gate.drop();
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
