package dev.rowsieve.formats.hdf5;

import static dev.rowsieve.formats.hdf5.Hdf5File.unsigned;

import io.jhdf.FractalHeap;
import io.jhdf.object.message.Message;
import io.jhdf.object.message.SharedMessage;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/// The messages in the header of one group or data set. jHDF is given only those that are asked
/// for, since it gives up on a whole header for one that it does not know.
///
/// ```text
/// version 1   1  0  count:2  references:4  size:4  padding:4   type:2  size:2  flags  padding:3  body
/// version 2   OHDR  2  flags  [times]  [limits]  size          type  size:2  flags  [order:2]  body
/// ```
final class ObjectMessages {
  static final int DATA_SPACE = 1;
  static final int LINK_INFO = 2;
  static final int DATA_TYPE = 3;
  static final int OLD_FILL = 4;
  static final int FILL = 5;
  static final int LINK = 6;
  static final int EXTERNAL_FILES = 7;
  static final int LAYOUT = 8;
  static final int FILTERS = 11;
  static final int ATTRIBUTE = 12;
  static final int SYMBOL_TABLE = 17;
  static final int ATTRIBUTE_INFO = 21;

  private static final int CONTINUATION = 16;
  private static final int SHARED = 2;
  private static final int HAS_ORDER = 4;
  private static final int HAS_LIMITS = 16;
  private static final int HAS_TIMES = 32;

  private record Stored(int type, int flags, ByteBuffer body) {}

  private final Hdf5File file;
  private final List<Stored> messages = new ArrayList<>();

  /// Call all of this class within [Hdf5File#parse].
  ObjectMessages(Hdf5File file, long address) {
    this.file = file;
    ByteBuffer prefix = file.map(address, 40);
    boolean isOld = prefix.get(0) == 1;
    int flags = prefix.get(5);
    Deque<ByteBuffer> blocks = new ArrayDeque<>();
    if (isOld) {
      blocks.add(file.readBufferFromAddress(address + 16, prefix.getInt(8)));
    } else {
      prefix.position(
          6 + ((flags & HAS_TIMES) == 0 ? 0 : 16) + ((flags & HAS_LIMITS) == 0 ? 0 : 4));
      long size = unsigned(prefix, 1 << (flags & 3));
      int first = prefix.position();
      blocks.add(file.checked(address, first + size, "OHDR").position(first));
    }
    int framing = isOld ? 8 : (flags & HAS_ORDER) == 0 ? 4 : 6;
    while (!blocks.isEmpty()) {
      for (ByteBuffer block = blocks.remove(); block.remaining() >= framing; ) {
        Stored message = next(block, isOld, framing);
        if (message.type == CONTINUATION) {
          long next = file.address(message.body);
          int length = Math.toIntExact(file.length(message.body));
          blocks.add(
              isOld
                  ? file.readBufferFromAddress(next, length)
                  : file.checked(next, length - Integer.BYTES, "OCHK"));
        } else if (message.type != 0) {
          messages.add(message);
        }
      }
    }
  }

  private static Stored next(ByteBuffer block, boolean isOld, int framing) {
    int start = block.position() + framing;
    int type = (int) unsigned(block, isOld ? 2 : 1);
    int size = block.getChar();
    ByteBuffer body = block.slice(start, size).order(ByteOrder.LITTLE_ENDIAN);
    Stored message = new Stored(type, block.get(), body);
    block.position(start + size);
    return message;
  }

  boolean has(int type) {
    return messages.stream().anyMatch(message -> message.type == type);
  }

  /// The bytes of all messages of a type. One that is shared, as a named type is, is fetched.
  List<ByteBuffer> bodies(int type) {
    List<ByteBuffer> bodies = new ArrayList<>();
    for (Stored message : messages) {
      if (message.type == type) {
        ByteBuffer body = message.body.slice().order(ByteOrder.LITTLE_ENDIAN);
        if ((message.flags & SHARED) != 0) {
          long owner = new SharedMessage(body, file.getSuperblock()).getObjectHeaderAddress();
          body = new ObjectMessages(file, owner).body(type);
        }
        bodies.add(body);
      }
    }
    return bodies;
  }

  ByteBuffer body(int type) {
    return bodies(type).getFirst();
  }

  /// The first message of a type, as jHDF reads it.
  <T extends Message> T parsed(int type, Class<T> kind) {
    ByteBuffer body = body(type);
    ByteBuffer framed = ByteBuffer.allocate(4 + body.remaining()).order(ByteOrder.LITTLE_ENDIAN);
    framed.put((byte) type).putChar((char) body.remaining()).put((byte) 0).put(body).flip();
    return kind.cast(Message.readObjectHeaderV2Message(framed, file, false));
  }

  /// jHDF trusts a heap's sizes before it comes to their checksum.
  FractalHeap heap(long address) {
    ByteBuffer _ =
        file.checked(
            address, 22 + 12L * file.getSizeOfLengths() + 3L * file.getSizeOfOffsets(), "FRHP");
    return new FractalHeap(file, address);
  }
}
