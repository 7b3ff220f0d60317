package dev.rowsieve.formats.raw;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Comparator.comparingLong;

import dev.rowsieve.formats.bytes.FileSource;
import dev.rowsieve.formats.copy.ByteCopier;
import dev.rowsieve.formats.copy.CopyProgress;
import dev.rowsieve.formats.copy.EditCursor;
import dev.rowsieve.formats.copy.RowChoice;
import dev.rowsieve.formats.copy.RowCopy;
import dev.rowsieve.formats.copy.ValueCoder;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.matrix.ReadContext;
import dev.rowsieve.formats.raw.SafetensorsFormat.Size;
import dev.rowsieve.formats.raw.SafetensorsFormat.Tensor;
import dev.rowsieve.formats.table.NamedArray;
import dev.rowsieve.formats.table.Quoted;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.LongConsumer;

/// Copies a safetensors file. The matrix, and every tensor with as many rows, keep the chosen rows.
/// Sizes and offsets can only shrink, so the header keeps its length and all its other text.
final class SafetensorsCopy implements RowCopy {
  private final FileSource file;
  private final long dataStart;
  private final Description matrix;

  /// In the order of their data.
  private final List<Tensor> tensors;

  SafetensorsCopy(FileSource file, long dataStart, List<Tensor> listed, Description matrix) {
    this.file = file;
    this.dataStart = dataStart;
    this.matrix = matrix;
    tensors =
        listed.stream()
            .sorted(comparingLong((Tensor t) -> t.start().value()).thenComparingLong(Tensor::bytes))
            .toList();
    long end = 0;
    for (Tensor tensor : tensors) {
      String name = Quoted.of(tensor.array().name());
      if (tensor.start().value() < end
          || tensor.bytes() < 0
          || tensor.end().value() > file.size() - dataStart) {
        throw SafetensorsFormat.damaged(file, name + " overlaps another tensor or the file's end");
      }
      if (hasRows(tensor) && rowBytes(tensor) * matrix.rowCount() != tensor.bytes()) {
        throw file.refusal(
            "the tensor "
                + name
                + " has as many rows as the matrix, but they are not whole bytes, so none can be"
                + " left out. Save it as a wider type.");
      }
      end = tensor.end().value();
    }
  }

  private boolean hasRows(Tensor tensor) {
    return tensor.array().hasRows(matrix.rowCount());
  }

  private long rowBytes(Tensor tensor) {
    return tensor.bytes() / Math.max(1, matrix.rowCount());
  }

  @Override
  public boolean takesEdits() {
    return true;
  }

  @Override
  public void write(RowChoice rows, OutputStream out, ReadContext context, LongConsumer passed)
      throws IOException {
    RowCopy.requireRowCount(file, rows, matrix.rowCount());
    CopyProgress progress = new CopyProgress(rows, (double) file.size(), context, passed);
    List<Tensor> shortened = tensors.stream().filter(this::hasRows).toList();
    try (ByteCopier copier = new ByteCopier(file, out, progress::advance)) {
      copyHeader(copier, newSizes(rows.takenCount()));
      long position = 0;
      for (Tensor tensor : shortened) {
        copier.pass(tensor.start().value() - position, true);
        boolean isMatrix = matrix.names().used().contains(tensor.array().name());
        copier.passRows(
            rows,
            rowBytes(tensor),
            isMatrix ? rows.edits().inRows(0, rows.rowCount()) : EditCursor.EMPTY,
            column -> (long) column * matrix.type().bytes(),
            ValueCoder.of(matrix.type(), ByteOrder.LITTLE_ENDIAN));
        position = tensor.end().value();
      }
      copier.passRest(true);
    }
    List<NamedArray> followers =
        shortened.stream()
            .map(Tensor::array)
            .filter(array -> !matrix.names().used().contains(array.name()))
            .toList();
    NamedArray.warnOfFollowers(file, followers, context);
    progress.finish();
  }

  /// In the order of the header.
  private Map<Size, Long> newSizes(long takenCount) {
    Map<Size, Long> sizes = new TreeMap<>(comparingLong(Size::position));
    long dropped = 0;
    for (Tensor tensor : tensors) {
      sizes.put(tensor.start(), tensor.start().value() - dropped);
      if (hasRows(tensor)) {
        sizes.put(tensor.shape().getFirst(), takenCount);
        dropped += (matrix.rowCount() - takenCount) * rowBytes(tensor);
      }
      sizes.put(tensor.end(), tensor.end().value() - dropped);
    }
    return sizes;
  }

  private void copyHeader(ByteCopier copier, Map<Size, Long> sizes) throws IOException {
    long position = 0;
    int padding = 0;
    for (Map.Entry<Size, Long> change : sizes.entrySet()) {
      Size old = change.getKey();
      byte[] digits = change.getValue().toString().getBytes(US_ASCII);
      copier.pass(old.position() - position, true);
      copier.replace(old.digits(), digits);
      position = old.position() + old.digits();
      padding += old.digits() - digits.length;
    }
    copier.pass(dataStart - position, true);
    copier.replace(0, " ".repeat(padding).getBytes(US_ASCII));
  }
}
