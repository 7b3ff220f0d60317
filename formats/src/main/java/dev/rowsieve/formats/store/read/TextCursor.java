package dev.rowsieve.formats.store.read;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rowsieve.formats.codec.ChunkBuffer;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.matrix.ReadContext;
import dev.rowsieve.formats.store.ChunkLayout;
import dev.rowsieve.formats.store.ChunkStore;
import dev.rowsieve.formats.store.ChunkedArray;
import dev.rowsieve.formats.store.ElementType;
import java.nio.ByteBuffer;

/// The texts or numbers of a one-dimensional array as text, one after another, on one thread.
public final class TextCursor implements AutoCloseable {
  /// Of [ElementType.ListedText], whose shape does not tell its size.
  private static final int LARGEST_LIST = 256 << 20;

  private final ChunkedArray array;
  private final ChunkLayout layout;
  private final ReadContext context;
  private final ChunkStore store;
  private final ChunkBuffer buffer;
  private ByteBuffer list = ByteBuffer.allocate(0);
  private boolean isAbsent;
  private long index;

  public TextCursor(ChunkedArray array, ReadContext context) {
    this.array = array;
    this.context = context;
    layout = array.layout();
    ArrayRows.requireRoom(array, context, 1);
    boolean isListed = array.type() instanceof ElementType.ListedText;
    buffer =
        new ChunkBuffer(
            isListed ? (int) Math.min(LARGEST_LIST, context.memory() / 2) : layout.bytes());
    store = array.chunks().get();
  }

  /// Whether a cursor can read such elements.
  public static boolean reads(ElementType type) {
    return !(type instanceof ElementType.Fields || type instanceof ElementType.Other);
  }

  /// Call it no more often than the array is long.
  public String next() {
    int inChunk = (int) (index % layout.shape()[0]);
    if (inChunk == 0) {
      load(index / layout.shape()[0]);
    }
    index++;
    byte[] bytes = isAbsent ? array.fill() : buffer.bytes();
    int offset = layout.offset() + (isAbsent ? 0 : inChunk * layout.strides()[0]);
    return switch (array.type()) {
      case ElementType.Numbers numbers -> text(numbers.type(), numbers.read(bytes, offset));
      case ElementType.FixedText text -> text.read(bytes, offset);
      case ElementType.HeapText _ -> store.heapText(bytes, offset);
      case ElementType.ListedText _ -> isAbsent ? new String(bytes, UTF_8) : nextListed();
      case ElementType.Fields _, ElementType.Other _ -> throw new IllegalStateException();
    };
  }

  private static String text(NumberType type, Number number) {
    return switch (type) {
      case BOOL -> Boolean.toString(number.longValue() != 0);
      case UINT64 -> Long.toUnsignedString(number.longValue());
      default -> number.toString();
    };
  }

  private void load(long chunk) {
    context.checkCancellation();
    ChunkStore.StoredChunk stored = store.find(new long[] {chunk});
    isAbsent = stored == null;
    if (stored != null) {
      array.decode(stored, buffer);
      list = buffer.view();
      if (array.type() instanceof ElementType.ListedText && nextCount() != layout.shape()[0]) {
        throw array.damagedChunk("it has another number of texts than its shape");
      }
    }
  }

  private String nextListed() {
    int length = nextCount();
    if (length < 0 || length > list.remaining()) {
      throw array.damagedChunk("a text overruns");
    }
    list.position(list.position() + length);
    return new String(buffer.bytes(), list.position() - length, length, UTF_8);
  }

  private int nextCount() {
    return list.remaining() < Integer.BYTES ? -1 : list.getInt();
  }

  @Override
  public void close() {
    try (store) {
      buffer.close();
    }
  }
}
