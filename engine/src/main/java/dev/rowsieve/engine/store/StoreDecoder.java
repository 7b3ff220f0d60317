package dev.rowsieve.engine.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rowsieve.engine.detect.Cut;
import dev.rowsieve.engine.detect.DropRule;
import dev.rowsieve.engine.detect.Figures;
import dev.rowsieve.engine.detect.Gate;
import dev.rowsieve.engine.detect.Limit;
import dev.rowsieve.engine.detect.meter.GateSubspace;
import dev.rowsieve.engine.detect.meter.GoodRowModel;
import dev.rowsieve.engine.detect.meter.KnownRows;
import dev.rowsieve.engine.detect.meter.RunCosts;
import dev.rowsieve.engine.rows.Standardizer;
import dev.rowsieve.engine.stats.Bulk;
import dev.rowsieve.engine.subspace.Subspace;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/// Reads what [StoreEncoder] wrote. A length is not trusted until its bytes have come, so damage
/// cannot cause a huge allocation.
public final class StoreDecoder extends DataInputStream {
  private int version;

  StoreDecoder(InputStream in) {
    super(in);
  }

  int readVersion() throws IOException {
    version = readInt();
    return version;
  }

  /// The format version of the file, which decides the layout of what follows.
  public int version() {
    return version;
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

  public Standardizer standardizer() throws IOException {
    return new Standardizer(numbers(), numbers(), readDouble());
  }

  public @Nullable Subspace subspace() throws IOException {
    if (!readBoolean()) {
      return null;
    }
    Subspace subspace = new Subspace(matrix(), numbers(), readDouble());
    if (version == 1) {
      // The numbers of the fitted rows, which only a fit that is under way has.
      integers();
    }
    return subspace;
  }

  public @Nullable GoodRowModel goodRows() throws IOException {
    if (!readBoolean()) {
      return null;
    }
    return new GoodRowModel(
        standardizer(),
        new GateSubspace(
            matrix(), numbers(), numbers(), numbers(), readInt(), readDouble(), readInt()),
        numbers(),
        readDouble(),
        readDouble(),
        readDouble(),
        readBoolean(),
        new RunCosts(numbers(), numbers(), numbers(), numbers()),
        new KnownRows(integers(), integers(), integers(), integers()));
  }

  public Gate gate() throws IOException {
    List<Cut> cuts = new ArrayList<>();
    if (version == 1) {
      // The norm's two limits, and then the misfit's if there is one.
      Limit inner = limit();
      cuts.add(Cut.bySpread(Figures.NORM, limit(), inner));
      if (readBoolean()) {
        Limit misfit = limit();
        cuts.add(Cut.bySpread(Figures.MISFIT, misfit, misfit));
      }
    } else {
      for (int left = readInt(); left > 0; left--) {
        cuts.add(new Cut(Figures.named(text()), limit(), limit(), readDouble(), readDouble()));
      }
    }
    return new Gate(
        cuts,
        version == 1 ? Double.NaN : readDouble(),
        readBoolean() ? new DropRule(readDouble(), readLong()) : null);
  }

  private Limit limit() throws IOException {
    return new Limit(
        new Bulk(readDouble(), readDouble(), text(), readLong()), readDouble(), readDouble());
  }

  private long[] integers() throws IOException {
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
