package dev.rowsieve.formats.hdf5;

import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.formats.codec.ChunkCodec;
import dev.rowsieve.formats.store.Attributes;
import dev.rowsieve.formats.store.ChunkLayout;
import dev.rowsieve.formats.store.ChunkStore;
import dev.rowsieve.formats.store.ChunkedArray;
import dev.rowsieve.formats.store.ElementType;
import dev.rowsieve.formats.store.FieldArray;
import dev.rowsieve.formats.store.StoreArray;
import dev.rowsieve.formats.table.Quoted;
import io.jhdf.object.message.DataSpace;
import io.jhdf.object.message.FillValueMessage;
import io.jhdf.object.message.FillValueOldMessage;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Supplier;

/// A data set of an HDF5 file.
final class Hdf5Array implements StoreArray {
  /// The size of the pieces in which values that lie side by side count as chunks.
  private static final long PIECE_BYTES = 1 << 20;

  private final Hdf5File file;
  private final String path;
  private final ObjectMessages header;
  private final ElementType type;
  private final List<Long> shape;

  /// The sizes up to which it may grow, where [ChunkSpace#UNLIMITED] is no limit.
  private final long[] limits;

  private Hdf5Array(Hdf5File file, String path, ObjectMessages header) {
    this.file = file;
    this.path = path;
    this.header = header;
    type = Hdf5Types.read(header.body(ObjectMessages.DATA_TYPE));
    DataSpace space =
        DataSpace.readDataSpace(header.body(ObjectMessages.DATA_SPACE), file.getSuperblock());
    shape = Arrays.stream(space.getDimensionsAsLong()).boxed().toList();
    limits = space.getMaxSizes();
    long unlimited = -1L >>> (Long.SIZE - Byte.SIZE * file.getSizeOfLengths());
    for (int axis = 0; axis < limits.length; axis++) {
      limits[axis] = limits[axis] == unlimited ? ChunkSpace.UNLIMITED : limits[axis];
      if (shape.get(axis) < 0 || shape.get(axis) > limits[axis]) {
        throw file.damaged(Quoted.whole(path) + " is larger than it may be");
      }
    }
  }

  /// If each element is an array, its dimensions follow those of the data set.
  static StoreArray of(Hdf5File file, String path, ObjectMessages header) {
    Hdf5Array array = new Hdf5Array(file, path, header);
    List<FieldArray> fields = FieldArray.of(array);
    return fields.size() == 1 && fields.getFirst().field().name().isEmpty()
        ? new FieldArray(array, fields.getFirst().field(), path)
        : array;
  }

  @Override
  public String path() {
    return path;
  }

  @Override
  public Attributes attributes() {
    return new Hdf5Attributes(file, header);
  }

  @Override
  public List<Long> shape() {
    return shape;
  }

  @Override
  public ElementType type() {
    return type;
  }

  @Override
  public ChunkedArray open() {
    if (header.has(ObjectMessages.EXTERNAL_FILES)) {
      throw elsewhere("has external storage");
    }
    if (shape.isEmpty()) {
      throw file.source()
          .refusal(Quoted.whole(path) + " is a single value. Save an array of rows and columns.");
    }
    return file.parse(
        () ->
            switch (DataLayout.read(file, header.body(ObjectMessages.LAYOUT))) {
              case DataLayout.Compact(ByteBuffer values) -> compact(values);
              case DataLayout.Contiguous flat -> contiguous(flat);
              case DataLayout.Chunked chunked -> chunked(chunked);
              case DataLayout.Virtual _ -> throw elsewhere("is a virtual data set");
            });
  }

  private RowsieveException elsewhere(String how) {
    return file.source()
        .refusal(
            Quoted.whole(path)
                + " "
                + how
                + ", which is not followed into other files. Name those, or copy the values into one data set.");
  }

  private long bytes() {
    return shape.stream().reduce((long) type.bytes(), Math::multiplyExact);
  }

  private ChunkedArray compact(ByteBuffer values) {
    requireSize(values.remaining());
    ChunkLayout layout = pieces();
    ChunkStore.StoredChunk all =
        buffer -> {
          values.get(0, buffer.room(layout.bytes()), 0, layout.bytes());
          buffer.advance(layout.bytes());
        };
    return array(layout, () -> _ -> all, OptionalLong.empty());
  }

  private ChunkedArray contiguous(DataLayout.Contiguous flat) {
    ChunkLayout layout = pieces();
    if (flat.address() == Hdf5File.UNDEFINED) {
      return array(layout, () -> _ -> null, OptionalLong.empty());
    }
    long bytes = bytes();
    requireSize(flat.size().orElse(bytes));
    Supplier<Hdf5File> opener = file.opener();
    return array(
        layout,
        () -> Hdf5Chunks.contiguous(opener.get(), flat.address(), bytes, layout.bytes()),
        OptionalLong.of(file.position(flat.address(), bytes)));
  }

  private void requireSize(long stored) {
    if (stored != bytes()) {
      throw file.damaged("the size of " + Quoted.whole(path) + " does not fit its shape");
    }
  }

  private ChunkLayout pieces() {
    List<Long> piece = new ArrayList<>(shape.stream().map(size -> Math.max(1, size)).toList());
    long rowBytes = piece.stream().skip(1).reduce((long) type.bytes(), Math::multiplyExact);
    piece.set(0, Math.clamp(PIECE_BYTES / rowBytes, 1, piece.getFirst()));
    return ChunkLayout.of(file.source(), this, piece);
  }

  private ChunkedArray chunked(DataLayout.Chunked chunked) {
    ChunkLayout layout = ChunkLayout.of(file.source(), this, chunked.shape());
    List<ChunkCodec> filters = Hdf5Filters.of(file, path, header);
    ChunkSpace space = new ChunkSpace(shape, limits, layout);
    Supplier<Hdf5File> opener = file.opener();
    return array(
        layout,
        () -> Hdf5Chunks.indexed(opener.get(), chunked, space, filters),
        OptionalLong.empty());
  }

  private ChunkedArray array(
      ChunkLayout layout, Supplier<ChunkStore> chunks, OptionalLong position) {
    return new ChunkedArray(file.source(), path, shape, type, layout, fill(), chunks, position);
  }

  /// Zeros, unless a value is defined.
  private byte[] fill() {
    ByteBuffer defined = ByteBuffer.allocate(0);
    if (header.has(ObjectMessages.OLD_FILL)) {
      defined = header.parsed(ObjectMessages.OLD_FILL, FillValueOldMessage.class).getFillValue();
    }
    if (header.has(ObjectMessages.FILL)) {
      FillValueMessage message = header.parsed(ObjectMessages.FILL, FillValueMessage.class);
      defined = message.isFillValueDefined() ? message.getFillValue() : defined;
    }
    byte[] fill = new byte[type.bytes()];
    if (defined.remaining() == fill.length) {
      defined.get(fill);
    }
    return fill;
  }
}
