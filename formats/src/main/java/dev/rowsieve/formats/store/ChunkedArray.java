package dev.rowsieve.formats.store;

import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.formats.bytes.FileSource;
import dev.rowsieve.formats.codec.ChunkBuffer;
import dev.rowsieve.formats.codec.ChunkCodec;
import dev.rowsieve.formats.table.Quoted;
import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Supplier;

/// All that it takes to read an array, however long after its store was opened. It holds nothing
/// open.
///
/// @param fill one stored element, which stands for all of a chunk that was never written
/// @param position where the elements start in the file, if they all lie side by side in C order
@SuppressWarnings("ArrayRecordComponent")
public record ChunkedArray(
    FileSource source,
    String path,
    List<Long> shape,
    ElementType type,
    ChunkLayout layout,
    byte[] fill,
    Supplier<ChunkStore> chunks,
    OptionalLong position) {
  /// The size of the first dimension.
  public long length() {
    return shape.getFirst();
  }

  /// Makes a chunk the content of `buffer`, and refuses it unless it is whole.
  public void decode(ChunkStore.StoredChunk chunk, ChunkBuffer buffer) {
    try {
      chunk.decode(buffer);
    } catch (ChunkCodec.Unsupported e) {
      throw source.refusal(
          Quoted.whole(path)
              + " is compressed with "
              + e.getMessage()
              + ", which is not read. Save it again with gzip or zstd.");
    } catch (IOException e) {
      throw damagedChunk(String.valueOf(e.getMessage()).replaceFirst("\\.$", ""));
    } catch (IndexOutOfBoundsException | BufferUnderflowException e) {
      throw damagedChunk("it ends early");
    }
    if (!(type instanceof ElementType.ListedText) && buffer.length() != layout.bytes()) {
      throw damagedChunk("it has " + buffer.length() + " bytes in place of " + layout.bytes());
    }
  }

  public RowsieveException damagedChunk(String finding) {
    return source.refusal(
        "a chunk of "
            + Quoted.whole(path)
            + " is damaged or truncated: "
            + finding
            + ". Copy or save it again.");
  }
}
